import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { readTouchstone } from '../../../src/data/sweeps/touchstone.js';
import { COMMA, POINT, scanNumber } from '../../../src/data/text/number.js';
import { Rows } from '../../../src/data/text/rows.js';
import { readRows } from '../../../src/data/text/table-rows.js';
import { findTable } from '../../../src/data/text/table.js';
import { RowScanner, SKIP_NUMBER } from '../../../src/dsp/kernels/row-scanner.js';

afterEach(() => vi.restoreAllMocks());

/** What a reading gives with the kernel, and with every row left to the tolerant path. */
function bothWays(read) {
  const outcome = () => {
    try {
      return read();
    } catch (error) {
      return error.message;
    }
  };
  const fast = outcome();
  const declining = vi.spyOn(Rows.prototype, 'scan').mockImplementation((from) => from);
  const tolerant = outcome();
  declining.mockRestore();
  return [fast, tolerant];
}

function byKernel(text, mark) {
  const bytes = Buffer.from(`${text}\n`);
  const plan = { separator: ';', mark, cells: Int32Array.of(0), endsLine: Uint8Array.of(1) };
  const { count, column } = new RowScanner(bytes, bytes.length, 1).scan(0, plan, 1);
  return count === 1 ? column(0)[0] : undefined;
}

function byTolerantReader(text, mark) {
  const out = new Float64Array(1);
  return scanNumber(Buffer.from(`${text}\n`), 0, mark, out, 0) === text.length ? out[0] : undefined;
}

const digits = (least, most) =>
  fc.string({ unit: fc.constantFrom(...'0123456789'), minLength: least, maxLength: most, size: 'max' });
const exponent = fc.option(fc.stringMatching(/^[eEdD][-+]?0?[01]?\d{1,2}$/), { nil: '' });
const number = fc
  .tuple(fc.constantFrom('', '-', '+'), digits(1, 19), fc.nat(22), exponent)
  .map(([sign, all, at, power]) => sign + (at > all.length ? all : `${all.slice(0, at)}.${all.slice(at)}`) + power);

test('the kernel takes every number of up to 19 digits, and gives the bits of the tolerant reader', () => {
  fc.assert(
    fc.property(number, (text) => {
      expect(byKernel(text, POINT)).toBeDefined();
      expect(byKernel(text, POINT)).toBe(byTolerantReader(text, POINT));
      expect(byKernel(text.replace('.', ','), COMMA)).toBe(byTolerantReader(text, POINT));
    }),
    { numRuns: 5000 },
  );
});

test('the kernel takes nothing for a number that the tolerant reader does not', () => {
  const junk = fc.stringMatching(/^[-+.,\deEdD/:é]{0,8}$/);
  fc.assert(
    fc.property(fc.oneof(number, junk, digits(14, 30)), junk, (head, tail) => {
      const value = byKernel(head + tail, POINT);
      if (value !== undefined) expect(value).toBe(byTolerantReader(head + tail, POINT));
    }),
    { numRuns: 5000 },
  );
});

/** Numbers that differ only in their digits, so that the kernel reads all but the first by their shape. */
const ofOneShape = fc
  .tuple(
    fc.oneof(fc.stringMatching(/^[-+]?0{0,7}\.?0{0,8}([eEdD][-+]?0{1,3})?$/), fc.stringMatching(/^[-+.,0e/:]{1,6}$/)),
    fc.array(digits(20, 20), { minLength: 3, maxLength: 6 }),
  )
  .map(([shape, fillings]) => fillings.map((filling) => shape.replace(/0/g, (_, at) => filling[at])));

