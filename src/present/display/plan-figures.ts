import { group } from 'd3-array';
import type { TracedTransmitter, Tracing } from '../../results/tracing.js';
import { defineTable, type Declared, type FigureDeclaration } from './declaration.js';
import type { Series } from '../../results/figure.js';

/** With more transmitters, the campaign's figure shows only the strongest path of each. */
const FEW_TRANSMITTERS = 8;
const PATHS_OF_FEW = 3;

/** Separate lines as one series, with NaN between them. */
function strokes(lines: (readonly (readonly number[])[])[], up: number): Pick<Series, 'x' | 'y'> {
  const along = (axis: number): number[] => lines.flatMap((line) => [...line.map((point) => point[axis]), NaN]);
  return { x: along(0), y: along(up) };
}

function planSeries({ outline }: Tracing, transmitters: TracedTransmitter[], paths: number, up: 1 | 2): Series[] {
  const walls = (up === 1 ? outline.above : outline.side).map((ends) => [ends.slice(0, 2), ends.slice(2)]);
  const ranks = (from: number, to: number): Pick<Series, 'x' | 'y'> =>
    strokes(
      transmitters.flatMap(({ strongest }) => strongest.paths.slice(from, to).map(({ points }) => points)),
      up,
    );
  const dots = (points: (readonly number[])[]): Pick<Series, 'x' | 'y' | 'shape'> => ({
    shape: 'points',
    x: points.map(([x]) => x),
    y: points.map((point) => point[up]),
  });
  const named = transmitters.flatMap((each) =>
    each.positions.map((at, i) => ({ at, name: each.positionNames?.[i] ?? '' })),
  );
  const positions = [...new Map(named.map((position) => [position.at.join(), position])).values()];
  // Positions above each other are one point from above, and those behind each other from the side.
  const seen = [...group(positions, ({ at }) => [at[0], at[up]].join()).values()];
  const series: Series[] = [
    { name: 'Surfaces', colour: 'ink', width: 1, ...strokes(walls, 1) },
    { name: 'Next strongest', colour: 'green', width: 0.8, dash: 'dashed', ...ranks(1, paths) },
    { name: 'Strongest path', colour: 'orange', width: 1.6, ...ranks(0, 1) },
    {
      name: 'Positions',
      colour: 'blue',
      ...dots(seen.map(([{ at }]) => at)),
      labels: seen.map(([{ name }, ...hidden]) => (name && hidden.length > 0 ? `${name} +${hidden.length}` : name)),
      showsLabels: 'if-room',
    },
    {
      name: 'Transmitters',
      colour: 'vermilion',
      ...dots(transmitters.map(({ at }) => at)),
      labels: transmitters.map(({ name }) => name),
      showsLabels: true,
    },
  ];
  return series.filter(({ x }) => x.length > 0);
}

function planFigure(id: string, title: string, up: 1 | 2): FigureDeclaration {
  return {
    id,
    title,
    // To scale, the heights of a long floor could not be read.
    isToScale: up === 1,
    x: { label: 'x', unit: 'm' },
    y: { label: up === 1 ? 'y' : 'z', unit: 'm' },
    compute({ results: { tracing } }) {
      if (!tracing) return undefined;
      const { file, facets, transmitters } = tracing;
      return {
        note: `${file}, ${facets} facets. The paths are those to one position of each transmitter.`,
        series: planSeries(tracing, transmitters, transmitters.length > FEW_TRANSMITTERS ? 1 : PATHS_OF_FEW, up),
      };
    },
  };
}

const OWN_PATHS: FigureDeclaration = {
  id: 'plan-paths',
  title: 'Strongest traced paths',
  per: 'transmitter',
  isReportOnly: true,
  isToScale: true,
  x: { label: 'x', unit: 'm' },
  y: { label: 'y', unit: 'm' },
  compute({ results: { tracing }, result }) {
    const own = tracing?.transmitters.find(({ name }) => name === result.name);
    if (!tracing || !own) return undefined;
    const { position, paths } = own.strongest;
    return { note: `The ${paths.length} strongest to ${position}.`, series: planSeries(tracing, [own], Infinity, 1) };
  },
};

const TRACING = defineTable<TracedTransmitter>({
  id: 'tracing',
  title: 'Traced from the plan',
  place: 'report',
  rows: 'tracing.transmitters',
  columns: {
    transmitter: { value: 'name', meaning: "The transmitter's name." },
    mean_paths: {
      label: 'paths a position',
      decimals: 0,
      value: 'meanPaths',
      meaning: 'The mean number of traced paths to a position.',
    },
    diffracted_percent: {
      label: 'diffracted power',
      unit: '%',
      scale: 100,
      decimals: 1,
      value: 'diffractedShare',
      meaning: 'The part of the traced power that went over an edge.',
    },
    position: {
      label: 'strongest path to',
      value: 'strongest.position',
      meaning: 'The position that the next columns are about.',
    },
    strongest_delay_ns: {
      label: 'strongest delay',
      unit: 'ns',
      decimals: 2,
      value: 'strongest.paths.0.delayNs',
      meaning: 'The delay of its strongest path.',
    },
    strongest_gain_db: {
      label: 'strongest gain',
      unit: 'dB',
      decimals: 1,
      value: 'strongest.paths.0.gainDb',
      meaning: "The gain of that path at the carrier, with the antennas' patterns over their peaks.",
    },
    strongest_interactions: {
      label: 'strongest path meets',
      value: 'strongest.paths.0.interactions',
      meaning: 'What that path reflects off (R), passes through (T) or diffracts at (D).',
    },
  },
});

export const OF_TRACING: Declared = {
  tables: [TRACING],
  figures: [
    planFigure('plan', 'The plan from above', 1),
    planFigure('plan-side', 'The plan from the side', 2),
    OWN_PATHS,
  ],
};
