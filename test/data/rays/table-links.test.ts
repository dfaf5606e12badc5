import { expect, test } from 'vitest';
import { namesOf, read } from './scene.js';

const LINKS = [
  [13.3, 24.7, 41.1, 55.2],
  [14.1, 22.9, 44.4],
  [15.2, 21.3, 39.7, 61.9],
];
const RAYS = LINKS.flatMap((delays, link) => delays.map((ns, path) => ({ link, path, ns, db: -54 - 6 * path })));
const SHUFFLED = RAYS.toSorted((a, b) => a.ns - b.ns);
const table = (header, cellsOf, rays = RAYS) =>
  `${header},delay (ns),power (dB),phase (deg)\n${rays.map((ray) => `${cellsOf(ray)},${ray.ns},${ray.db},40\n`).join('')}`;
const delaysOf = ({ links }) => links.map(({ delaysNs }) => [...delaysNs]);

test.each([
  'rx_idx',
  'RxID',
  'rxid',
  'Rx #',
  'UE',
  'user_id',
  'point',
  'snapshot',
  'Receiver Point (#)',
  'Simulation Run Number',
  'time_idx',
  'time (s)',
  'rx_ant',
])('a column %j numbers the links, wherever their rows stand', async (name) => {
  for (const rays of [RAYS, SHUFFLED]) {
    const file = await read(
      'a.csv',
      table(name, ({ link }) => (link + 1).toFixed(1), rays),
    );
    expect([delaysOf(file), namesOf(file), file.warnings]).toEqual([LINKS, ['1', '2', '3'], []]);
  }
});

const placeOf = ({ link }) => `${link >> 1}.5,${link % 2}.25,1.5`;

test.each([
  ['rx_x,rx_y,rx_z', placeOf, ['1', '2', '3']],
  ['rx x (m),rx y (m),rx z (m),ue', (ray) => `${placeOf(ray)},${ray.link + 7}`, ['7', '8', '9']],
  ['tx_id,rx_id', ({ link }) => `${link >> 1},${link % 2}`, ['tx0-rx0', 'tx0-rx1', 'tx1-rx0']],
  ['snapshot,rx', ({ link }) => `${link >> 1},${link % 2}`, ['rx0-step0', 'rx1-step0', 'rx0-step1']],
  [
    'rx,path_id,bounces,Distance (m),room',
    ({ link, path }) => `${link},${path},${path >> 1},${link},hall`,
    ['0', '1', '2'],
  ],
])('the columns %s name the links', async (header, cellsOf, names) => {
  const file = await read('a.csv', table(header, cellsOf));
  expect([delaysOf(file), namesOf(file), file.warnings]).toEqual([LINKS, names, []]);
});

test.each([
  ['Messort', ({ link }) => 'ABC'[link], '"splitBy: [Messort]"'],
  ['x,y,z', placeOf, '"splitBy: [x, y]"'],
])('the unknown columns %s split rows whose delays start over, and that is said', async (header, cellsOf, key) => {
  const file = await read('a.csv', table(header, cellsOf));
  expect([delaysOf(file), file.warnings]).toEqual([LINKS, [expect.stringContaining(key)]]);
});

test('a column that forms groups but settles nothing is named, with the key that settles it either way', async () => {
  const text = table('Messort', ({ link }) => link, SHUFFLED);
  expect((await read('a.csv', text)).warnings).toEqual([
    expect.stringMatching(/"Messort".*"splitBy: \[Messort\]".*"splitBy: none"/),
  ]);
  const [split, whole] = [
    await read('a.csv', text, { splitBy: ['messort'] }),
    await read('a.csv', text, { splitBy: 'none' }),
  ];
  expect([delaysOf(split), split.warnings, whole.links.length, whole.warnings]).toEqual([LINKS, [], 1, []]);
  await expect(read('a.csv', text, { splitBy: 'Mesort' })).rejects.toMatchObject({ key: 'rays.splitBy' });
});

test('a property of the paths is named only if the delays start over with it', async () => {
  const { links, warnings } = await read(
    'a.csv',
    table('Rotation angle (deg)', ({ link }) => 30 * link),
  );
  expect([links.length, warnings]).toEqual([1, [expect.stringContaining('"splitBy: [Rotation angle (deg)]"')]]);
  expect(
    (
      await read(
        'a.csv',
        table('bounces', ({ ns }) => Math.floor(ns / 20), SHUFFLED),
      )
    ).warnings,
  ).toEqual([]);
});

test.each(['walls_crossed', 'num_edges', 'Number of hits'])(
  '%s counts something on each path, and is passed over',
  async (name) => {
    expect(
      (
        await read(
          'a.csv',
          table(name, ({ path }) => path % 2, SHUFFLED),
        )
      ).warnings,
    ).toEqual([]);
  },
);

test('groups are noticed in a long table, and a path number that starts over is too', async () => {
  const rays = Array.from({ length: 6000 }, (_, n) => ({
    link: Math.floor(n / 3000),
    path: n % 3000,
    ns: 10 + (n % 3000) / 8,
    db: -60,
  }));
  expect(
    (
      await read(
        'a.csv',
        table('Ort', ({ link }) => link, rays),
      )
    ).links,
  ).toHaveLength(2);
  for (const some of [RAYS, rays]) {
    expect(
      (
        await read(
          'a.csv',
          table('ray #', ({ path }) => path, some),
        )
      ).warnings,
    ).toEqual([expect.stringContaining('starts over')]);
  }
});