test('numbers of a known shape have the same bits, whatever was read before and with either decimal mark', () => {
  const file = fc.tuple(ofOneShape, fc.constantFrom(POINT, COMMA), fc.boolean(), fc.constantFrom('\n', '\r\n'));
  fc.assert(
    fc.property(file, ([written, mark, hasCommas, lineEnd]) => {
      const texts = written.map((text) => (hasCommas ? text.replace('.', ',') : text)).filter(Boolean);
      const bytes = Buffer.from(texts.map((text) => `7;${text}${lineEnd}`).join(''));
      const plan = { separator: ';', mark, cells: Int32Array.of(SKIP_NUMBER, 0), endsLine: Uint8Array.of(0, 1) };
      const { count, column } = new RowScanner(bytes, bytes.length, 1).scan(0, plan, 99);
      const [values, offsets] = [[...column(0)], [...column(1)]];
      expect(values).toEqual(texts.slice(0, count).map((text) => byTolerantReader(text, mark)));
      expect(offsets).toEqual(values.map((_, row) => row * (2 + texts[0].length + lineEnd.length)));
      // It stops only where a single number would be declined too.
      if (count < texts.length) expect(byKernel(texts[count], mark)).toBeUndefined();
    }),
    { numRuns: 4000 },
  );
});

const cell = fc.oneof(
  { weight: 40, arbitrary: number },
  { weight: 1, arbitrary: fc.constantFrom('', ' 1 ', 'NaN', '"2"', '1e999', '1e-300', '1.2.3', 'x', '3 ! note', '#') },
);
const lineEnd = fc.constantFrom('\n', '\n', '\n', '\r\n', ' \n', '\n\n', ' ! remark\n', '!5\n', ' ! "x"\n');

test('a table is read alike, or refused alike, with the kernel and without', () => {
  const row = fc.tuple(fc.constantFrom('a', 'a', 'a', 'ab', 'b'), cell, cell, cell, lineEnd);
  fc.assert(
    fc.property(
      fc.array(row, { maxLength: 8 }),
      fc.constantFrom(',', ';', '\t', ' ', ' ; '),
      fc.subarray([1, 2, 3], { minLength: 1 }),
      (rows, separator, numbers) => {
        const lines = [['link', 'delay(ns)', 're', 'im', '\n'], ['a', 1, 2, 3, '\n'], ...rows];
        const bytes = Buffer.from(lines.map((line) => line.slice(0, 4).join(separator) + line[4]).join(''));
        const [fast, tolerant] = bothWays(() => {
          const changes = [];
          const onRow = (at, [name]) => changes.at(-1)?.name === name || changes.push({ at, name });
          const request = { numbers, limit: { rows: 99, of: 'rays' }, warnings: [], labels: { columns: [0], onRow } };
          return [readRows(findTable(bytes), request).columns(), changes, request.warnings];
        });
        expect(fast).toEqual(tolerant);
      },
    ),
    { numRuns: 1000 },
  );
});

test('so is a table of fixed formats with one byte changed', () => {
  const value = fc.integer({ min: -999_999, max: 999_999 }).map((n) => n / 1000);
  fc.assert(
    fc.property(
      fc.array(fc.tuple(value, value, value), { minLength: 6, maxLength: 12 }),
      fc.constantFrom(',', ';', '\t', ' '),
      fc.constantFrom('\n', '\r\n'),
      fc.subarray([0, 1, 2], { minLength: 1 }),
      fc.tuple(fc.nat(), fc.constantFrom(...'\0\t\n\r !"#+,-./09:;eEx\xb5')),
      (rows, separator, lineEnd, numbers, [place, byte]) => {
        const lines = [
          ['delay(ns)', 're', 'im'],
          ...rows.map(([a, b, c]) => [a.toFixed(3), (b / 7).toExponential(5).replace(/\d$/, '0$&'), c.toFixed(1)]),
        ];
        const bytes = Buffer.from(lines.map((line) => line.join(separator) + lineEnd).join(''));
        bytes[bytes.length - 1 - (place % (bytes.length >> 1))] = byte.charCodeAt(0);
        const [fast, tolerant] = bothWays(() => {
          const request = { numbers, limit: { rows: 99, of: 'rays' }, warnings: [] };
          return [readRows(findTable(bytes), request).columns(), request.warnings];
        });
        expect(fast).toEqual(tolerant);
      },
    ),
    { numRuns: 3000 },
  );
});

