import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evenSweeps } from '../../../src/data/sweeps/even.js';
import { touchstoneText } from '../../../src/data/sweeps/write-touchstone.js';
import { fuzz } from '../../support/fuzz.js';
import { expectRows, readSweep, SAVINGS } from '../../support/text-file.js';

const LINES = [
  '3.0 0.1 0 1.50e-03 -2.00e-03 0.7 0 0.2 1.00e-02',
  '3.1 0.1 0 -2.50e-03 1.00e-03 0.7 0 0.2 2.00e-02',
  '3.2 0.1 0 5.00e-04 4.00e-03 0.7 0 0.2 3.00e-02',
  '3.3 0.1 0 1.00e-03 0.00e+00 0.7 0 0.2 4.00e-02',
];
const S21 = [
  [3e9, 1.5e-3, -2e-3],
  [3.1e9, -2.5e-3, 1e-3],
  [3.2e9, 5e-4, 4e-3],
  [3.3e9, 1e-3, 0],
];
const twoPort = (lines = LINES, options = '# GHz S RI R 50') => `! at 21 °C\n${options}\n${lines.join('\n')}\n`;
const edited = (row, from, to) => twoPort(LINES.with(row, LINES[row].replace(from, to)));
const version2 = (keywords, rows, options = '# Hz S RI R 50') =>
  `[Version] 2.0\n${options}\n${keywords.join('\n')}\n[Network Data]\n${rows}\n[End]\n`;

test('any matrix, in any version, format, unit and wrapping, gives the element asked for', async () => {
  const polar = fc.tuple(
    fc.double({ min: 1e-6, max: 2, noNaN: true }),
    fc.double({ min: -180, max: 180, noNaN: true }),
  );
  const files = fc.integer({ min: 1, max: 5 }).chain((ports) =>
    fc.record({
      ports: fc.constant(ports),
      matrices: fc.array(fc.array(polar, { minLength: ports ** 2, maxLength: ports ** 2 }), {
        minLength: 1,
        maxLength: 6,
      }),
      element: fc.nat(ports ** 2 - 1),
      format: fc.constantFrom('RI', 'MA', 'DB'),
      unit: fc.constantFrom(['Hz', 1], ['kHz', 1e3], ['MHz', 1e6], ['GHz', 1e9]),
      pairsPerLine: fc.constantFrom(1, 4, 99),
      order: fc.constantFrom(undefined, '12_21', '21_12'),
      blank: fc.constantFrom(' ', '\t', '   '),
      end: fc.constantFrom('\n', '\r\n', ' ! note\n', '\n\n'),
    }),
  );
  const parts = ([size, degrees]) => [Math.cos, Math.sin].map((part) => size * part((degrees * Math.PI) / 180));
  await fc.assert(
    fc.asyncProperty(files, async ({ ports, matrices, element, format, unit, pairsPerLine, order, blank, end }) => {
      const written = (value) => ({ RI: parts(value), MA: value, DB: [20 * Math.log10(value[0]), value[1]] })[format];
      const rows = matrices.map((matrix, n) => {
        const pairs = ports === 2 && order !== '12_21' ? [0, 2, 1, 3].map((at) => matrix[at]) : matrix;
        const cells = pairs.map(
          (value, at) => (at > 0 && at % pairsPerLine === 0 ? end : blank) + written(value).join(blank),
        );
        return (2e9 + n * 1.25e6) / unit[1] + cells.join('') + end;
      });
      const options = `# ${unit[0]} S ${format} R 50`;
      const keywords = [`[Number of Ports] ${ports}`, `[Two-Port Data Order] ${order}`];
      const text = order ? version2(keywords, rows.join(''), options) : `${options}\n${rows.join('')}`;
      const parameter = `S${Math.floor(element / ports) + 1}${(element % ports) + 1}`;
      const read = await readSweep(order ? 'a.ts' : `a.s${ports}p`, text, { parameter });
      expectRows(
        read.rows,
        matrices.map((matrix, n) => [2e9 + n * 1.25e6, ...parts(matrix[element])]),
      );
    }),
    { numRuns: 150 },
  );
});

