import { readFileSync } from 'node:fs';
import { packageFile } from '../../input/package.js';

/** A place in the kernels' memory, in bytes. */
export type Address = number;

/** The kernels that `callKernel` serves. assembly/ has their parameters. */
export type ArrayKernel =
  | 'addCrossSpectrum'
  | 'addMixedPower'
  | 'addOnsetLikelihoods'
  | 'addSideProducts'
  | 'addStepPowers'
  | 'areRising'
  | 'countLevels'
  | 'dotProduct'
  | 'logChancesOfFit'
  | 'maskProfile'
  | 'movingMean'
  | 'tailCurve'
  | 'updatePathRates'
  | 'weighBins'
  | 'worstOffGrid';

/** What src/dsp/assembly/index.ts exports. */
export interface Exports extends Record<ArrayKernel, (...args: number[]) => number> {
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
  weave(re: Address, im: Address, factors: Address, out: Address, count: number): void;
  multiplySwapping(values: Address, factors: Address, out: Address, count: number): void;
  unweaveAdding(values: Address, factors: Address, re: Address, im: Address, count: number, scale: number): void;
  tally(): Address;
  tallyRange(count: number, values: Address): void;
  tallyPower(count: number, re: Address, im: Address): void;
  tallyLeastAbove(count: number, values: Address, re: Address, im: Address, level: number): void;
  addPower(count: number, totals: Address, re: Address, im: Address): void;
  addScaled(count: number, totals: Address, values: Address, factor: number): void;
  scale(count: number, values: Address, factor: number): void;
  multiply(count: number, values: Address, factors: Address): void;
  stepsBelow(count: number, powers: Address, peak: number, stepsPerNeper: number, most: number): void;
  logarithms(count: number, values: Address, factor: number): void;
  summariseProfile(power: Address, bins: number, summary: Address): void;
  arrivedBy(power: Address, bins: number, wanted: number): number;
  intervalAbove(power: Address, bins: number, threshold: number): number;
  firstAbove(power: Address, bins: number, origin: number, level: number, from: number): number;
  correlationAt(power: Address, bins: number, total: number, isHann: number, angle: number): number;
  crossingAngle(
    power: Address,
    bins: number,
    total: number,
    isHann: number,
    spread: number,
    widest: number,
    fromAngle: number,
    fromLevel: number,
    level: number,
  ): number;
  writeProfileRows(
    at: Address,
    firstRow: number,
    rows: number,
    binNs: number,
    levelsDb: Address,
    columns: number,
  ): Address;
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
  readonly tally: Address;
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
    this.tally = this.run.tally();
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
