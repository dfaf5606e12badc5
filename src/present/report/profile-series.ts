import { groupedPower, THUMBNAIL_STEP_DB, thumbnailEdges } from '../../dsp/thumbnail.js';
import { dbToPower, powerToDb } from '../../dsp/units.js';
import { levelsToDb } from './levels.js';
import type { CurvesView, PositionView } from './view.js';
import { roundRange, type Look, type ProfilesShown, type Range, type Series } from '../../results/figure.js';

const OF_THE_FIT: Series['doubt'] = ['decay', 'level'];
const CURVES: Record<string, (Look & Pick<Series, 'name' | 'doubt'>) | undefined> = {
  measured: { name: 'measured', colour: 'blue' },
  traced: { name: 'traced', colour: 'orange', width: 1 },
  diffuse: { name: 'diffuse', colour: 'green', width: 1.1 },
  fit: { name: 'fit', colour: 'ink', dash: 'dashed', width: 1.8, doubt: OF_THE_FIT },
  fitWithNoise: { name: 'fit + noise', colour: 'vermilion', width: 1.8, doubt: OF_THE_FIT },
  model: { name: 'room model', colour: 'ink', dash: 'dotted', width: 1.8, doubt: 'model' },
  enhancedOwn: { name: 'traced + own fit', colour: 'purple', doubt: OF_THE_FIT },
  enhancedModel: { name: 'traced + room model', colour: 'ink', dash: 'dashed', doubt: 'model' },
  noise: { name: 'noise', colour: 'muted', dash: 'dotted' },
};

const SMOOTHING_BINS = 16;
const SHOWN_DB = 60;

function delaysNs({ bins, binNs }: CurvesView, isGrouped: boolean): Float64Array {
  if (!isGrouped) return new Float64Array(bins).map((_, bin) => bin * binNs);
  const edges = thumbnailEdges(bins);
  return new Float64Array(edges.length - 1).map((_, group) => ((edges[group] + edges[group + 1] - 1) / 2) * binNs);
}

function curveDb({ levels, noiseDb }: CurvesView, curve: string, x: Float64Array): Float64Array | undefined {
  if (curve === 'noise' && noiseDb !== undefined) return x.map(() => noiseDb);
  if (curve === 'fitWithNoise' && levels.fit && noiseDb !== undefined)
    return levelsToDb(levels.fit).map((db) => powerToDb(dbToPower(db) + dbToPower(noiseDb)));
  return levels[curve] && levelsToDb(levels[curve]);
}

/** Those of the named curves that a transmitter has, in dB over the delay. */
export function curveSeries(curves: CurvesView, ...named: ProfilesShown['curves']): Series[] {
  const x = delaysNs(curves, curves.isGrouped);
  const floor = curves.levels.measured ? ['measured', 'diffuse'] : ['enhancedModel'];
  return named.flatMap((each) => {
    const { curve, ...look } = typeof each === 'string' ? { curve: each } : each;
    const y = curveDb(curves, curve, x);
    return y
      ? { name: curve, colour: 'purple', ...CURVES[curve], ...look, x, y, setsFloor: floor.includes(curve) }
      : [];
  });
}

/** Positions' own profiles, on the scale of the mean: under their own peaks where that is normalized. */
export function positionSeries(curves: CurvesView, positions: PositionView[], look: Look & { name: string }): Series[] {
  const x = delaysNs(curves, true);
  return positions.flatMap(({ thumbnail }) => {
    if (thumbnail?.steps.length !== x.length) return [];
    const peakDb = curves.isNormalized ? 0 : thumbnail.peakDb;
    return [{ ...look, x, y: x.map((_, i) => peakDb - thumbnail.steps[i] * THUMBNAIL_STEP_DB) }];
  });
}

/** The mean in the positions' own groups of bins, so that like is drawn over like. */
export function groupedMeanSeries(curves: CurvesView): Series[] {
  return curveSeries(curves, curves.levels.measured ? 'measured' : 'enhancedModel').map(({ y, ...look }) => {
    const power = Float64Array.from(y, (db) => 10 ** (db / 10));
    const means = (curves.isGrouped ? power : groupedPower(power)).map((mean) => 10 * Math.log10(mean));
    return { ...look, name: 'mean', dash: undefined, x: delaysNs(curves, true), y: means, setsFloor: true };
  });
}

/** From zero to a little past where the profile has sunk into its floor, and at least to `leastNs`. */
export function firstView(curves: CurvesView, leastNs: number): Range {
  const wholeNs = curves.bins * curves.binNs;
  const [profile] = curveSeries(curves, 'measured', 'enhancedModel', 'traced');
  const blocks: { delayNs: number; db: number }[] = [];
  for (let end = SMOOTHING_BINS; profile && end <= profile.y.length; end += SMOOTHING_BINS) {
    const total = [...profile.y.slice(end - SMOOTHING_BINS, end)].reduce((sum, db) => sum + db, 0);
    if (!Number.isNaN(total)) blocks.push({ delayNs: profile.x[end - 1], db: total / SMOOTHING_BINS });
  }
  const levels = blocks.map(({ db }) => db).sort((a, b) => a - b);
  const [floorDb, peakDb] = [levels[Math.floor(levels.length / 10)], levels[levels.length - 1]];
  const peak = blocks.findIndex(({ db }) => db === peakDb);
  const sunk = blocks.find(({ db }, i) => i > peak && db < Math.max(floorDb + 3, peakDb - SHOWN_DB));
  return [0, Math.min(wholeNs, roundRange([0, Math.max(1.2 * (sunk?.delayNs ?? wholeNs), 1.1 * leastNs)])[1])];
}
