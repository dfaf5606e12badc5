import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/dsp/random.js';
import { tailCurve } from '../../../src/channel/tail/curve.js';
import { firstPathRates, onsetLikelihoods, updatePathRates, weigh } from '../../../src/channel/tail/likelihood.js';
import { tailPower } from '../../../src/channel/tail/model.js';
import { fadingVariance, inlierDensity, inlierVariance, missedPathDensity } from '../../../src/channel/tail/scatter.js';

const BINS = 120;
const SCATTER = { effectivePositions: 16, tracerError: 0.3 };
const SLOPES = [
  { level: 1, decayPerBin: 0.08 },
  { level: 0.1, decayPerBin: 0.02 },
];
const tails = [1, 2].map((count) => ({ slopes: SLOPES.slice(0, count), onsetBins: 3, noise: 1e-3 }));
const column = (of = (i) => 0 * i) => Float64Array.from({ length: BINS }, (_, i) => of(i));
const closeTo = (values, digits) => Array.from(values, (value) => expect.closeTo(value, digits));

function synthetic(tail) {
  const { uniform } = seededRandom(3);
  const traced = column((i) => (i % 9 === 0 ? 0.2 : 0.001) * uniform());
  const x = column((i) => i + 0.3);
  const measured = column(
    (i) =>
      (tailPower(tail, x[i], 200) + tail.noise + traced[i]) *
      (i === 30 ? 9 : i % 7 === 5 ? 2.8 : 0.6 + 0.8 * uniform()),
  );
  return {
    x,
    measured,
    traced,
    tracedNearby: traced.map((power) => 2 * power),
    length: 110,
    rangeBins: 200,
    positions: 25,
  };
}

function weighed(tail, data, rates) {
  const size = 2 * tail.slopes.length + 1;
  const sums = { information: new Float64Array(size * size), sharedScore: new Float64Array(size) };
  const fit = {
    tail,
    start: 4,
    end: 70,
    inlier: column(),
    precision: column(),
    expected: column(),
    diffuse: column(),
    ...sums,
  };
  return { fit, score: weigh(data, SCATTER, fit, rates) };
}

function varianceAt(data, i, diffuse, noise, expected) {
  const fading = fadingVariance(diffuse, data.traced[i], noise, SCATTER.effectivePositions, data.positions);
  return (fading + (SCATTER.tracerError * data.tracedNearby[i]) ** 2) / expected ** 2;
}

test.each(tails)('the score and the information are those of derivatives taken numerically', (tail) => {
  const data = synthetic(tail);
  const { fit, score } = weighed(tail, data, firstPathRates(BINS));
  const step = 1e-7;
  const moved = tail.slopes.flatMap((slope, s) =>
    ['level', 'decayPerBin'].map((key) => ({
      ...tail,
      slopes: tail.slopes.with(s, { ...slope, [key]: slope[key] * (1 + step) }),
    })),
  );
  const size = score.length;
  const [slowScore, information] = [new Float64Array(size), new Float64Array(size * size)];
  // The window, and the later half of what follows it.
  for (const i of [...data.x.keys()].filter((bin) => (bin >= 4 && bin < 70) || bin >= 90)) {
    const diffuse = tailPower(tail, data.x[i], 200);
    const expected = 0.965 * diffuse + tail.noise + data.traced[i];
    const variance = varianceAt(data, i, diffuse, tail.noise, expected);
    const [root, spread] = [Math.cbrt(data.measured[i] / expected), inlierVariance(variance, 16)];
    const odds = i < 70 ? 0.18 : 0.05;
    const inlier = 1 / (1 + (odds * missedPathDensity(root, spread)) / ((1 - odds) * inlierDensity(root, spread)));
    expect([fit.diffuse[i], fit.expected[i], fit.precision[i], fit.inlier[i]]).toEqual(
      closeTo([diffuse, expected, 1 / variance, inlier], 10),
    );
    // The fit leaves out how a rate changes the part that wraps round.
    const change = (other) =>
      other.slopes.reduce((total, slope, s) => {
        const own = tail.slopes[s];
        const ratio = (slope.level / own.level) * Math.exp((own.decayPerBin - slope.decayPerBin) * data.x[i]);
        return total + (ratio - 1) * tailPower({ ...tail, slopes: [own] }, data.x[i], 200);
      }, 0);
    const by = [...moved.map((other) => (i < 70 ? change(other) / step : 0)), tail.noise].map(
      (each) => each / expected,
    );
    by.forEach((first, a) => {
      slowScore[a] += (inlier / variance) * first * (data.measured[i] / expected - 1);
      for (let b = 0; b <= a; b++) information[a * size + b] += (inlier / variance) * first * by[b];
    });
  }
  expect(fit.inlier[30]).toBeLessThan(0.01);
  expect([...score]).toEqual(closeTo(slowScore, 3));
  expect([...fit.information]).toEqual(closeTo(information, 1));
});

