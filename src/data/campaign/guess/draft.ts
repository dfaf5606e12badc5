import { printableLine } from '../../../input/printable.js';
import { wrap } from '../../../input/wrap.js';

const WIDTH = 100;

/** Part of a guess: lines of YAML, and the sentences that the user must read. */
export class Draft {
  readonly lines: string[] = [];
  readonly summary: string[] = [];

  set(key: string, value: string): void {
    const isPlain = /^[\p{L}\d][\p{L}\d./_{}*-]*( [a-z]+)?$/iu.test(value);
    this.lines.push(`${key}: ${isPlain ? value : `'${value.replaceAll("'", "''")}'`}`);
  }

  /** A line for the user to complete and switch on. */
  offer(line: string): void {
    this.lines.push(`# ${printableLine(line)}`);
  }

  /** A sentence for both the summary and the file. */
  say(sentence: string): void {
    this.summary.push(printableLine(sentence));
    this.lines.push(...wrap(printableLine(sentence), WIDTH, '##'));
  }

  add({ lines, summary }: Draft, prefix = ''): void {
    this.lines.push(...lines.map((line) => prefix + line));
    this.summary.push(...summary);
  }

  /** Adds a section; one that is not `isOn` is there only as a comment. */
  section(key: string, content: Draft, isOn = true): void {
    const comment = isOn ? '' : '# ';
    this.lines.push('', `${comment}${key}:`);
    this.add(content, `${comment}  `);
  }
}
