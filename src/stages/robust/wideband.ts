import { extent } from 'd3-array';
import { mean, standardDeviation } from '../../dsp/statistics.js';
import { withoutNoiseDb } from '../../channel/noise-power.js';
import { masked } from '../../channel/signal-mask.js';
import { widebandOf, type Wideband } from '../../channel/wideband.js';
import { fieldOf } from '../../input/field.js';
import { FREQUENCY_CORRELATION } from '../../present/display/channel-figures.js';
import { defineTable } from '../../present/display/declaration.js';
import { inDb, inNs } from '../../present/display/link-tables.js';
import type { Quantity } from '../../results/findings.js';
import type { Spread } from '../../results/robust-results.js';
import { defineStage } from '../define.js';

function spreadOf(all: (number | null)[]): Spread | null {
  const values = all.filter((value) => value !== null);
  if (values.length === 0) return null;
  const [min = NaN, max = NaN] = extent(values);
  return { count: values.length, mean: mean(values), sd: standardDeviation(values), min, max };
}

function spreadsOf<Key extends string>(
  like: Record<Key, unknown>,
  groups: Record<Key, number | null>[],
): Record<Key, Spread | null> {
  const keys = Object.keys(like) as Key[];
  return Object.fromEntries(keys.map((key) => [key, spreadOf(groups.map((group) => group[key]))])) as Record<
    Key,
    Spread | null
  >;
}

const WIDEBAND = defineTable({
  id: 'wideband',
  title: 'K-factor, delay windows and delay intervals',
  place: 'report',
  needs: 'delayWindowNs',
  columns: {
    k_factor_db: {
      label: 'K-factor',
      ...inDb(1),
      value: 'kFactorDb',
      doubt: 'spread',
      meaning: 'The power within two bins of the strongest, over all the rest. Empty above 30 dB.',
    },
    delay_window_50_ns: {
      label: 'window 50 %',
      ...inNs(1),
      value: 'delayWindowNs.at50',
      doubt: 'spread',
      meaning: 'The stretch of delay that holds the middle 50 % of the power.',
    },
    delay_window_75_ns: {
      label: 'window 75 %',
      ...inNs(1),
      value: 'delayWindowNs.at75',
      doubt: 'spread',
      meaning: 'The stretch of delay that holds the middle 75 % of the power.',
    },
    delay_window_90_ns: {
      label: 'window 90 %',
      ...inNs(1),
      value: 'delayWindowNs.at90',
      doubt: 'spread',
      meaning: 'The stretch of delay that holds the middle 90 % of the power.',
    },
    delay_interval_9_ns: {
      label: 'interval 9 dB',
      ...inNs(1),
      value: 'delayIntervalNs.at9',
      doubt: 'spread',
      meaning: 'From the first rise to the last fall through 9 dB under the peak.',
    },
    delay_interval_12_ns: {
      label: 'interval 12 dB',
      ...inNs(1),
      value: 'delayIntervalNs.at12',
      doubt: 'spread',
      meaning: 'From the first rise to the last fall through 12 dB under the peak.',
    },
    delay_interval_15_ns: {
      label: 'interval 15 dB',
      ...inNs(1),
      value: 'delayIntervalNs.at15',
      doubt: 'spread',
      meaning: 'From the first rise to the last fall through 15 dB under the peak.',
    },
  },
});

/** Labels, with their fields in `overPositions`. */
const PARAMETERS = [
  ['path loss (dB)', 'pathLossDb'],
  ['mean excess delay (ns)', 'meanExcessDelayNs'],
  ['RMS delay spread (ns)', 'rmsDelaySpreadNs'],
  ...[50, 70, 90].map((level) => [`coherence bandwidth ${level / 100} (MHz)`, `coherenceBandwidthMHz.at${level}`]),
  ['K-factor (dB)', 'kFactorDb'],
  ...[50, 75, 90].map((part) => [`delay window ${part} % (ns)`, `delayWindowNs.at${part}`]),
  ...[9, 12, 15].map((depth) => [`delay interval ${depth} dB (ns)`, `delayIntervalNs.at${depth}`]),
];

