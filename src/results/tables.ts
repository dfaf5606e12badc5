import type { Results, TransmitterResult } from './results.js';
import { NAME } from './name-column.js';
import { fading, calibration, pathLossLaw, prediction, roomModel, spreads, wideband } from './robust-tables.js';
import { tabulate, withDoubts, type ColumnOf, type Table } from './table.js';

function percent(share: number | null | undefined): number | null {
  return typeof share === 'number' ? 100 * share : null;
}

function links({ transmitters }: Results): Table {
  return tabulate({ id: 'transmitters', title: 'Links' }, transmitters, [
    NAME,
    { key: 'positions', label: 'positions', decimals: 0, value: (t) => t.positions },
    {
      key: 'direct_delay_ns',
      doubt: 'distance',
      label: 'direct delay',
      unit: 'ns',
      decimals: 2,
      value: (t) => t.directDelayNs,
    },
    { key: 'distance_m', doubt: 'distance', label: 'distance', unit: 'm', decimals: 2, value: (t) => t.distanceM },
    { key: 'path_loss_db', doubt: 'pathLoss', label: 'path loss', unit: 'dB', decimals: 3, value: (t) => t.pathLossDb },
    {
      key: 'mean_excess_delay_ns',
      doubt: 'spread',
      label: 'mean delay',
      unit: 'ns',
      decimals: 2,
      value: (t) => t.meanExcessDelayNs,
    },
    {
      key: 'rms_delay_spread_ns',
      doubt: 'spread',
      label: 'RMS spread',
      unit: 'ns',
      decimals: 2,
      value: (t) => t.rmsDelaySpreadNs,
    },
    ...([50, 70, 90] as const).map((level): ColumnOf<TransmitterResult> => ({
      key: `coherence_bandwidth_${level}_mhz`,
      doubt: 'spread',
      label: `Bc ${level / 100}`,
      unit: 'MHz',
      decimals: 1,
      value: (t) => t.coherenceBandwidthMHz[`at${level}`],
    })),
  ]);
}

/** Applying a stored model fits nothing, so it has no window to show. */
function fitted(method: string, delayNs?: number): number | undefined {
  return method === 'enhance' ? undefined : delayNs;
}

function diffuse({ method, transmitters }: Results): Table {
  return tabulate({ id: 'diffuse', title: 'Diffuse scattering' }, transmitters, [
    NAME,
    { key: 'alpha', doubt: 'level', label: 'alpha', value: (t) => t.diffuse?.alpha },
    {
      key: 'beta_per_ns',
      doubt: 'decay',
      label: 'beta',
      unit: '1/ns',
      decimals: 5,
      value: (t) => t.diffuse?.betaPerNs,
    },
    {
      key: 'beta_low_per_ns',
      doubt: 'decay',
      label: '95 % from',
      unit: '1/ns',
      decimals: 5,
      value: (t) => t.diffuse?.betaCi95?.[0],
    },
    {
      key: 'beta_high_per_ns',
      doubt: 'decay',
      label: 'to',
      unit: '1/ns',
      decimals: 5,
      value: (t) => t.diffuse?.betaCi95?.[1],
    },
    {
      key: 'reverberation_ns',
      doubt: 'decay',
      label: 'decay time',
      unit: 'ns',
      decimals: 1,
      value: (t) => t.diffuse?.reverberationNs,
    },
    { key: 'level_db', doubt: 'level', label: 'level', unit: 'dB', decimals: 2, value: (t) => t.diffuse?.levelDb },
    {
      key: 'share_percent',
      doubt: 'share',
      label: 'share',
      unit: '%',
      decimals: 1,
      value: (t) => percent(t.diffuse?.share),
    },
    { key: 'r2', label: 'R²', decimals: 3, value: (t) => t.diffuse?.r2 },
    {
      key: 'window_start_ns',
      label: 'fit from',
      unit: 'ns',
      decimals: 0,
      value: (t) => fitted(method, t.diffuse?.windowNs[0]),
    },
    {
      key: 'window_end_ns',
      label: 'fit to',
      unit: 'ns',
      decimals: 0,
      value: (t) => fitted(method, t.diffuse?.windowNs[1]),
    },
    { key: 'note', label: 'note', value: (t) => (t.diffuse ? null : 'no diffuse tail') },
  ]);
}