test.each(
  Object.entries({
    ...SAVINGS,
    'decimal commas': (text) => text.replaceAll('.', ','),
    'semicolons and decimal commas': (text) => text.replaceAll('.', ',').replaceAll(' ', ';'),
    'commas between the numbers': (text) => text.replace(/(\d) /g, '$1,'),
    'a title': (text) => `Room 3, 2 antennas\n2024-03-01\n${text}`,
    'a noise block': (text) => `${text}3.0 1.1 0.5 20 0.3\n3.3 1.2 0.5 25 0.3\n`,
  }),
)('a file with %s reads as the clean one', async (_, save) => {
  const { rows, warnings } = await readSweep('A.S2P', save(twoPort()));
  expect({ rows, warnings }).toEqual({ rows: S21, warnings: [] });
});

test('the content tells the format and the ports where the extension does not', async () => {
  expect((await readSweep('a.txt', twoPort())).rows).toEqual(S21);
});

test('rows after a drop in frequency are kept unless they are noise data, wrapped or not', async () => {
  const lines = [LINES[2], LINES[3], LINES[0].replace(' 0.7', '\n0.7'), LINES[1]];
  expect((await readSweep('a.s2p', twoPort(lines))).rows).toEqual([S21[2], S21[3], S21[0], S21[1]]);
});

test.each([
  ['Lower', '1 11 0\n21 0 22 0\n31 0 32 0 33 0'],
  ['Upper', '1 11 0 21 0 31 0\n22 0 32 0\n33 0'],
])('the %s half of a matrix stands for both', async (half, row) => {
  const text = version2(['[Number of Ports] 3', `[Matrix Format] ${half}`, '[Reference] 50 50', '50'], row);
  for (const [parameter, value] of Object.entries({ S21: 21, S12: 21, S32: 32, S13: 31, S33: 33 })) {
    expect((await readSweep('a.ts', text, { parameter })).rows).toEqual([[1, value, 0]]);
  }
});

test('past nine ports a parameter is written S10_2', async () => {
  const text = `# Hz S RI\n1 ${Array.from({ length: 100 }, (_, n) => `${n} 0`).join(' ')}\n`;
  expect((await readSweep('a.s10p', text, { parameter: 's10_2' })).rows).toEqual([[1, 91, 0]]);
});

test("a parameter can be named by the analyser's ports, which comments give, or by its place", async () => {
  const text = `!S2P File: Measurements: S33, S43, S34, S44:\n${twoPort()}`;
  for (const parameter of ['S43', 'S21', undefined]) {
    expect(await readSweep('a.s2p', text, { parameter })).toMatchObject({ selected: 'S43', rows: S21, warnings: [] });
  }
  await expect(readSweep('a.s2p', text, { parameter: 'S31' })).rejects.toThrow(/no "S31". It holds "S33", "S34"/);
});

// A series 50 + 50j ohm followed by a shunt 100 ohm. From its ABCD matrix, S21 = 2 / (A + B/50 + 50 C + D) = 2 / (4 + 1.5j).
test.each([
  ['Z', '150 50 100 0 100 0 100 0', '3 1 2 0 2 0 2 0'],
  ['Y', '0.01 -0.01 -0.01 0.01 -0.01 0.01 0.02 -0.01', '0.5 -0.5 -0.5 0.5 -0.5 0.5 1 -0.5'],
  ['H', '50 50 -1 0 1 0 0.01 0', '1 1 -1 0 1 0 0.5 0'],
  ['G', '0.006 -0.002 0.6 -0.2 -0.6 0.2 40 20', '0.3 -0.1 0.6 -0.2 -0.6 0.2 0.8 0.4'],
])(
  '%s parameters are converted, from ohms in 2.x and from normalised values in 1.x',
  async (kind, ohms, normalised) => {
    const options = `# Hz ${kind} RI R 50`;
    const keywords = ['[Number of Ports] 2', '[Two-Port Data Order] 21_12'];
    for (const text of [`${options}\n1 ${normalised}\n`, version2(keywords, `1 ${ohms}`, options)]) {
      expectRows((await readSweep('a.s2p', text)).rows, [[1, 8 / 18.25, -3 / 18.25]]);
    }
  },
);

