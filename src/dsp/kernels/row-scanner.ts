import { aligned, kernels, type Address } from './instance.js';

/** In place of a slot: a cell that is passed over if it ends in a digit, or whatever it holds. */
export const SKIP_NUMBER = -1;
export const SKIP_TEXT = -2;
/** A cell that must repeat its entry of `labels`. */
export const LABEL = -3;

/** What a clean row looks like. */
export interface RowPlan {
  /** A space stands for any run of blanks. */
  separator: string;
  /** The decimal mark, as a byte. */
  mark: number;
  /** For each cell, the slot that its number goes to, or one of the constants above. */
  cells: Int32Array;
  /** 1 for each cell that ends a line: the last, and others where rows wrap. */
  endsLine: Uint8Array;
  labels?: Uint8Array[];
}

export interface ScannedRows {
  count: number;
  /** Where in the file the first unread line starts. */
  next: number;
  /** A slot's numbers; after the last slot, each row's offset in the file. It lasts until any kernel runs again. */
  column: (slot: number) => Float64Array;
}

/** A larger file passes through the kernel's memory in parts. */
const WINDOW_BYTES = 2 ** 19;
/** The kernel looks a few vectors ahead. */
const MARGIN_BYTES = 64;
const NUMBERS_AT_ONCE = 2 ** 14;
const CELL_BYTES = 16;
const LF = 0x0a;

/** The part of a file that is in the kernel's memory. */
let window: { address: Address; owner?: symbol; start: number; end: number } | undefined;

function prepare(): NonNullable<typeof window> {
  const wasm = kernels();
  const address = wasm.keep(WINDOW_BYTES + MARGIN_BYTES);
  wasm.doubles.set(POWERS_OF_TEN, wasm.run.powersOfTen() / 8);
  return { address, start: 0, end: 0 };
}

/** The kernel and the tolerant reader scale by these same doubles. */
export const POWERS_OF_TEN = Float64Array.from({ length: 281 }, (_, power) => Number(`1e${power}`));

/** Converts the clean rows of a text file, up to `end`, in WebAssembly. It reports nothing: it stops at anything else. */
export class RowScanner {
  private readonly identity = Symbol();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly end: number,
    private readonly slots: number,
  ) {}

  /** Some of the rows from `from` on, `most` at most. There are no more once `next` stays at `from`. */
  scan(from: number, plan: RowPlan, most: number): ScannedRows {
    const wasm = kernels();
    const { address, start, end } = this.windowAt(from);
    const room = Math.min(most, Math.ceil(NUMBERS_AT_ONCE / (this.slots + 1)));
    const outBytes = aligned(8 * room * (this.slots + 1));
    const labelBytes = plan.labels?.reduce((total, label) => total + label.length, 0) ?? 0;
    const out = wasm.borrow(outBytes + CELL_BYTES * plan.cells.length + labelBytes);
    writePlan(plan, out + outBytes);
    const origin = start - address;
    const count = wasm.run.scanRows(
      from - origin,
      end - origin,
      origin,
      out + outBytes,
      plan.cells.length,
      plan.separator.charCodeAt(0),
      plan.mark,
      out,
      this.slots,
      room,
    );
    return {
      count,
      next: wasm.run.stoppedAt() + origin,
      column: (slot) => wasm.doublesAt(out + 8 * slot * room, count),
    };
  }

  private windowAt(from: number): NonNullable<typeof window> {
    window ??= prepare();
    const isLoaded =
      window.owner === this.identity &&
      from >= window.start &&
      window.end >= Math.min(this.end, from + WINDOW_BYTES / 2);
    if (isLoaded) return window;
    const end = Math.max(from, Math.min(this.end, from + WINDOW_BYTES));
    const { bytes } = kernels();
    bytes.set(this.bytes.subarray(from, end), window.address);
    // No row can hold the zero, and the line feed ends a comment.
    bytes.fill(0, window.address + end - from, window.address + end - from + MARGIN_BYTES);
    bytes[window.address + end - from + 1] = LF;
    return (window = { address: window.address, owner: this.identity, start: from, end });
  }
}

/** In the layout of src/dsp/assembly/rows.ts, with the labels' bytes after the cells. */
function writePlan({ cells, endsLine, labels, separator }: RowPlan, address: Address): void {
  const { words, bytes } = kernels();
  let labelAt = address + CELL_BYTES * cells.length;
  for (let cell = 0, at = address / 4; cell < cells.length; cell++, at += CELL_BYTES / 4) {
    const label = labels?.[cell];
    words[at] = cells[cell];
    words[at + 1] = endsLine[cell] === 1 ? LF : separator.charCodeAt(0);
    words[at + 2] = labelAt;
    words[at + 3] = label?.length ?? -1;
    if (!label) continue;
    bytes.set(label, labelAt);
    labelAt += label.length;
  }
}
