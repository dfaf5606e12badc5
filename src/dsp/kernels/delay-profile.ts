import { kernels, type Address } from './instance.js';

/** A power delay profile in the kernels' memory, where it stays until any other kernel runs. Delays are in bins. */
export class LoadedProfile {
  readonly total: number;
  readonly meanBin: number;
  /** The RMS spread. */
  readonly spreadBins: number;
  /** The first of the strongest. */
  readonly peakBin: number;
  private readonly address: Address;
  private readonly bins: number;
  private crossed?: { angle: number; level: number; isHann: boolean };

  constructor(power: Float64Array) {
    const wasm = kernels();
    this.bins = power.length;
    this.address = wasm.borrow(8 * (this.bins + 8));
    const { doubles, tally } = wasm;
    doubles.set(power, this.address / 8);
    doubles.fill(0, this.address / 8 + this.bins, this.address / 8 + this.bins + 8);
    wasm.run.summariseProfile(this.address, this.bins, tally);
    this.total = doubles[tally / 8];
    this.meanBin = doubles[tally / 8 + 1];
    this.spreadBins = doubles[tally / 8 + 2];
    this.peakBin = doubles[tally / 8 + 3];
  }

  /** The delay by which so much power has arrived. */
  arrivedBy(power: number): number {
    return kernels().run.arrivedBy(this.address, this.bins, power);
  }

  /** From the first rise through a threshold to the last fall through it. */
  intervalAbove(threshold: number): number {
    return kernels().run.intervalAbove(this.address, this.bins, threshold);
  }

  /** How many bins after `originBin`, round the circle and from `from` on, the power first reaches a level. */
  firstAbove(originBin: number, level: number, from: number): number {
    return kernels().run.firstAbove(this.address, this.bins, originBin, level, from);
  }

  /** The magnitude of the frequency correlation, at a shift of angle / 2 pi of the band. */
  correlationAt(angle: number, isHann: boolean): number {
    return kernels().run.correlationAt(this.address, this.bins, this.total, Number(isHann), angle);
  }

  /** The angle at which that first falls to a level, if it does by `widest`. The search goes on from a higher level's. */
  crossingAngle(level: number, widest: number, isHann: boolean): number | null {
    const { address, bins, total, spreadBins } = this;
    const from = this.crossed?.isHann === isHann && this.crossed.level > level ? this.crossed : { angle: 0, level: 1 };
    const angle = kernels().run.crossingAngle(
      address,
      bins,
      total,
      Number(isHann),
      spreadBins,
      widest,
      from.angle,
      from.level,
      level,
    );
    if (angle < 0) return null;
    this.crossed = { angle, level, isHann };
    return angle;
  }
}
