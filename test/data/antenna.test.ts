import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAntennaTable } from '../../src/data/antenna.js';
import { fuzz } from '../support/fuzz.js';
import { SAVINGS, textFile } from '../support/text-file.js';

const CLEAN = 'frequency (GHz),gain (dBi)\n3,1.5\n3.5,-0.25\n4,2\n';
const GAINS = {
  frequenciesHz: Float64Array.of(3e9, 3.5e9, 4e9),
  gainsDbi: Float64Array.of(1.5, -0.25, 2),
  warnings: [],
};
const read = (content) => readAntennaTable(textFile('antenna.csv', content));

test.each(
  Object.entries({
    ...SAVINGS,
    'semicolons and decimal commas': (text) => text.replaceAll(',', ';').replaceAll('.', ','),
    'a title': (text) => `Horn 2, calibrated 2024\n${text}`,
    'a repeated row': (text) => `${text}3,1.5\n`,
    'other columns': () => 'S11 (dB)\tRealized Gain (dB)\tFreq (MHz)\n-9\t1.5\t3000\n-9\t-0.25\t3500\n-9\t2\t4000\n',
    'thousands separators': () =>
      'Frecuencia [Hz];Ganancia [dBi]\n3.000.000.000;1,5\n3.500.000.000;-0,25\n4.000.000.000;2\n',
  }),
)('a table with %s reads as the clean one', (_, save) => {
  expect(read(save(CLEAN))).toEqual(GAINS);
});

test('rows in any order come back sorted', () => {
  const row = fc.tuple(fc.integer({ min: 1, max: 1e5 }), fc.integer({ min: -30, max: 30 }));
  fc.assert(
    fc.property(fc.uniqueArray(row, { minLength: 1, selector: ([mhz]) => mhz }), (rows) => {
      const { frequenciesHz, gainsDbi } = read(`MHz,dBi\n${rows.join('\n')}`);
      expect(Array.from(gainsDbi, (gain, n) => [frequenciesHz[n] / 1e6, gain])).toEqual(
        rows.toSorted(([a], [b]) => a - b),
      );
    }),
  );
});

test('gains over a dipole and linear gains become dBi', () => {
  expect(read('f (GHz),gain (dBd)\n3,1\n').gainsDbi[0]).toBeCloseTo(3.15, 12);
  expect(read('f (GHz),gain (linear)\n3,100\n').gainsDbi[0]).toBeCloseTo(20, 12);
});

test.each([
  ['PeakRealizedGain []', 20],
  ["GainTotal [] - Phi='0deg' Theta='0deg'", 20],
  ['PEAKREALIZEDGAIN []', 20],
  ['mag(Gain)', 20],
  ['dB(PeakRealizedGain) []', 100],
])("HFSS's 100 under %j is %d dBi", (name, gainDbi) => {
  expect(read(`"Freq [GHz]","${name}"\n3,100\n`)).toMatchObject({ gainsDbi: Float64Array.of(gainDbi), warnings: [] });
});

test('without a header, hertz and dBi are taken, and that is said', () => {
  const warnings = [expect.stringMatching(/read as Hz/), expect.stringMatching(/read as dBi/)];
  expect(read('3e9 1.5\n3.5e9 -0.25\n4e9 2\n')).toEqual({ ...GAINS, warnings });
});

test.each([
  ['no frequency unit', CLEAN.replace(' (GHz)', ''), /line 1: .*"frequency \(GHz\)"/],
  ['two gains at a frequency', `${CLEAN}3,9\n`, /line 5: 3 GHz has a second, different gain/],
  ['swapped columns', 'frequency (MHz),gain (dBi)\n2,3000\n', /line 2: 3000 cannot be an antenna's gain/],
  ['an antenna factor', 'frequency (MHz),AF (dB/m)\n3000,30\n', /needs a header|has a unit/],
  ['a return loss', 'frequency (MHz),S11 (dB)\n3000,-12\n', /needs a header/],
  ['the levels of a spectrum', '3e9,-70.5\n3.1e9,-20\n3.2e9,-82.9\n', /-83 to -20 dB .* no antenna gain/],
  ["a spectrum analyser's settings", 'Trace A\nRBW,10 kHz\nf (GHz),level (dB)\n3,-10\n4,-12\n', /no antenna gain/],
  ['a pattern', 'theta (deg),gain (dBi)\n0,3\n10,2\n', /needs a header/],
  ['an ambiguous number', 'f (MHz);gain (dBi)\n3.000;0,7\n', /line 2: "3.000" is ambiguous/],
])('a table with %s is refused', (_, text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('no mutation crashes the reader', async () => {
  await fuzz(CLEAN, read);
});
