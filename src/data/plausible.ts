// Values that no radio channel has. They come of a wrong unit or a wrong column, and every reader refuses them.
import { describeHz } from '../dsp/units.js';
import { rangeOf } from '../dsp/arrays.js';
import { powerRangeOf } from '../dsp/complex.js';

/** A path of 3,000 km. */
const LONGEST_DELAY_NS = 1e7;
/** 100 dB. Gains above 0 dB are left to a warning, since rays may be scaled. */
const STRONGEST_POWER = 1e10;
const [LOWEST_HZ, HIGHEST_HZ] = [1e3, 1e15];
/** A small or mismatched antenna loses tens of dB, and the largest dishes gain under 90. */
const [LEAST_USUAL_DBI, LARGEST_DBI] = [-35, 100];

export function isPlausiblePath(delayNs: number, re: number, im: number): boolean {
  return delayNs >= 0 && delayNs <= LONGEST_DELAY_NS && re * re + im * im <= STRONGEST_POWER;
}

/** Whether all are surely plausible. */
export function arePlausiblePaths(delaysNs: Float64Array, re: Float64Array, im: Float64Array): boolean {
  const delays = rangeOf(delaysNs);
  const powers = powerRangeOf({ re, im });
  return delays.min >= 0 && delays.max <= LONGEST_DELAY_NS && powers.total <= STRONGEST_POWER && !delays.hasNaN;
}

/** What is wrong with a path that is not plausible, and the cure; to follow "has". */
export function faultOfPath(delayNs: number, re: number, im: number): string {
  if (delayNs < 0) return 'a negative delay. Remove what is no path.';
  if (!Number.isFinite(delayNs + re + im)) return 'a value that is NaN or infinite. Export the rays again.';
  const value =
    delayNs > LONGEST_DELAY_NS
      ? `a delay of ${Number((delayNs / 1e9).toPrecision(4))} s`
      : `a gain of ${(20 * Math.log10(Math.hypot(re, im))).toFixed(0)} dB`;
  return `${value}, which no radio channel has. Check what the file holds, and in which units. For a table or arrays, "columns" in campaign.yaml can state them.`;
}

export function faultOfBand(highestHz: number): string | undefined {
  if (highestHz >= LOWEST_HZ && highestHz <= HIGHEST_HZ) return undefined;
  return `the frequencies run up to ${describeHz(highestHz)}, which is no radio band. Correct their unit.`;
}

export function isPlausibleGain(gainDbi: number): boolean {
  return Math.abs(gainDbi) <= LARGEST_DBI;
}

/** Whether levels are too low for an antenna, as those of a spectrum or a channel are. */
export function areBelowAnyAntenna(levelsDb: Float64Array): boolean {
  return 2 * levelsDb.filter((level) => level < LEAST_USUAL_DBI).length > levelsDb.length;
}