test('a ! inside the last number of a row is damage, and no remark', () => {
  const bytes = Buffer.from('delay(ns) re im\n1 2 3.25\n1 2 3.!5\n1 2 3.25\n');
  const request = { numbers: [2], limit: { rows: 9, of: 'rays' }, warnings: [] };
  expect(() => readRows(findTable(bytes), request)).toThrow('line 3: "3.!5" is not a number');
});

test('a Touchstone file is read alike with the kernel and without, however its records wrap', () => {
  const record = fc.tuple(fc.array(number, { minLength: 18, maxLength: 18 }), lineEnd, fc.constantFrom(6, 6, 6, 8, 18));
  fc.assert(
    fc.property(fc.array(record, { minLength: 2, maxLength: 6 }), (records) => {
      const lines = records.map(
        ([cells, end, wrap], k) =>
          `${k + 1}${cells.map((text, n) => ` ${text}${n % wrap === wrap - 1 || n === 17 ? end : ''}`).join('')}`,
      );
      const [fast, tolerant] = bothWays(() => {
        const file = readTouchstone(Buffer.from(`# GHz S RI R 50\n${lines.join('')}`), 'a.s3p', { parameter: 'S32' });
        return [file.axis, file.values(0)];
      });
      expect(fast).toHaveLength(2);
      expect(fast).toEqual(tolerant);
    }),
    { numRuns: 150 },
  );
});

test("a file of many times the kernel's memory is read whole, and a fault in it keeps its line", () => {
  const rows = Array.from({ length: 90_000 }, (_, n) => `${n}.5 ${-n}e-3 ${n % 1000 === 0 ? '1e-300' : 7}`);
  const read = () =>
    readRows(findTable(Buffer.from(`delay(ns) re im\n${rows.join('\n')}\n`)), {
      numbers: [0, 1],
      limit: { rows: 1e6, of: 'rays' },
      warnings: [],
    }).columns();
  const [delays, re] = read();
  expect(delays.length).toBe(rows.length);
  expect(delays.every((delay, n) => delay === n + 0.5 && re[n] === -n / 1000)).toBe(true);
  rows[77_777] = '1 x 3';
  expect(read).toThrow('line 77779: "x" is not a number');
});

test('a Touchstone file reads alike whichever file was read before it', () => {
  const file = fc.record({
    head: fc.constantFrom(
      '',
      '# Hz S RI R 50\n',
      '# Hz S RI R 50\n! S21(Off)\n',
      '# Hz S MA R 50\n',
      '# Hz S RI R 50\n\n',
    ),
    rows: fc.constantFrom('1 2 3 4 5 6 7 8 9\n', '2 1 1 3 2 1 1 1 1 ! S21(Off)\n', '1 2 3 4 5\n', '1 2 3\n', ''),
    name: fc.constantFrom('a.s2p', 'a.s2p', 'a.s1p', 'a.ts'),
    parameter: fc.constantFrom(undefined, undefined, 'S11'),
  });
  const outcome = ({ head, rows, name, parameter }) => {
    try {
      const read = readTouchstone(Buffer.from(head + rows), name, { parameter });
      return [read.selected, read.warnings, read.axis, read.values(0)];
    } catch (error) {
      return error.message;
    }
  };
  const unlike = { head: '! other\n# GHz S DB R 50\n', rows: '1 2 3 4 5 6 7 8 9\n', name: 'b.s2p' };
  fc.assert(
    fc.property(file, file, (before, after) => {
      expect([unlike, before, after].map(outcome)[2]).toEqual([unlike, after].map(outcome)[1]);
    }),
    { numRuns: 2000 },
  );
});
