import { DataError } from '../../input/errors.js';
import { cellNumber, whyNotNumber } from '../text/cells.js';
import { LF, textBytes } from '../text/lines.js';
import { COMMA, POINT, scanNumber } from '../text/number.js';

const LONGEST_FIELD = 200;
const LONGEST_TEXT = 1000;

/** Walks a tracer's text output line by line and field by field. Any run of blanks and separators parts two fields. */
export class Fields {
  /** From 1; 0 before the first call of `nextLine`. */
  line = 0;
  private readonly bytes: Buffer;
  private at = 0;
  private readonly mark: number;
  private readonly isSeparator = new Uint8Array(256);
  private readonly value = new Float64Array(1);
  /** A number may be scanned in place only where a line break follows it. */
  private readonly scanEnd: number;

  /** `dataLine` matches the lines whose numbers show the decimal mark. */
  constructor(raw: Uint8Array, dataLine: RegExp) {
    this.bytes = textBytes(raw);
    this.scanEnd = this.bytes.lastIndexOf(LF);
    this.mark = decimalMarkIn(this.bytes, dataLine);
    for (const separator of ` \t\r;|"${this.mark === POINT ? ',' : ''}`) this.isSeparator[separator.charCodeAt(0)] = 1;
  }

  /** Moves to the first field of the next line that has one; false at the end of the file. */
  nextLine(): boolean {
    do {
      if (this.line > 0 && this.at < this.bytes.length) {
        const end = this.bytes[this.at] === LF ? this.at : this.bytes.indexOf(LF, this.at);
        this.at = end < 0 ? this.bytes.length : end + 1;
      }
      if (this.at >= this.bytes.length) return false;
      this.line++;
    } while (!this.hasField());
    return true;
  }

  hasField(): boolean {
    while (this.isSeparator[this.bytes[this.at]] === 1) this.at++;
    return this.at < this.bytes.length && this.bytes[this.at] !== LF;
  }

  /** Whether this line is the last, and lacks its line break. */
  get isUnfinished(): boolean {
    return this.at > this.scanEnd;
  }

  startsWith(character: string): boolean {
    return this.bytes[this.at] === character.charCodeAt(0);
  }

  /** The start of what is left of the line, without moving on. */
  peek(): string {
    return this.bytes.toString('latin1', this.at, this.at + LONGEST_TEXT).split('\n', 1)[0];
  }

  /** The next field; '' at the end of the line. */
  word(): string {
    this.hasField();
    const start = this.at;
    this.skipField();
    return this.bytes.toString('utf8', start, Math.min(this.at, start + LONGEST_FIELD));
  }

  number(): number {
    if (this.hasField() && this.at < this.scanEnd) {
      const end = scanNumber(this.bytes, this.at, this.mark, this.value, 0);
      if (end >= 0 && (this.isSeparator[this.bytes[end]] === 1 || this.bytes[end] === LF)) {
        this.at = end;
        return this.value[0];
      }
    }
    const word = this.word();
    const number = word.length < LONGEST_FIELD ? cellNumber(word, this.mark) : NaN;
    if (Number.isNaN(number)) throw this.error(whyNotNumber(word));
    return number;
  }

  /** A whole number that is not negative. */
  count(what: string): number {
    const count = this.number();
    if (Number.isInteger(count) && count >= 0) return count;
    throw this.error(`expected ${what}, and found ${count}. Export the rays again.`);
  }

  /** How many fields are left on the line, without moving on. */
  remaining(): number {
    const start = this.at;
    let count = 0;
    for (; this.hasField(); count++) this.skipField();
    this.at = start;
    return count;
  }

  error(cause: string): DataError {
    return new DataError(cause, this.line);
  }

  private skipField(): void {
    const { bytes, isSeparator } = this;
    while (this.at < bytes.length && bytes[this.at] !== LF && isSeparator[bytes[this.at]] === 0) this.at++;
  }
}

/** The comma, if every comma on the first data lines that have one stands inside a number without a point. */
function decimalMarkIn(bytes: Buffer, dataLine: RegExp): number {
  const lines: string[] = [];
  for (let at = bytes.indexOf(COMMA), tries = 0; at >= 0 && lines.length < 50 && tries < 10_000; tries++) {
    const [start, end] = [bytes.lastIndexOf(LF, at) + 1, bytes.indexOf(LF, at)];
    const text = bytes.toString('latin1', start, Math.min(end < 0 ? bytes.length : end, start + LONGEST_TEXT));
    if (dataLine.test(text)) lines.push(text);
    at = end < 0 ? -1 : bytes.indexOf(COMMA, end);
  }
  const fields = lines.flatMap((text) => text.split(/[\s;|"]+/).slice(0, text.length < LONGEST_TEXT ? undefined : -1));
  const marked = fields.filter((field) => /,|\d\.\d/.test(field));
  return marked.length > 0 && marked.every((field) => /^[+-]?\d*,\d+([ed][+-]?\d+)?$/i.test(field)) ? COMMA : POINT;
}
