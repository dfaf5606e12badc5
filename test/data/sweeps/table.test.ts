import { expect, test } from 'vitest';
import { evenSweeps } from '../../../src/data/sweeps/even.js';
import { fuzz } from '../../support/fuzz.js';
import { expectRows, readSweep, SAVINGS } from '../../support/text-file.js';

const POINTS = Array.from({ length: 12 }, (_, n) => {
  const [hz, db, deg] = [3e9 + n * 5e7, -40 - n, ((n * 77) % 360) - 179];
  const [size, rad] = [10 ** (db / 20), (deg * Math.PI) / 180];
  return { hz, ghz: hz / 1e9, db, deg, rad, size, re: size * Math.cos(rad), im: size * Math.sin(rad), other: n };
});
const S21 = POINTS.map(({ hz, re, im }) => [hz, re, im]);
const table = (header, keys, separator = ',') =>
  `${header}\n${POINTS.map(
    (point) =>
      `${keys
        .split(' ')
        .map((key) => point[key])
        .join(separator)}\n`,
  ).join('')}`;
const block = (name, ...rest) => `BEGIN${name}\n${table(...rest)}END\n\n`;
const pna = (...blocks) => `!CSV A.01.01\n!Maker,Model,1,A.01\n\n${blocks.join('')}`;
const PNA = pna(block(' CH1_DATA', 'Freq(Hz),"b2,1"(DB),"b2,1"(DEG),S21(DB),S21(DEG)', 'hz other other db deg'));

test.each([
  ['frequency_hz,re,im', 'hz re im'],
  ['Frequency (GHz),Magnitude (dB),Phase (°)', 'ghz db deg'],
  ['Frecuencia [GHz];Módulo;Fase [rad]', 'ghz size rad', ';'],
  ['# f/GHz  Re(S21)  Im(S21)', 'ghz re im', ' '],
  ['freq GHz S21 dB S21 deg', 'ghz db deg', ' '],
  ['freqHz\treS11\timS11\treS21\timS21', 'hz other other re im', '\t'],
  ['Freq (Hz),|S21| (dB),phase (deg)', 'hz db deg'],
  ['"Freq [GHz]","dB(S(2,1)) []","ang_deg(S(2,1)) [deg]"', 'ghz db deg'],
  ['Frequency(Hz),S21 Log Mag(dB),S21 Phase(°)', 'hz db deg'],
  [',imag,real,frequency (Hz)', 'other im re hz'],
  ['frequency,level,phase\nGHz,dB,deg', 'ghz db deg'],
  ['# Version 1.00\n#\nfreq[Hz];db:Trc1_S11;ang:Trc1_S11;db:Trc2_S21;ang:Trc2_S21;', 'hz other other db deg', ';'],
  ['% ZVA\n%freq[Hz],re:Trc1_S21,im:Trc1_S21', 'hz re im'],
])('a table headed %j gives S21', async (...written) => {
  expectRows((await readSweep('a.csv', table(...written))).rows, S21);
});

test.each(['hz re im', 'hz db deg', 'hz size rad'])(
  'columns of %s need no header, and the guess is said',
  async (keys) => {
    const { rows, warnings } = await readSweep('a.txt', table('', keys, ' '));
    expectRows(rows, S21);
    expect(warnings[0]).toMatch(/Going by their values/);
  },
);

test('columns and frequencyUnit say what the file does not', async () => {
  const columns = ['-', 'frequency (GHz)', 'phase (deg)', 'magnitude (dB)'];
  expectRows((await readSweep('a.csv', table('a,b,c,d', 'other ghz deg db'), { columns })).rows, S21);
  expectRows((await readSweep('a.csv', table('freq,re,im', 'ghz re im'), { frequencyUnit: 'GHz' })).rows, S21);
});

test.each(Object.entries(SAVINGS))('a Keysight file with %s reads as the clean one', async (_, save) => {
  const { rows, warnings, format } = await readSweep('a.csv', save(PNA));
  expectRows(rows, S21);
  expect({ format, warnings }).toEqual({ format: 'Keysight CSV', warnings: [] });
});

test('a Keysight trace is picked by its name, in whichever block', async () => {
  const first = block(' CH1_DATA', 'Freq(Hz),S21(REAL),S21(IMAG)', 'hz other other');
  const second = (name) => block(' CH2_DATA', `Freq(GHz),${name}(REAL),${name}(IMAG)`, 'ghz re im');
  expectRows((await readSweep('a.csv', pna(first, second('"A,1"')), { parameter: 'a,1' })).rows, S21);
  const twice = pna(first, second('S21'));
  await expect(readSweep('a.csv', twice)).rejects.toThrow(/more than once. It holds "CH1_DATA S21", "CH2_DATA S21"/);
  expectRows((await readSweep('a.csv', twice, { parameter: 'CH2_DATA S21' })).rows, S21);
});

test("a FieldFox file's blocks of magnitude and phase make one sweep", async () => {
  const part = (unit, key) => `! DATA Freq,S21\n! FREQ UNIT Hz\n! DATA UNIT ${unit}\n${block('', '', `hz ${key}`)}`;
  expectRows((await readSweep('a.csv', part('dB', 'db') + part('Degrees', 'deg'))).rows, S21);
  await expect(readSweep('a.csv', part('dB', 'db'))).rejects.toThrow(/no phase/);
});

test('a Keysight file without its END is read with a warning', async () => {
  expect((await readSweep('a.csv', PNA.replace('END', ''))).warnings).toEqual([expect.stringMatching(/no END/)]);
});

test.each([
  ['no phase', table('Freq(Hz),S21(DB)', 'hz db'), /"S21" has a magnitude but no phase/],
  ['a time sweep', pna(block(' CH1_DATA', 'Time(s),S21(DB),S21(DEG)', 'other db deg')), /time sweep/],
  ['no data', pna('BEGIN CH1_DATA\nFreq(Hz),S21(DB),S21(DEG)\nEND\n'), /line 5: the file holds no data/],
  ['no frequency unit', table('freq,re,im', 'ghz re im'), /line 1: .*"freq" states no unit.*frequencyUnit/],
  ['no header', table('', 'hz re im re im'), /no header.*columns: \[/],
  ['two transmissions', table('f(Hz),reS34,imS34,reS43,imS43', 'hz re im re im'), /no "S21".*parameter: "S43"/],
  ['a spreadsheet', 'PK\x03\x04\x14\0\0\0', /Save the sheet as CSV/, 'a.xlsx'],
])('a table with %s is refused for that', async (_, text, message, name = 'a.csv') => {
  await expect(readSweep(name, text)).rejects.toThrow(message);
});

test.each([
  ['Keysight file', PNA],
  ['table', table('freq[Hz];re:Trc1_S21;im:Trc1_S21;', 'hz re im', ';').replaceAll('.', ',')],
  ['table without a header', table('', 'hz db deg', ' ')],
])('no mutation of a %s crashes the reader', async (_, text) => {
  await fuzz(text, async (bytes) => evenSweeps(await readSweep('a.csv', bytes), {}).sweep(0));
});
