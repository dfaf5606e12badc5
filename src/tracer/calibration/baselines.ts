// What one could say of a link without any plan.
import { mean, sum } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import { distance } from '../../dsp/vector.js';
import { kriged, krigingOf } from '../prediction/kriging.js';
import type { MeasuredLink } from './measured-links.js';

/** Where the distances hardly differ, the exponent stays near that of free space. In dB². */
const RIDGE = 0.5;

export type Predictor = (link: MeasuredLink) => number;

/** The mean of some values over the known links that had the same equipment as a link, or else the nearest to that. */
export function meanOver(
  known: readonly MeasuredLink[],
  valueOf: Predictor,
  hasOwnGain: (link: MeasuredLink) => boolean,
): Predictor {
  const values = known.map(valueOf);
  return (link) => {
    const alike = [...known.keys()].filter((i) => !known[i].sweeps === !link.sweeps);
    const same = hasOwnGain(link) ? alike.filter((i) => known[i].transmitter === link.transmitter) : [];
    return mean(([same, alike].find(({ length }) => length > 0) ?? [...known.keys()]).map((i) => values[i]));
  };
}

/** A straight line over the logarithm of distance. */
export function distanceLaw(known: readonly MeasuredLink[], hasOwnGain: (link: MeasuredLink) => boolean): Predictor {
  const spanDb: Predictor = ({ from, to }) => powerToDb(distance(from, to));
  const overFreeSpace: Predictor = (link) => link.gainDb + 2 * spanDb(link);
  const [meanSpan, meanExcess] = [spanDb, overFreeSpace].map((valueOf) => meanOver(known, valueOf, hasOwnGain));
  const spans = known.map((link) => spanDb(link) - meanSpan(link));
  const slope =
    sum(known.map((link, i) => spans[i] * (overFreeSpace(link) - meanExcess(link)))) /
    (RIDGE + sum(spans.map((span) => span ** 2)));
  return (link) => meanExcess(link) + slope * (spanDb(link) - meanSpan(link)) - 2 * spanDb(link);
}

/** The measurements themselves, kriged. */
export function interpolation(known: readonly MeasuredLink[], hasOwnGain: (link: MeasuredLink) => boolean): Predictor {
  const usualDb = meanOver(known, ({ gainDb }) => gainDb, hasOwnGain);
  const kriging = krigingOf(known.map((link) => ({ from: link.from, to: link.to, db: link.gainDb - usualDb(link) })));
  return (link) => usualDb(link) + kriged(kriging, link).db;
}
