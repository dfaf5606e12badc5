import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readRows } from '../../../src/data/text/table-rows.js';
import { findTable } from '../../../src/data/text/table.js';

const read = (text, numbers, rows = 1e6) =>
  readRows(findTable(Buffer.from(text)), { numbers, limit: { rows, of: 'rays' }, warnings: [] }).columns();

test.each([10, 100_000])('a table may have as many rows as the limit of %d, and not one more', (limit) => {
  const text = (rows) => `delay(ns) re im\n${'1 2 3\n'.repeat(rows)}`;
  expect(read(text(limit), [0, 2], limit)[1].join()).toBe(Array(limit).fill(3).join());
  for (const rows of [limit + 1, 3 * limit]) {
    expect(() => read(text(rows), [0, 2], limit)).toThrow(`line ${limit + 2}: the file holds more than the limit`);
  }
});

test('a row of any characters is read alike, or refused alike, by the fast path and the tolerant one', () => {
  const cell = fc.oneof(
    { weight: 5, arbitrary: fc.stringMatching(/^ ?[-+]?\d{1,3}(\.\d{0,3})?([eD]-?\d{1,3})? ?$/) },
    { weight: 1, arbitrary: fc.stringMatching(/^[-+.e1x \t]{0,5}$/) },
  );
  const outcome = (text, numbers) => {
    try {
      return read(text, numbers).map((column) => column[1]);
    } catch (error) {
      return error.message.split(':')[0];
    }
  };
  fc.assert(
    fc.property(
      fc.array(cell, { minLength: 3, maxLength: 4 }),
      fc.constantFrom(',', ';', '\t', ' '),
      fc.subarray([0, 1, 2], { minLength: 1 }),
      (cells, separator, numbers) => {
        fc.pre(cells.join('').includes('1'));
        const line = (...words) => `${words.join(separator)}\n`;
        // The last line of a file always takes the tolerant path.
        const last = line('delay(ns)', 're', 'im') + line(1, 2, 3) + line(...cells);
        expect(outcome(`${last}# the end\n`, numbers)).toEqual(outcome(last, numbers));
      },
    ),
    { numRuns: 1000 },
  );
});
