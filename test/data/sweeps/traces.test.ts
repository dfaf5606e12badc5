// Traces that are named outside the header, kept in two halves, or repeated for several positions.
import { expect, test } from 'vitest';
import { readSweepFile } from '../../../src/data/sweeps/read.js';
import { fuzz } from '../../support/fuzz.js';
import { expectRows } from '../../support/text-file.js';
import { fileOf, mat5, npy, npz, row } from '../arrays/writers.js';

const POINTS = Array.from({ length: 24 }, (_, n) => {
  const [hz, db, unwrapped] = [3e9 + n * 5e6, -50 - (n % 5), 100 - 27 * n];
  const [size, rad] = [10 ** (db / 20), (unwrapped * Math.PI) / 180];
  const [re, im] = [size * Math.cos(rad), size * Math.sin(rad)];
  return { n, hz, ghz: hz / 1e9, db, loss: -db, size, unwrapped, deg: (Math.atan2(im, re) * 180) / Math.PI, re, im };
});
const S21 = POINTS.map(({ hz, re, im }) => [hz, re, im]);
/** A key that is no property of a point stands for itself. */
const rows = (keys, separator = ',', points = POINTS) =>
  points
    .map(
      (point) =>
        `${keys
          .split(' ')
          .map((key) => point[key] ?? key)
          .join(separator)}\n`,
    )
    .join('');
const table = (header, keys, separator) => `${header}\n${rows(keys, separator)}`;
const read = (content, settings = {}, name = 'a.csv', others = {}) =>
  readSweepFile(fileOf(name, content, others), settings);
function expectS21({ axis, values }, position = 0) {
  const { re, im } = values(position);
  expectRows(
    Array.from(re, (_, n) => [axis.frequenciesHz[n], re[n], im[n]]),
    S21,
  );
}

const ANRITSU = table(
  `MS46322B\n!PARAMETER:,S11,S21\n${'!SETTING:,OFF,OFF\n'.repeat(12)}PNT,FREQ1.GHZ,LOGMAG1,PHASE1.DEG,FREQ2.GHZ,LOGMAG2,PHASE2.DEG`,
  'n 1 -14 n ghz db deg',
);

test.each([
  ["Anritsu's row of parameters", ANRITSU],
  [
    'a row of parameters with other traces in it',
    table('!PARAMETER:,S11,b1/a1,S21\nFREQ1.GHZ,SWR1,LOGMAG2,PHASE2.DEG,LOGMAG3,PHASE3.DEG', 'ghz 1 n n db deg'),
  ],
  [
    'FieldFox units for each trace',
    `! DATA Freq,S21,S21\n! FREQ UNIT Hz\n! DATA UNIT dB,Degrees\nBEGIN\n${rows('hz db deg')}END\n`,
  ],
  ['a line for each trace', table('# Trace 2: S21\n# Trace 1: S11\nf (Hz),re1,im1,re2,im2', 'hz n n re im')],
  ['a name above each column', table(',S11,S11,S21,S21\nf (Hz),dB,deg,dB,deg', 'hz n n db deg')],
  ['a name above each pair', table(',S21,,S11,\nf (Hz),real,imag,real,imag', 'hz re im n n')],
  [
    'two Anritsu traces',
    table('!PARAMETER:\tS21\tS21\nPNT\tFREQ1.GHZ\tLOGMAG1\tFREQ2.GHZ\tPHASE2.DEG', 'n ghz db ghz deg', '\t'),
  ],
  ['two R&S traces', table('freq[Hz];db:Trc1_S21;ang:Trc2_S21;db:Trc3_S11;', 'hz db deg n', ';')],
  ["LibreVNA's unwrapped phase", table('Frequency,S21_Magnitude (linear),S21_Unwrapped Phase,', 'hz size unwrapped')],
  [
    'a transmission loss among impedances',
    table('Frequency(Hz),Transmission Loss(dB),Phase(deg),Rs,|Z|,Theta', 'hz loss deg 50 50 1'),
  ],
  ['a negative loss', table('Frequency(Hz),Insertion Loss(dB),Phase(deg)', 'hz db deg')],
  ['a column for the parameter', `par,f (Hz),re,im\n${rows('S11 hz n n')}${rows('S21 hz re im')}`],
])('a table with %s gives S21', async (_, text) => {
  const sweeps = await read(text);
  expectS21(sweeps);
  expect([sweeps.selected, sweeps.positions]).toEqual(['S21', 1]);
});

test('a trace answers to the name in its header too, and the order in a sentence names none', async () => {
  expectS21(await read(ANRITSU, { parameter: '2' }));
  const text = table('We measured S21 after the match, S11\nf (Hz),re1,im1,re2,im2', 'hz n n re im');
  await expect(read(text)).rejects.toMatchObject({ key: 'sweeps.parameter' });
});

test.each([
  ['"# Trace 1"\nFrequency, Formatted Data, Formatted Data', 'hz db deg'],
  ['Frequency, Formatted Data, Formatted Data', 'hz re im'],
  ['idx,Frequency (Hz),Ch A,Ch B', 'n hz db deg'],
  ['Frequency (Hz),S21 (dB),Trace 2', 'hz db deg'],
  ['Formatted Data,Formatted Data,Frequency,Remarks', 'db deg hz ok'],
  ['Frequency (Hz),I,Q', 'hz re im'],
  ['PNT,FREQ1.GHZ,LOGMAG1,FREQ2.GHZ,PHASE2.DEG', 'n ghz db ghz deg'],
])('columns headed %j are paired, and the key that confirms it is named', async (header, keys) => {
  const sweeps = await read(table(header, keys));
  expectS21(sweeps);
  expect(sweeps.warnings[0]).toContain('"columns"');
});

