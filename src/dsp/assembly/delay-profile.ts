// The parameters of one power delay profile. Delays are in bins, and zeros pad the profile to a multiple of 8 of them.
import { Doubles, wrapped } from './doubles';
import { spectrumAt } from './spectrum';

/** The smallest step of the search for a crossing, as the change in correlation that it can hide. */
const RESOLUTION = 0.005;
const MOST_REFINEMENTS = 24;

/** Writes the total power, the mean delay, the RMS spread and the first strongest bin to `summary`. */
export function summariseProfile(power: Doubles, bins: i32, summary: Doubles): void {
  let total: f64 = 0;
  let linear: f64 = 0;
  let peak = power[0];
  let peakBin = 0;
  for (let bin = 0, x: f64 = 0; bin < bins; bin++, x += 1) {
    total += power[bin];
    linear += power[bin] * x;
    if (power[bin] > peak) peak = power[(peakBin = bin)];
  }
  const mean = linear / total;
  let square: f64 = 0;
  for (let bin = 0, x = -mean; bin < bins; bin++, x += 1) square += power[bin] * x * x;
  summary[0] = total;
  summary[1] = mean;
  summary[2] = sqrt(square / total);
  summary[3] = peakBin;
}

/** The delay by which so much power has arrived. */
export function arrivedBy(power: Doubles, bins: i32, wanted: f64): f64 {
  let bin = 0;
  for (; bin < bins - 1 && wanted > power[bin]; bin++) wanted -= power[bin];
  return bin + wanted / power[bin];
}

function beyond(inside: f64, outside: f64, threshold: f64): f64 {
  return (sqrt(inside) - sqrt(threshold)) / (sqrt(inside) - sqrt(outside));
}

/** From the first rise through a threshold to the last fall through it, with amplitudes interpolated between bins. */
export function intervalAbove(power: Doubles, bins: i32, threshold: f64): f64 {
  let first = 0;
  let last = bins - 1;
  while (first < last && power[first] < threshold) first++;
  while (first < last && power[last] < threshold) last--;
  const before = beyond(power[first], first > 0 ? power[first - 1] : 0, threshold);
  return last - first + before + beyond(power[last], last < bins - 1 ? power[last + 1] : 0, threshold);
}

/** The magnitude of the frequency correlation at a shift of angle / 2 pi of the band, less that of any Hann taper. */
export function correlationAt(power: Doubles, bins: i32, total: f64, isHann: bool, angle: f64): f64 {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const taper = isHann ? ((1 - angle / (2 * Math.PI)) * (2 + cos)) / 3 + sin / (2 * Math.PI) : 1;
  return spectrumAt(changetype<usize>(power), (bins + 7) & ~7, cos, sin) / total / taper;
}

/**
 * The angle at which that correlation first falls to `level`; -1 if it stays above it up to `widest`. It is known
 * to stay above `fromLevel` until `fromAngle`.
 */
export function crossingAngle(
  power: Doubles,
  bins: i32,
  total: f64,
  isHann: bool,
  spread: f64,
  widest: f64,
  fromAngle: f64,
  fromLevel: f64,
  level: f64,
): f64 {
  // The correlation changes by at most the RMS spread per radian, so a step of excess / spread skips no crossing.
  let aboveAngle = fromAngle;
  let aboveExcess = fromLevel - level;
  let belowAngle = aboveAngle;
  let belowExcess = aboveExcess;
  while (belowExcess > 0) {
    if (!(belowAngle < widest)) return -1;
    aboveAngle = belowAngle;
    aboveExcess = belowExcess;
    belowAngle = min(widest, aboveAngle + max(aboveExcess, RESOLUTION) / spread);
    belowExcess = correlationAt(power, bins, total, isHann, belowAngle) - level;
  }
  // False position: so short a stretch is all but straight.
  let angle = belowAngle;
  for (let i = 0, excess = belowExcess; i < MOST_REFINEMENTS && abs(excess) > 1e-9; i++) {
    angle = aboveAngle + ((belowAngle - aboveAngle) * aboveExcess) / (aboveExcess - belowExcess);
    excess = correlationAt(power, bins, total, isHann, angle) - level;
    if (excess > 0) {
      aboveAngle = angle;
      aboveExcess = excess;
    } else {
      belowAngle = angle;
      belowExcess = excess;
    }
  }
  return angle;
}

/** Overwrites each of `count` flags with its bin's power less the noise, or with 0 if it is not set. */
export function maskProfile(profile: Doubles, bins: i32, start: i32, noise: f64, isOpen: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) if (isOpen[i] != 0) isOpen[i] = max(0, profile[wrapped(start + i, bins)] - noise);
}

/** How many bins after `origin`, round the circle and from `from` on, the power first reaches a level. */
export function firstAbove(power: Doubles, bins: i32, origin: i32, level: f64, from: i32): i32 {
  let at = wrapped(origin + from, bins);
  for (; from < bins && power[at] < level; from++) at = at + 1 < bins ? at + 1 : 0;
  return from;
}

/** Counts some bins' powers over their expected ones, in `cells` cells of equal width in dB. The outer two take the rest. */
export function countLevels(
  power: Doubles,
  bins: i32,
  chosen: Doubles,
  expected: Doubles,
  count: i32,
  lowestDb: f64,
  cellDb: f64,
  counts: Doubles,
  cells: i32,
): void {
  for (let i = 0; i < count; i++) {
    const levelDb = (10 / Math.LN10) * Math.log(power[wrapped(i32(chosen[i]), bins)] / expected[i]);
    if (!isNaN(levelDb)) counts[i32(max(0, min(f64(cells - 1), floor((levelDb - lowestDb) / cellDb))))] += 1;
  }
}

/** Overwrites the first `bins` values with their means over `width` of them. */
export function movingMean(padded: Doubles, bins: i32, width: i32): void {
  for (let bin = 0; bin < bins; bin++) {
    let total: f64 = 0;
    for (let i = 0; i < width; i++) total += padded[bin + i];
    padded[bin] = total / width;
  }
}
