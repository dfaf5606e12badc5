import { levelsDbOf, powerToDb } from '../../dsp/units.js';
import { groupedPower, type Thumbnail } from '../../dsp/thumbnail.js';
import { fieldOf } from '../../input/field.js';
import type { Curves, PositionSummary } from '../../results/analysis.js';
import type { Declared, Subject } from '../display/declaration.js';
import { drawFigures } from '../display/draw-figures.js';
import { drawTables } from '../display/draw-tables.js';
import type { DrawnFigure } from '../../results/figure.js';
import type { Rejected, Results } from '../../results/results.js';
import type { Table } from '../../results/table.js';
import type { GridLayout } from './grid-layout.js';
import { toLevels, type Levels } from './levels.js';

/** A page holds curves bin by bin up to this many points in all, which is 1.7 MB. */
const CURVE_POINTS = 850_000;

export interface CurvesView {
  binNs: number;
  bins: number;
  /** True if late bins are averaged in groups, as in a thumbnail. */
  isGrouped: boolean;
  isNormalized: boolean;
  noiseDb?: number;
  levels: Partial<Record<string, Levels>>;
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
  /** From the coordinates, where they form a grid. */
  layout?: GridLayout;
  curves?: CurvesView;
}

export interface SummaryView {
  results: Results;
  tables: Table[];
  figures: DrawnFigure[];
  /** Those of each transmitter, in the order of the results. */
  ownFigures: DrawnFigure[][];
}

/** Quantises the named curves of one of `transmitters` transmitters, within its part of the page's budget. */
export function curvesView(curves: Omit<Curves, 'tones'>, names: readonly string[], transmitters: number): CurvesView {
  const present = [...new Set(names)].flatMap((name) => {
    const power = fieldOf(curves, name);
    return power && typeof power === 'object' ? { name, power: power as Float64Array } : [];
  });
  const bins = present[0]?.power.length ?? 0;
  const isGrouped = bins * present.length * transmitters > CURVE_POINTS;
  return {
    binNs: curves.binNs,
    bins,
    isGrouped,
    isNormalized: curves.isNormalized,
    noiseDb: curves.noise ? powerToDb(curves.noise) : undefined,
    levels: Object.fromEntries(
      present.map(({ name, power }) => [name, toLevels(levelsDbOf(isGrouped ? groupedPower(power) : power))]),
    ),
  };
}

export function positionView({ name, pathLossDb, thumbnail, suspect }: PositionSummary): PositionView {
  return { name, pathLossDb, thumbnail, suspect };
}

export function summaryView(declared: Declared, subject: Subject): SummaryView {
  return {
    results: subject.results,
    tables: drawTables(declared, subject, 'report'),
    figures: drawFigures(declared.figures, subject),
    ownFigures: subject.analysis.transmitters.map((each) => drawFigures(declared.figures, subject, each)),
  };
}

/** The curves that a page needs for these figures. */
export function curvesIn(figures: DrawnFigure[]): string[] {
  return figures.flatMap(({ curves = [] }) => curves.map((each) => (typeof each === 'string' ? each : each.curve)));
}
