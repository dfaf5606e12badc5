/** A diffuse tail over a noise floor. Delays are in bins after the first arrival, and powers are per bin. */
export interface Tail {
  level: number;
  decayPerBin: number;
  /** The time constant of the field's build-up; 0 if it starts at once. */
  onsetBins: number;
  noise: number;
}

/** level exp(-decay x) (1 - exp(-x / onset)), plus what has wrapped round a delay range of so many bins. */
export function tailPower(
  { level, decayPerBin, onsetBins }: Omit<Tail, 'noise'>,
  x: number,
  rangeBins: number,
): number {
  const built = x > 20 * onsetBins ? 1 : x > 0 ? -Math.expm1(-x / onsetBins) : 0;
  const wrapped = decayPerBin * rangeBins > 30 ? 0 : 1 / Math.expm1(decayPerBin * rangeBins);
  return level * Math.exp(-decayPerBin * x) * (built + wrapped);
}

/** The integral of the tail over all delays. */
export function tailEnergy({ level, decayPerBin, onsetBins }: Omit<Tail, 'noise'>): number {
  return level / decayPerBin / (1 + decayPerBin * onsetBins);
}

/** The profiles from the first arrival on: element i is at x = i + firstX. */
export interface Aftermath {
  firstX: number;
  rangeBins: number;
  positions: number;
  measured: Float64Array;
  /** Aligned and scaled to the measurement; all zero without rays. */
  traced: Float64Array;
  /** The largest traced power within a bin either side: a misplaced wall can move that much here. */
  tracedNearby: Float64Array;
}

/** How far a bin of the mean profile strays from its expectation. */
export interface Scatter {
  /** How many independent looks at the diffuse field the positions are worth. */
  looks: number;
  /** The rms error of the traced power, as a fraction of `tracedNearby`. */
  tracerError: number;
}

/** The variance of a bin from fading alone. Noise is new at every position; the diffuse field is not. */
export function fadingVariance(
  diffuse: number,
  traced: number,
  noise: number,
  looks: number,
  positions: number,
): number {
  return (diffuse * (diffuse + 2 * traced)) / looks + (noise * (noise + 2 * (diffuse + traced))) / positions;
}
