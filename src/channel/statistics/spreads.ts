// The spreads of a link, over what stands above the user's thresholds.
import { rangeOf } from '../../dsp/arrays.js';
import { Complex } from '../../dsp/complex-number.js';
import { sumOf } from '../../dsp/complex.js';
import { sum } from '../../dsp/statistics.js';
import { dbToPower, powerToDb } from '../../dsp/units.js';
import type { PathOutline, PathsTransmitter } from '../../results/path-results.js';
import type { Angle, Link, Thresholds } from '../../results/statistics.js';
import { rmsSpreadNs } from '../wideband.js';
import type { Profile } from './measure-link.js';

/** Two paths have a distance, and no spread. */
const FEWEST_PATHS = 3;
const DEGREES = 180 / Math.PI;

/** A lone path has no spread that the band can show, and so none. */
export function delaySpreadOf(
  { power, noise, binNs }: Profile,
  { underPeakDb, overNoiseDb }: Thresholds,
): Pick<Link, 'delaySpreadNs' | 'rangeDb'> {
  const peak = rangeOf(power).max;
  const rangeDb = Math.max(0, Math.min(underPeakDb, powerToDb(peak / noise) - overNoiseDb) || 0);
  const least = peak * dbToPower(-rangeDb);
  const kept = power.map((each) => (each >= least ? each - noise : 0));
  return { delaySpreadNs: (rangeDb > 0 && rmsSpreadNs(kept, binNs)) || null, rangeDb };
}

/** The spread of TR 38.901, A-1, which does not depend on where the angles start. */
export function angleSpreadDeg(paths: readonly PathOutline[], angle: 'azimuthDeg' | 'elevationDeg'): number {
  const powers = paths.map(({ gainDb }) => dbToPower(gainDb));
  const resultant =
    sumOf(0, paths.length, (i) => Complex.polar(powers[i], paths[i][angle] / DEGREES)).abs() / sum(powers);
  return DEGREES * Math.sqrt(Math.max(0, -2 * Math.log(resultant)));
}

export function pathsWithin(paths: readonly PathOutline[], { underPeakDb }: Thresholds): PathOutline[] {
  const strongestDb = Math.max(...paths.map(({ gainDb }) => gainDb));
  return paths.filter(({ gainDb }) => gainDb >= strongestDb - underPeakDb).sort((a, b) => a.delayNs - b.delayNs);
}

/** A plane folds one angle about itself, which narrows its spread. What a line folds is lost altogether. */
export function angularSpreadsOf(
  paths: readonly PathOutline[],
  { array, angularSpread }: PathsTransmitter,
): Pick<Link, 'azimuthSpreadDeg' | 'zenithSpreadDeg' | 'folded'> {
  const { folded = [] } = angularSpread ?? {};
  const isLine = array?.shape === 'line';
  const spreadOf = (angle: Angle): number | null =>
    paths.length < FEWEST_PATHS || (isLine && folded.includes(angle))
      ? null
      : angleSpreadDeg(paths, `${angle}Deg`) || null;
  return {
    azimuthSpreadDeg: spreadOf('azimuth'),
    zenithSpreadDeg: spreadOf('elevation'),
    ...(!isLine && folded.length > 0 && { folded }),
  };
}
