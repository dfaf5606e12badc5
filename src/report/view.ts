import type { Thumbnail } from '../dsp/thumbnail.js';
import { powerToDb } from '../dsp/units.js';
import type { Analysis, Curves, FadingCurves, LevelCurve, PositionSummary } from '../results/analysis.js';
import type { Rejected, Results } from '../results/results.js';
import type { Table } from '../results/table.js';
import { allTables } from '../results/tables.js';
import { groupedPower, toLevels, type Levels } from './levels.js';

export const CURVE_NAMES = ['measured', 'traced', 'diffuse', 'fit', 'model', 'enhancedOwn', 'enhancedModel'] as const;
export type CurveName = (typeof CURVE_NAMES)[number];

/** A page holds curves bin by bin up to this many points in all, which is 1.7 MB. */
const CURVE_POINTS = 850_000;

export interface CurvesView {
  binNs: number;
  bins: number;
  /** True if late bins are averaged in groups, as in a thumbnail. */
  isGrouped: boolean;
  isNormalized: boolean;
  noiseDb?: number;
  levels: Partial<Record<CurveName, Levels>>;
}

/** With nothing but its name, a position has not been read yet. */
export interface PositionView {
  name: string;
  pathLossDb?: number;
  thumbnail?: Thumbnail;
  suspect?: string;
  rejected?: Rejected;
}

export interface TransmitterView {
  name: string;
  positions: PositionView[];
  curves?: CurvesView;
}

export interface SummaryView {
  results: Results;
  tables: Table[];
  fading?: FadingCurves;
  levelCurve?: LevelCurve;
}

/** Quantises the named curves of one of `transmitters` transmitters, within its part of the page's budget. */
export function curvesView(
  curves: Omit<Curves, 'tones'>,
  names: readonly CurveName[],
  transmitters: number,
): CurvesView {
  const present = names.flatMap((name) => (curves[name] ? [{ name, power: curves[name] }] : []));
  const bins = present[0]?.power.length ?? 0;
  const isGrouped = bins * present.length * transmitters > CURVE_POINTS;
  return {
    binNs: curves.binNs,
    bins,
    isGrouped,
    isNormalized: curves.isNormalized,
    noiseDb: curves.noise ? powerToDb(curves.noise) : undefined,
    levels: Object.fromEntries(
      present.map(({ name, power }) => [name, toLevels(isGrouped ? groupedPower(power) : power)]),
    ),
  };
}

export function positionView({ name, pathLossDb, thumbnail, suspect }: PositionSummary): PositionView {
  return { name, pathLossDb, thumbnail, suspect };
}

export function summaryView({ fading, levelCurve }: Analysis, results: Results): SummaryView {
  return { results, tables: allTables(results), fading, levelCurve };
}
