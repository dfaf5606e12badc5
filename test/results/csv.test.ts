import { expect, test } from 'vitest';
import { csvFiles, forSpreadsheet, toCsv } from '../../src/results/csv.js';

test('a table in ASCII is one file, without a byte-order mark', () => {
  const csv = toCsv(['transmitter', 'x'], [['tx1', 2]]);
  expect(forSpreadsheet(csv)).toBe('transmitter,x\ntx1,2\n');
  expect(csvFiles('a.csv', csv)).toEqual([['a.csv', 'transmitter,x\ntx1,2\n']]);
});

test.each(['año', 'an\u0303o', '教室', '📡'])(
  'a table with %s gets a copy with the mark, and keeps none itself',
  (name) => {
    const plain = Buffer.from(`transmitter\n${name}\n`);
    const files = csvFiles('a.csv', toCsv(['transmitter'], [[name]]));
    expect(files.map(([path, text]) => [path, Buffer.from(text)])).toEqual([
      ['a.csv', plain],
      ['spreadsheet/a.csv', Buffer.concat([Buffer.of(0xef, 0xbb, 0xbf), plain])],
    ]);
  },
);
