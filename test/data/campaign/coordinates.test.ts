import { describe, expect, it } from 'vitest';
import { coordinatesOf } from '../../../src/data/campaign/coordinates.js';
import { guessCampaign } from '../../../src/data/campaign/guess.js';
import { listCampaign } from '../../../src/data/campaign/listing.js';
import { loadCampaign } from '../../../src/data/campaign/load.js';
import { readCoordinateTable } from '../../../src/data/coordinate-table.js';
import { gridLayout } from '../../../src/present/report/grid-layout.js';
import { fuzz } from '../../support/fuzz.js';
import { scratch } from '../../support/scratch.js';
import { SAVINGS, textFile } from '../../support/text-file.js';

const TABLE = 'position,x (m),y (m),z (m)\np1,1.5,-2,0.25\np2,1.5,-1.75,0.25\n';
const PLACES = [
  [1.5, -2, 0.25],
  [1.5, -1.75, 0.25],
];
const read = (text, subject = 'position') => readCoordinateTable(textFile('positions.csv', text), subject);
const rounded = (places) => places.map((at) => at.map((part) => Number(part.toFixed(9)) + 0));
const placesIn = (text) => rounded(read(text).map(({ at }) => at));

async function coordinatesFor(positions, files = {}) {
  const folder = scratch({ 'campaign.yaml': `sweeps:\n  files: '*.s2p'\npositions:\n  ${positions}\n`, ...files });
  return coordinatesOf((await loadCampaign(folder)).campaign);
}

describe('a table of coordinates', () => {
  it.each(Object.entries(SAVINGS))('reads the same with %s', (_, save) =>
    expect(placesIn(save(TABLE))).toEqual(PLACES),
  );

  it.each([
    ['semicolons and decimal commas', 'Position;X [mm];Y [mm];Z [mm]\np1;1500,0;-2000;250\np2;1500;-1750,0;250'],
    ['tabs, and the axes in another order', 'z_cm\tname\ty_cm\tx_cm\n25\tp1\t-200\t150\n25\tp2\t-175\t150'],
    [
      'blanks, under a title',
      'Scan of the x and y axes\n# position x (m) y (m) z (m)\np1 1.5 -2 .25\n# turned\np2 1.5 -1.75 .25',
    ],
    ['a total under it', `${TABLE}\nTotal,3,-3.75,0.5\n`],
    ['statistics under it', `${TABLE}Mean:,1.5,-1.875,0.25\nMin,1.5,-2,0.25\nMax,1.5,-1.75,0.25\nStd. dev.,0,0.2,0\n`],
    ['subtotals', 'tx,position,x,y,z\na,p1,1.5,-2,0.25\na Total,,1.5,-2,0.25\nb,p1,1.5,-1.75,0.25\nb,Summe,1,1,1\n'],
    ['places whose names only look like those', 'name,x,y,z,note\nTotalisator,1.5,-2,0.25,mean\nMax,1.5,-1.75,0.25'],
    ['a row of units', 'point,x,y,z\n,mm,mm,m\np1,1500,-2000,0.25\np2,1500,-1750,0.25'],
    ['no names, and bare metres', 'x,y,z\n1.5,-2,0.25\n1.5,-1.75,0.25'],
    [
      'other columns, quotes and empty rows',
      '"id","time","x/m","y/m","z/m",\n"a, b",10:01,1.5,-2,0.25,\n,,,,\nc,10:02,1.5,-1.75,0.25,',
    ],
  ])('reads %s', (_, text) => expect(placesIn(text)).toEqual(PLACES));

  it('takes a missing axis for zero, and keeps names and lines', () => {
    expect(read('transmitter,y (in)\n\ntx1,10', 'transmitter')).toEqual([{ name: 'tx1', at: [0, 0.254, 0], line: 3 }]);
  });

  it.each([
    ['p1,1,2,3\n', /line 1: no line names the columns/],
    ['position,x,y\n', /line 1: no rows follow/],
    ['position,x (deg),y (m)\np1,1,2', /"deg" is no unit of length/],
    ['position,x (mm),y\np1,1,2', /y states no unit/],
    ['position,x,x (m)\np1,1,2', /two columns are named x/],
    ['position,x,y\np1,1,2\np2,1', /line 3: a value is missing/],
    ['position,x,y\np1,1,5,2,5', /line 2: the row has 5 cells/],
    ['position,x,y\np1,1,NaN', /line 2: "NaN" is not a finite number/],
    ['position,x,y\np1,1,2\np1,1,3', /line 3: "p1" is on line 2 too/],
    ['position,x,y\n,1,2', /line 2: a name is missing/],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));

  it('is read or refused, however it is damaged', () =>
    fuzz(TABLE, (bytes) =>
      expect(
        read(bytes)
          .flatMap(({ at }) => at)
          .every(Number.isFinite),
      ).toBe(true),
    ));
});

