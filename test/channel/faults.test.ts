import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dft } from '../../src/dsp/dft.js';
import { reconciled, sharedWith, summaryOf } from '../../src/channel/room/reconcile.js';
import { conditioned, FAULTS } from '../../src/channel/conditioning/condition.js';
import { findRepeats } from '../../src/channel/conditioning/repeats.js';
import { estimateTail } from '../../src/channel/estimate.js';
import { checkArrival } from '../../src/channel/alignment/findings.js';
import { echoes, exponential, observationOf, observe, raysOf } from '../support/channel.js';
import { bursts, crosstalk, delay, echo, gate, joint, spoil } from '../support/faults.js';

const ARRIVAL = 20.3;
const ROOM = { paths: echoes(1, 6), diffuse: exponential(0.01, 40, ARRIVAL), noise: 3e-7, positions: 16 };
const sound = observe(ROOM);
const db = (power) => 10 * Math.log10(power);

function analysed(...faults) {
  const given = observationOf(spoil(sound.sweeps, ...faults));
  const result = conditioned(given, FAULTS);
  const observation = result
    ? { ...observationOf(result.sweeps), gate: result.corrections.gate, isCorrected: true }
    : given;
  return { ...result?.corrections, observation, estimate: estimateTail(observation) };
}

function expectRoom({ estimate: { arrivalBin, tail } }, within = 0.04) {
  expect(Math.abs(arrivalBin - ARRIVAL)).toBeLessThan(0.2);
  expect(tail.slopes).toHaveLength(1);
  expect(Math.abs(tail.slopes[0].decayPerBin * 40 - 1)).toBeLessThan(within);
  expect(Math.abs(db(tail.slopes[0].level) + 20)).toBeLessThan(1);
}

test('sound sweeps are left as they are', () => {
  for (const [seed, positions] of [1, 1, 2, 4, 9, 16].entries()) {
    const observation = observe({ ...ROOM, seed, positions });
    const { end, precursor } = estimateTail(observation).delays;
    expect([
      conditioned(observation, FAULTS),
      end,
      precursor,
      findRepeats(observation.sweeps, observation.powers),
    ]).toEqual([undefined, undefined, undefined, []]);
  }
});

test.each([
  [-12, 14.4],
  [-22, 61.7],
  [-35, 110],
])('a calibration echo of %d dB at %d ns is measured and divided out', (levelDb, leadNs) => {
  const result = analysed(echo(levelDb, leadNs));
  const [{ leadBins, before }] = result.echoes;
  expect(Math.abs(leadBins - leadNs)).toBeLessThan(0.1);
  expect(Math.abs(db(before.power()) - levelDb)).toBeLessThan(0.7);
  expectRoom(result);
});

test.each([
  [8, 0.5, 0],
  [-140, 0.3, 0],
  [0, 0.625, 2],
])('a step of %d degrees at %d of the band, and of %d dB, is measured and taken out', (degrees, from, gainDb) => {
  const result = analysed(joint(degrees, from, gainDb));
  expect(result.joints).toEqual([
    { tone: Math.ceil(512 * from), degrees: expect.closeTo(degrees, -0.3), gainDb: expect.closeTo(gainDb, 0.2) },
  ]);
  expectRoom(result);
});

test('three joints are all found', () => {
  const result = analysed(joint(40, 0.25), joint(-70, 0.5), joint(25, 0.75));
  expect(result.joints.map(({ tone }) => tone).sort()).toEqual([128, 256, 384]);
  expectRoom(result);
});

test.each([256, 12_000])('eight joints in %d tones are all found', (bins) => {
  const degrees = [150, -60, 95, -170, 30, 110, -85, 20];
  const faults = degrees.map((step, j) => joint(step, (j + 1) / 9, j % 2 ? -0.8 : 0.8));
  const room = observe({
    paths: [[ARRIVAL, 1]],
    diffuse: exponential(0.05, 18, ARRIVAL),
    noise: 1e-6,
    positions: 6,
    bins,
  });
  const { corrections, sweeps } = conditioned(observationOf(spoil(room.sweeps, ...faults)), FAULTS);
  expect(corrections.joints.map((each) => each.degrees)).toEqual(degrees.map((each) => expect.closeTo(each, -0.6)));
  const { arrivalBin, tail } = estimateTail(observationOf(sweeps));
  expect([arrivalBin, 1 / tail.slopes[0].decayPerBin]).toEqual([
    expect.closeTo(ARRIVAL, 0.5),
    expect.closeTo(18, -0.5),
  ]);
});

