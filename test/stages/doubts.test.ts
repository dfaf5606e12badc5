import { expect, test } from 'vitest';
import { seededRandom } from '../../src/dsp/random.js';
import { sumRays } from '../../src/dsp/ray-sum.js';
import { runCampaign } from '../../src/run/run.js';
import { scratch, writeFiles } from '../support/scratch.js';

const TONES = { startHz: 3e9, stepHz: 1.25e6, count: 801 };
const POSITIONS = [0, 1, 2, 3, 4];
const YAML =
  'rays: { files: "{transmitter}/{position}.txt", carrier: 3.5 GHz }\nsweeps:\n  files: "{transmitter}/{position}.s2p"\n';

/** Paths [delay, re, im]: the direct one at 15 ns, 24 echoes, and a diffuse field that decays in 50 ns. */
function channel(position, profile = (x) => Math.exp(-x / 50)) {
  const random = seededRandom('doubts', position);
  const path = (delay, power) => [
    delay,
    Math.sqrt(power / 2) * random.normal(),
    Math.sqrt(power / 2) * random.normal(),
  ];
  const echoes = Array.from({ length: 24 }, (_, n) => path(20 + 2.3 * n, 3e-8));
  const diffuse = Array.from({ length: 1400 }, (_, n) => path(15 + n / 2, 5e-9 * profile(n / 2)));
  return { rays: [[15, 1.5e-3, 0], ...echoes], diffuse };
}

/** One transmitter's files. `tone` changes the rows [Hz, re, im] of a sweep, and `traced` its rays. */
function filesOf(
  name,
  { tone = (row) => row, traced = (rays) => rays, delayNs = () => 0, source = (p) => p, profile } = {},
) {
  const files = POSITIONS.flatMap((p) => {
    const { rays, diffuse } = channel(source(p), profile);
    const paths = [...rays, ...diffuse].map(([delay, re, im]) => [delay + delayNs(p), re, im]);
    const [delaysNs, re, im] = [0, 1, 2].map((column) => Float64Array.from(paths, (path) => path[column]));
    const sweep = sumRays({ delaysNs, re, im, carrierHz: 3.5e9 }, TONES);
    const rows = Array.from(sweep.re, (real, k) => tone([3e9 + k * TONES.stepHz, real, sweep.im[k]], k));
    const touchstone = rows.map(([hz, a, b]) => `${hz} ${`${a} ${b} `.repeat(4)}\n`).join('');
    return [
      [`${name}/p${p}.s2p`, `# Hz S RI R 50\n${touchstone}`],
      [`${name}/p${p}.txt`, `delay (ns),re,im\n${traced(rays, p).join('\n')}\n`],
    ];
  });
  return Object.fromEntries(files);
}

async function run(files, { pipeline = 'classic', keys = '' } = {}) {
  const folder = scratch();
  writeFiles(folder, { ...files, 'campaign.yaml': YAML + keys });
  return (await runCampaign(folder, { pipeline, out: scratch(), workers: 0 })).results;
}

const conjugated = { tone: ([hz, re, im]) => [hz, re, -im] };
const eachRay = (change) => ({ traced: (rays) => rays.map(change) });

test('a sound campaign raises no doubt', async () => {
  const { warnings, transmitters } = await run(filesOf('tx'));
  expect(warnings).toEqual([]);
  expect(transmitters[0].diffuse.reverberationNs / 50).toBeCloseTo(1, 1);
});