const OVER_POSITIONS = defineTable<{ name: string; parameter: string; spread: Spread; doubt: Quantity }>({
  id: 'over-positions',
  title: 'Spread over positions',
  place: 'report',
  needs: 'spread.count',
  columns: {
    transmitter: { value: 'name', meaning: "The transmitter's name." },
    parameter: { value: 'parameter', meaning: 'A wideband parameter, with the unit of its row.' },
    positions: { decimals: 0, value: 'spread.count', meaning: 'How many single positions gave a value.' },
    mean: { decimals: 2, value: 'spread.mean', doubt: (row) => row.doubt, meaning: 'The mean of their values.' },
    sd: { label: 's.d.', decimals: 2, value: 'spread.sd', meaning: 'Their standard deviation.' },
    min: { label: 'least', decimals: 2, value: 'spread.min', doubt: (row) => row.doubt, meaning: 'The least.' },
    max: { label: 'most', decimals: 2, value: 'spread.max', doubt: (row) => row.doubt, meaning: 'The greatest.' },
  },
  compute: ({ results }) => ({
    rows: results.transmitters.flatMap(({ name, overPositions }) =>
      PARAMETERS.map(([parameter, field]) => ({
        name,
        parameter,
        spread: fieldOf(overPositions, field),
        doubt: field === 'pathLossDb' ? 'pathLoss' : 'spread',
      })),
    ),
  }),
});

export const wideband = defineStage({
  name: 'wideband',
  summary: 'Computes the delay spread, coherence bandwidth, K-factor, delay windows and intervals, and their spreads.',
  description:
    'Each is computed for the mean profile and for single positions, over the bins where the mean profile holds ' +
    'signal, with the noise subtracted. Delays count from the first arrival.',
  inputs: { tail: { type: 'tail' }, sample: { type: 'position-sample', ignores: ['sweeps'] } },
  output: 'wideband',
  figures: [FREQUENCY_CORRELATION],
  tables: [WIDEBAND, OVER_POSITIONS],

  map({ tail, sample }, _, { reject }) {
    const { profiles, arrivalBin, gate } = tail;
    const { measured, binNs } = profiles.curves;
    const power = new Float64Array(gate.isOpen.length);
    const parametersOf = (profile: Float64Array): Wideband | undefined => {
      return masked(profile, gate, power).some((value) => value > 0)
        ? widebandOf(power, binNs, arrivalBin - gate.start)
        : undefined;
    };
    const whole = parametersOf(measured);
    if (!whole) return reject('its sweeps hold no power. Check sweeps.parameter in campaign.yaml.');
    const each = sample.powers.flatMap((profile, p) => {
      const parameters = parametersOf(profile);
      return parameters ? { name: sample.names[p], ...parameters } : [];
    });
    const column = <Key extends keyof Wideband>(key: Key): Wideband[Key][] => each.map((position) => position[key]);
    return {
      ...whole,
      ofPositions: each.map(({ name, rmsDelaySpreadNs, kFactorDb }) => ({ name, rmsDelaySpreadNs, kFactorDb })),
      overPositions: {
        pathLossDb: spreadOf(profiles.positions.map(({ pathLossDb }) => withoutNoiseDb(tail, pathLossDb))),
        meanExcessDelayNs: spreadOf(column('meanExcessDelayNs')),
        rmsDelaySpreadNs: spreadOf(column('rmsDelaySpreadNs')),
        coherenceBandwidthMHz: spreadsOf(whole.coherenceBandwidthMHz, column('coherenceBandwidthMHz')),
        kFactorDb: spreadOf(column('kFactorDb')),
        delayWindowNs: spreadsOf(whole.delayWindowNs, column('delayWindowNs')),
        delayIntervalNs: spreadsOf(whole.delayIntervalNs, column('delayIntervalNs')),
      },
    };
  },
});
