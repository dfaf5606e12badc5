import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readLevelTable } from '../../src/data/level-table.js';
import { fuzz } from '../support/fuzz.js';
import { SAVINGS, textFile } from '../support/text-file.js';

const read = (content) => readLevelTable(textFile('levels.csv', content));
const SURVEY = 'transmitter,position,level (dBm)\n1,11,-61.5\n1,12,-70.25\n2,11,-48\n';

test('any survey, in any order of columns and with any separator, gives its levels', () => {
  const dialect = fc.constantFrom([',', '.'], [';', ','], ['\t', '.'], ['\t', ',']);
  const kind = fc.constantFrom(['RSSI [dBm]', 1, 0], ['Path loss (dB)', -1, 0], ['power_dBW', 1, -30]);
  const levels = fc.array(fc.integer({ min: -12000, max: -1 }), { minLength: 1, maxLength: 12 });
  const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  fc.assert(
    fc.property(dialect, kind, levels, order, ([separator, mark], [heading, sign, offset], hundredths, columns) => {
      const rows = hundredths.map((n, i) => [`ap${i % 2}`, `p${i}`, ((sign * n) / 100 + offset).toFixed(2)]);
      const text = [['transmitter', 'position', heading], ...rows]
        .map((cells) => columns.map((column) => cells[column].replace('.', mark)).join(separator))
        .join('\n');
      expect(read(text)).toMatchObject({
        isInDbm: sign > 0,
        levels: hundredths.map((n, i) => ({
          transmitter: `ap${i % 2}`,
          position: `p${i}`,
          db: expect.closeTo(n / 100),
        })),
      });
    }),
    { seed: 1, numRuns: 100 },
  );
});

test.for(Object.keys(SAVINGS))('a survey reads the same with %s', (saving) => {
  expect(read(SAVINGS[saving](SURVEY)).levels.map(({ db }) => db)).toEqual([-61.5, -70.25, -48]);
});

test('repeated readings are averaged in power, and rows without one are listed', () => {
  const { levels, unheard } = read('position,level (dBm)\na,-60\nb,\na,-70\nc,n/a\n');
  expect(levels).toEqual([{ position: 'a', db: expect.closeTo(-62.596, 3), line: 2 }]);
  expect(unheard).toEqual([3, 5]);
});

test.for([
  ['position,path loss (dB)\na,60\nb,-70\n', 3, /A path loss is positive/],
  ['position,level (dBm)\na,-999\n', 2, /leave the cell empty/],
  ['position,level (mW)\na,0.1\n', 1, /not in dBm/],
  ['position,rssi,level\na,-60,-61\n', 1, /Keep one of them/],
])('%j is refused with its line and the cure', ([text, line, message]) => {
  expect(() => read(text)).toThrow(new RegExp(`^line ${line}: .*${message.source}`));
});

test('no mutation crashes the reader', () => fuzz(SURVEY, read, 300));