test('without rates every bin is an inlier', () => {
  const { inlier } = weighed(tails[0], synthetic(tails[0])).fit;
  expect(new Set(inlier.subarray(4, 70))).toEqual(new Set([1]));
});

test.each([true, false])(
  "a bin's rate of missed paths is the weighted mean of the others', with rays: %s",
  (hasRays) => {
    const data = synthetic(tails[0]);
    const rates = firstPathRates(BINS);
    const { fit } = weighed(tails[0], data, rates);
    updatePathRates(rates, data, fit, hasRays);
    const window = [...data.x.keys()].slice(4, 70);
    const meanRound = (i, counted) => {
      const others = counted.filter((n) => n !== i).map((n) => [Math.exp(-Math.abs(n - i) / 12), 1 - fit.inlier[n]]);
      return (
        others.reduce((total, [weight, missed]) => total + weight * missed, 0) /
        others.reduce((total, [weight]) => total + weight, 0)
      );
    };
    expect([...rates.missed.subarray(4, 70)]).toEqual(
      closeTo(
        window.map((i) => meanRound(i, window)),
        8,
      ),
    );
    const marginal = window.filter((i) => Math.abs(i - 30) > 1);
    const hidden = window.map((i) =>
      hasRays ? 0 : 1.05 * Math.max(0, Math.min(0.18, meanRound(i, marginal)) - 0.065),
    );
    expect([...rates.hidden.subarray(4, 70)]).toEqual(closeTo(hidden, 8));
    expect(Math.max(...rates.hidden) > 0).toBe(!hasRays);
  },
);

test.each(tails)('the likelihood of an onset is that of the mixture over the first decay time', (tail) => {
  const data = synthetic(tail);
  const onsets = Float64Array.of(0, 3, 6);
  const slow = onsets.map((onsetBins) => {
    let total = 0;
    for (let i = 2; i < 12.5; i++) {
      const diffuse = tailPower({ ...tail, onsetBins }, data.x[i], 200);
      const expected = diffuse + tail.noise + data.traced[i];
      const [root, variance] = [
        Math.cbrt(data.measured[i] / expected),
        varianceAt(data, i, diffuse, tail.noise, expected),
      ];
      total += Math.log((0.8 * inlierDensity(root, variance) + 0.2 * missedPathDensity(root, variance)) / expected);
    }
    return total;
  });
  expect([...onsetLikelihoods(data, SCATTER, tail, onsets)]).toEqual(closeTo(slow, 9));
});

test.each(tails)("a tail's curve is its power at each bin, wrapped round or not", (tail) => {
  const bins = [...Array(BINS).keys()];
  const wrapped = bins.map((bin) => tailPower(tail, (bin - 20.4 + BINS) % BINS, BINS));
  expect([...tailCurve(tail, 20.4, BINS)]).toEqual(closeTo(wrapped, 12));
  const cut = bins.map((bin) => (bin > 20.4 ? tailPower(tail, bin - 20.4) : 0));
  expect([...tailCurve(tail, 20.4, BINS, false)]).toEqual(closeTo(cut, 12));
});
