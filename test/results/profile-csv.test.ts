import fc from 'fast-check';
import { expect, test } from 'vitest';
import { levelsDbOf } from '../../src/dsp/units.js';
import { profileCsv } from '../../src/results/profile-csv.js';

const linesOf = (count, binNs, curves) => String(profileCsv({ tones: { count }, binNs, ...curves })).split('\n');

test("a profile's rows are written as toFixed writes them", () => {
  const power = fc.oneof(
    fc.double(),
    fc.nat().map((n) => n / 1234567),
  );
  fc.assert(
    fc.property(fc.array(power, { maxLength: 5 }), fc.nat(1e6), (powers, step) => {
      const measured = Float64Array.from(powers);
      const rows = Array.from(
        levelsDbOf(measured),
        (db, n) => `${(n * (step / 801)).toFixed(6)},${Number.isFinite(db) ? db.toFixed(4) : 'NaN'}`,
      );
      expect(linesOf(powers.length, step / 801, { measured })).toEqual(['delay_ns,measured_db', ...rows, '']);
    }),
    { numRuns: 1000 },
  );
});

test('a curve that ends early goes on as NaN', () => {
  const measured = Float64Array.of(1, 0.1, 100);
  expect(linesOf(3, 0.5, { measured, traced: measured.subarray(0, 2) }).slice(2, 4)).toEqual([
    '0.500000,-10.0000,-10.0000',
    '1.000000,20.0000,NaN',
  ]);
});