test.each([
  ['one sweep', (p) => p === 4, 3],
  ['a third of the sweeps', (p) => p % 3 === 0, -4],
  ['most sweeps', (p) => p % 4 > 0, 6],
])('a step in gain that only %s has is taken out there, and is no interference', (_, isHit, gainDb) => {
  const result = analysed((sweep, p) => (isHit(p) ? joint(0, 0.4, gainDb)(sweep) : sweep));
  expect([result.bursts, result.joints]).toEqual([[], []]);
  expect(result.steps).toMatchObject(
    [...sound.sweeps.keys()]
      .filter(isHit)
      .map((position) => ({ position, tone: expect.closeTo(205, -0.5), gainDb: expect.closeTo(gainDb, 0) })),
  );
  expectRoom(result);
});

test.each([
  ['one sweep', (p) => p === 4, 4],
  ['most sweeps', (p) => p % 4 > 0, 4],
  ['every sweep', () => true, 4],
  ['some sweeps, 20 dB under the signal', (p) => p % 5 === 0, 0.1],
])('interference in %s is found there, and filled in', (_, isHit, amplitude) => {
  const result = analysed(bursts(isHit, 0.4, 0.425, amplitude));
  expect(result.bursts.map(({ position }) => position)).toEqual([...sound.sweeps.keys()].filter(isHit));
  expect(Math.abs(db(result.estimate.tail.noise / ROOM.noise))).toBeLessThan(2);
  expectRoom(result);
});

test.each([
  [250, 1e-9],
  [220, 60],
  [470, 1e-9],
])('behind a gate at %d ns, with an edge of %d ns, the fit ends at the gate', (ns, edgeNs) => {
  const result = analysed(gate(ns, edgeNs));
  expect(result.estimate.delays.end).toBe('gate');
  expect(result.estimate.delays.trusted.stop).toBeGreaterThan(ns - 12);
  expect(result.estimate.delays.trusted.stop).toBeLessThan(ns + 2 + edgeNs / 2);
  expectRoom(result, 0.06);
});

test('a gap after a cluster of paths is no gate', () => {
  const cluster = Array.from({ length: 20 }, (_, i) => [20 + 1.5 * i, 1 / (1 + i)]);
  const sparse = observe({ paths: [...cluster, [120, 0.02], [210, 0.01]], noise: 1e-7 });
  expect(estimateTail(sparse).delays.end).toBeUndefined();
});

test.each([-25, -10, 3])('crosstalk of %d dB is left out, unless it is to be kept', (levelDb) => {
  const result = analysed(crosstalk(levelDb, 2.4));
  expect(result.estimate.delays.precursor).toMatchObject({ kind: 'crosstalk', bin: expect.closeTo(2.4, 1) });
  expectRoom(result);
  expect(estimateTail({ ...result.observation, keepsCrosstalk: true }).arrivalBin).toBeCloseTo(2.4, 1);
});

test.each([
  ['an echo, a joint and bursts', [echo(-18, 47), joint(65, 0.55), bursts((p) => p % 3 === 0, 0.3, 0.32)]],
  ['a joint and crosstalk', [joint(80, 0.5), crosstalk(-10, 1.5)]],
  ['a large joint and crosstalk above the direct path', [joint(110, 0.5), crosstalk(3, 1.5)]],
  ['a joint and a gate', [joint(45, 0.5), gate(300)]],
  ['bursts, crosstalk and a gate', [crosstalk(-12, 1.5), bursts((p) => p % 3 === 0, 0.6, 0.62), gate(300)]],
])('%s together leave the room as it is', (_, faults) => expectRoom(analysed(...faults), 0.06));

test('a fault that cannot be corrected is reported by the power that it spreads', () => {
  const { measured, ...rest } = observationOf(spoil(sound.sweeps, joint(150, 0.5)));
  expect(checkArrival(estimateTail({ ...rest, measured }), measured, 1).map(({ code }) => code)).toContain(
    'smeared-arrival',
  );
});

describe('a misplaced zero of delay', () => {
  test.each([20.3, 26, 45])('%d ns late gives no distance, unless the cable is given', (ns) => {
    const { estimate, observation } = analysed(delay(-ns));
    expect(checkArrival(estimate, observation.measured, 1).map(({ code }) => code)).toEqual(['no-distance']);
    expect(Math.abs(estimate.tail.slopes[0].decayPerBin * 40 - 1)).toBeLessThan(0.04);
    expect(estimateTail(observation, { bins: -ns, isExact: true }).flightBins).toBeCloseTo(ARRIVAL, 1);
  });

  test('is not suspected for a weak peak at a negative delay', () => {
    const result = analysed(crosstalk(-20, -31));
    expect(result.estimate.delays.precursor.kind).toBe('negative-delay');
    expectRoom(result);
  });
});

