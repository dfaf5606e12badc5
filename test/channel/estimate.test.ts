import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/dsp/random.js';
import { estimateTail } from '../../src/channel/estimate.js';
import { onsetEvidence, onsetFraction, onsetGiven } from '../../src/channel/tail/onset.js';
import { singleSlope } from '../../src/channel/tail/single-slope.js';
import { uncertaintyOf } from '../../src/channel/tail/uncertainty.js';
import { checkArrival } from '../../src/channel/alignment/findings.js';
import { checkTail } from '../../src/channel/tail/findings.js';
import { echoes, exponential, observe, raysOf } from '../support/channel.js';

const ARRIVAL = 20.3;
const DIRECT = [[ARRIVAL, 1]];
const ROOM = { paths: DIRECT, diffuse: exponential(0.01, 40, ARRIVAL), noise: 1e-7 };
const db = (power) => 10 * Math.log10(power);
const codesOf = (findings) => findings.map(({ code }) => code);
const tailFindings = (scene) => checkTail(estimateTail(observe(scene)).outcome, 1);

function expectRoom({ fit: { tail } }, { decayNs = 40, levelDb = -20, within = 0.04, withinDb = 0.7 } = {}) {
  expect(tail.slopes).toHaveLength(1);
  expect(Math.abs(tail.slopes[0].decayPerBin * decayNs - 1)).toBeLessThan(within);
  expect(Math.abs(db(tail.slopes[0].level) - levelDb)).toBeLessThan(withinDb);
}

describe('the tail', () => {
  test('of a plain room gives its arrival, level, decay and noise, with no findings', () => {
    const { arrivalBin, tail, outcome } = estimateTail(observe(ROOM));
    expect(arrivalBin).toBeCloseTo(ARRIVAL, 1);
    expect(Math.abs(db(tail.noise) + 70)).toBeLessThan(1);
    expectRoom(outcome);
    expect(outcome.fluctuation.looks).toBeGreaterThan(8);
    expect(checkTail(outcome, 1)).toEqual([]);
  });

  test('is found from one position', () => {
    expectRoom(estimateTail(observe({ ...ROOM, positions: 1 })).outcome, { within: 0.08, withinDb: 2 });
  });

  test('is not flattened by noise 20 dB under it', () => {
    expectRoom(estimateTail(observe({ ...ROOM, noise: 1e-4, positions: 30 })).outcome);
  });

  test('rests on the bins between paths that nobody traced', () => {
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
      const { data, fit, fluctuation } = estimateTail({
        ...observe({ ...ROOM, positions: 2, seed }),
        positions: 100,
      }).outcome;
      // That of the residuals alone: this room has no early paths to allow for.
      const error = uncertaintyOf(data, fit, fluctuation.looks).decay;
      expect(error).toBeLessThan(0.03);
      return Math.abs(Math.log(40 * fit.tail.slopes[0].decayPerBin)) < 2.05 * error;
    });
    expect(covered.filter(Boolean).length).toBeGreaterThanOrEqual(35);
  });

  test.each([0, 4, 12])('shows an onset of %d ns', (onsetNs) => {
    const scene = { ...ROOM, diffuse: exponential(0.01, 40, ARRIVAL, onsetNs), positions: 60 };
    const { data, fluctuation, fit } = estimateTail(observe(scene)).outcome;
    expect(Math.abs(40 * onsetFraction(onsetEvidence(data, fluctuation, fit.tail)) - onsetNs)).toBeLessThan(2.5);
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
    const estimate = estimateTail({ ...measured, rays: raysOf(echoes(room, 30)) });
    expect(checkArrival(estimate, measured.measured, 1)[0].cure).toMatch(/another room/);
    expectRoom(estimate.outcome, { withinDb: 1 });
  });

  test('the match ranks the right offset above every wrong one', () => {
    const matchAt = (bins) =>
      estimateTail({ ...measured, rays: raysOf(paths) }, { bins, isExact: true }).alignment.match.score;
    expect(matchAt(0)).toBeGreaterThan(0.8);
    for (const bins of [-30, -13, -7, -4, 4, 6, 9, 21]) expect(matchAt(bins)).toBeLessThan(0.4);
  });

  test('a direct path that the tracer lacks is the first arrival, and is reported', () => {
    const later = paths.filter(([delay]) => delay > ARRIVAL + 12).sort(([a], [b]) => a - b);
    const estimate = estimateTail({ ...measured, rays: raysOf(later) });
    expect([estimate.arrivalBin, estimate.alignment.offsetBins]).toEqual([
      expect.closeTo(ARRIVAL, 0),
      expect.closeTo(0, 0),
    ]);
    expect(codesOf(checkArrival(estimate, measured.measured, 1))).toEqual(['path-before-rays']);
  });

  test('rays that drown in the diffuse field are still aligned by the start of the channel', () => {
    const few = [20, 31, 37, 52, 70].map((delay) => [delay, 1]);
    for (const seed of [1, 2, 3, 4, 5, 6]) {
      const drowned = observe({ paths: few, diffuse: exponential(30, 40, 20), noise: 1e-5, seed });
      expect(Math.abs(estimateTail({ ...drowned, rays: raysOf(few) }).alignment.offsetBins)).toBeLessThan(3);
    }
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
    expect(codesOf(tailFindings(scene))).toContain('short-tail');
    expectRoom(estimateTail(observe(scene)).outcome, { decayNs: 150, within: 0.12 });
  });

  test('of too little dynamic range', () => {
    expect(tailFindings({ ...ROOM, noise: 1e-3 })[0].message).toMatch(/the tail starts only (9|10|11) dB/);
  });
});