test('halves of different parameters, or on different frequencies, are not paired', async () => {
  await expect(read(table('f (Hz),S21 (dB),S11 (deg)', 'hz db deg'))).rejects.toThrow('no phase');
  await expect(read(table('f (Hz),S21 (dB),SWR', 'hz db 2.5'))).rejects.toThrow('no phase');
  await expect(read(table('FREQ1.GHZ,LOGMAG1,FREQ2.GHZ,PHASE2.DEG', 'ghz db n deg'))).rejects.toThrow(
    'different frequencies',
  );
});

const fieldFox = (unit, key) =>
  `! DATA Freq,S21\n! FREQ UNIT Hz\n! DATA UNIT ${unit}\nBEGIN\n${rows(`hz ${key}`)}END\n`;
const ena = (key) => table('Frequency, Formatted Data, Formatted Data', `hz ${key} 0`);
const vector = (key) => row(...POINTS.map((point) => point[key]));

test.each([
  { 'p1_mag.csv': fieldFox('dB', 'db'), 'p1_phase.csv': fieldFox('Degrees', 'deg') },
  { 'desk_S21_LOG.csv': fieldFox('dB', 'db'), 'desk_S21_PHASE.csv': fieldFox('Degrees', 'deg') },
  { 'LOG_1.csv': ena('db'), 'PHS_1.csv': ena('deg') },
  { 'a_LogMag.csv': rows('hz db'), 'a_unwrapped_phase.csv': rows('hz deg') },
  { 'log_p1.csv': ena('db'), 'log_p1_phase.csv': ena('deg') },
  { 'p1.csv': ena('db'), 'p1 Phase.csv': ena('deg') },
  { 'realP1.txt': rows('hz re', ' '), 'imagP1.txt': rows('hz im', ' ') },
  { 'S21_dB.csv': rows('hz db'), 'S21_deg.csv': rows('hz deg') },
  { 'H_re.npy': npy(vector('re')), 'H_im.npy': npy(vector('im')) },
  {
    'p1_mag.mat': mat5({ freq: vector('hz'), y: vector('db') }),
    'p1_phase.mat': mat5({ freq: vector('hz'), y: vector('deg') }),
  },
])('either of two files gives the sweep (%#)', async (files) => {
  for (const [name, content] of Object.entries(files)) {
    const settings = name.endsWith('.npy') ? { frequencies: { start: 3e9, stop: POINTS[23].hz } } : {};
    expectS21(await read(content, settings, name, { ...files, 'p2_phase.csv': '', 'p11_mag.csv': '' }));
  }
});

test('so do two folders; columns name both files; and a fault in the other file is laid there', async () => {
  const folders = { '../mag': '', '../phase': '', '../mag/p1.csv': ena('db'), '../phase/p1.csv': ena('deg') };
  expectS21(await read(ena('db'), {}, 'p1.csv', folders));
  const columns = ['frequency (GHz)', 'loss (dB)', 'phase (deg)'];
  expectS21(await read(rows('ghz loss'), { columns }, 'a_mag.csv', { 'a_phase.csv': rows('ghz deg') }));
  const bad = { 'a_phase.csv': rows('hz deg').replace('3005000000', 'x') };
  await expect(read(rows('hz db'), {}, 'a_mag.csv', bad)).rejects.toThrow('in a_phase.csv: line 2');
  await expect(read(ena('db'))).rejects.toThrow('p1_mag.csv and p1_phase.csv');
});

test('matrices of magnitudes and of phases make one of sweeps', async () => {
  const matrix = (key) => ({ shape: [2, 24], re: [...vector('n').re.map((n) => -20 - n), ...vector(key).re] });
  const sweeps = await read(npz({ freq: vector('hz'), H_dB: matrix('db'), H_phase: matrix('deg') }), {}, 'a.npz');
  expectS21(sweeps, 1);
});

const OTHER = POINTS.map((point) => ({ ...point, re: point.n, im: 1 }));
const stacked = (first, second) => rows(`${first} hz re im`, ',', OTHER) + rows(`${second} hz re im`);

test.each([
  ['position', stacked('1', '2'), []],
  ['Point,rx_x,rx_y', stacked('n 0 0', 'n 0 0.5'), []],
  [
    'pos',
    stacked('a', 'b')
      .split(/(?<=\n)/)
      .map((_, n, all) => all[(n >> 1) + 24 * (n % 2)])
      .join(''),
    [],
  ],
  ['angle (deg)', stacked('0', '30'), [expect.stringContaining('"splitBy: [angle (deg)]"')]],
  ['Ort', stacked('door', 'window'), [expect.stringContaining('"splitBy: [Ort]"')]],
])('a table with the columns %s holds two positions', async (header, text, warnings) => {
  const sweeps = await read(`${header},frequency_hz,re,im\n${text}`);
  expect([sweeps.positions, sweeps.values(0).re[5], sweeps.warnings]).toEqual([2, 5, warnings]);
  expectS21(sweeps, 1);
});

test('a position that lacks a row is named, and splitBy keeps the rows together', async () => {
  const text = `position,frequency_hz,re,im\n${stacked('1', '2')}`;
  await expect(read(text.replace(/.*\n$/, ''))).rejects.toThrow(/position 2 .* 23 rows, against 24/);
  expect((await read(text, { splitBy: 'none' })).positions).toBe(1);
});

test.each([ANRITSU, `Point,Ort,frequency_hz,re,im\n${stacked('n 1', 'n 2')}`])(
  'no mutation crashes the reader (%#)',
  (text) => fuzz(text, async (bytes) => (await read(bytes)).values(0)),
);
