import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evenSweeps } from '../../../src/data/sweeps/even.js';
import { fuzz } from '../../support/fuzz.js';
import { expectRows, readSweep, SAVINGS } from '../../support/text-file.js';

const SEGMENTS = 'SEG_LIST_BEGIN\nSEG 1e9 3e9 3\nSEG_LIST_END\n';
const list = (values) => `VAR_LIST_BEGIN\n${values.join('\n')}\nVAR_LIST_END\n`;
const CITI = `CITIFILE A.01.01
NAME CH1
VAR FREQ MAG 3
DATA S[1,1] RI
DATA S[2,1] DBANGLE
${SEGMENTS}COMMENT 21 °C
BEGIN
1,1
1,2
1,3
END
BEGIN
-2.0e1,90
-4.0e1,180
0,-90
END
`;
const S21 = [
  [1e9, 0, 0.1],
  [2e9, -0.01, 0],
  [3e9, 0, -1],
];

test.each(
  Object.entries({
    ...SAVINGS,
    'a list of frequencies': (text) => text.replace(SEGMENTS, list([1e9, 2e9, 3e9])),
    'two segments': (text) => text.replace('SEG 1e9 3e9 3', 'SEG 1e9 2e9 2\nSEG 3e9 3e9 1'),
    "a PNA's names": (text) => text.replace('S[2,1]', 'S21'),
  }),
)('a CITIfile with %s gives S21', async (_, save) => {
  expectRows((await readSweep('a.cti', save(CITI))).rows, S21);
});

test('each step of the other variables is a position, whether they run inside or outside the frequency', async () => {
  const count = fc.integer({ min: 1, max: 4 });
  const upTo = (length) => [...Array(length).keys()];
  await fc.assert(
    fc.asyncProperty(count, count, count, async (outer, points, inner) => {
      const rows = upTo(outer).flatMap((x) =>
        upTo(points).flatMap((f) => upTo(inner).map((y) => `${x * inner + y}, ${f}`)),
      );
      const variables = `VAR x MAG ${outer}\nVAR freq MAG ${points}\nVAR y MAG ${inner}\n`;
      const lists = [outer, points, inner].map((length) => list(upTo(length))).join('');
      const file = await readSweep(
        'a.cti',
        `CITIFILE A.01.00\n${variables}DATA S21 RI\n${lists}BEGIN\n${rows.join('\n')}\nEND`,
      );
      expect(file.positions).toBe(outer * inner);
      for (const position of upTo(outer * inner)) {
        const { re, im } = file.values(position);
        expect([[...re], [...im]]).toEqual([upTo(points).fill(position), upTo(points)]);
      }
    }),
  );
});

test('frequencies that the file leaves out come from the settings', async () => {
  const text = CITI.replace(SEGMENTS, '');
  await expect(readSweep('a.cti', text)).rejects.toThrow(/line 3: .*frequencies: \{ start/);
  expectRows((await readSweep('a.cti', text, { frequencies: { start: 1e9, stop: 3e9 } })).rows, S21);
});

test('the arrays of several packages are told apart by number', async () => {
  await expect(readSweep('a.cti', CITI + CITI)).rejects.toThrow(/more than once/);
  expectRows((await readSweep('a.cti', CITI + CITI, { parameter: '2:S21' })).rows, S21);
});

test.each([
  ['is cut short', CITI.slice(0, -6), /line 18: .*no END.*cut short/],
  ['lacks a block', CITI.slice(0, CITI.lastIndexOf('BEGIN')), /"S21" has no block/],
  ['lacks a row', CITI.replace('0,-90\n', ''), /line 18: the block has 2 rows where VAR calls for 3/],
  ['holds a NaN', CITI.replace('180', 'nan'), /line 17: "nan" is not a finite number/],
  ['sweeps time', CITI.replace('FREQ', 'TIME'), /line 3: .*time sweep/],
  ['has no phase', CITI.replace('DBANGLE', 'MAG'), /line 5: .*no phase/],
  ['claims too many points', CITI.replace('MAG 3', 'MAG 3000000000'), /line 3: .*limit/],
])('a CITIfile that %s is refused for that', async (_, text, message) => {
  await expect(readSweep('a.cti', text)).rejects.toThrow(message);
});

test.each([SEGMENTS, list([1e9, 2e9, 3e9])])('no mutation crashes the reader', async (frequencies) => {
  await fuzz(CITI.replace(SEGMENTS, frequencies), async (bytes) =>
    evenSweeps(await readSweep('a.cti', bytes), {}).sweep(0),
  );
});
