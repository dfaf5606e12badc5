// The model that the robust pipeline fits. With x the excess delay after the first arrival, the mean measured power is
//
//   E y(x) = g s(x) + sum over the slopes of L exp(-x / T) (1 - exp(-x / onset)) + N
//
// s is the aligned traced profile and g its level offset, L and T are a slope's level and decay time, and N is the
// noise. The exponential tail over noise is the dense multipath model of A. Richter (2005). A tail that outlasts the
// delay range wraps round it. Here delays are in bins, and powers are per bin.

export interface Slope {
  level: number;
  /** 1 / T. */
  decayPerBin: number;
}

export interface DiffuseTail {
  /** One or two, fastest first. */
  slopes: Slope[];
  /** The time constant of the field's build-up; 0 if it starts at once. */
  onsetBins: number;
}

export interface Tail extends DiffuseTail {
  noise: number;
}

/** Real tails curve, so a single decay time holds for a stated depth. */
export const STANDARD_DEPTH_DB = 30;

/** What has fallen by so many nepers is lost beside 1, so its exponential is not worked out. */
const [BUILT_UP_NEPERS, WRAPPED_NEPERS] = [20, 30];

/** The part of the diffuse field that has built up by the excess delay x. */
export function builtUp(x: number, onsetBins: number): number {
  return x > BUILT_UP_NEPERS * onsetBins ? 1 : x > 0 ? -Math.expm1(-x / onsetBins) : 0;
}

/** What all later laps round the delay range add to a slope, over the slope itself. */
export function wrappedPart(decayPerBin: number, rangeBins: number): number {
  return decayPerBin * rangeBins > WRAPPED_NEPERS ? 0 : 1 / Math.expm1(decayPerBin * rangeBins);
}

/** The diffuse power at x. An infinite range gives the tail as the room has it, without what wraps round. */
export function tailPower({ slopes, onsetBins }: DiffuseTail, x: number, rangeBins = Infinity): number {
  const built = builtUp(x, onsetBins);
  let power = 0;
  for (const { level, decayPerBin } of slopes) {
    power += level * Math.exp(-decayPerBin * x) * (built + wrappedPart(decayPerBin, rangeBins));
  }
  return power;
}

/** The integral of the tail over all delays. */
export function tailEnergy({ slopes, onsetBins }: DiffuseTail): number {
  return slopes.reduce(
    (total, { level, decayPerBin }) => total + level / decayPerBin / (1 + decayPerBin * onsetBins),
    0,
  );
}

/** The sum of the slopes at x = 0. */
export function startLevel(slopes: readonly Slope[]): number {
  return slopes.reduce((total, { level }) => total + level, 0);
}

/** The x at which the sum of the slopes has fallen to a power. */
export function delayAtPower(slopes: readonly Slope[], power: number): number {
  // The logarithm of the sum is convex, so Newton's method rises steadily to the root.
  let x = Math.max(...slopes.map(({ level, decayPerBin }) => Math.log(level / power) / decayPerBin));
  for (let step = 0; step < 8 && slopes.length > 1; step++) {
    const parts = slopes.map(({ level, decayPerBin }) => ({ level: level * Math.exp(-decayPerBin * x), decayPerBin }));
    const rate = parts.reduce((total, { level, decayPerBin }) => total + level * decayPerBin, 0) / startLevel(parts);
    x += Math.log(startLevel(parts) / power) / rate;
  }
  return x;
}