describe('two slopes', () => {
  const [fast, slow] = [exponential(0.02, 15, ARRIVAL), exponential(0.0005, 70, ARRIVAL)];
  const curved = observe({ ...ROOM, diffuse: (delay) => fast(delay) + slow(delay), positions: 30 });

  test('are both found, and reported', () => {
    const { tail, outcome } = estimateTail(curved);
    for (const x of [10, 30, 60, 120, 240]) {
      const fitted = tail.slopes.reduce(
        (total, { level, decayPerBin }) => total + level * Math.exp(-decayPerBin * x),
        0,
      );
      expect(Math.abs(db(fitted / (fast(ARRIVAL + x) + slow(ARRIVAL + x))))).toBeLessThan(0.6);
    }
    expect(codesOf(checkTail(outcome, 1))).toEqual(['two-slopes']);
  });

  test('give way to the number and the window that the user sets', () => {
    const late = estimateTail({ ...curved, choices: { slopes: 1, start: 150, stop: 400 } }).outcome;
    expect([late.data.x[late.fit.start], late.data.x[late.fit.end - 1]]).toEqual([
      expect.closeTo(150.7, 1),
      expect.closeTo(399.7, 1),
    ]);
    expectRoom(late, { decayNs: 70, levelDb: db(0.0005), within: 0.06, withinDb: 1 });
    expect(estimateTail({ ...observe(ROOM), choices: { slopes: 2 } }).tail.slopes).toHaveLength(2);
  });

  test('are summed up by the least-squares line through their first 30 dB', () => {
    // numpy.polyfit of ln(exp(-x / 30) + 10 ** -1.5 * exp(-x / 90)) from 0 to where it has fallen by 30 dB.
    const { level, decayPerBin } = singleSlope([
      { level: 1, decayPerBin: 1 / 30 },
      { level: 10 ** -1.5, decayPerBin: 1 / 90 },
    ]);
    expect([db(level), 1 / decayPerBin]).toEqual([expect.closeTo(-2.76, 1), expect.closeTo(45.0, 1)]);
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
        const rays = hasRays ? { traced: measured.toReversed(), firstBin: 3, earliestBin: 3 } : undefined;
        const { arrivalBin, flightBins, tail, alignment, outcome } = estimateTail({
          measured,
          binNs: 1,
          positions,
          rays,
        });
        const fitted =
          typeof outcome === 'string'
            ? []
            : [...tail.slopes.flatMap(Object.values), outcome.uncertainty.level, outcome.uncertainty.decay];
        const offsets = alignment ? [alignment.offsetBins, db(alignment.gain), alignment.match?.score ?? 0] : [];
        expect(
          [arrivalBin, flightBins, tail.noise, ...offsets, ...fitted].filter((value) => !Number.isFinite(value)),
        ).toEqual([]);
      },
    ),
    { numRuns: 300 },
  );
});

test('a link that builds up far more slowly than its room keeps its own onset', () => {
  const evidenceOf = (onsetNs) => {
    const scene = { ...ROOM, diffuse: exponential(0.01, 40, ARRIVAL, onsetNs), positions: 30 };
    const { data, fluctuation, fit } = estimateTail(observe(scene)).outcome;
    return onsetEvidence(data, fluctuation, fit.tail);
  };
  expect(onsetGiven(0.1, evidenceOf(4))).toBe(0.1);
  expect(40 * onsetGiven(0.1, evidenceOf(16))).toBeGreaterThan(11);
});
