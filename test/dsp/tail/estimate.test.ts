import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../src/dsp/random.js';
import { estimateTail } from '../../../src/dsp/tail/estimate.js';
import { onsetEvidence, onsetFraction } from '../../../src/dsp/tail/onset.js';
import { doubtAboutRays, doubtsAbout } from '../../../src/stages/robust/tail-doubts.js';
import { exponential, observe, tracedProfile } from '../../support/channel.js';

const ARRIVAL = 20.3;
const DIRECT = [[ARRIVAL, 1]];
const ROOM = { paths: DIRECT, diffuse: exponential(0.01, 40, ARRIVAL), noise: 1e-7 };
const db = (power) => 10 * Math.log10(power);
const doubts = (scene) => doubtsAbout(estimateTail(observe(scene)).outcome, 1).join('\n');

function echoes(seed, count) {
  const random = seededRandom('echoes', seed);
  const delays = Array.from({ length: count }, () => 4 + 160 * random.uniform());
  return [...DIRECT, ...delays.map((x) => [ARRIVAL + x, -0.2 * Math.exp(-x / 40) * Math.log(random.uniform())])];
}

function expectRoom({ fit: { tail } }, { decayNs = 40, levelDb = -20, within = 0.04, withinDb = 0.7 } = {}) {
  expect(Math.abs(tail.decayPerBin * decayNs - 1)).toBeLessThan(within);
  expect(Math.abs(db(tail.level) - levelDb)).toBeLessThan(withinDb);
}

describe('the tail', () => {
  test('of a plain room gives its arrival, level, decay and noise, with no doubts', () => {
    const { arrivalBin, noise, outcome } = estimateTail(observe(ROOM));
    expect(arrivalBin).toBeCloseTo(ARRIVAL, 1);
    expect(Math.abs(db(noise) + 70)).toBeLessThan(1);
    expectRoom(outcome);
    expect(outcome.scatter.looks).toBeGreaterThan(8);
    expect(doubtsAbout(outcome, 1)).toEqual([]);
  });

  test('is found from one position', () => {
    expectRoom(estimateTail(observe({ ...ROOM, positions: 1 })).outcome, { within: 0.08, withinDb: 2 });
  });

  test('is not flattened by noise 20 dB under it', () => {
    expectRoom(estimateTail(observe({ ...ROOM, noise: 1e-4, positions: 30 })).outcome);
  });

  test('rests on the valleys between paths that nobody traced', () => {
    expectRoom(estimateTail(observe({ ...ROOM, paths: echoes(1, 12) })).outcome, { withinDb: 1 });
  });

  test('may run round the end of the record', () => {
    const late = { ...ROOM, paths: [[450.3, 1]], diffuse: exponential(0.01, 40, 450.3), laps: 2 };
    const { arrivalBin, outcome } = estimateTail(observe(late));
    expect(arrivalBin).toBeCloseTo(450.3, 1);
    expectRoom(outcome);
  });

  test('has intervals that cover the truth, even where the positions are copies of each other', () => {
    const covered = Array.from({ length: 40 }, (_, seed) => {
      const { fit, uncertainty } = estimateTail({
        ...observe({ ...ROOM, positions: 2, seed }),
        positions: 100,
      }).outcome;
      expect(uncertainty.decay).toBeLessThan(0.03);
      return Math.abs(Math.log(40 * fit.tail.decayPerBin)) < 2.05 * uncertainty.decay;
    });
    expect(covered.filter(Boolean).length).toBeGreaterThanOrEqual(35);
  });

  test.each([0, 4, 12])('shows an onset of %d ns', (onsetNs) => {
    const scene = { ...ROOM, diffuse: exponential(0.01, 40, ARRIVAL, onsetNs), positions: 60 };
    const { data, scatter, fit } = estimateTail(observe(scene)).outcome;
    expect(Math.abs(40 * onsetFraction(onsetEvidence(data, scatter, fit.tail)) - onsetNs)).toBeLessThan(2.5);
  });
});

test('the first arrival is found 20 dB under a later path', () => {
  const blocked = {
    ...ROOM,
    paths: [
      [ARRIVAL, 0.05],
      [41.7, 5],
    ],
  };
  expect(Math.abs(estimateTail(observe(blocked)).arrivalBin - ARRIVAL)).toBeLessThan(0.4);
});

