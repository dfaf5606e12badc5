import { describe, expect, test } from 'vitest';
import { listCampaign } from '../../../src/data/campaign/listing.js';
import { loadCampaign } from '../../../src/data/campaign/load.js';
import { pairByName, pairInOrder } from '../../../src/data/campaign/pairing.js';
import { scratch } from '../../support/scratch.js';

const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']));
const load = (yaml, files = {}) => loadCampaign(scratch({ 'campaign.yaml': yaml, ...files }));
const list = async (yaml, ...names) => listCampaign(await load(yaml, empty(...names)));
const layout = ({ listings }) =>
  listings.map(({ name, sweeps }) => `${name}: ${sweeps.map((each) => each.name).join(' ')}`);

describe('campaign.yaml as people type it', () => {
  const CLEAN =
    'sweeps:\n  files: "{transmitter}/é/{position}.s2p"\n  band: { start: 3.5 GHz, stop: 4 GHz }\nantennas:\n  receive: 2.1 dBi\n';
  test.each(
    Object.entries({
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'Latin-1': Buffer.from(CLEAN, 'latin1'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      tabs: CLEAN.replaceAll('  ', '\t'),
      'an unquoted pattern': CLEAN.replaceAll('"', ''),
      'curly quotes': CLEAN.replace('"', '“').replace('"', '”'),
      'decimal commas': CLEAN.replace('3.5', '3,5').replace('2.1', '2,1'),
      capitals: CLEAN.replace(/\w+:|GHz|dBi/g, (word) => word.toUpperCase()),
      'the fence of the page that it was copied from': ['```yaml', CLEAN, '```'].join('\n'),
      'an empty section': `${CLEAN}rays:\n`,
    }),
  )('reads the same with %s', async (_, text) => {
    expect((await load(text)).campaign.settings).toEqual({
      sweeps: { files: '{transmitter}/é/{position}.s2p', band: { start: 3.5e9, stop: 4e9 } },
      antennas: { receive: 2.1 },
    });
  });

  test.each([
    ['sweep:\n  files: a', /campaign.yaml:1:1: sweep is not a known key. Did you mean "sweeps"/],
    ['sweeps:\n  parameter: S21', /campaign.yaml:1:1: sweeps.files is missing/],
    ['sweeps:\n\tfiles: a\n  parameter: S21', /campaign.yaml:3:1: .*some with spaces/],
    ['sweeps:\n  files: a\n\tparameter: S21', /campaign.yaml:.*some with spaces/],
    ['sweeps: a.s2p', /campaign.yaml:1:9: sweeps must be "key: value" lines/],
    ['sweeps:\n  files: "{tx}/{position}.s2p"', /:2:10: sweeps.files: {tx} is not a placeholder/],
    [
      'sweeps:\n  files: a\n  frequencies: { start: 3, stop: 4 GHz }',
      /:3:25: sweeps.frequencies.start: "3" needs a unit/,
    ],
    [
      'sweeps:\n  files: a\nantennas:\n  receive: 2.1',
      /:4:12: antennas.receive: "2.1" needs a unit, such as "2.1 dBi"/,
    ],
    ['sweeps:\n  files: a\nantennas:\n  receive: horn.csv', /:4:12: antennas.receive: there is no file "horn.csv"/],
    ['', /names no data/],
  ])('refuses %j with the place and the cure', async (text, message) => {
    await expect(load(text)).rejects.toThrow(message);
  });
});

describe('finding files', () => {
  test('names sort naturally, in any letter case, and stray files are passed over', async () => {
    const files = [
      'm/tx10/p1.s2p',
      'm/tx2/p10.S2P',
      'm/tx2/p9.s2p',
      'm/tx2/._p9.s2p',
      'm/tx2/Thumbs.db',
      'm/notes.txt',
    ];
    expect(layout(await list('sweeps:\n  files: "M\\{transmitter}\\{position}.s2p"', ...files))).toEqual([
      'tx2: p9 p10',
      'tx10: p1',
    ]);
  });

  test('a placeholder that comes twice must match the same text', async () => {
    const listed = await list(
      'sweeps:\n  files: {transmitter}/{transmitter}_{position}.s2p',
      'a_1/a_1_x.s2p',
      'a_1/b_y.s2p',
    );
    expect(layout(listed)).toEqual(['a_1: x']);
  });

  test('without {transmitter} there is one, and neither antenna tables nor results count as sweeps', async () => {
    expect(
      layout(await list('sweeps:\n  files: *.csv\nantennas:\n  receive: Horn.csv', 'b (1).csv', 'a.csv', 'horn.csv')),
    ).toEqual(['tx1: a b (1)']);
    const beside = await list(
      'sweeps:\n  files: {transmitter}/*.csv',
      'tx1/a.csv',
      'out/model.csv',
      'out/.scatterflow/x',
    );
    expect(layout(beside)).toEqual(['tx1: a']);
  });

  test('a pattern that matches nothing says what it looked for and what it saw', async () => {
    await expect(list('sweeps:\n  files: m/{position}.s2p', 'm/p1.csv')).rejects.toThrow(
      /:2:10: sweeps.files: no file matches "m\/{position}.s2p" in .* Nothing in "m" fits "{position}.s2p"; it holds p1.csv/,
    );
  });

  test('one set of rays is never shared among several transmitters', async () => {
    const yaml = 'sweeps:\n  files: {transmitter}.mat\nrays:\n  files: {position}.txt';
    await expect(list(yaml, 'a.mat', 'b.mat', 'p1.txt')).rejects.toThrow(/rays.files has no {transmitter}/);
  });
});

describe('pairing sweeps with rays', () => {
  const files = (extension, ...names) => names.map((name) => ({ name, file: `${name}.${extension}`, at: 0, of: 1 }));
  const matrix = (file, of) => Array.from({ length: of }, (_, at) => ({ name: 'all', file, at, of }));
  const chosen = ({ partners }) => partners.map(({ rays }) => rays && (rays.of > 1 ? rays.at : rays.file));

  test('p7 goes with P07, and a name that is spelt alike comes first', () => {
    expect(chosen(pairByName(files('s2p', 'p7', 'p8', 'p9'), files('txt', 'P07', 'p08', 'p8'), '*'))).toEqual([
      'P07.txt',
      'p8.txt',
      undefined,
    ]);
  });

  test('two sweeps that claim one ray file both go without', () => {
    const { partners } = pairByName(files('s2p', 'p7', 'p07'), files('txt', 'p7'), '*');
    expect(partners.map(({ unpaired }) => unpaired)).toEqual(
      Array(2).fill(expect.stringMatching(/name the same position/)),
    );
  });

  test('the links of one file go with the sweeps in order, and by number where a sweep is missing', () => {
    expect(chosen(pairInOrder(files('s2p', 'a', 'b'), matrix('r.p2m', 2)))).toEqual([0, 1]);
    const gappy = pairInOrder(files('s2p', 'p1', 'p3'), matrix('r.p2m', 3));
    expect(chosen(gappy)).toEqual([0, 2]);
    expect(gappy.warnings[0]).toMatch(/paired by the numbers/);
    expect(chosen(pairInOrder(matrix('m.mat', 3), files('txt', 'p1', 'p3')))).toEqual(['p1.txt', undefined, 'p3.txt']);
  });

  test('a gap in the numbers of the links leaves that position without rays', () => {
    const links = matrix('r.csv', 3).map((slot) => ({ ...slot, link: ['1', '2', '4'][slot.at] }));
    expect(chosen(pairInOrder(files('s2p', 'p1', 'p2', 'p3', 'p4'), links))).toEqual([0, 1, undefined, 2]);
  });

  test('unequal counts that no numbers explain pair nothing', () => {
    expect(chosen(pairInOrder(files('s2p', 'a', 'b'), matrix('r.p2m', 3)))).toEqual([undefined, undefined]);
    expect(chosen(pairInOrder(matrix('m.mat', 2), matrix('r.p2m', 3)))).toEqual([undefined, undefined]);
  });
});
