import fc from 'fast-check';
import { copyFileSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sortNaturally } from '../../src/data/campaign/names.js';
import { cutIntoRuns, intoBatches } from '../../src/data/campaign/parts.js';
import { runCampaign } from '../../src/run/run.js';
import { smallCampaign } from '../support/campaign.js';
import { scatterflow } from '../support/cli.js';
import { scratch } from '../support/scratch.js';

const patiently = { timeout: 60_000 };
const textIn = ({ out }, file = 'results.json') => readFileSync(join(out, file), 'utf8');

/** 576 positions, which is more than twice the robust pipeline's sample. */
const wideCampaign = (grid = 24) => smallCampaign({ transmitters: 1, grid, points: 201, reflections: 2 });
const sweep = (campaign, p) => join(campaign, `measured/tx1/p${p}.s2p`);

test('a position added anywhere leaves most runs as they were, and no run is long', () => {
  const runsOf = (names) =>
    cutIntoRuns(names.map((name, index) => ({ index, name }))).map((run) => run.map(({ name }) => name));
  fc.assert(
    fc.property(fc.string(), fc.nat(2999), (prefix, added) => {
      const names = Array.from({ length: 3000 }, (_, n) => prefix + n);
      const [before, after] = [runsOf(names.toSpliced(added, 1)), runsOf(names)];
      expect(after.flat()).toEqual(names);
      expect(Math.max(...after.map(({ length }) => length))).toBeLessThanOrEqual(128);
      const known = new Set(before.map(String));
      expect(after.filter((run) => !known.has(String(run))).length).toBeLessThan(12);
    }),
    { numRuns: 30 },
  );
});

test('batches hold every part in order, and threads that take them in turn end within a part of each other', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 128 }), { maxLength: 200, size: 'max' });
  fc.assert(
    fc.property(sizes, fc.integer({ min: 1, max: 16 }), (lengths, threads) => {
      const parts = lengths.map((length, at) => ({ at, positions: { length } }));
      const batches = intoBatches(parts, threads);
      expect(batches.flat()).toEqual(parts);
      const loads = Array(threads).fill(0);
      for (const batch of batches) {
        const positions = batch.reduce((total, part) => total + part.positions.length, 0);
        expect(positions).toBeLessThanOrEqual(512);
        loads[loads.indexOf(Math.min(...loads))] += positions;
      }
      expect(Math.max(...loads) - Math.min(...loads)).toBeLessThanOrEqual(128);
    }),
  );
  expect(intoBatches(Array(80).fill({ positions: { length: 60 } }), 2).length).toBeLessThan(25);
});

test('threads that were started ahead do not hold up a run that never needs them', async () => {
  const [campaign, out] = [await smallCampaign(), scratch()];
  const run = (folder) => scatterflow(['run', folder, '--pipeline', 'classic', '--out', out, '--workers', '1']);
  expect(await run(join(campaign, 'nowhere'))).toMatchObject({ code: 2 });
  expect(await run(campaign)).toMatchObject({ code: 0 });
  expect(await run(campaign)).toMatchObject({ code: 0 });
  const { transmitters } = JSON.parse(textIn({ out }));
  expect(JSON.parse(textIn({ out }, 'run.json')).reused).toEqual(transmitters.map(({ name }) => name));
});

test.each(['classic', 'robust'])(
  'one transmitter is spread over threads, with the same %s results',
  async (pipeline) => {
    const campaign = await wideCampaign();
    writeFileSync(sweep(campaign, 400), '');
    copyFileSync(sweep(campaign, 101), sweep(campaign, 555));
    const runs = [];
    for (const workers of [0, 1, 3]) {
      const events = [];
      const outcome = await runCampaign(
        campaign,
        { pipeline, workers, out: scratch() },
        { isLive: true, observe: (event) => events.push(event) },
      );
      const { names } = events.find(({ type }) => type === 'positions');
      const seen = events.flatMap(({ position }) => position ?? []);
      expect(seen).toHaveLength(575);
      expect(seen.every(({ index, name }) => names[index] === name)).toBe(true);
      expect(events.filter(({ type }) => type === 'rejected').map(({ index }) => names[index])).toEqual(['p400']);
      expect(events.findLast(({ type }) => type === 'counts').steps.sweeps).toMatchObject({
        records: 575,
        rejected: 1,
      });
      expect(outcome.results.warnings.join()).toContain('p555 of p101');
      runs.push([textIn(outcome), textIn(outcome, 'positions.csv'), JSON.parse(textIn(outcome, 'run.json')).inputs]);
    }
    expect(Object.keys(runs[0][2]).length).toBeGreaterThanOrEqual(2 * 576);
    expect(runs).toEqual([runs[0], runs[0], runs[0]]);
    await expect(runCampaign(campaign, { pipeline, workers: 2, strict: true, out: scratch() })).rejects.toThrow(
      /p400.s2p.*\n.*--strict/,
    );
  },
);

