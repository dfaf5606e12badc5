import { expect, test } from 'vitest';
import { readLinkTable } from '../../src/data/link-table.js';
import { fuzz } from '../support/fuzz.js';
import { textFile } from '../support/text-file.js';

const TABLE = 'transmitter,sight,distance (cm),room\ntx1,LOS,250,lab\ntx2,NLOS,,hall\n';
const read = (text) => readLinkTable(textFile('links.csv', text));

test('a row gives the sight, the distance in metres and the groups', () => {
  expect(read(TABLE)).toEqual([
    { transmitter: 'tx1', line: 2, sight: 'los', distanceM: 2.5, groups: { room: 'lab' } },
    { transmitter: 'tx2', line: 3, sight: 'nlos', groups: { room: 'hall' } },
  ]);
});

test.each([
  ['LOS', 'yes', 'los'],
  ['NLOS', 'yes', 'nlos'],
  ['NLOS', '0', 'los'],
  ['sight', 'OLOS', 'nlos'],
])('under the heading %s, %s is %s', (heading, cell, sight) => {
  expect(read(`tx,${heading}\na,${cell}\n`)[0].sight).toBe(sight);
});

test.each(['Tx-Rx distance [m]', 'distance （m）', 'd_m'])('%s is the distance', (heading) => {
  expect(read(`tx,${heading}\na,2.5\n`)[0].distanceM).toBe(2.5);
});

test.each([
  ['tx,sight\na,maybe', /"maybe" is no line of sight/],
  ['tx,sight\na,LOS\na,NLOS', /on line 2 too/],
  ['tx,distance\na,-1', /is no distance/],
  ['tx,distance (furlong)\na,1', /no unit of length/],
])('%j is refused', (text, message) => expect(() => read(text)).toThrow(message));

test('it is read or refused, however it is damaged', () =>
  fuzz(TABLE, (bytes) =>
    expect(read(bytes).every(({ distanceM = 1 }) => distanceM > 0 && distanceM < Infinity)).toBe(true),
  ));
