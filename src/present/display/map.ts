import { quantile } from 'd3-array';
import { levelDbOf, type Coverage, type FloorMap, type MapSummary } from '../../results/calibration.js';
import { PICTURE_STEPS, pictureOf, roundRange, type Picture, type Range, type Series } from '../../results/figure.js';
import type { Quantity } from '../../results/findings.js';
import { defineTable, type Declared, type FigureDeclaration } from './declaration.js';

/** A colour scale leaves out this part of the points at each end, so that a few do not flatten the rest. */
const CLIPPED = 0.01;
/** A receiver seldom has more dynamic range, and a longer scale would flatten what it can hear. */
const DEEPEST_DB = 100;
/** So many transmitters get a map of their own. */
const MOST_OWN = 8;

type Frame = Pick<Picture, 'x' | 'y' | 'columns'>;
type Painter = (frame: Frame, coverage: Coverage[], map: FloorMap) => (Picture & { title?: string }) | undefined;

function overPlan({ outline, measured }: FloorMap, coverage: Coverage[]): Series[] {
  return [
    {
      name: 'Walls',
      colour: 'ink',
      width: 1,
      x: outline.flatMap(([x1, , x2]) => [x1, x2, NaN]),
      y: outline.flatMap(([, y1, , y2]) => [y1, y2, NaN]),
    },
    {
      name: 'Measured places',
      colour: 'ink',
      shape: 'rings',
      x: measured.map(([x]) => x),
      y: measured.map(([, y]) => y),
    },
    {
      ...{ name: 'Transmitters', colour: 'vermilion', shape: 'points', showsLabels: true },
      x: coverage.map(({ from }) => from[0]),
      y: coverage.map(({ from }) => from[1]),
      labels: coverage.map(({ transmitter }) => transmitter),
    },
  ];
}

function mapFigure(id: string, title: string, doubt: Quantity, paint: Painter, own?: number): FigureDeclaration {
  return {
    id,
    title,
    isToScale: true,
    compute({ analysis: { floorMap, coverage }, mark }) {
      if (!floorMap || !coverage) return undefined;
      const { lowM, stepM, columns, rows, heightM } = floorMap.summary;
      const frame: Frame = { x: [lowM[0], lowM[0] + columns * stepM], y: [lowM[1], lowM[1] + rows * stepM], columns };
      const painted = paint(frame, coverage, floorMap);
      if (!painted) return undefined;
      const { title: named = title, ...picture } = painted;
      const whose =
        own === undefined && coverage.length > 1 ? 'At each point, of the transmitter with the highest level. ' : '';
      const margin = (range: number[]): [number, number] => [range[0] - stepM, range[1] + stepM];
      return {
        title: named,
        note: `${whose}Predicted local means at z = ${heightM} m, ${stepM} m apart.`,
        x: { label: 'x', unit: 'm', range: margin(frame.x) },
        y: { label: 'y', unit: 'm', range: margin(frame.y) },
        picture: { ...picture, label: `${picture.label}${mark(doubt)}` },
        series: overPlan(floorMap, own === undefined ? coverage : [coverage[own]]),
      };
    },
  };
}

function rangeOf(values: Float64Array): Range {
  const [low = 0, high = 1] = [CLIPPED, 1 - CLIPPED].map((part) => quantile(values, part));
  return roundRange([low, high]);
}

function shaded(frame: Frame, label: string, unit: string, values: Float64Array, range = rangeOf(values)): Picture {
  return pictureOf({ ...frame, label, unit }, values, range);
}

function levelsDb(coverage: Coverage[], whose: (point: number) => number): Float64Array {
  return Float64Array.from(coverage[0].pathLossDb, (_, point) => levelDbOf(coverage[whose(point)], point));
}

/** The transmitters' own maps share a scale, so that their colours can be compared. */
function sharedRange(coverage: Coverage[]): Range {
  const ends = coverage.flatMap((_, t) => rangeOf(levelsDb(coverage, () => t)));
  const top = Math.max(...ends);
  return [Math.max(Math.min(...ends), top - DEEPEST_DB), top];
}

function levels(frame: Frame, coverage: Coverage[], whose: (point: number) => number, range?: Range): Picture {
  const values = levelsDb(coverage, whose);
  return coverage[0].sentDbm === undefined
    ? shaded(frame, 'Path gain', 'dB', values, range)
    : shaded(frame, 'Level', 'dBm', values, range);
}

function ofBest(label: string, unit: string, key: 'sdDb' | 'spreadNs'): Painter {
  return (frame, coverage, { best }) =>
    shaded(
      frame,
      label,
      unit,
      Float64Array.from(best, (t, point) => coverage[t][key][point]),
    );
}

const bestTransmitter: Painter = (frame, coverage, { best }) =>
  coverage.length > 1 && coverage.length <= PICTURE_STEPS
    ? {
        ...frame,
        label: 'Best transmitter',
        unit: '',
        range: [1, coverage.length],
        levels: Uint8Array.from(best, (t) => t + 1),
        names: coverage.map(({ transmitter }) => transmitter),
      }
    : undefined;

const ownLevels = Array.from({ length: MOST_OWN }, (_, t) => {
  const paint: Painter = (frame, coverage) =>
    coverage.length > Math.max(1, t) && coverage.length <= MOST_OWN
      ? { ...levels(frame, coverage, () => t, sharedRange(coverage)), title: `Level from ${coverage[t].transmitter}` }
      : undefined;
  return mapFigure(`map-level-${t + 1}`, `Level from transmitter ${t + 1}`, 'pathLoss', paint, t);
});

const MAP = defineTable<MapSummary['transmitters'][0]>({
  id: 'map',
  title: 'Medians over the map',
  rows: 'map.transmitters',
  columns: {
    transmitter: { value: 'name', meaning: "The transmitter's name." },
    path_loss_db: {
      label: 'path loss',
      unit: 'dB',
      decimals: 1,
      value: 'medianPathLossDb',
      doubt: 'pathLoss',
      meaning: 'The median over the points.',
    },
    path_loss_sd_db: {
      label: 's.d.',
      unit: 'dB',
      decimals: 1,
      value: 'medianSdDb',
      meaning: "The median of the points' standard deviations.",
    },
    rms_delay_spread_ns: {
      label: 'delay spread',
      unit: 'ns',
      decimals: 1,
      value: 'medianSpreadNs',
      doubt: 'spread',
      meaning: 'Its median.',
    },
    best_percent: {
      label: 'best at',
      unit: '%',
      scale: 100,
      decimals: 0,
      value: 'bestShare',
      meaning: 'The part of the points at which its level is the highest.',
    },
  },
  compute: ({ results: { map } }) =>
    map && {
      note: `${map.columns} x ${map.rows} points, ${map.stepM} m apart, at z = ${map.heightM} m. coverage.csv has each.`,
    },
});

export const OF_MAP: Declared = {
  tables: [MAP],
  figures: [
    mapFigure('map-level', 'Level', 'pathLoss', (frame, coverage, { best }) =>
      levels(frame, coverage, (point) => best[point]),
    ),
    mapFigure('map-spread', 'Delay spread', 'spread', ofBest('RMS delay spread', 'ns', 'spreadNs')),
    mapFigure('map-uncertainty', 'Uncertainty of the level', 'pathLoss', ofBest('Standard deviation', 'dB', 'sdDb')),
    mapFigure('map-best', 'Best transmitter', 'pathLoss', bestTransmitter),
    ...ownLevels,
  ],
};
