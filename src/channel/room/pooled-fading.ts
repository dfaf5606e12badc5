import { CELL_DB, cellDb, CELLS, cumulative } from '../../dsp/fading/histogram.js';
import { rankFading } from '../../dsp/fading/rank.js';
import { sum } from '../../dsp/statistics.js';
import type { FadingCurves } from '../../results/analysis.js';
import type { FadingFit } from '../../results/robust-results.js';
import type { FadingCounts } from '../records.js';

const FEWEST_SAMPLES = 30;
const SHOWN_DB = [-40, 12];

/** The ranking over all transmitters, and its curves. Undefined if there are too few samples to tell. */
export function pooledFading(all: FadingCounts[]): { fits: FadingFit[]; curves: FadingCurves } | undefined {
  const independent = sum(all.map((each) => each.independent));
  if (independent < FEWEST_SAMPLES) return undefined;
  const counts = new Float64Array(CELLS).map((_, cell) => sum(all.map((each) => each.counts[cell])));
  const ranked = rankFading(counts, independent);
  const shown = [...counts.keys()].filter((cell) => cellDb(cell) > SHOWN_DB[0] && cellDb(cell) < SHOWN_DB[1]);
  const measured = cumulative(counts);
  return {
    fits: ranked.map(({ family, shape, deltaBic, ksDistance }) => ({ family, shape, deltaBic, ksDistance })),
    curves: {
      amplitudeDb: shown.map((cell) => cellDb(cell) + CELL_DB / 2),
      measuredCdf: shown.map((cell) => measured[cell]),
      fits: ranked.map(({ family, cdf }) => ({ name: family, cdf: shown.map((cell) => cdf[cell]) })),
    },
  };
}
