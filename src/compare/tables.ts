import { DOUBT_MARK, doubtsOn, type Quantity } from '../results/findings.js';
import type { TransmitterResult } from '../results/results.js';
import type { Cell, Column, Table } from '../results/table.js';
import type { Difference } from './differences.js';
import { decayOfTransmitter, perNsDb, shown, type Measure } from './measures.js';
import type { Side } from './side.js';
import { marginOf } from './statistics.js';

/** By CSV header. `doubts` gives the codes of the findings that mark a cell. */
type Columns<Row> = Record<
  string,
  Partial<Column> & { value: (row: Row) => Cell | undefined; doubts?: (row: Row) => string[] }
>;

function tableOf<Row>(heading: Pick<Table, 'id' | 'title' | 'note'>, rows: Row[], declared: Columns<Row>): Table {
  const columns = Object.entries(declared);
  const cells = rows.map((row) => columns.map(([, { value }]) => value(row) ?? null));
  const doubts = rows.map((row, r) =>
    columns.map(([, column], i) => (cells[r][i] !== null && column.doubts?.(row)) || []),
  );
  const codes = [...new Set(doubts.flat(2))].join(', ');
  return {
    ...heading,
    columns: columns.map(([key, { label = key, unit, decimals }]) => ({ key, label, unit, decimals })),
    rows: cells,
    ...(codes && { doubts, note: `${heading.note ?? ''} ${DOUBT_MARK} In doubt: ${codes}.`.trimStart() }),
  };
}

function doubtsIn({ doubt, transmitter }: Measure, ...sides: Side[]): string[] {
  return [...new Set(sides.flatMap(({ results }) => doubtsOn(results, doubt, transmitter)))];
}

export function comparedTable(sides: Side[]): Table {
  const GHZ = { unit: 'GHz', decimals: 3 };
  return tableOf({ id: 'compared', title: 'What is compared' }, sides, {
    result: { value: ({ name }) => name },
    campaign: { value: ({ run }) => run?.campaign.name },
    method: { value: ({ results }) => results.method },
    start_ghz: { label: 'band start', ...GHZ, value: ({ results: { band } }) => band && band.startHz / 1e9 },
    stop_ghz: { label: 'band stop', ...GHZ, value: ({ results: { band } }) => band && band.stopHz / 1e9 },
    transmitters: { value: ({ results }) => results.transmitters.length },
    with_tail: {
      label: 'with a tail',
      value: ({ results }) => results.transmitters.filter((each) => each.diffuse).length,
    },
    warnings: { value: ({ results }) => results.findings.filter(({ severity }) => severity !== 'note').length },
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
  return tableOf({ id: 'summary', title: 'Side by side', note }, rows, {
    quantity: { value: ({ measure }) => measure.name },
    result: { value: ({ side }) => side.name },
    value: { ...number, value: ({ value }) => value },
    low: { label: '95 % low', ...number, value: ({ interval }) => interval?.[0] },
    high: { label: '95 % high', ...number, value: ({ interval }) => interval?.[1] },
    unit: { value: ({ measure }) => measure.unit },
    interval_from: { label: 'interval from', value: ({ basis }) => basis },
  });
}

/** A difference, or an end of its 95 % interval, in its unit. */
function sizeOf({ measure, value, uncertainty }: Difference, end: -1 | 0 | 1): number | undefined {
  if (end !== 0 && !uncertainty) return undefined;
  const size = value + (uncertainty ? end * marginOf(uncertainty) : 0);
  return measure.isLog ? 100 * Math.expm1(size) : size;
}

export function differencesTable(id: string, title: string, differences: Difference[]): Table {
  const doubts = ({ measure, sides }: Difference): string[] => doubtsIn(measure, ...sides);
  const isOfTransmitters = differences.some(({ measure }) => measure.transmitter !== undefined);
  const note =
    'A difference is the second less the first; for decay times, in per cent of the first. ' +
    `p is corrected for ${isOfTransmitters ? 'all the rows' : 'the rows of one quantity'}, and the intervals are not. "Within chance" does not mean equal: see the interval.`;
  return tableOf({ id, title, note }, differences, {
    [isOfTransmitters ? 'transmitter' : 'quantity']: { value: ({ measure }) => measure.transmitter ?? measure.name },
    first: { value: ({ sides }) => sides[0].name },
    second: { value: ({ sides }) => sides[1].name },
    difference: { decimals: 2, doubts, value: (row) => sizeOf(row, 0) },
    low: { label: '95 % low', decimals: 2, value: (row) => sizeOf(row, -1) },
    high: { label: '95 % high', decimals: 2, value: (row) => sizeOf(row, 1) },
    unit: { value: ({ measure: { isLog, unit } }) => (isLog ? '%' : unit === '%' ? '% points' : unit) },
    p: { decimals: 4, value: ({ p }) => p },
    verdict: { doubts, value: ({ verdict }) => verdict },
    test: { value: ({ test }) => test },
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
    of: (link: TransmitterResult, row: Row) => number | null | undefined,
  ): Columns<Row>[string] => ({
    ...{ label, unit, decimals: 2 },
    value: (row) => [of(row.link, row)].find(Number.isFinite),
    doubts: ({ side, link }) => doubtsOn(side.results, doubt, link.name),
  });
  return tableOf({ id: 'transmitters', title: 'Each transmitter' }, rows, {
    transmitter: { value: ({ link }) => link.name },
    result: { value: ({ side }) => side.name },
    distance_m: number('distance', 'm', 'distance', (link) => link.distanceM),
    reverberation_ns: number('decay time', 'ns', 'decay', (link) => link.diffuse?.reverberationNs),
    reverberation_low_ns: number('decay time, 95 % low', 'ns', 'decay', (_, row) => row.interval?.[0]),
    reverberation_high_ns: number('decay time, 95 % high', 'ns', 'decay', (_, row) => row.interval?.[1]),
    level_db_per_ns: number(
      'diffuse level',
      'dB, per ns',
      'level',
      (link, row) => (link.diffuse?.levelDb ?? NaN) + row.perNsDb,
    ),
    share_percent: number('diffuse share', '%', 'share', (link) => 100 * (link.diffuse?.share ?? NaN)),
    rms_delay_spread_ns: number('RMS delay spread', 'ns', 'spread', (link) => link.rmsDelaySpreadNs),
    k_factor_db: number('K-factor', 'dB', 'spread', (link) => link.kFactorDb),
    path_loss_db: number('path loss', 'dB', 'pathLoss', (link) => link.pathLossDb),
  });
}