test('a table of many positions gives what their single files give, and is refused among those', async () => {
  const campaign = await wideCampaign(10);
  const run = (workers) => runCampaign(campaign, { pipeline: 'classic', workers, out: scratch() });
  const singly = await run(0);
  const folder = join(campaign, 'measured/tx1');
  const files = sortNaturally(readdirSync(folder), String);
  const rows = files.flatMap((file, at) =>
    readFileSync(join(folder, file), 'utf8')
      .match(/^\d.*/gm)
      .map((line) => line.split(/\s+/))
      .map(([hz, , , re, im]) => `${at + 1},${hz},${re},${im}\n`),
  );
  const table = `position,frequency (Hz),S21 real,S21 imag\n${rows.join('')}`;
  writeFileSync(join(folder, files[4]), table);
  renameSync(join(folder, files[4]), join(folder, files[4].replace('s2p', 'csv')));
  const settings = readFileSync(join(campaign, 'campaign.yaml'), 'utf8');
  writeFileSync(join(campaign, 'campaign.yaml'), settings.replace('{position}.s2p', '{position}.*'));
  expect((await run(0)).results.rejected).toMatchObject([{ reason: expect.stringMatching(/^it holds 100 positions/) }]);

  writeFileSync(join(campaign, 'campaign.yaml'), settings.replace('{position}.s2p', '*.csv'));
  const losses = (outcome) =>
    textIn(outcome, 'positions.csv')
      .split('\n')
      .map((line) => line.split(',')[2]);
  for (const workers of [0, 2]) {
    const together = await run(workers);
    expect(losses(together)).toEqual(losses(singly));
    expect(together.results.model.betaPerNs).toBeCloseTo(singly.results.model.betaPerNs, 12);
  }
});

// It sees every position in order, and keeps each sweep to the end.
const HOARDER = `
const total = ({ re }) => re.reduce((a, b) => a + b);
export default {
  name: 'hoard', summary: 'x', inputs: { sweep: { type: 'sweep' } },
  reduce(_, { write }) {
    const kept = [];
    return {
      add: ({ sweep }, { index }) => kept.push({ index, sweep, then: total(sweep) }),
      finish: () => write('hoard.json', JSON.stringify(kept.map(({ index, sweep, then }, at) => index === at && total(sweep) === then))),
    };
  },
};`;

test("a user's stage sees a transmitter whole and may keep its records, and parts give what the whole gives", async () => {
  const campaign = await wideCampaign(13);
  const folder = scratch({
    'hoard.mjs': HOARDER,
    'p.yaml': 'extends: classic\nmodules: [hoard.mjs]\nstages:\n  hoard: { use: hoard, from: channel }',
  });
  const whole = await runCampaign(campaign, { pipeline: join(folder, 'p.yaml'), workers: 2, out: scratch() });
  expect(JSON.parse(textIn(whole, 'hoard.json'))).toEqual(Array(169).fill(true));
  const inParts = await runCampaign(campaign, { pipeline: 'classic', workers: 0, out: scratch() });
  const rounded = (outcome) =>
    JSON.stringify(outcome.results, (_, value) => (typeof value === 'number' ? value.toPrecision(9) : value));
  expect(rounded(inParts)).toBe(rounded(whole));
  expect(textIn(inParts, 'positions.csv')).toBe(textIn(whole, 'positions.csv'));
});

const SAMPLE_HOARDER = `
const kept = [];
export default {
  name: 'hoard-sample',
  summary: 'Keeps every sample, and says whether the earlier ones are still as it was given them.',
  inputs: { sample: { type: 'position-sample' } },
  async map({ sample: { sweeps, powers } }, _, { write, transmitter }) {
    const arrays = [...sweeps.flatMap(({ re, im }) => [re, im]), ...powers];
    kept.push({ arrays, text: arrays.join() });
    await write(transmitter.name + '.json', JSON.stringify(kept.map((each) => each.arrays.join() === each.text)));
  },
};`;

test("a user's stage may keep a transmitter's sample while the next ones are read", async () => {
  const campaign = await smallCampaign({ transmitters: 3, grid: 3, points: 201, reflections: 2 });
  const folder = scratch({
    'hoard.mjs': SAMPLE_HOARDER,
    'p.yaml': 'extends: robust\nmodules: [hoard.mjs]\nstages:\n  hoard: { use: hoard-sample, from: sample }',
  });
  const outcome = await runCampaign(campaign, { pipeline: join(folder, 'p.yaml'), workers: 0, out: scratch() });
  expect(JSON.parse(textIn(outcome, 'tx3.json'))).toEqual([true, true, true]);
});

test('watching reads again only the positions near a change, and shows what a plain run gives', async () => {
  const campaign = await wideCampaign();
  const held = join(scratch(), 'held');
  renameSync(sweep(campaign, 300), held);
  const until = new AbortController();
  onTestFinished(() => until.abort());
  let [latest, sweepsRead] = [];
  const observe = (event) => {
    if (event.type === 'analysis') latest = event.results;
    if (event.type === 'counts') sweepsRead = event.steps.sweeps.records;
  };
  const running = runCampaign(
    campaign,
    { out: scratch(), workers: 0 },
    { observe, isLive: true, watchUntil: until.signal },
  );
  const plain = async () => (await runCampaign(campaign, { out: scratch(), workers: 0 })).results;
  const shownAfter = async (change) => {
    latest = undefined;
    change();
    return vi.waitUntil(() => latest, patiently);
  };
  await vi.waitUntil(() => latest?.transmitters.at(0)?.positions === 575, patiently);

  expect(await shownAfter(() => renameSync(held, sweep(campaign, 300)))).toEqual(await plain());
  expect(sweepsRead).toBeLessThan(260);
  expect(await shownAfter(() => copyFileSync(sweep(campaign, 101), sweep(campaign, 500)))).toEqual(await plain());
  expect(sweepsRead).toBeLessThanOrEqual(128);
  expect(await shownAfter(() => rmSync(sweep(campaign, 200)))).toEqual(await plain());
  until.abort();
  expect((await running).results).toEqual(latest);
});
