import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/dsp/random.js';
import { readMatrixSweeps } from '../../../src/data/sweeps/matrix.js';
import { fileOf, mat5, npy } from '../arrays/writers.js';

/** A synthetic room seen along a track: a direct path, and a tail of plane waves from all round. Rows are positions. */
function track(positions, tones, stepInWavelengths, seed) {
  const { uniform } = seededRandom('track', seed);
  const paths = Array.from({ length: 60 }, (_, n) => {
    const excess = n && 0.4 * uniform();
    return {
      delay: 0.1 + excess,
      size: n ? 0.3 * Math.exp(-excess / 0.15) : 1,
      cos: 2 * uniform() - 1,
      turn: uniform(),
    };
  });
  const part = (of) =>
    Array.from({ length: positions * tones }, (_, n) =>
      paths.reduce(
        (sum, { delay, size, cos, turn }) =>
          sum + size * of(2 * Math.PI * (turn - delay * (n % tones) + cos * stepInWavelengths * Math.floor(n / tones))),
        0,
      ),
    );
  return { shape: [positions, tones], re: part(Math.cos), im: part(Math.sin) };
}

const read = (bytes, settings = { frequencies: { start: 3e9, stop: 4e9 } }) =>
  readMatrixSweeps(fileOf('x', bytes), settings);

test('along a track the wrong axis is never taken in silence, and mostly the right one is found', async () => {
  const outcomes = [];
  for (const [positions, tones] of [
    [140, 32],
    [20, 101],
    [48, 64],
  ]) {
    for (const step of [0.1, 0.25, 0.5, 3]) {
      for (const seed of [1, 2, 3]) {
        const sweeps = await read(npy(track(positions, tones, step, seed))).catch((error) => error);
        const isAsked =
          sweeps.key === 'sweeps.axis' || sweeps.warnings.some((warning) => warning.includes('"axis: 2"'));
        outcomes.push(sweeps.positions === positions ? 'right' : isAsked ? 'asked' : `${positions} ${step} ${seed}`);
      }
    }
  }
  expect(outcomes.filter((outcome) => outcome !== 'right' && outcome !== 'asked')).toEqual([]);
  expect(outcomes.filter((outcome) => outcome === 'right').length).toBeGreaterThan(outcomes.length / 2);
});

test('impulse responses with more positions than samples are found in MATLAB order too', async () => {
  const { uniform } = seededRandom('impulses');
  const part = () => Array.from({ length: 20 * 100 }, (_, n) => (uniform() - 0.5) * Math.exp(-(n % 20) / 3));
  const sweeps = await read(mat5({ h: { shape: [20, 100], re: part(), im: part() } }), { delayStep: 1 });
  expect([sweeps.positions, sweeps.warnings]).toEqual([100, [expect.stringContaining('"axis: 1"')]]);
});

test('repeated sweeps of a channel that fills its delay range are not turned round', async () => {
  const { uniform } = seededRandom('repeats');
  const part = () =>
    Array(20)
      .fill(Array.from({ length: 200 }, () => uniform() - 0.5))
      .flat();
  expect((await read(npy({ shape: [20, 200], re: part(), im: part() }))).positions).toBe(20);
});