describe('positions', () => {
  it('are found in a table by name, or else by number', async () => {
    const coordinates = await coordinatesFor('file: at.csv', { 'at.csv': TABLE });
    expect(coordinates.locate('tx1', ['P02', 'p1'])).toEqual(PLACES.toReversed());
    expect(coordinates.locate('tx1', ['1', '2'])).toEqual(PLACES);
    expect(() => coordinates.locate('tx1', ['p1', 'p3'])).toThrow(
      'at.csv: tx1 has no coordinates for p3; the table lists p1, p2.',
    );
  });

  it('may differ between transmitters', async () => {
    const coordinates = await coordinatesFor('file: at.csv', {
      'at.csv': 'transmitter,position,x\ntx1,p1,1\ntx2,p1,2\n',
    });
    expect(coordinates.locate('TX2', ['p1'])).toEqual([[2, 0, 0]]);
    expect(coordinates.whyUnplaced('tx3', ['p1'])).toContain('lists the transmitters tx1, tx2');
  });

  it('follow a grid in rows, in a snake and in layers', async () => {
    const placesOf = async (keys) =>
      rounded((await coordinatesFor(`grid: { ${keys} }`)).sitesOf('tx1').map(({ at }) => at));
    expect(await placesOf('columns: 2, rows: 2, step: 20 mm, plane: yz, centre: [2, 3, 1]')).toEqual([
      [2, 2.99, 0.99],
      [2, 3.01, 0.99],
      [2, 2.99, 1.01],
      [2, 3.01, 1.01],
    ]);
    expect(await placesOf('columns: 2, rows: 2, step: [2 m, -4 m], plane: zx, order: snake')).toEqual([
      [2, 0, -1],
      [2, 0, 1],
      [-2, 0, 1],
      [-2, 0, -1],
    ]);
    expect(await placesOf('columns: 1, layers: 2, step: 2 m, plane: xz')).toEqual([
      [0, -1, 0],
      [0, 1, 0],
    ]);
  });

  it('keep their places in a grid when one is missing, or are refused', async () => {
    const coordinates = await coordinatesFor('grid: { columns: 3, step: 1 m, plane: xy }');
    expect(coordinates.locate('tx1', ['p1', 'p3']).map(([x]) => x)).toEqual([-1, 1]);
    expect(coordinates.locate('tx1', ['a', 'b', 'c']).map(([x]) => x)).toEqual([-1, 0, 1]);
    expect(coordinates.whyUnplaced('tx1', ['a', 'c'])).toContain('it has 2 positions, and the grid 3');
    expect(coordinates.whyUnplaced('tx1', ['p1', 'p2', 'p3', 'p4'])).toContain('no coordinates for p4');
  });

  it.each([
    ['{}', /campaign.yaml:4:3: positions takes either .* neither/],
    ['file: none.csv', /there is no file "none.csv" in .*\. Give its path/],
    ['grid: { columns: 3, step: 21.4, plane: xy }', /needs a unit/],
    ['grid: { columns: 1000, rows: 1000, step: 1 mm, plane: xy }', /has 1,000,000 positions, over the limit/],
    ['grid: { columns: 3, step: 0 mm, plane: xy }', /step is zero/],
    ['grid: { columns: 3, rows: 2, step: [1 m], plane: xy }', /step lists 1 lengths/],
  ])('are refused as "%s"', (positions, message) => expect(coordinatesFor(positions)).rejects.toThrow(message));

  it('are offered by init, and their table is no sweep', async () => {
    const sweep = 'frequency (Hz),re,im\n1e9,1,0\n2e9,0,1\n3e9,1,1\n';
    const files = { 'p1.csv': sweep, 'p2.csv': sweep };
    expect((await guessCampaign(scratch(files))).yaml).toMatch(/^# positions:\n.*\n# {3}grid: \{ columns/m);
    expect((await guessCampaign(scratch({ ...files, 'scan.csv': TABLE.replace('p2', 'p9') }))).yaml).toContain(
      '# positions:',
    );
    const loaded = await loadCampaign(scratch({ ...files, 'scan.csv': TABLE }));
    expect(loaded.campaign.settings.positions).toEqual({ file: 'scan.csv' });
    expect(listCampaign(loaded).listings[0].sweeps).toHaveLength(2);
  });
});

describe('the layout of a grid', () => {
  const sitesAt = (places) => places.map((at) => ({ at }));

  it('has z up, and room for the positions to come', () => {
    const sites = sitesAt([0, 1].flatMap((z) => [0, 1, 2].map((y) => [5, y + 0.01 * z, z - 0.02 * y])));
    expect(gridLayout(sites, [sites[0], sites[4]])).toEqual({
      columns: 3,
      rows: 2,
      cells: [3, 1],
      toCome: [4, 5, 0, 2],
    });
  });

  it('sets the layers of a volume side by side, and follows a turned grid', () => {
    const cube = sitesAt([0, 1, 2, 3, 4, 5, 6, 7].map((i) => [i >> 2, i & 1, (i >> 1) & 1]));
    expect(gridLayout(cube, cube)).toMatchObject({ columns: 5, rows: 2, cells: [5, 6, 0, 1, 8, 9, 3, 4] });
    const turned = sitesAt([0, 1].flatMap((z) => [0, 1, 2, 3, 4].map((along) => [0.6 * along, 0.8 * along, z])));
    expect(gridLayout(turned, turned)).toMatchObject({ columns: 5, rows: 2 });
  });

  it('is left to the names where a position has no place', () => {
    const sites = sitesAt(PLACES);
    expect(gridLayout(sites, [sites[0], undefined])).toBeUndefined();
  });
});
