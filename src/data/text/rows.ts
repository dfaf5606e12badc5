import { anyBuffer } from '../../dsp/spare-buffers.js';
import type { DataError } from '../../input/errors.js';
import { RowScanner, type RowPlan } from '../../dsp/kernels/row-scanner.js';
import { LIMITS } from '../limits.js';
import { errorAt, LF } from './lines.js';

export { LABEL, SKIP_NUMBER, SKIP_TEXT, type RowPlan } from '../../dsp/kernels/row-scanner.js';

/** The most rows to accept, and what they are called. */
export interface RowLimit {
  rows: number;
  of: string;
}

export const POINT_LIMIT: RowLimit = { rows: LIMITS.points, of: 'points' };
export const RAY_LIMIT: RowLimit = { rows: LIMITS.rays, of: 'rays' };

/** Shared by one file after another, so that reading allocates nothing but the result. */
const shared = new Float64Array(2 ** 17);

/** The numbers read from a file's rows. They last until the next `Rows` is made: `columns` copies them out. */
export class Rows {
  count = 0;
  /** A column of `room` numbers for each slot, then one of the rows' offsets in the file. */
  private values = shared;
  private room: number;
  private plan: RowPlan | undefined;
  private readonly limit: RowLimit;
  private readonly scanner: RowScanner;

  constructor(
    private readonly bytes: Buffer,
    private readonly slots: number,
    limit: RowLimit,
    { scansLastLine = false } = {},
  ) {
    this.limit = { of: limit.of, rows: Math.min(limit.rows, Math.floor(LIMITS.numbers / slots)) };
    this.room = Math.floor(shared.length / (slots + 1));
    // A last line that may hold totals is left to the tolerant path. So is any without its line break.
    const end = scansLastLine ? bytes.length : bytes.length - 4;
    this.scanner = new RowScanner(bytes, end > 0 ? bytes.lastIndexOf(LF, end - 1) + 1 : 0, slots);
  }

  /** Adds a row that the tolerant path has read. */
  add(offset: number, numbers: ArrayLike<number>): void {
    if (this.count >= this.limit.rows) throw this.tooMany(offset);
    if (this.count === this.room) this.grow(offset);
    const { values, room, slots, count } = this;
    for (let slot = 0; slot < slots; slot++) values[slot * room + count] = numbers[slot];
    values[slots * room + count] = offset;
    this.count++;
  }

  /** Makes room for as many rows as the rest of the file seems to hold, but first counts them if that is too many. */
  private grow(offset: number): void {
    const { bytes, count, slots, limit, plan } = this;
    const first = this.at(0, slots);
    const expected = Math.ceil((1.05 * count * (bytes.length - first)) / (offset - first));
    if (expected > limit.rows && plan) this.refuseTooMany(offset, plan);
    const room = Math.min(Math.max(expected, 2 * count), limit.rows);
    const values = new Float64Array(room * (slots + 1));
    for (let slot = 0; slot <= slots; slot++) values.set(this.column(slot), slot * room);
    [this.values, this.room] = [values, room];
  }

  private refuseTooMany(from: number, plan: RowPlan): void {
    for (let at = from, left = this.limit.rows - this.count; ;) {
      const { count, next, column } = this.scanner.scan(at, plan, left + 1);
      if (count > left) throw this.tooMany(column(this.slots)[left]);
      if (next === at) return;
      [at, left] = [next, left - count];
    }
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
    this.plan = plan;
    const { values, room, slots } = this;
    for (let at = from; ;) {
      const { count, next, column } = this.scanner.scan(at, plan, Math.min(this.limit.rows, room) - this.count);
      if (next === at) return at;
      for (let slot = 0; slot <= slots; slot++) values.set(column(slot), slot * room + this.count);
      this.count += count;
      at = next;
    }
  }

  at(row: number, slot: number): number {
    return this.values[slot * this.room + row];
  }

  /** A copy of each slot's numbers. They share a buffer, since allocating one costs more than filling it. */
  columns(): Float64Array[] {
    const { slots, count } = this;
    const all = new Float64Array(anyBuffer(8 * count * slots), 0, count * slots);
    const columns = [];
    for (let slot = 0; slot < slots; slot++) {
      all.set(this.column(slot), slot * count);
      columns.push(all.subarray(slot * count, (slot + 1) * count));
    }
    return columns;
  }

  errorIn(row: number, cause: string): DataError {
    return errorAt(this.bytes, this.at(row, this.slots), cause);
  }

  private column(slot: number): Float64Array {
    return this.values.subarray(slot * this.room, slot * this.room + this.count);
  }
}
