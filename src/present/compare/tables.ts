import { clamp } from '../../dsp/clamp.js';
import { doubtedCells, doubtsOn, type Quantity } from '../../results/findings.js';
import type { TransmitterResult } from '../../results/results.js';
import type { Cell, Column, Table } from '../../results/table.js';
import type { Difference } from '../../results/compare/differences.js';
import { decayOfTransmitter, perNsDb, sharePercentOf, shown, type Measure } from '../../results/compare/measures.js';
import type { Side } from '../../results/compare/side.js';
import { marginOf } from '../../results/compare/statistics.js';

/** By CSV header. `doubts` gives the codes of the findings that mark a cell. */
type Columns<Row> = Record<
  string,
  Partial<Column> & { value: (row: Row) => Cell | undefined; doubts?: (row: Row) => string[] }
>;

function tableOf<Row>(
  heading: Pick<Table, 'id' | 'title' | 'note' | 'leading'>,
  rows: Row[],
  declared: Columns<Row>,
): Table {
  const columns = Object.entries(declared);
  const cells = rows.map((row) => columns.map(([, { value }]) => value(row) ?? null));
  const doubts = rows.map((row, r) =>
    columns.map(([, column], i) => (cells[r][i] !== null && column.doubts?.(row)) || []),
  );
  return {
    ...heading,
    columns: columns.map(([key, { label = key, meaning, unit, decimals }]) => ({
      key,
      label,
      meaning,
      unit,
      decimals,
    })),
    rows: cells,
    ...doubtedCells(doubts, heading.note),
  };
}

function doubtsIn({ doubt, transmitter }: Measure, ...sides: Side[]): string[] {
  return [...new Set(sides.flatMap(({ results }) => doubtsOn(results, doubt, transmitter)))];
}

export function comparedTable(sides: Side[]): Table {
  const leading = ['result', 'method', 'start_ghz', 'stop_ghz', 'transmitters', 'warnings'];
  const GHZ = { unit: 'GHz', decimals: 3 };
  return tableOf({ id: 'compared', title: 'What is compared', leading }, sides, {
    result: { value: ({ name }) => name, meaning: "The name of the result's folder." },
    campaign: { value: ({ run }) => run?.campaign.name, meaning: "Its campaign's name." },
    method: { value: ({ results }) => results.method, meaning: 'Its pipeline: robust, paths, classic or enhance.' },
    start_ghz: {
      label: 'band start',
      ...GHZ,
      value: ({ results: { band } }) => band && band.startHz / 1e9,
      meaning: 'Its first frequency.',
    },
    stop_ghz: {
      label: 'band stop',
      ...GHZ,
      value: ({ results: { band } }) => band && band.stopHz / 1e9,
      meaning: 'Its last frequency.',
    },
    transmitters: { value: ({ results }) => results.transmitters.length, meaning: 'How many transmitters it has.' },
    with_tail: {
      label: 'with a tail',
      value: ({ results }) => results.transmitters.filter((each) => each.diffuse).length,
      meaning: 'How many of them have a diffuse tail.',
    },
    warnings: {
      value: ({ results }) => results.findings.filter(({ severity }) => severity !== 'note').length,
      meaning: 'How many of its findings are warnings or errors.',
    },
  });
}

export function summaryTable(measures: Measure[], sides: Side[]): Table {
  const rows = measures.flatMap((measure) =>
    sides.flatMap((side) => {
      const estimate = measure.of(side);
      return estimate ? { measure, side, basis: estimate.basis, ...shown(measure, estimate) } : [];
    }),
  );
  const number = { decimals: 2, doubts: ({ measure, side }: (typeof rows)[0]) => doubtsIn(measure, side) };
  const note = 'G is per ns. The share, spread, K-factor and path loss are means over the transmitters.';
  const leading = ['quantity', 'result', 'value', 'low', 'high', 'unit'];
  return tableOf({ id: 'summary', title: 'Side by side', note, leading }, rows, {
    quantity: { value: ({ measure }) => measure.name, meaning: 'What is compared.' },
    result: { value: ({ side }) => side.name, meaning: "The name of the result's folder." },
    value: { ...number, value: ({ value }) => value, meaning: "The quantity's value there." },
    low: {
      label: '95 % low',
      ...number,
      value: ({ interval }) => interval?.[0],
      meaning: 'The low end of the 95 % interval of the value.',
    },
    high: {
      label: '95 % high',
      ...number,
      value: ({ interval }) => interval?.[1],
      meaning: 'The high end of the 95 % interval of the value.',
    },
    unit: { value: ({ measure }) => measure.unit, meaning: 'The unit of those three.' },
    interval_from: {
      label: 'interval from',
      value: ({ basis }) => basis,
      meaning: "Whether the interval is the result's own, or comes from its transmitters.",
    },
  });
}

/** A difference, or an end of its 95 % interval, in its unit. */
function sizeOf({ measure, value, uncertainty }: Difference, end: -1 | 0 | 1): number | undefined {
  if (end !== 0 && !uncertainty) return undefined;
  const size = value + (uncertainty ? end * marginOf(uncertainty) : 0);
  const [least, most] = measure.limits ?? [-Infinity, Infinity];
  return measure.isLog ? 100 * Math.expm1(size) : clamp(size, least - most, most - least);
}

