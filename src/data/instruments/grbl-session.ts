import { UserError } from '../../input/errors.js';
import { describeCode, parseGrblLine, type GrblLine, type Report } from './grbl-line.js';
import { LostContact, type PlaceMm } from './instrument.js';
import { textLine, type Link } from './link.js';

/** GRBL asks for at most five status queries a second. */
export const POLL_MS = 210;
const MM_PER_INCH = 25.4;
const REPORTS_INCHES = 13;

export const RECOVER = 'Clear the cause, home it or find its zero again, and start again: what was measured is kept.';

export interface Status {
  state: string;
  /** Unknown while it has given only work coordinates. */
  place?: PlaceMm;
}

/** One connection to a GRBL controller: a line at a time, with the reports and alarms that come in between. */
export class GrblSession {
  /** Of the work coordinates from the machine's. */
  offsetMm?: PlaceMm;
  /** Once it is set, an alarm or a restart is an error: either may have cost it its place. */
  isGuarded = false;
  /** An alarm has stopped the motors, and is the user's to clear. */
  hasAlarmed = false;
  private mmPerUnit = 1;
  private polledMs = -Infinity;
  private acknowledgement?: GrblLine;

  constructor(
    readonly link: Link,
    private readonly timeoutMs: number,
    private readonly pollMs: number,
  ) {}

  /** A report that was asked for after this call. */
  async status(signal?: AbortSignal, queries = this.timeoutMs / this.pollMs): Promise<Status> {
    // A query may go unanswered, as while an Arduino starts.
    for (let sent = 0; sent < queries; sent++) {
      await this.listen(Math.max(performance.now(), this.polledMs + this.pollMs), () => false, signal);
      this.link.write('?');
      this.polledMs = performance.now();
      const line = await this.listen(this.polledMs + this.pollMs, ({ kind }) => kind === 'report', signal);
      if (line?.kind === 'report') return { state: line.state, place: this.placeIn(line) };
    }
    throw new LostContact(
      `${this.link.name} does not answer. Check that it runs GRBL; after a limit alarm it is silent until it is reset.`,
    );
  }

  /**
   * Sends a line, and returns its error if it has one. While the reply takes, `onStatus` is given reports, and may throw.
   * Without it, silence is borne for `patienceMs`.
   */
  async send(
    command: string,
    signal: AbortSignal,
    { onStatus, patienceMs = this.timeoutMs }: { onStatus?: (status: Status) => void; patienceMs?: number } = {},
  ): Promise<{ kind: 'error'; code: string } | undefined> {
    await this.listen(performance.now(), () => false, signal);
    this.acknowledgement = undefined;
    // With CR LF it would answer twice.
    this.link.write(`${command}\n`);
    const replied = (): GrblLine | undefined => this.acknowledgement;
    for (;;) {
      await this.listen(performance.now() + (onStatus ? this.pollMs : patienceMs), () => !!replied(), signal);
      const reply = replied();
      if (reply) return reply.kind === 'error' ? { kind: 'error', code: reply.code } : undefined;
      if (!onStatus) throw new LostContact(`${this.link.name} did not answer "${command}".`);
      onStatus(await this.status(signal));
    }
  }

  /** Takes in lines until one is wanted, or until that time. */
  private async listen(
    untilMs: number,
    isWanted: (line: GrblLine) => boolean,
    signal?: AbortSignal,
  ): Promise<GrblLine | undefined> {
    for (;;) {
      const text = await this.link.read(textLine, Math.max(0, untilMs - performance.now()), signal);
      if (text === undefined) return undefined;
      const line = parseGrblLine(text);
      this.note(line);
      if (isWanted(line)) return line;
      // A device that is no GRBL may talk for ever.
      if (performance.now() > untilMs + this.timeoutMs) return undefined;
    }
  }

  private note(line: GrblLine): void {
    if (line.kind === 'ok' || line.kind === 'error') this.acknowledgement ??= line;
    if (line.kind === 'report' && line.offset) this.offsetMm = this.inMm(line.offset);
    if (line.kind === 'setting' && line.number === REPORTS_INCHES && line.value === 1 && this.mmPerUnit === 1) {
      this.mmPerUnit = MM_PER_INCH;
      this.offsetMm &&= this.inMm(this.offsetMm);
    }
    if (!this.isGuarded) return;
    this.hasAlarmed ||= line.kind === 'alarm';
    if (line.kind === 'alarm') throw new UserError(`${this.link.name} stopped with ${describeCode(line)}. ${RECOVER}`);
    if (line.kind === 'restart')
      throw new UserError(`${this.link.name} restarted, and may have lost its place. ${RECOVER}`);
  }

  private inMm([x, y]: PlaceMm): PlaceMm {
    return [x * this.mmPerUnit, y * this.mmPerUnit];
  }

  private placeIn({ machine, work }: Report): PlaceMm | undefined {
    if (machine) return this.inMm(machine);
    if (!work || !this.offsetMm) return undefined;
    const [x, y] = this.inMm(work);
    return [x + this.offsetMm[0], y + this.offsetMm[1]];
  }
}
