import fc from 'fast-check';
import { expect, test } from 'vitest';
import { beamPattern, BUILT_IN_PATTERNS } from '../../../src/data/antennas/built-in.js';
import { checkPattern, PATTERN_FILE_FINDINGS } from '../../../src/data/antennas/files/findings.js';
import { isPatternFile, readPatternFile } from '../../../src/data/antennas/files/read.js';
import { gainFromCuts } from '../../../src/data/antennas/files/two-cuts.js';
import { textFile } from '../../support/text-file.js';

const read = (name, text) => readPatternFile(textFile(name, text));
const range = (from, to, step) => Array.from({ length: (to - from) / step + 1 }, (_, i) => from + i * step);
const [sin, cos] = [Math.sin, Math.cos].map((of) => (degrees) => of((degrees * Math.PI) / 180));
const fieldAt = ({ pattern }, theta, phi) =>
  pattern.fieldAt([sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)], 1e9);
const dbiAt = (file, theta, phi) =>
  10 * Math.log10(file.pattern.peakGain(1e9) * fieldAt(file, theta, phi).reduce((sum, part) => sum + part.power(), 0));

const dipoleDbi = (theta) => 10 * Math.log10(1.5 * sin(theta) ** 2 + 1e-9);
const rowsOf = (rowAt, thetas = range(0, 180, 15), phis = range(0, 360, 30)) =>
  phis.flatMap((phi) => thetas.map((theta) => rowAt(theta, phi).join(' ')));
const table = (gainAt, thetas?, phis?) =>
  ['theta (deg) phi (deg) gain (dBi)', ...rowsOf((theta, phi) => [theta, phi, gainAt(theta, phi)], thetas, phis)].join(
    '\n',
  );

