import { LIMITS } from '../limits.js';
import { cellNumber, dialectOf, isNotFinite, splitCells, splitsOf, whyNotNumber, type Dialect } from '../text/cells.js';
import { CUT_SHORT, refuseCutNumber } from '../text/cut-short.js';
import { isComment } from '../text/header.js';
import { errorAt, lineFrom, type Line } from '../text/lines.js';
import { COMMA } from '../text/number.js';
import { POINT_LIMIT, Rows, SKIP_NUMBER, type RowPlan } from '../text/rows.js';
import { keywordOf, withoutComment, type TouchstoneHeader } from './touchstone-header.js';

interface DataLine extends Line {
  cells: string[];
}

const NOISE_NUMBERS = 5;

/** The network data of a Touchstone file: a record of numbers for each frequency, on one line or several. */
export class TouchstoneRows {
  private readonly dialect: Dialect;

  constructor(
    private readonly bytes: Buffer,
    private readonly header: TouchstoneHeader,
  ) {
    const { text, start } = header.firstRow;
    const separator = /[,;]/.test(text) ? (splitsOf(withoutComment(text)).at(0)?.separator ?? ' ') : ' ';
    this.dialect = dialectOf(bytes, start, separator === '\t' ? ' ' : separator);
  }

  /** The numbers in the first record: the frequency makes its first line odd, and the pairs keep the others even. */
  firstWidth(): number {
    let line = this.dataLine(this.header.firstRow.start);
    let width = 0;
    for (; line && (width === 0 || line.cells.length % 2 === 0); line = this.dataLine(line.next)) {
      width += line.cells.length;
      if (width > 1 + 2 * LIMITS.ports ** 2) break;
    }
    return width;
  }

  /** Reads the frequency into slot 0, and the chosen pairs of each record into the slots after it. */
  read(pairs: number, chosen: number[]): Rows {
    const { bytes, header } = this;
    const width = 1 + 2 * pairs;
    const cells = new Int32Array(width).fill(SKIP_NUMBER).fill(0, 0, 1);
    chosen.forEach((pair, n) => cells.set([2 * n + 1, 2 * n + 2], 2 * pair + 1));
    const plan: RowPlan = { cells, endsLine: new Uint8Array(width).fill(1, -1), ...this.dialect };
    const rows = new Rows(bytes, 1 + 2 * chosen.length, POINT_LIMIT, { scansLastLine: true });
    const numbers = new Float64Array(1 + 2 * chosen.length);
    const unmeasured = new Map<number, { cell: string; start: number; count: number }>();

    for (let at = header.firstRow.start; ;) {
      const first = this.dataLine(rows.scan(at, plan));
      if (!first || (pairs === 4 && this.isNoise(first, rows))) break;
      plan.endsLine.fill(0);
      let index = 0;
      for (const line of this.record(first, width)) {
        for (const cell of line.cells) {
          const value = cellNumber(cell, plan.mark);
          if (cells[index] >= 0) numbers[cells[index]] = value;
          if (Number.isNaN(value)) {
            if (cells[index] >= 0 || !isNotFinite(cell)) throw this.notNumber(line, cell);
            const seen = unmeasured.get(index) ?? { cell, start: line.start, count: 0 };
            unmeasured.set(index, { ...seen, count: seen.count + 1 });
          }
          index++;
        }
        plan.endsLine[index - 1] = 1;
        at = line.next;
      }
      rows.add(first.start, numbers);
    }
    // A whole column of NaN is a parameter that was not measured; a stray one is damage. A null is -Inf in dB.
    for (const { cell, start, count } of unmeasured.values()) {
      if (count < rows.count && !/^-inf/i.test(cell)) throw errorAt(bytes, start, whyNotNumber(cell));
    }
    if (rows.count === 0) throw errorAt(bytes, header.firstRow.start, `the file holds no data. ${CUT_SHORT}`);
    if (header.points !== undefined && header.points !== rows.count) {
      const cure = rows.count < header.points ? CUT_SHORT : 'Correct the keyword.';
      throw rows.errorIn(
        rows.count - 1,
        `[Number of Frequencies] is ${header.points}, but there are ${rows.count}. ${cure}`,
      );
    }
    refuseCutNumber(bytes, header.firstRow.start, plan.mark === COMMA);
    return rows;
  }

  private notNumber(line: Line, cell: string): Error {
    const isCut = line.next === this.bytes.length && line.text.endsWith(cell) && /^[-+.,\de]*$/i.test(cell);
    return errorAt(this.bytes, line.start, isCut ? `the last row stops short. ${CUT_SHORT}` : whyNotNumber(cell));
  }

  /** The next line of numbers, unless the network data ends first. */
  private dataLine(from: number): DataLine | undefined {
    for (let line = lineFrom(this.bytes, from); line; line = lineFrom(this.bytes, line.next)) {
      const text = withoutComment(line.text);
      if (/^(end|noise data)$/.test(keywordOf(text)?.[0] ?? '')) return undefined;
      const cells = splitCells(text, this.dialect.separator).filter((cell) => cell !== '');
      if (cells.length > 0 && !(text.startsWith('#') && isComment(line.text))) return { cells, ...line };
    }
    return undefined;
  }

  private record(first: DataLine, width: number): DataLine[] {
    const lines = [first];
    let count = first.cells.length;
    while (count < width) {
      const line = this.dataLine(lines[lines.length - 1].next);
      if (!line) {
        throw errorAt(this.bytes, first.start, `the last row has ${count} of ${width} numbers. ${CUT_SHORT}`);
      }
      // Version 1 wraps between pairs only, so an odd line opens the next record.
      const isNextRecord = !this.header.isVersion2 && (count % 2 === 0 || line.cells.length % 2 === 1);
      if (isNextRecord || count + line.cells.length > width) break;
      lines.push(line);
      count += line.cells.length;
    }
    if (count === width) return lines;
    const stray = first.cells.find((cell) => Number.isNaN(cellNumber(cell, this.dialect.mark)));
    if (stray !== undefined) throw this.notNumber(first, stray);
    const cure = 'Correct the row or, if all are like it, the number of ports in the extension.';
    throw errorAt(this.bytes, first.start, `the row has ${count} numbers where ${width} belong. ${cure}`);
  }

  /** In a two-port file, noise data starts where the frequency drops. Unsorted rows do too, but are longer. */
  private isNoise(first: DataLine, rows: Rows): boolean {
    if (this.header.isVersion2 || rows.count === 0 || first.cells.length !== NOISE_NUMBERS) return false;
    const lastFrequency = rows.at(rows.count - 1, 0);
    if (!(cellNumber(first.cells[0], this.dialect.mark) <= lastFrequency) || lastFrequency < rows.at(0, 0))
      return false;
    let line = this.dataLine(first.next);
    while (line?.cells.length === NOISE_NUMBERS) line = this.dataLine(line.next);
    return line === undefined;
  }
}