test.each([
  ['a conjugated sweep', conjugated, /time runs backwards.*conjugate: true/],
  ['a copied sweep', { source: (p) => Math.min(p, 3) }, /exact copies: p4 of p3\./],
  ['a cable changed for one position', { delayNs: (p) => (p === 2 ? 40 : 0) }, /p2 starts at least (3[6-9]|40) ns/],
  ['an uncalibrated cable', { delayNs: () => 100 }, /measured at 114\.9 ns but traced at 15\.0 ns/],
  ['a negative delay', { delayNs: () => -40 }, /strongest path lies at the end of the delay range/],
  ['magnitudes without phases', { tone: ([hz, re, im]) => [hz, Math.hypot(re, im), 0] }, /phase hardly moves/],
  ['an interferer', { tone: (row, k) => (k === 200 ? [row[0], 0.05, 0] : row) }, /spike at 3\.25 GHz/],
  ['a band switch', { tone: ([hz, re, im], k) => (k > 320 ? [hz, -re, -im] : [hz, re, im]) }, /jump near 3\.4 GHz/],
  ['a sweep stopped early', { tone: (row, k) => (k > 700 ? [row[0], 0, 0] : row) }, /2 % of the tones are zero/],
  ['megahertz headed as hertz', { tone: ([hz, re, im]) => [hz / 1e6, re, im] }, /ends at 4 kHz, which is no radio/],
  ['decibels headed as parts', { tone: ([hz, re, im]) => [hz, -60 + re, 1e4 * im] }, /more power is received/],
  ['seconds headed as ns', eachRay(([ns, re, im]) => [ns / 1e9, re, im]), /every ray arrives within 1 ns/],
  ['picoseconds headed as ns', eachRay(([ns, re, im]) => [ns * 1e3, re, im]), /first ray arrives after the 800 ns/],
  ['normalised delays', eachRay(([ns, re, im]) => [ns - 15, re, im]), /first ray has a delay of 0/],
  ['a loss headed as a gain', eachRay(([ns]) => [ns, 1e3, 0]), /rays carry more power than was sent/],
  ['powers headed as magnitudes', eachRay(([ns, re, im]) => [ns, re * re + im * im, 0]), /level by over 30 dB/],
  ['a ray table cut at a row', { traced: (rays, p) => rays.slice(0, p === 1 ? 4 : 99) }, /usual 25: p1 \(4\)/],
])('%s is named in one warning', async (_, fault, cause) => {
  const { warnings } = await run(filesOf('tx', fault));
  expect(warnings.filter((warning) => cause.test(warning))).toHaveLength(1);
});

test('"conjugate: true" gives a conjugated campaign the results of the sound one', async () => {
  const cured = await run(filesOf('tx', conjugated), { keys: '  conjugate: true\n' });
  expect(cured.transmitters).toEqual((await run(filesOf('tx'))).transmitters);
  expect(cured.warnings).toEqual([]);
});

test('a cable, however long, is not taken for a conjugated sweep or a shift between positions', async () => {
  const files = [400, 780, -15].map((ns) => filesOf(`tx${ns}`, { delayNs: () => ns }));
  const { warnings } = await run(Object.assign({}, ...files));
  expect(warnings.filter((warning) => /backwards|starts at least/.test(warning))).toEqual([]);
});

test('a reflection that is asked for by name, and a band too narrow for classic, are warned of', async () => {
  const { warnings } = await run(filesOf('tx'), {
    keys: '  parameter: S11\n  band: { start: 3475 MHz, stop: 3524 MHz }\n',
  });
  expect(warnings.join('\n')).toMatch(/S11 is a reflection/);
  expect(warnings.join('\n')).toMatch(/a delay bin is 20 ns wide/);
});

test.each(['classic', 'robust'])('%s warns of transmitters on different bands of one width', async (pipeline) => {
  const shifted = filesOf('b', { tone: ([hz, re, im]) => [hz + 2e9, re, im] });
  const { warnings } = await run({ ...filesOf('a'), ...shifted }, { pipeline });
  expect(warnings.join('\n')).toMatch(/different bands, centred from 3\.5 GHz to 5\.5 GHz/);
});

test("an analyser's mark for an overload rejects the sweep, and says where", async () => {
  const overloaded = filesOf('tx', { tone: (row, k) => (k === 8 ? [row[0], 9.91e37, 0] : row) });
  const { rejected } = await run({ ...filesOf('tx'), 'tx/p1.s2p': overloaded['tx/p1.s2p'] });
  expect(rejected).toMatchObject([{ file: 'tx/p1.s2p', reason: expect.stringContaining('too large at 3.01 GHz') }]);
});