test('the order of the rows, and the turn that phi is counted in, change nothing', () => {
  const gainAt = (theta, phi) => dipoleDbi(theta) - 3 + 2 * cos(phi - 60) * sin(theta);
  const rows = range(0, 330, 30).flatMap((phi) => range(0, 180, 30).map((theta) => [theta, phi, gainAt(theta, phi)]));
  const ways = fc.array(
    fc.constantFrom(
      ([t, p]) => [t, p],
      ([t, p]) => [t, p - 360],
      ([t, p]) => [-t, p + 180],
      ([t, p]) => [360 - t, p - 180],
    ),
    { minLength: 1 },
  );
  fc.assert(
    fc.property(fc.shuffledSubarray(rows, { minLength: rows.length }), ways, (shuffled, written) => {
      const lines = shuffled.map((row, i) => [...written[i % written.length](row), row[2]].join());
      const file = read('a.csv', ['theta,phi,gain (dBi)', ...lines].join('\n'));
      for (const [theta, phi] of [
        [90, 60],
        [30, 330],
        [120, 180],
      ])
        expect(dbiAt(file, theta, phi)).toBeCloseTo(gainAt(theta, phi), 6);
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('a pattern that radiates more than it is fed says by how much', () => {
  expect(read('a.txt', table(dipoleDbi)).excess).toBeUndefined();
  expect(
    read(
      'a.txt',
      table((theta) => dipoleDbi(theta) + 3),
    ).excess.db,
  ).toBeCloseTo(3, 1);
});

const source = (powers, volts) =>
  [
    `// CST Farfield Source File\n// Radiated/Accepted/Stimulated Power , Frequency\n${powers.join('\n')}\n1e9`,
    '// >> Total #phi samples, total #theta samples\n13 13\n// >> Phi, Theta, Re(E_Theta), Im(E_Theta), Re(E_Phi), Im(E_Phi):',
    ...rowsOf((theta, phi) => [phi, theta, volts * sin(theta), 0, 0, 0]),
  ].join('\n');

test.each([
  ['loses half', [0.25, 0.4, 0.5], 4.74, 1.76 - 3.01, undefined],
  ['states no power', [-1, -1, -1], 1, 1.76, undefined],
  ['has twice the field that its power allows', [0.5, 0.5, 0.5], 2 * 6.706, 1.76, 6],
])('a CST source that %s', (_, powers, volts, peakDbi, excessDb) => {
  const file = read('a.ffs', source(powers, volts));
  expect(dbiAt(file, 90, 0)).toBeCloseTo(peakDbi, 1);
  expect(file.excess && Math.round(file.excess.db)).toBe(excessDb);
});

test('a beam along z that has no polarisation gets one direction of field, and is silent beyond its range', () => {
  const file = read(
    'a.txt',
    table((theta) => 7 - (theta / 25) ** 2, range(0, 90, 10)),
  );
  expect(file.gap).toContain('covers only theta 0° to 90°');
  expect(dbiAt(file, 120, 0)).toBe(-Infinity);
  const alongX = (phi) => fieldAt(file, 1, phi)[0].re * cos(phi) - fieldAt(file, 1, phi)[1].re * sin(phi);
  for (const phi of [45, 90, 180, 300]) expect(alongX(phi)).toBeCloseTo(alongX(0), 2);
  expect(Math.abs(alongX(0))).toBeCloseTo(1, 1);
});

test('rows that hide the turn of the unit vectors across the pole give a field without a seam', () => {
  const rows = rowsOf((theta, phi) => [theta, phi, Math.abs(sin(theta)), 0], range(-180, 180, 15), range(0, 165, 15));
  const file = read('a.txt', ['Theta Phi Re(Etheta) Im(Etheta)', ...rows].join('\n'));
  expect(fieldAt(file, 90, 270)[0].re).toBeCloseTo(fieldAt(file, 90, 90)[0].re, 6);
});

test.each([
  ['one vertical cut', table(dipoleDbi, undefined, [0]), 'one cut'],
  ['two vertical cuts', table(dipoleDbi, undefined, [0, 90]), '2 cuts'],
  [
    'a vertical and a horizontal cut',
    `${table(dipoleDbi, range(-180, 180, 15), [0])}\n${rowsOf((theta, phi) => [theta, phi, dipoleDbi(90)], [90]).join('\n')}`,
    '2 cuts',
  ],
])('%s of a dipole give the dipole, and say that they are cuts', (_, text, gap) => {
  const file = read('a.txt', text);
  expect(dbiAt(file, 45, 222)).toBeCloseTo(dipoleDbi(45), 2);
  expect(file.gap).toContain(gap);
});

test("two cuts of 3GPP's element give it back in front", () => {
  const lossDb = (azimuth, elevation) => Math.min(30, 12 * (azimuth / 65) ** 2 + 12 * (elevation / 65) ** 2);
  const gainAt = gainFromCuts(
    range(-180, 179, 1).map((azimuth) => [azimuth, -lossDb(azimuth, 0)]),
    range(-180, 179, 1).map((angle) => [angle, Math.abs(angle) <= 90 ? -lossDb(0, angle) : -30]),
  );
  for (const [azimuth, elevation] of [
    [50, 30],
    [-80, -55],
    [170, 20],
  ])
    expect(gainAt(azimuth, elevation)).toBeCloseTo(-lossDb(azimuth, elevation), 6);
});

test("Planet's angles run clockwise and downwards, its gain is in dBd, and a skewed beam keeps its peak", () => {
  const cut = (peak, width) =>
    range(0, 359, 1).map(
      (angle) => `${angle} ${Math.min(30, 12 * ((((angle - peak + 540) % 360) - 180) / width) ** 2)}`,
    );
  const file = read(
    'a.msi',
    ['NAME a', 'FREQUENCY 1845', 'GAIN 14', 'HORIZONTAL 360', ...cut(32, 40), 'VERTICAL 360', ...cut(4, 10)].join('\n'),
  );
  expect(dbiAt(file, 94, -32)).toBeCloseTo(16.15, 3);
  expect(dbiAt(file, 99, -52)).toBeCloseTo(16.15 - 6, 3);
  expect(file.pattern.frequenciesHz).toEqual([1845e6]);
});

const uan = (keys, rowAt) => [`begin_<parameters>\n${keys}\nend_<parameters>`, ...rowsOf(rowAt)].join('\n');

test.each([
  ['normalised to its peak', 'magnitude dB\nmaximum_gain 1.76', (t, p) => [t, p, dipoleDbi(t) - 1.76, -99, 0, 0]],
  [
    'linear and in radians',
    'magnitude linear\ndirection radians',
    (t, p) => [(t * Math.PI) / 180, (p * Math.PI) / 180, 1.5 * sin(t) ** 2, 0],
  ],
])('a Remcom pattern that is %s has its gain', (_, keys, rowAt) => {
  expect(dbiAt(read('a.uan', uan(keys, rowAt)), 45, 10)).toBeCloseTo(dipoleDbi(45), 2);
});

test.each(
  [
    ['a.txt', `${table(dipoleDbi)}\n90 0 -3`, /line 171: theta 90, phi 0 has a second, different field/],
    ['a.txt', table(dipoleDbi, [90]), /only theta 90, which makes no pattern/],
    ['a.txt', table(dipoleDbi, undefined, range(0, 180, 30)), /phi stops at 180/],
    [
      'a.txt',
      table(dipoleDbi).replace('(dBi)', '(linear)'),
      /line 2: this row gives no finite field. If its levels are in dB/,
    ],
    ['a.txt', table(dipoleDbi).replace('\n15 0 ', '\n15 zero '), /line 3: "zero" is not a number/],
    ['a.txt', table(() => 300), /300 dBi, which no antenna has/],
    ['a.txt', table(dipoleDbi) + '\n'.repeat(2_200_000), /line 2100001: the pattern has over 2000000 samples/],
    ['a.csv', 'frequency (GHz),gain (dBi)\n1,2\n2,3', /line 1: it is no antenna pattern/],
    ['a.nec', 'CM dipole\nCE\nGW 1 21 0 0 -1 0 0 1 0.001', /Run NEC with the card/],
    ['a.ffd', '0 180 100000\n0 360 100000\n1 0 0 0\n', /line 3: 1 rows end here, and the ranges need 10000000000/],
    ['a.ffe', '##File Type: Far field\n#Result Type: RCS\n', /line 2: .* echo of a target/],
    ['a.uan', uan('polarization rhc_lhc', (t, p) => [t, p, 0, 0, 0, 0]), /line 2: "polarization rhc_lhc" is not read/],
  ].map(([name, text, message]) => [message, name, text]),
)('a pattern is refused with %s', (message, name, text) => expect(() => read(name, text)).toThrow(message));

test.each([
  'delay (ns),theta (deg),phi (deg),gain (dB)\n1,2,3,4',
  "Freq [GHz],dB(GainTotal) [] - Phi='0deg' Theta='0deg'\n1,2",
])('%j is no pattern', (text) => expect(isPatternFile(textFile('a.csv', text))).toBe(false));

test('columns that are no part of the field may hold anything', () => {
  const rows = rowsOf((theta, phi) => [theta, phi, dipoleDbi(theta), theta === 90 ? 'checked' : '']);
  const text = ['theta,phi,gain (dBi),remark', ...rows.map((row) => row.replaceAll(' ', ','))].join('\n');
  expect(dbiAt(read('a.csv', text), 45, 0)).toBeCloseTo(dipoleDbi(45), 6);
});

test.each([BUILT_IN_PATTERNS['half-wave-dipole'], beamPattern(60)])(
  'a built-in pattern reads back from a table (%#)',
  (pattern) => {
    const file = read(
      'a.txt',
      table((theta, phi) => Math.max(-99, dbiAt({ pattern }, theta, phi)), range(0, 180, 5), range(0, 360, 5)),
    );
    expect(file.excess).toBeUndefined();
    expect(dbiAt(file, 72, 23)).toBeCloseTo(dbiAt({ pattern }, 72, 23), 1);
  },
);

test('half a pattern of total gain that is far too strong gets every finding', () => {
  const findings = checkPattern(
    'a.txt',
    read(
      'a.txt',
      table(() => 9, range(0, 90, 15)),
    ),
  );
  expect(findings.map(({ code }) => code)).toEqual(PATTERN_FILE_FINDINGS.map(({ declaration }) => declaration.code));
});
