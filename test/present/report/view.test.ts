import fc from 'fast-check';
import { expect, test } from 'vitest';
import { levelsDbOf } from '../../../src/dsp/units.js';
import { levelsToDb, toLevels } from '../../../src/present/report/levels.js';
import { reportHtml } from '../../../src/present/report/page.js';
import { madeUpRun, viewOf } from '../../support/made-up-run.js';

const names = (count) => Array.from({ length: count }, (_, i) => `tx${i + 1}`);

test('a level comes back within 0.005 dB', () => {
  fc.assert(
    fc.property(fc.double({ min: -300, max: 300, noNaN: true }), (db) => {
      expect(Math.abs(levelsToDb(toLevels(levelsDbOf(Float64Array.of(10 ** (db / 10)))))[0] - db)).toBeLessThan(
        0.00501,
      );
    }),
  );
});

test('an undefined level stays undefined, and no power at all is the lowest level', () => {
  expect([...levelsToDb(toLevels(levelsDbOf(Float64Array.of(NaN, 0, -1))))]).toEqual([NaN, -327.67, NaN]);
});

test('rejected positions take their own places among the others, once each', () => {
  const run = madeUpRun(['tx1'], { positions: 5 });
  const [transmitter] = run.analysis.transmitters;
  transmitter.positions = [transmitter.positions[1], transmitter.positions[3]];
  run.results.rejected = ['p1', 'p3', 'p3', 'p5'].map((position) => ({
    file: position,
    reason: 'bad',
    transmitter: 'tx1',
    position,
  }));
  const marks = viewOf(run).transmitters[0].positions.map(({ name, rejected }) => (rejected ? `(${name})` : name));
  expect(marks).toEqual(['(p1)', 'p2', '(p3)', 'p4', '(p5)']);
});

test.for([
  { transmitters: 60, positions: 49, bins: 801, isWhole: true },
  { transmitters: 3, positions: 3, bins: 40_000, isWhole: true },
  { transmitters: 1, positions: 4900, bins: 801, isWhole: true },
  { transmitters: 60, positions: 49, bins: 2401, isWhole: false },
  { transmitters: 60, positions: 49, bins: 40_000, isWhole: false },
])('$transmitters transmitters of $positions positions and $bins points make a report under 10 MB', async (shape) => {
  const view = viewOf(madeUpRun(names(shape.transmitters), shape));
  expect((await reportHtml(view)).length).toBeLessThan(10_000_000);
  const { curves, positions } = view.transmitters[0];
  expect(!curves.isGrouped && positions.every(({ thumbnail }) => thumbnail)).toBe(shape.isWhole);
});
