import { powerOf, type ComplexArray } from '../dsp/complex.js';
import { thumbnailOf } from '../dsp/thumbnail.js';
import { powerToDb } from '../dsp/units.js';
import { checkDirection, checkSuspects, PositionCheck } from '../quality/positions.js';
import { requireAlike } from '../quality/requirements.js';
import { suspicionOf } from '../quality/suspects.js';
import type { PositionSummary } from '../results/analysis.js';
import { defineStage } from './define.js';
import type { Impulse } from './records.js';

const SHOW_EVERY_MS = 200;

function addPower(total: Float64Array | undefined, { re, im }: ComplexArray): Float64Array {
  total ??= new Float64Array(re.length);
  for (let n = 0; n < re.length; n++) total[n] += re[n] * re[n] + im[n] * im[n];
  return total;
}

export const average = defineStage({
  name: 'average',
  summary: "Averages the power of a transmitter's impulse responses over its positions.",
  description:
    'A position that was rejected on any input is left out of all three profiles. Path loss is `-10 log10` of the ' +
    "mean of `|H|²` over tones and positions. A position whose path loss is far from its neighbours' (over 3 dB, " +
    'and over six times their spread) is marked as suspect, but kept. It warns of copied sweeps, of responses that ' +
    'start at different delays, and of a profile that runs backwards.',
  inputs: {
    measured: { type: 'impulse' },
    traced: { type: 'impulse', optional: true },
    residual: { type: 'impulse', optional: true },
  },
  output: 'profiles',

  reduce(_, { transmitter, show, warn, reject }) {
    const totals: { measured?: Float64Array; traced?: Float64Array; residual?: Float64Array } = {};
    const positions: PositionSummary[] = [];
    const check = new PositionCheck();
    let pathGains = 0;
    let first: Impulse | undefined;
    let shownAt = performance.now();
    const meanOf = (total: Float64Array): Float64Array => total.map((power) => power / positions.length);

    return {
      add({ measured, traced, residual }, key) {
        first ??= measured;
        for (const other of [measured, traced, residual]) if (other) requireAlike('average', first, other);
        totals.measured = addPower(totals.measured, measured);
        if (traced) totals.traced = addPower(totals.traced, traced);
        if (residual) totals.residual = addPower(totals.residual, residual);
        pathGains += measured.pathGain;
        const power = powerOf(measured);
        check.add(key.name, measured, power);
        const thumbnail = thumbnailOf(power, 2 * powerToDb(measured.normalizedBy ?? 1));
        const position = { ...key, pathLossDb: -powerToDb(measured.pathGain), thumbnail };
        positions.push(position);

        if (!show) return;
        show({ type: 'position', position: { ...position, suspect: suspicionOf(positions, positions.length - 1) } });
        if (performance.now() - shownAt < SHOW_EVERY_MS) return;
        shownAt = performance.now();
        const means = { measured: meanOf(totals.measured), traced: totals.traced && meanOf(totals.traced) };
        show({ type: 'running-mean', positions: positions.length, binNs: measured.binNs, ...means });
      },

      finish() {
        if (!first || !totals.measured) return reject('none of its positions could be used.');
        const judged = positions.map((position, at) => ({ ...position, suspect: suspicionOf(positions, at) }));
        [...checkSuspects(judged), ...checkDirection(totals.measured), ...check.list(first.binNs)].forEach(warn);
        return {
          name: transmitter.name,
          taper: first.taper,
          pathLossDb: -powerToDb(pathGains / positions.length),
          positions: judged,
          curves: {
            tones: first.tones,
            binNs: first.binNs,
            isNormalized: first.normalizedBy !== undefined,
            measured: meanOf(totals.measured),
            traced: totals.traced && meanOf(totals.traced),
            diffuse: totals.residual && meanOf(totals.residual),
          },
        };
      },
    };
  },
});
