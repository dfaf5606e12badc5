import { sum } from './statistics.js';

/** The power-weighted mean and RMS spread of the delays n × binNs. */
export function delayMoments(power: Float64Array, binNs: number): { meanNs: number; rmsNs: number } {
  let total = 0;
  let linear = 0;
  let square = 0;
  for (let bin = 0; bin < power.length; bin++) {
    total += power[bin];
    linear += power[bin] * bin;
  }
  const mean = linear / total;
  for (let bin = 0; bin < power.length; bin++) square += power[bin] * (bin - mean) * (bin - mean);
  return { meanNs: mean * binNs, rmsNs: Math.sqrt(square / total) * binNs };
}

type Taper = 'none' | 'hann';

/** The Hann taper's own correlation is divided out, and too little of it is left beyond a third of the band. */
const WIDEST_ANGLE = { none: Math.PI, hann: (2 * Math.PI) / 3 };

const TOLERANCE = 1e-10;

/** The correlation of a taper with itself, at a shift of angle / 2 pi of the band. Its curvature is at most a third. */
function taperCorrelation(taper: Taper, angle: number): number {
  if (taper === 'none') return 1;
  return ((1 - angle / (2 * Math.PI)) * (2 + Math.cos(angle))) / 3 + Math.sin(angle) / (2 * Math.PI);
}

/** |sum of power[n] exp(-j angle n)|. */
function spectrumAt(power: Float64Array, angle: number): number {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  // Goertzel's recurrence waits for each step, so the even and the odd bins run side by side.
  const stepCos = 1 - 2 * sin * sin;
  const stepSin = 2 * sin * cos;
  let even = power.length % 2 === 1 ? power[power.length - 1] : 0;
  let odd = 0;
  let lastEven = 0;
  let lastOdd = 0;
  for (let bin = (power.length & ~1) - 2; bin >= 0; bin -= 2) {
    const nextEven = power[bin] - lastEven + 2 * stepCos * even;
    const nextOdd = power[bin + 1] - lastOdd + 2 * stepCos * odd;
    lastEven = even;
    lastOdd = odd;
    even = nextEven;
    odd = nextOdd;
  }
  const re = even - stepCos * lastEven + cos * (odd - stepCos * lastOdd) - sin * stepSin * lastOdd;
  const im = stepSin * (lastEven + cos * lastOdd) + sin * (odd - stepCos * lastOdd);
  return Math.sqrt(re * re + im * im);
}

/** The frequency shift at which the correlation first falls to each of some falling levels; null if it cannot be seen to. */
export function coherenceBandwidthsMHz(
  power: Float64Array,
  binNs: number,
  levels: readonly number[],
  taper: Taper = 'none',
): (number | null)[] {
  const total = sum(power);
  const spread = delayMoments(power, 1).rmsNs;
  const curvature = spread * spread + 1 / 3;
  const bandwidths = [];
  let angle = 0;
  let lastLevel = 1;
  for (const level of levels) {
    let excess = (lastLevel - level) * taperCorrelation(taper, angle);
    // The excess falls by at most `fall` a radian here, and bends down by at most `curvature`. So no step passes a
    // crossing, and near one they close in as the secant method does.
    let fall = angle && spread;
    while (excess > TOLERANCE && angle < WIDEST_ANGLE[taper]) {
      const step = (Math.sqrt(fall * fall + 2 * curvature * excess) - fall) / curvature;
      angle += step;
      const next = spectrumAt(power, angle) / total - level * taperCorrelation(taper, angle);
      fall = (excess - next) / step + (curvature * step) / 2;
      excess = next;
    }
    const isSeen = excess <= TOLERANCE && angle <= WIDEST_ANGLE[taper];
    bandwidths.push(isSeen ? (1e3 * angle) / (2 * Math.PI * binNs) : null);
    if (isSeen) lastLevel = level;
  }
  return bandwidths;
}

export interface Correlation {
  shiftsMHz: number[];
  magnitudes: number[];
}

const CORRELATION_STEPS = 120;
/** The steps grow, since a long tail makes the first fall the steepest. */
const PARTS_OF_SHIFT = Array.from({ length: CORRELATION_STEPS + 1 }, (_, i) => (i / CORRELATION_STEPS) ** 1.5);

/** The frequency correlation, to three times the shift at which it falls to a half. Nothing for a profile without power. */
export function frequencyCorrelation(
  power: Float64Array,
  binNs: number,
  taper: Taper = 'none',
): Correlation | undefined {
  if (!power.some((each) => each > 0)) return undefined;
  const mhzPerRadian = 1e3 / (2 * Math.PI * binNs);
  const halfMHz = coherenceBandwidthsMHz(power, binNs, [0.5], taper)[0] ?? Infinity;
  const last = Math.min(WIDEST_ANGLE[taper], (3 * halfMHz) / mhzPerRadian);
  const angles = PARTS_OF_SHIFT.map((part) => last * part);
  const magnitudes = angles.map((angle) => spectrumAt(power, angle) / taperCorrelation(taper, angle));
  return {
    shiftsMHz: angles.map((angle) => angle * mhzPerRadian),
    magnitudes: magnitudes.map((each) => each / magnitudes[0]),
  };
}
