import { describe, expect, test } from 'vitest';
import { checkArrival } from '../../src/channel/alignment/findings.js';
import { conditioned, FAULTS } from '../../src/channel/conditioning/condition.js';
import { checkGain } from '../../src/channel/conditioning/findings.js';
import { estimateTail } from '../../src/channel/estimate.js';
import { withoutNoiseDb } from '../../src/channel/noise-power.js';
import { checkSuspects } from '../../src/channel/positions/findings.js';
import { tailRecordOf } from '../../src/channel/tail/record.js';
import { meanPower } from '../../src/dsp/complex.js';
import { seededRandom } from '../../src/dsp/random.js';
import { mean } from '../../src/dsp/statistics.js';
import { exponential, observationOf, observe } from '../support/channel.js';
import { bursts, gate, spoil } from '../support/faults.js';

const ARRIVAL = 20.3;
const ROOM = { paths: [[ARRIVAL, 1]], diffuse: exponential(0.01, 40, ARRIVAL), noise: 1e-7 };
const codesOf = (findings) => findings.map(({ code }) => code);
const lossDbOf = ({ sweeps }) => -10 * Math.log10(mean(sweeps.map(meanPower)));

function recordOf(observation) {
  const { measured, sweeps } = observation;
  const curves = { measured, binNs: 1, tones: { count: measured.length } };
  const profiles = { pathLossDb: lossDbOf(observation), positions: sweeps, curves };
  return tailRecordOf(profiles, observation, estimateTail(observation));
}

test('the intervals allow for early paths that merge into the tail, where a decay time has few bins', () => {
  const covered = Array.from({ length: 20 }, (_, seed) => {
    const random = seededRandom('merged', seed);
    const paths = Array.from({ length: 30 }, (_, i) => [
      ARRIVAL + 1 + i + random.uniform(),
      0.06 * Math.exp(-i / 6) * -Math.log(random.uniform()),
    ]);
    const scene = { paths: [...ROOM.paths, ...paths], diffuse: exponential(0.03, 10, ARRIVAL), noise: 1e-6 };
    const { tail } = recordOf(observe({ ...scene, positions: 4, bins: 160, seed }));
    return Math.abs(Math.log(tail.level / 0.03)) < 2.05 * tail.levelError;
  });
  expect(covered.filter(Boolean).length).toBeGreaterThanOrEqual(18);
});

test('a gate that leaves the decay in doubt puts the level and the share in doubt too', () => {
  const { findings } = recordOf(observationOf(spoil(observe({ ...ROOM, positions: 4 }).sweeps, gate(80))));
  expect(findings.find(({ code }) => code === 'wide-interval').doubts).toEqual(['decay', 'level', 'share']);
});

describe('the path loss', () => {
  const trueDb = lossDbOf(observe({ ...ROOM, noise: 0 }));

  test('leaves out noise that holds a quarter of the power', () => {
    const noisy = observe({ ...ROOM, noise: 1e-3 });
    const record = recordOf(noisy);
    expect(trueDb - lossDbOf(noisy)).toBeGreaterThan(1.2);
    expect(Math.abs(withoutNoiseDb(record) - trueDb)).toBeLessThan(0.15);
    expect(codesOf(record.findings)).not.toContain('noisy-path-loss');
  });

  test('is in doubt where the floor holds most of it', () => {
    expect(codesOf(recordOf(observe({ ...ROOM, noise: 1e-2 })).findings)).toContain('noisy-path-loss');
  });

  test.each([
    ['add power', {}, [1, 1.1, 0.9], 3, 1.2, ['uncertain-gain']],
    ['take power away', {}, [1, 1.1, 0.9], 3, 0.5, []],
    ['take power away behind a gate', { gate: {} }, [1, 1.1, 0.9], 3, 0.5, ['uncertain-gain']],
    ['leave out one of four sweeps that fade', {}, [1, 1.3, 0.7], 4, 1, ['uncertain-gain']],
    ['leave out one of four that are alike', {}, [1, 1.1, 0.9], 4, 1, []],
  ])('is judged where the corrections %s', (_, corrections, gains, positions, change, codes) => {
    expect(codesOf(checkGain({ steps: [], ...corrections }, gains, positions, change))).toEqual(codes);
  });

  test('is that of the other sweeps, where interference fills much of some', () => {
    const sound = observe({ ...ROOM, diffuse: exponential(0.05, 6, ARRIVAL), bins: 101, positions: 9 });
    const isHit = (position) => position % 3 === 1;
    const { kept, sweeps } = conditioned(observationOf(spoil(sound.sweeps, bursts(isHit, 0.2, 0.8, 1.5))), FAULTS);
    expect(kept).toEqual([0, 2, 3, 5, 6, 8]);
    expect(lossDbOf({ sweeps })).toBeCloseTo(lossDbOf({ sweeps: kept.map((p) => sound.sweeps[p]) }), 3);
  });
});

test.each([
  [1, 'cut-short'],
  [3, undefined],
])('a tail that ends near the noise, over %d laps of the delay range, gives the end %s', (laps, end) => {
  const late = { paths: [[200.3, 1]], diffuse: exponential(0.01, 110, 200.3), noise: 6e-4, positions: 24, laps };
  const { delays, tail } = estimateTail(observe(late));
  expect(delays.end).toBe(end);
  expect(Math.abs(10 * Math.log10(tail.noise / late.noise))).toBeLessThan(0.5);
});

test.each([
  [[[ARRIVAL - 2, 0.08]], ['blurred-arrival']],
  [[[ARRIVAL - 6, 0.08]], []],
  [[], []],
])('with the weak paths %j before a strong one, the first arrival gives %j', (weak, codes) => {
  const observation = observe({ ...ROOM, paths: [...weak, ...ROOM.paths] });
  expect(codesOf(checkArrival(estimateTail(observation), observation.measured, 1))).toEqual(codes);
});

describe('a cable that works loose', () => {
  const random = seededRandom('loose');
  const findingsOf = (lossDbAt, count = 25) =>
    checkSuspects(
      Array.from({ length: count }, (_, p) => ({ name: `p${p}`, pathLossDb: lossDbAt(p) + random.normal() })),
    );

  test.each([2, 12, 23])('at position %d is flagged there', (at) => {
    const [{ code, message, doubts }] = findingsOf((p) => (p < at ? 60 : 80));
    expect([code, doubts]).toEqual(['level-step', ['pathLoss', 'level', 'model']]);
    expect(message).toMatch(new RegExp(`from p${at} on, the sweeps are (19|20|21) dB weaker`));
  });

  test('is not suspected on a track that leads away, nor for one odd sweep', () => {
    expect(findingsOf((p) => 60 + 1.5 * p)).toEqual([]);
    expect(findingsOf((p) => (p === 12 ? 80 : 60))).toEqual([]);
  });
});
