import { EventEmitter, once } from 'node:events';
import { createInterface, type Interface } from 'node:readline';

/** The lines that are typed or piped in. Nothing is read before the first is wanted, so a scan can run in the background. */
export class Answers {
  private reader?: Interface;
  private readonly lines: string[] = [];
  private readonly changes = new EventEmitter();
  private hasEnded = false;

  constructor(private readonly input: NodeJS.ReadStream) {}

  /** Undefined once the input has ended. */
  async next(signal: AbortSignal): Promise<string | undefined> {
    const end = (): void => {
      this.hasEnded = true;
      this.changes.emit('change');
    };
    this.reader ??= createInterface({ input: this.input, terminal: false })
      .on('line', (line) => this.lines.push(line) && this.changes.emit('change'))
      .on('close', end)
      .on('error', end);
    // An Enter too many would measure the next position where the antenna still stands.
    if (this.input.isTTY) this.lines.length = 0;
    while (this.lines.length === 0 && !this.hasEnded) await once(this.changes, 'change', { signal });
    return this.lines.shift();
  }

  close(): void {
    this.reader?.close();
    if (this.reader) this.input.destroy();
  }
}