export function differencesTable(id: string, title: string, differences: Difference[]): Table {
  const doubts = ({ measure, sides }: Difference): string[] => doubtsIn(measure, ...sides);
  const isOfTransmitters = differences.some(({ measure }) => measure.transmitter !== undefined);
  const note =
    'A difference is the second less the first; for decay times, in per cent of the first. ' +
    `p is corrected for ${isOfTransmitters ? 'all the rows' : 'the rows of one quantity'}, and the intervals are not. "Within chance" does not mean equal: see the interval, in ${id}.csv.`;
  const subject = isOfTransmitters ? 'transmitter' : 'quantity';
  const isOnePair = differences.every(({ sides }) => sides.every((side, i) => side === differences[0].sides[i]));
  const leading = isOnePair
    ? [subject, 'verdict', 'difference', 'low', 'high', 'unit']
    : [subject, 'first', 'second', 'verdict', 'difference', 'unit'];
  const pair = isOnePair
    ? differences.slice(0, 1).map(({ sides }) => `${sides[1].name} against ${sides[0].name}. `)
    : [];
  return tableOf({ id, title, note: pair.join('') + note, leading }, differences, {
    [subject]: {
      value: ({ measure }) => measure.transmitter ?? measure.name,
      meaning: 'What is compared.',
    },
    first: { value: ({ sides }) => sides[0].name, meaning: "The name of one result's folder." },
    second: { value: ({ sides }) => sides[1].name, meaning: 'That of the other.' },
    difference: {
      decimals: 2,
      doubts,
      value: (row) => sizeOf(row, 0),
      meaning: 'The second less the first; for decay times, in per cent of the first.',
    },
    low: {
      label: '95 % low',
      decimals: 2,
      value: (row) => sizeOf(row, -1),
      meaning: 'The low end of the 95 % interval of the difference.',
    },
    high: {
      label: '95 % high',
      decimals: 2,
      value: (row) => sizeOf(row, 1),
      meaning: 'The high end of the 95 % interval of the difference.',
    },
    unit: {
      value: ({ measure: { isLog, unit } }) => (isLog ? '%' : unit === '%' ? '% points' : unit),
      meaning: 'The unit of those three.',
    },
    p: {
      decimals: 4,
      value: ({ p }) => p,
      meaning: "The chance of so large a difference if there were none, corrected by Holm's method.",
    },
    verdict: { doubts, value: ({ verdict }) => verdict, meaning: 'Whether the difference is more than chance.' },
    test: { value: ({ test }) => test, meaning: 'intervals, scatter or paired.' },
  });
}

export function transmittersTable(sides: Side[]): Table {
  const all = sides.flatMap((side) =>
    side.results.transmitters.map((link, i) => {
      const measure = decayOfTransmitter(link.name);
      const decay = measure.of(side);
      return { side, link, interval: decay && shown(measure, decay).interval, perNsDb: perNsDb(side, i) };
    }),
  );
  const names = all.map(({ link }) => link.name);
  const rows = all.toSorted((a, b) => names.indexOf(a.link.name) - names.indexOf(b.link.name));
  type Row = (typeof rows)[0];
  const number = (
    label: string,
    unit: string,
    doubt: Quantity,
    meaning: string,
    of: (link: TransmitterResult, row: Row) => number | null | undefined,
  ): Columns<Row>[string] => ({
    ...{ label, meaning, unit, decimals: 2 },
    value: (row) => [of(row.link, row)].find(Number.isFinite),
    doubts: ({ side, link }) => doubtsOn(side.results, doubt, link.name),
  });
  return tableOf({ id: 'transmitters', title: 'Each transmitter' }, rows, {
    transmitter: { value: ({ link }) => link.name, meaning: "The transmitter's name." },
    result: { value: ({ side }) => side.name, meaning: "The name of the result's folder." },
    distance_m: number(
      'distance',
      'm',
      'distance',
      'The distance that its first arrival gives.',
      (link) => link.distanceM,
    ),
    reverberation_ns: number(
      'decay time',
      'ns',
      'decay',
      'The decay time of its tail.',
      (link) => link.diffuse?.reverberationNs,
    ),
    reverberation_low_ns: number(
      'decay time, 95 % low',
      'ns',
      'decay',
      'The low end of its 95 % interval.',
      (_, row) => row.interval?.[0],
    ),
    reverberation_high_ns: number(
      'decay time, 95 % high',
      'ns',
      'decay',
      'The high end.',
      (_, row) => row.interval?.[1],
    ),
    level_db_per_ns: number(
      'diffuse level',
      'dB, per ns',
      'level',
      "The tail's power per ns at the first arrival, which bands of any width share.",
      (link, row) => (link.diffuse?.levelDb ?? NaN) + row.perNsDb,
    ),
    share_percent: number(
      'diffuse share',
      '%',
      'share',
      'The diffuse part of the power, as its pipeline defines it.',
      sharePercentOf,
    ),
    rms_delay_spread_ns: number(
      'RMS delay spread',
      'ns',
      'spread',
      'The standard deviation of the delay, weighted by the profile.',
      (link) => link.rmsDelaySpreadNs,
    ),
    k_factor_db: number(
      'K-factor',
      'dB',
      'spread',
      'The power within two bins of the strongest, over all the rest.',
      (link) => link.kFactorDb,
    ),
    path_loss_db: number(
      'path loss',
      'dB',
      'pathLoss',
      '-10 log10 of the mean of |H|² over tones and positions.',
      (link) => link.pathLossDb,
    ),
  });
}