test.each(['NaN,NaN,NaN', ',,', '0,0,0', '-1,0,0', '-1,-1,-1', '0,-Inf,0', '-1,-999,0'])(
  'a row of %s is padding',
  async (padding) => {
    const text = `rx,delay (s),power,phase (deg)\n1,${padding}\n1,1e-8,-60,0\n2,${padding}\n3,2e-8,-40,0\n3,${padding}\n`;
    const { links } = await read('a.csv', text);
    expect(links.map(({ delaysNs, re }) => [...delaysNs, ...re])).toEqual([
      [10, expect.closeTo(1e-3, 12)],
      [],
      [20, expect.closeTo(1e-2, 12)],
    ]);
    await expect(read('a.csv', `rx,delay (s),re,im\n1,${padding}\n2,0,0,0\n`)).rejects.toThrow('no paths');
  },
);

test("all of comm.Ray's properties give its rays, and their carrier", async () => {
  const header =
    'PathSpecification,LineOfSight,Frequency,PathLossSource,PathLoss,PhaseShift,PropagationDelay,PropagationDistance,AngleOfArrival_1,NumInteractions';
  const rows = [0, 1, 1, 2].map(
    (order, n) => `Locations,${+!order},2.4e9,Custom,60,${Math.PI / 2},${n + 1}e-8,${3 * n + 3},10,${order}\n`,
  );
  const { links, carrierHz, warnings } = await read('a.csv', `${header}\n${rows.join('')}`, { phase: 'negated' });
  expect([delaysOf({ links }), carrierHz, warnings]).toEqual([[[10, 20, 30, 40]], 2.4e9, []]);
  expect(links[0].im[3]).toBeCloseTo(-1e-3, 12);
});

test("NYUSIM's distance is no delay, its runs are links, and its phases lack the carrier term", async () => {
  const header =
    'Simulation Run Number\tT-R Separation Distance (m)\tTime Delay (ns)\tReceived Power (dBm)\tPhase (rad)\tAzimuth AoD (degree)\tPath Loss (dB)\tRMS Delay Spread (ns)\t';
  const rows = RAYS.map(({ link, ns, db }) => `\n   ${link + 1}.0\t  4.0\t ${ns}\t ${db + 30}\t 0.0\t 10\t 1\t 5.0`);
  const file = await read('a.txt', header + rows.join(''), { transmitPower: 30 });
  expect([delaysOf(file), file.warnings]).toEqual([LINKS, [expect.stringContaining('random draws')]]);
  expect(file.links[0].re[0]).toBeCloseTo(10 ** (-54 / 20), 12);
  const { links } = await read('a.txt', header + rows.join(''), { transmitPower: 30, carrier: 3.51e9 });
  expect(links[0].im[0]).toBeCloseTo(-(10 ** (-54 / 20)) * Math.sin(2 * Math.PI * 3.51 * RAYS[0].ns), 12);
});

test.each([
  ['a.csv', 'delay (s),re,im\n13.3,1e-3,0\n', /line 2: .*delay of 13.3 s/],
  ['a.csv', 'delay (ns),gain (dB),phase (deg)\n13.3,120,0\n', /line 2: .*gain of 120 dB/],
  ['a.p2m', '1\n1 1\n1 10 80 -53.9794\n', /line 3: .*delay of 80 s/],
  ['a.doa.t001_01.r002.p2m', '1\n1 1\n1 10 0 -53.9794\n', /angles of arrival, not delays/],
  ['a.dod.t001_01.r002.p2m', '1\n1 1\n1 10 80 -53.9794\n', /angles of departure, not delays/],
  ['a.json', '{"Delay":[[13.3]],"Gain":[[-60]],"Phase":[[0]]}', /delay of 13.3 s/],
  ['a.str', 'POWER 0 dBm\nFREQUENCY 2000\nPOINT 0 0 0\nPATH 20 300 1 0\n', /line 4: .*gain of 157 dB/],
])('values that no channel has are refused in %s (%#)', async (name, text, cause) => {
  await expect(read(name, text)).rejects.toThrow(cause);
});

test("WinProp's ERP is 2.15 dB below the same transmitter's EIRP", async () => {
  const gainWith = async (power) =>
    (
      await read('a.str', `POWER ${power}\nFREQUENCY 2000\nPOINT 0 0 0\nPATH 20 100 1 0\n`, { phase: 'with-carrier' })
    ).links.map(({ re, im }) => Math.hypot(re[0], im[0]))[0];
  expect((await gainWith('27.85 dBm ERP')) / (await gainWith('30 dBm EIRP'))).toBeCloseTo(1, 12);
  expect(await gainWith('30 dBm OutputPower')).toBe(await gainWith('30 dBm EIRP'));
});

test.each([
  [[0, 0, 0, 5.4, 0.2], 'switchDiffuseComponent\t1', [/every specular phase in the file is 0/, /diffuse rays/]],
  [[0, 0, 0, 5.4, 0.2], undefined, [/every specular phase in the file is 0/, /diffuse rays/]],
  [[0, 3.14159, 6.28319, 5.4, 0.2], undefined, [/diffuse rays/]],
  [[1, 2, 3, 5.4, 0.2], 'enablePhaseOutput\t1\nswitchDiffuseComponent\t1', [/diffuse rays/]],
])('NIST Q-D phases of %j with the settings %j are warned of', async (phases, settings, warnings) => {
  const json = JSON.stringify({
    Delay: [phases.map((_, n) => 1.1e-8 * (n + 1))],
    Gain: [phases.map(() => -110)],
    Phase: [phases],
  });
  const file = await read('qdOutput.json', json, { carrier: 60e9 }, settings ? { 'paraCfgCurrent.txt': settings } : {});
  expect(file.warnings).toEqual(warnings.map((warning) => expect.stringMatching(warning)));
});
