import { readFileSync } from 'node:fs';
import { packageFile } from '../../input/package.js';

/** A place in the kernels' memory, in bytes. */
export type Address = number;

/** What src/dsp/assembly/index.ts exports. */
export interface Exports {
  memory: WebAssembly.Memory;
  firstFreeByte(): Address;
  powersOfTen(): Address;
  stoppedAt(): Address;
  scanRows(
    ...text: [
      at: Address,
      end: Address,
      origin: number,
      plan: Address,
      cells: number,
      delimiter: number,
      mark: number,
      out: Address,
      slots: number,
      room: number,
    ]
  ): number;
  foldGrid(grid: Address, size: number): Address;
  pickTones(spectrum: Address, size: number, corrections: Address, count: number, re: Address, im: Address): void;
  beamPower(series: Address, stride: number, taps: Address, count: number, out: Address, samples: number): void;
  fromPolar(magnitudes: Address, degrees: Address, count: number): void;
  spreadRays(
    ...rays: [
      delays: Address,
      re: Address,
      im: Address,
      places: Address,
      count: number,
      shiftGHz: number,
      stepGHz: number,
      table: Address,
      grid: Address,
      size: number,
    ]
  ): void;
}

const PAGE_BYTES = 2 ** 16;

/** Rounds up to a whole cache line, which also leaves room for the odd half of a last vector. */
export function aligned(bytes: number): number {
  return Math.ceil(bytes / 64) * 64;
}

/**
 * This thread's kernels and their memory. Numbers are copied in and out, which costs little beside the work, so no
 * record ever points into that memory.
 */
class Kernels {
  readonly run: Exports;
  // Growing the memory replaces these views.
  bytes = new Uint8Array();
  words = new Int32Array();
  doubles = new Float64Array();
  private buffer = new ArrayBuffer(0);
  private kept: Address;

  constructor() {
    const module = new WebAssembly.Module(readFileSync(packageFile('dist', 'kernels.wasm')));
    this.run = new WebAssembly.Instance(module).exports as unknown as Exports;
    this.kept = aligned(this.run.firstFreeByte());
    this.borrow(0);
  }

  /** Room for good. It takes the place of what was borrowed. */
  keep(bytes: number): Address {
    const address = this.borrow(bytes);
    this.kept += aligned(bytes);
    return address;
  }

  /** Room until the next call of `keep` or `borrow`. */
  borrow(bytes: number): Address {
    const end = this.kept + aligned(bytes);
    if (end > this.bytes.length) {
      const { memory } = this.run;
      const lacking = end - memory.buffer.byteLength;
      if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
      this.buffer = memory.buffer;
      this.bytes = new Uint8Array(memory.buffer);
      this.words = new Int32Array(memory.buffer);
      this.doubles = new Float64Array(memory.buffer);
    }
    return this.kept;
  }

  /** A view, which lasts as long as borrowed room does. */
  doublesAt(address: Address, count: number): Float64Array {
    return new Float64Array(this.buffer, address, count);
  }
}

let loaded: Kernels | undefined;

export function kernels(): Kernels {
  return (loaded ??= new Kernels());
}
