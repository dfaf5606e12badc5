import { mean, standardDeviation, sum } from '../../dsp/statistics.js';
import { masked } from '../../estimator/signal-mask.js';
import { widebandOf, type Wideband } from '../../estimator/wideband.js';
import type { Spread } from '../../results/robust-results.js';
import { defineStage } from '../define.js';

function spreadOf(all: (number | null)[]): Spread | null {
  const values = all.filter((value) => value !== null);
  if (values.length === 0) return null;
  const [min, max] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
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

export const wideband = defineStage({
  name: 'wideband',
  summary: 'Computes the delay spread, coherence bandwidth, K-factor, delay windows and intervals, and their spreads.',
  description:
    'Each is computed for the mean profile and for single positions, over the bins where the mean profile holds ' +
    'signal, with the noise subtracted. Delays count from the first arrival.',
  inputs: { tail: { type: 'tail' }, sample: { type: 'position-sample' } },
  output: 'wideband',

  map({ tail: { profiles, arrivalBin, gate }, sample }, _, { reject }) {
    const { measured, binNs } = profiles.curves;
    const parametersOf = (profile: Float64Array): Wideband | undefined => {
      const power = masked(profile, gate);
      return sum(power) > 0 ? widebandOf(power, binNs, arrivalBin - gate.start) : undefined;
    };
    const whole = parametersOf(measured);
    if (!whole) return reject('its sweeps hold no power. Check sweeps.parameter in campaign.yaml.');
    const each = sample.powers.flatMap((power) => parametersOf(power) ?? []);
    const column = <Key extends keyof Wideband>(key: Key): Wideband[Key][] => each.map((position) => position[key]);
    return {
      ...whole,
      overPositions: {
        pathLossDb: spreadOf(profiles.positions.map(({ pathLossDb }) => pathLossDb)),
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
