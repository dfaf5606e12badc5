import type { DataError } from '../../input/errors.js';
import { LIMITS } from '../limits.js';
import type { Dialect } from './cells.js';
import { CR, errorAt, LF } from './lines.js';
import { scanNumber } from './number.js';

/** In place of a slot: a cell that is passed over if it ends in a digit, or whatever it holds. */
export const SKIP_NUMBER = -1;
export const SKIP_TEXT = -2;
/** A cell that must repeat its entry of `labels`. */
export const LABEL = -3;

/** What a clean row looks like. */
export interface RowPlan extends Dialect {
  /** For each cell, the slot that its number goes to, or one of the constants above. */
  cells: Int32Array;
  /** 1 for each cell that ends a line: the last, and others where rows wrap. */
  endsLine: Uint8Array;
  labels?: Uint8Array[];
}

/** The most rows to accept, and what they are called. */
export interface RowLimit {
  rows: number;
  of: string;
}

export const POINT_LIMIT: RowLimit = { rows: LIMITS.points, of: 'points' };
export const RAY_LIMIT: RowLimit = { rows: LIMITS.rays, of: 'rays' };

const SPACE = 0x20;
const TAB = 0x09;
const BANG = 0x21;
/** The bytes below + are blanks, quotes, brackets and comment marks. */
const LOWEST_IN_CELL = 0x2b;

/** Shared by one file after another, so that reading allocates nothing but the result. */
const shared = new Float64Array(2 ** 17);

/** The numbers read from a file's rows. They last until the next `Rows` is made: `columns` copies them out. */
export class Rows {
  count = 0;
  /** Row after row: the slots, then the row's offset in the file. */
  private values = shared;
  private plan: RowPlan | undefined;
  private readonly stride: number;
  private readonly limit: RowLimit;
  private readonly view: DataView;
  /** Scanning looks a few bytes ahead, so it stops before the last line. */
  private readonly scanEnd: number;

  constructor(
    private readonly bytes: Buffer,
    slots: number,
    limit: RowLimit,
  ) {
    this.stride = slots + 1;
    this.limit = { ...limit, rows: Math.min(limit.rows, Math.floor(LIMITS.numbers / slots)) };
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.scanEnd = bytes.length > 4 ? bytes.lastIndexOf(LF, bytes.length - 5) : 0;
  }

  /** Adds a row that the tolerant path has read. */
  add(offset: number, numbers: ArrayLike<number>): void {
    if (this.count >= this.limit.rows) throw this.tooMany(offset);
    const end = (this.count + 1) * this.stride;
    if (end > this.values.length) this.grow(offset);
    this.values.set(numbers, end - this.stride);
    this.values[end - 1] = offset;
    this.count++;
  }

  /** Makes room for as many rows as the rest of the file seems to hold, but first counts them if that is too many. */
  private grow(offset: number): void {
    const { bytes, count, stride, limit, plan, values } = this;
    const first = values[stride - 1];
    const expected = Math.ceil((1.05 * count * (bytes.length - first)) / (offset - first));
    this.values = new Float64Array(Math.min(Math.max(expected, 2 * count), limit.rows) * stride);
    this.values.set(values);
    if (expected <= limit.rows || !plan) return;
    const trial = new Rows(bytes, stride - 1, limit);
    let [at, total] = [offset, count];
    do {
      trial.count = 0;
      at = trial.scan(at, plan);
      total += trial.count;
      if (total > limit.rows) throw this.tooMany(trial.at(trial.count - (total - limit.rows), stride - 1));
    } while (trial.count > 0);
  }

  private tooMany(offset: number): DataError {
    const { rows, of } = this.limit;
    return errorAt(this.bytes, offset, `the file holds more than the limit of ${rows} ${of}. Export fewer.`);
  }

  /**
   * The fast path: adds the rows from `from` on that are just as planned, and returns where the first other line
   * starts. It reports nothing: the caller reads that line the tolerant way, and comes back.
   */
  scan(from: number, plan: RowPlan): number {
    const { cells, endsLine, labels, mark, separator } = (this.plan = plan);
    const { bytes, view, values, stride, scanEnd } = this;
    const delimiter = separator === ' ' ? -1 : separator.charCodeAt(0);
    const otherBlank = delimiter === TAB ? SPACE : TAB;
    const room = Math.min(this.limit.rows, Math.floor(values.length / stride));
    let count = this.count;
    let start = from;
    rows: while (start < scanEnd && count < room) {
      let at = start;
      let byte = bytes[at];
      if (byte === LF || byte === CR) {
        start++;
        continue;
      }
      const base = count * stride;
      for (let cell = 0; cell < cells.length; cell++) {
        while (byte === SPACE || byte === otherBlank) byte = bytes[++at];
        const slot = cells[cell];
        if (slot >= 0) {
          at = scanNumber(bytes, at, mark, values, base + slot);
          if (at < 0) break rows;
        } else if (slot === LABEL) {
          const label = labels?.[cell];
          if (!label) break rows;
          for (let n = 0; n < label.length; n++) if (bytes[at++] !== label[n]) break rows;
        } else {
          if (delimiter < 0) {
            if (byte < LOWEST_IN_CELL) break rows;
            // Four bytes at a time, while none is below the lowest.
            for (let word = view.getInt32(at, true); ((word - 0x2b2b2b2b) & ~word & 0x80808080) === 0;) {
              word = view.getInt32((at += 4), true);
            }
            while (bytes[at] >= LOWEST_IN_CELL) at++;
          } else {
            while (byte !== delimiter && (byte >= LOWEST_IN_CELL || byte === SPACE)) byte = bytes[++at];
          }
          if (slot === SKIP_NUMBER && (bytes[at - 1] - 0x30) >>> 0 > 9) break rows;
        }
        byte = bytes[at];
        if (endsLine[cell] === 1) {
          while (byte === CR || byte === SPACE || byte === TAB || byte === delimiter) byte = bytes[++at];
          if (byte === BANG) while (byte !== LF) byte = bytes[++at];
          if (byte !== LF || (at >= scanEnd && cell < cells.length - 1)) break rows;
        } else if (delimiter < 0) {
          if (byte !== SPACE && byte !== TAB) break rows;
        } else {
          while (byte === SPACE || byte === otherBlank) byte = bytes[++at];
          if (byte !== delimiter) break rows;
        }
        byte = bytes[++at];
      }
      values[base + stride - 1] = start;
      count++;
      start = at;
    }
    this.count = count;
    return start;
  }

  at(row: number, slot: number): number {
    return this.values[row * this.stride + slot];
  }

  /** A copy of each slot's numbers. They share a buffer, since allocating one costs more than filling it. */
  columns(): Float64Array[] {
    const { values, stride, count } = this;
    const all = new Float64Array(Buffer.allocUnsafeSlow(8 * count * (stride - 1)).buffer);
    return Array.from({ length: stride - 1 }, (_, slot) => {
      const column = all.subarray(slot * count, (slot + 1) * count);
      for (let row = 0, at = slot; row < count; row++, at += stride) column[row] = values[at];
      return column;
    });
  }

  errorIn(row: number, cause: string): DataError {
    return errorAt(this.bytes, this.at(row, this.stride - 1), cause);
  }
}