test('an oversampled record that was cut short gives its arrival, its decay and the noise before the arrival', () => {
  const long = observe({ ...ROOM, noise: 1e-5, bins: 512 }).sweeps;
  // Eight samples a bin, centred on 0 Hz, of which the first 160 ns are kept.
  const records = long.map(({ re, im }) => {
    const [real, imaginary] = [0, 1].map(() => new Float64Array(1280));
    for (let k = 0; k < 512; k++) {
      for (let n = 0; n < 1280; n++) {
        const angle = (2 * Math.PI * (k - 256 + 2048) * n) / 4096;
        real[n] += (re[k] * Math.cos(angle) - im[k] * Math.sin(angle)) / 512;
        imaginary[n] += (re[k] * Math.sin(angle) + im[k] * Math.cos(angle)) / 512;
      }
    }
    return dft({ re: real, im: imaginary });
  });
  const { sweeps } = conditioned(observationOf(records), FAULTS, true);
  const binNs = 160 / sweeps[0].re.length;
  const { arrivalBin, tail, delays } = estimateTail({ ...observationOf(sweeps), binNs });
  expect([delays.end, arrivalBin * binNs]).toEqual(['cut-short', expect.closeTo(ARRIVAL, 0)]);
  expect(Math.abs((tail.slopes[0].decayPerBin / binNs) * 40 - 1)).toBeLessThan(0.12);
  expect(Math.abs(db(tail.noise) + 50)).toBeLessThan(3);
});

test('a position that repeats another, but for noise and a turn of the phase, is found', () => {
  const again = observe({ noise: 1e-7, positions: 1, seed: 9 }).sweeps[0];
  const [turned] = spoil([sound.sweeps[2]], joint(30, 0));
  const repeat = {
    re: turned.re.map((part, k) => part + again.re[k]),
    im: turned.im.map((part, k) => part + again.im[k]),
  };
  const { sweeps, powers } = observationOf([...sound.sweeps, repeat]);
  expect(findRepeats(sweeps, powers)).toEqual([[16, 2]]);
});

describe('in a campaign', () => {
  const link = (paths, traced, seed, noise = 1e-6) => ({
    ...observe({ ...ROOM, paths, noise, seed }),
    rays: raysOf(traced),
  });
  const offsetsOf = (links) => {
    const own = links.map((each) => estimateTail(each));
    const summaries = links.map((each, i) => summaryOf(each, own[i]));
    const shared = sharedWith(summaries).map((each, i) => each && reconciled(summaries[i], each));
    return [own, own.map((each, i) => shared[i] ?? each)].map((all) =>
      all.map(({ alignment }) => Math.round(alignment.offsetBins) + 0),
    );
  };
  const plain = [1, 2].map((seed) => link(echoes(seed, 30), echoes(seed, 30), seed));

  test('a link whose first paths are in the noise takes the cable of the others', () => {
    // The tracer has its one strong path 6 ns late.
    const hidden = {
      ...observe({ paths: [[30, 1]], diffuse: exponential(0.1, 40, 29), noise: 0.02 }),
      rays: raysOf([
        [24, 0.002],
        [36, 1],
      ]),
    };
    expect(offsetsOf([...plain, hidden])).toEqual([
      [0, 0, -6],
      [0, 0, expect.closeTo(0, -0.7)],
    ]);
  });

  test('a link that clearly has another cable keeps it', () => {
    const other = link(
      echoes(3, 30),
      echoes(3, 30).map(([ns, power]) => [ns - 12, power]),
      3,
    );
    expect(offsetsOf([...plain, other])[1]).toEqual([0, 0, 12]);
  });
});

test('conditioning any sweeps gives finite ones, or leaves them', () => {
  const sweep = fc.array(fc.oneof(fc.constant(0), fc.double({ min: -1, max: 1, noNaN: true }), fc.constant(1e6)), {
    minLength: 160,
    maxLength: 160,
  });
  fc.assert(
    fc.property(fc.array(sweep, { minLength: 1, maxLength: 6 }), (all) => {
      const sweeps = all.map((values) => ({
        re: Float64Array.from(values.slice(0, 80)),
        im: Float64Array.from(values.slice(80)),
      }));
      const powers = conditioned(observationOf(sweeps), FAULTS)?.powers ?? [];
      expect(powers.every((power) => power.every(Number.isFinite))).toBe(true);
    }),
    { numRuns: 60 },
  );
});