describe('with rays', () => {
  const paths = echoes(2, 30);
  const measured = observe({ ...ROOM, paths });
  const raysOf = (traced) => ({ traced: tracedProfile(traced), firstBin: traced[0][0] });

  test.each([
    [7.4, 20],
    [-130.6, -33],
  ])('a cable of %d ns and a gain of %d dB are reported, and do not look like scattering', (cableNs, gainDb) => {
    const rays = raysOf(paths.map(([delay, power]) => [delay - cableNs, power / 10 ** (gainDb / 10)]));
    const { alignment, flightBins, outcome } = estimateTail({ ...measured, rays });
    expect(Math.abs(alignment.offsetBins - cableNs)).toBeLessThan(0.15);
    expect(Math.abs(db(alignment.gain) - gainDb)).toBeLessThan(0.7);
    expect(flightBins).toBeCloseTo(ARRIVAL - cableNs, 6);
    expectRoom(outcome);
  });

  test('delays that count from the first path do not make the distance zero', () => {
    const rays = raysOf(paths.map(([delay, power]) => [delay - ARRIVAL, power]));
    expect(estimateTail({ ...measured, rays }).flightBins).toBeCloseTo(ARRIVAL, 0);
  });

  test('those that are a bin off are still used', () => {
    const random = seededRandom('misplaced');
    const rays = raysOf(paths.map(([delay, power], i) => [delay + (i > 0 ? random.normal() : 0), power]));
    const { alignment, outcome } = estimateTail({ ...measured, rays });
    expect(alignment.isUsed).toBe(true);
    expectRoom(outcome, { withinDb: 1 });
  });

  test.each([3, 4, 5])('those of other room %d are warned of, and do not spoil the fit', (room) => {
    const { alignment, outcome } = estimateTail({ ...measured, rays: raysOf(echoes(room, 30)) });
    expect(doubtAboutRays({ match: alignment.match, used: alignment.isUsed })).toMatch(/another room/);
    expectRoom(outcome, { withinDb: 1 });
  });
});

describe('there is no tail', () => {
  const outcomes = (scene) =>
    [1, 3, 12].flatMap((positions) =>
      [1, 2, 3, 4].map((seed) => estimateTail(observe({ ...scene, positions, seed })).outcome),
    );

  test('in pure noise', () => {
    expect(new Set(outcomes({ noise: 1 }))).toEqual(new Set(['no-signal']));
  });

  test.each([1e-5, 0])('between discrete echoes, with noise of %d', (noise) => {
    expect(outcomes({ paths: echoes(4, 12), noise }).filter((outcome) => typeof outcome !== 'string')).toEqual([]);
  });
});

describe('it warns', () => {
  test('of a tail that wraps round, and still gets it right', () => {
    const scene = { ...ROOM, diffuse: exponential(0.01, 150, ARRIVAL), laps: 4, positions: 20 };
    expect(doubts(scene)).toMatch(/wraps round/);
    expectRoom(estimateTail(observe(scene)).outcome, { decayNs: 150, within: 0.12 });
  });

  test('of too little dynamic range', () => {
    expect(doubts({ ...ROOM, noise: 1e-3 })).toMatch(/too little dynamic range: the tail starts only (9|10|11) dB/);
  });

  test('of two decay times', () => {
    const [fast, slow] = [exponential(0.02, 15, ARRIVAL), exponential(0.0005, 70, ARRIVAL)];
    expect(doubts({ ...ROOM, diffuse: (delay) => fast(delay) + slow(delay) })).toMatch(/one exponential fits poorly/);
  });
});

test('any profile gives finite numbers or a reason', () => {
  const profile = fc.array(
    fc.oneof(
      fc.constant(0),
      fc.integer({ min: -150, max: 30 }).map((level) => 10 ** (level / 10)),
    ),
    { minLength: 2, maxLength: 200, size: 'max' },
  );
  fc.assert(
    fc.property(
      profile,
      fc.integer({ min: 1, max: 500 }),
      fc.boolean(),
      fc.nat(3),
      (powers, positions, hasRays, slope) => {
        const measured = Float64Array.from(
          powers,
          (power, bin) => power ** (1 / (1 + 9 * slope)) * Math.exp((-slope * bin) / 30),
        );
        const rays = hasRays ? { traced: measured.toReversed(), firstBin: 3 } : undefined;
        const { arrivalBin, flightBins, noise, alignment, outcome } = estimateTail({ measured, positions, rays });
        const fitted =
          typeof outcome === 'string' ? [] : [outcome.fit.tail, outcome.uncertainty].flatMap(Object.values);
        const offsets = alignment ? [alignment.offsetBins, db(alignment.gain), alignment.match ?? 0] : [];
        expect(
          [arrivalBin, flightBins, noise, ...offsets, ...fitted].filter((value) => !Number.isFinite(value)),
        ).toEqual([]);
      },
    ),
    { numRuns: 300 },
  );
});