test.each([
  ['filler of zeros', twoPort(['1 1 0 0 0 0 0 0 0', '2 1 0 0 0 0 0 0 0']), /filler/],
  ['filler of -200 dB', twoPort(['1 0 0 -200 0 0 0 0 0', '2 0 0 -200 45 0 0 0 0'], '# GHz S DB'), /filler/],
  ['no option line', '1 1 0 1 0 0 0 0 0\n', /no option line/],
  ['correction switched off', `!Correction: S21(Off)\n${twoPort()}`, /correction was off/],
  ['a comment in another order', `!freq S11 S12 S21 S22\n${twoPort()}`, /Touchstone's own order/],
  ['mixed modes', `!Measurements: Sdd11, Scd11, Sdc11, Scc11\n${twoPort()}`, /mixed-mode.*Scd11/],
])('a file with %s is read with a warning', async (_, text, warning) => {
  expect((await readSweep('a.s2p', text)).warnings).toEqual([expect.stringMatching(warning)]);
});

test('a column of NaN is a parameter that was not measured', async () => {
  expect((await readSweep('a.s2p', twoPort().replaceAll('0.7 0', 'nan nan'))).rows).toEqual(S21);
});

describe('refusals name the line and the cause', () => {
  test.each([
    ['an empty file', ' \n', /line 1: the file is empty/],
    ['no rows', twoPort([]), /line 2: the file holds no data/],
    ['a NaN', edited(1, '1.00e-03', 'NaN'), /line 4: "NaN" is not a finite number/],
    ['a stray NaN in another column', edited(1, '0.7', 'nan'), /line 4: "nan" is not a finite number/],
    ['a word', edited(2, '5.00e-04', 'oops'), /line 5: "oops" is not a number/],
    ['a damaged first row', edited(0, '3.0', 'x.0'), /line 3: "x.0" is not a number/],
    ["a spreadsheet's error", edited(0, '3.0', '#N/A'), /line 3: "#N\/A" is not a finite number/],
    ['a missing number', edited(1, ' 0.7', ''), /line 4: the row has 8 numbers where 9 belong/],
    ['an extra number', edited(1, '0.7', '0.7 1'), /line 4: the row has 10 numbers/],
    ['one-port rows', twoPort(['1 0 0', '2 0 0', '3 0 0']), /line 3: the row has 3 numbers.*extension/],
    ['a time sweep', twoPort(LINES, '# s S RI R 50'), /line 2: .*time sweep/],
    ['an unknown option', twoPort(LINES, '# GHz S IR'), /line 2: the option line holds "IR"/],
    ['parts taken for magnitudes', twoPort(LINES, ''), /line 4: a magnitude is negative.*option line/],
    ['too few points', version2(['[Number of Frequencies] 5'], LINES.join('\n')), /is 5, but there are 4.*cut short/],
    ['too many points', version2(['[Number of Frequencies] 999999999'], ''), /line 3: .*limit of 4000000/],
    ['too many ports', version2(['[Number of Ports] 5000'], ''), /line 3: .*limit of 99/],
    ['an endless line', twoPort(['1 '.repeat(2 ** 20)]), /line 3: the line is longer than the limit/],
    ['zeros left by a crash', twoPort() + '\0'.repeat(50), /line 7: .*binary/],
  ])('%s', async (_, text, message) => {
    await expect(readSweep('a.s2p', text)).rejects.toThrow(message);
  });

  test('a file cut anywhere inside its last row', async () => {
    for (let cut = 2; cut <= LINES[3].length; cut++) {
      await expect(readSweep('a.s2p', twoPort().slice(0, -cut))).rejects.toThrow(/line 6: .*cut short/);
    }
  });
});

test('a written file reads back, whatever its comments hold', async () => {
  const tones = { startHz: 3e9, stepHz: 1e8, count: 4 };
  const [re, im] = [1, 2].map((part) => Float64Array.from(S21, (row) => row[part]));
  const text = touchstoneText({ tones, re, im }, ['two\nlines\r# Hz S DB']);
  for (const parameter of ['S21', 'S12']) expect((await readSweep('a.s2p', text, { parameter })).rows).toEqual(S21);
});

test.each([
  ['a.s2p', `${twoPort()}3.0 1.1 0.5 20 0.3\n`],
  [
    'a.ts',
    version2(['[Number of Ports] 2', '[Reference] 50', '75', '[Matrix Format] Full'], LINES.join('\n'), '# GHz Z RI'),
  ],
  ['b.ts', version2(['[Number of Ports] 2', '[Mixed-Mode Order] D1,2 C1,2'], LINES.join('\n'), '# GHz S RI')],
])('no mutation of %s crashes the reader', async (name, text) => {
  await fuzz(text, async (bytes) => evenSweeps(await readSweep(name, bytes), {}).sweep(0));
});