function model({ method, model }: Results): Table {
  return tabulate({ id: 'model', title: 'Campaign mean: alpha exp(-beta x)' }, model ? [model] : [], [
    { key: 'alpha', doubt: 'level', label: 'alpha', value: (m) => m.alpha },
    { key: 'alpha_sd', doubt: 'level', label: 's.d.', value: (m) => m.alphaSd },
    { key: 'beta_per_ns', doubt: 'decay', label: 'beta', unit: '1/ns', decimals: 5, value: (m) => m.betaPerNs },
    { key: 'beta_sd_per_ns', doubt: 'decay', label: 's.d.', unit: '1/ns', decimals: 5, value: (m) => m.betaSdPerNs },
    {
      key: 'reverberation_ns',
      doubt: 'decay',
      label: 'decay time',
      unit: 'ns',
      decimals: 1,
      value: (m) => m.reverberationNs,
    },
    { key: 'share_percent', doubt: 'share', label: 'share', unit: '%', decimals: 1, value: (m) => percent(m.share) },
    { key: 'window_start_ns', label: 'fit from', unit: 'ns', decimals: 0, value: (m) => fitted(method, m.windowNs[0]) },
    { key: 'window_end_ns', label: 'fit to', unit: 'ns', decimals: 0, value: (m) => fitted(method, m.windowNs[1]) },
  ]);
}

function formulas({ transmitters }: Results): Table {
  const names = Object.keys(transmitters[0]?.columns ?? {});
  return tabulate({ id: 'formulas', title: 'Formulas' }, names.length > 0 ? transmitters : [], [
    NAME,
    ...names.map((name): ColumnOf<TransmitterResult> => ({ key: name, label: name, value: (t) => t.columns?.[name] })),
  ]);
}

function windows({ model, transmitters }: Results): Table {
  type Row = NonNullable<NonNullable<typeof model>['windows']>[number];
  const note = 'The window with the highest sum is kept.';
  return tabulate({ id: 'windows', title: 'R² of each candidate window', note }, model?.windows ?? [], [
    { key: 'window_start_ns', label: 'from', unit: 'ns', value: (w) => w.windowNs[0] },
    { key: 'window_end_ns', label: 'to', unit: 'ns', value: (w) => w.windowNs[1] },
    ...transmitters.map(({ name }): ColumnOf<Row> => ({
      key: `r2_${name}`,
      label: name,
      decimals: 4,
      value: (w) => (Object.hasOwn(w.r2, name) ? w.r2[name] : null),
    })),
    { key: 'sum', label: 'sum', decimals: 4, value: (w) => w.r2Sum },
  ]);
}

function powers({ transmitters }: Results): Table {
  const rows = transmitters.filter((t) => t.diffuse?.diffusePower !== undefined);
  const note = 'Sums of the normalized mean profiles, as linear power.';
  return tabulate({ id: 'powers', title: 'Diffuse and measured power', note }, rows, [
    NAME,
    { key: 'diffuse_power', doubt: 'share', label: 'diffuse', decimals: 4, value: (t) => t.diffuse?.diffusePower },
    { key: 'measured_power', label: 'measured', decimals: 4, value: (t) => t.diffuse?.measuredPower },
    {
      key: 'share_percent',
      doubt: 'share',
      label: 'share',
      unit: '%',
      decimals: 2,
      value: (t) => percent(t.diffuse?.share),
    },
  ]);
}

function filled(builders: ((results: Results) => Table)[], results: Results): Table[] {
  return builders
    .map((build) => build(results))
    .filter((table) => table.rows.length > 0)
    .map((table) => withDoubts(table, results));
}

/** The tables that a run prints. */
export function summaryTables(results: Results): Table[] {
  return filled([links, diffuse, model, roomModel, prediction, formulas], results);
}

/** Every table that these results fill. */
export function allTables(results: Results): Table[] {
  return [
    ...summaryTables(results),
    ...filled([windows, powers, calibration, wideband, spreads, pathLossLaw, fading], results),
  ];
}