test('links whose numbers have a gap go by them, and another order is warned of, until "links" gives the order', async () => {
  const warningsWith = async (order, keys = '') => {
    const rows = order.flatMap((p) => channel(p).rays.map((ray) => `${p},${ray}\n`));
    const folder = scratch();
    writeFiles(folder, {
      ...filesOf('tx'),
      'rays.csv': `rx,delay (ns),re,im\n${rows.join('')}`,
      'campaign.yaml': YAML.replace('"{transmitter}/{position}.txt"', `rays.csv${keys}`).replace('{transmitter}', 'tx'),
    });
    return (await runCampaign(folder, { pipeline: 'classic', out: scratch(), workers: 0 })).results.warnings;
  };
  expect((await warningsWith([0, 1, 3, 4])).join()).toMatch(/paired by the numbers/);
  expect((await warningsWith([0, 2, 1, 3, 4])).join()).toMatch(/but p1 took link 2/);
  expect(await warningsWith([0, 2, 1, 3, 4], ', links: [0, 1, 2, 3, 4]')).toEqual([]);
});

test('a position that holds only noise is not taken for a shift in delay', async () => {
  const random = seededRandom('noise', 1);
  const noise = filesOf('tx', { tone: ([hz]) => [hz, 1e-3 * random.normal(), 1e-3 * random.normal()] });
  const { warnings } = await run({ ...filesOf('tx'), 'tx/p1.s2p': noise['tx/p1.s2p'] });
  expect(warnings.join()).not.toMatch(/starts at least/);
});

const leak = (hz) => [Math.cos(2 * Math.PI * hz * 2e-9), -Math.sin(2 * Math.PI * hz * 2e-9)].map((part) => 3e-4 * part);

test.each([
  ['nothing', {}, /^$/],
  [
    'leakage at 2 ns',
    { tone: ([hz, re, im]) => [hz, re + leak(hz)[0], im + leak(hz)[1]] },
    /left out as crosstalk, so the first arrival is at 15/,
  ],
  [
    'a second, faster decay',
    { profile: (x) => Math.exp(-x / 20) + 0.03 * Math.exp(-x / 100) },
    /fits poorly|tail curves/,
  ],
  [
    'rays that it moves unchecked',
    { delayNs: () => 30, traced: (rays) => rays.slice(0, 1) },
    /moved by (29\.9|30\.\d) ns/,
  ],
])('robust warns of %s', async (_, fault, cause) => {
  const { warnings } = await run(filesOf('tx', fault), { pipeline: 'robust' });
  expect(warnings.join()).toMatch(cause);
});

test('classic warns of a second, slower slope within its window', async () => {
  const profile = (x) => Math.exp(-x / 20) + 0.01 * Math.exp(-x / 200);
  const { warnings } = await run(filesOf('tx', { profile }), { pipeline: 'classic' });
  expect(warnings.join()).toMatch(/flattens within the window/);
});

test('classic says that it ignores the delays that campaign.yaml gives', async () => {
  const { findings } = await run(filesOf('tx'), { keys: '  cableDelay: 3 ns\n' });
  expect(findings).toMatchObject([{ code: 'delays-ignored', message: expect.stringContaining('sweeps.cableDelay') }]);
});

test.each(['classic', 'robust'])(
  '%s gives one cause for a conjugated sweep, and one for rays in seconds',
  async (pipeline) => {
    const causes = async (fault) =>
      (await run(filesOf('tx', fault), { pipeline })).findings
        .filter(({ severity }) => severity !== 'note')
        .map(({ code }) => code);
    expect(await causes(conjugated)).toEqual(['time-reversed']);
    expect(await causes(eachRay(([ns, re, im]) => [ns / 1e9, re, im]))).toEqual(['rays-too-early']);
  },
);
