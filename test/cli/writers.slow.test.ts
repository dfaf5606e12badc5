// Every command that writes, on disks that fail, hold files open or ignore case. They run in this process.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { compare } from '../../src/cli/compare.js';
import { figures } from '../../src/cli/figures.js';
import { init } from '../../src/cli/init.js';
import { simulate } from '../../src/cli/simulate.js';
import { Files } from '../../src/data/campaign/files.js';
import { listCampaign } from '../../src/data/campaign/listing.js';
import { loadCampaign } from '../../src/data/campaign/load.js';
import { Transmitter } from '../../src/data/campaign/transmitter.js';
import { DATA_ELEMENT } from '../../src/present/report/page.js';
import { readProfiles } from '../../src/results/stored/read-profiles.js';
import { readStored } from '../../src/results/stored/read-results.js';
import { runCampaign } from '../../src/run/run.js';
import { smallCampaign } from '../support/campaign.js';
import { CLI, readJson } from '../support/cli.js';
import { contentsOf, withCaseIgnored, withFileHeld } from '../support/faulty-disk.js';
import { expectOldOrNew } from '../support/old-or-new.js';
import { scratch, writeFiles } from '../support/scratch.js';

const TINY = { transmitters: 1, grid: 1, points: 201, reflections: 1, wallErrorMm: 0, seed: 1, paceMs: 0 };
const run = (campaign, out, options = {}) =>
  runCampaign(campaign, { out, workers: 0, pipeline: 'classic', ...options });
const trace = (campaign, out, options = {}) => run(campaign, out, { pipeline: 'trace', ...options });

function untimed(text, path) {
  if (path === 'run.json') return JSON.stringify({ ...JSON.parse(text), startedAt: 0, timings: 0, reused: 0 });
  if (path !== 'report.html') return text;
  return atob(text.split(DATA_ELEMENT[0])[1].split('<')[0]).replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/, '');
}

function plan(transmitters, positions, name = 'plan') {
  const table = (subject, names, y) =>
    `${subject},x,y,z\n${names.map((each, i) => `${each},${1 + i / 2},${y},1\n`).join('')}`;
  const folder = scratch({
    [`${name}/campaign.yaml`]:
      'room: { file: room.yaml, carrier: 3 GHz, reflections: 1 }\ntransmitters: { file: t.csv }\npositions: { file: p.csv }\n',
    [`${name}/room.yaml`]:
      'materials: { brick: { itu: brick, thickness: 0.2 } }\nwalls: [{ from: [0, 0], to: [9, 0], z: [0, 3], material: brick }]\n',
    [`${name}/t.csv`]: table('transmitter', transmitters, 1),
    [`${name}/p.csv`]: table('position', positions, 4),
  });
  return join(folder, name);
}

const [one, two] = [scratch(), scratch()];
let campaign;
beforeAll(async () => {
  for (const stream of ['log', 'error']) vi.spyOn(console, stream).mockImplementation(() => undefined);
  campaign = await smallCampaign(TINY);
  await run(campaign, one);
  await run(await smallCampaign({ ...TINY, transmitters: 2, seed: 2 }), two);
});
afterAll(() => vi.restoreAllMocks());

async function filled(write) {
  const folder = scratch();
  await write(folder);
  return folder;
}

const WRITERS = {
  run: () => [two, (out) => run(campaign, out), untimed],
  async trace() {
    const later = plan(['a', 'c'], ['p'], 'later');
    return [await filled((out) => trace(plan(['a', 'b'], ['q', 'p']), out)), (out) => trace(later, out), untimed];
  },
  compare: async () => [await filled((out) => compare([two, one], { out })), (out) => compare([one, two], { out })],
  async figures() {
    const [before, after] = await Promise.all(
      ['a', 'b'].map((name) => filled((out) => trace(plan([name], ['p']), out))),
    );
    return [
      await filled((out) => figures(before, { out, format: 'svg' })),
      (out) => figures(after, { out, format: 'svg' }),
    ];
  },
  simulate: () => [scratch(), (out) => simulate(out, TINY)],
};

describe.each(Object.keys(WRITERS))('%s leaves the old results or the new', (command) => {
  // Held files go the same way as failed operations, once the tries are used up.
  const faults = command === 'trace' ? ['a failed operation', 'a killed process'] : ['a failed operation'];
  test.each(faults)('after %s', async (fault) => {
    const { operations, failures } = await expectOldOrNew(fault, ...(await WRITERS[command]()));
    expect(operations).toBeGreaterThan(20);
    expect(failures).toBeGreaterThan(operations / 2);
  });
});

test('a paced simulation that fails takes its files away again', async () => {
  const paced = (out) => simulate(out, { ...TINY, paceMs: 1 });
  expect((await expectOldOrNew('a failed operation', scratch(), paced)).failures).toBeGreaterThan(20);
});

test('init writes its whole file or none', async () => {
  const sweeps = scratch({ 'p1.s2p': readFileSync(join(campaign, 'measured/tx1/p01.s2p')) });
  expect((await expectOldOrNew('a failed operation', sweeps, init)).failures).toBeGreaterThan(2);
});

test('a run that was really killed among its files is undone by the next command that reads them', async () => {
  const out = await filled((folder) => cpSync(two, folder, { recursive: true }));
  const killer = `import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';
    const { renameSync } = fs;
    fs.renameSync = (from, to) => to === ${JSON.stringify(join(out, 'report.html'))} ? process.kill(process.pid, 'SIGKILL') : renameSync(from, to);
    syncBuiltinESMExports();`;
  const preload = ['--import', `data:text/javascript,${encodeURIComponent(killer)}`];
  const { signal } = spawnSync(process.execPath, [
    ...preload,
    CLI,
    'run',
    campaign,
    '--out',
    out,
    '--pipeline',
    'classic',
  ]);
  expect([signal, ...['model.json', 'results.json'].map((file) => existsSync(join(out, file)))]).toEqual([
    'SIGKILL',
    true,
    false,
  ]);
  await figures(out, { out: scratch(), format: 'svg' });
  expect(contentsOf(out)).toEqual(contentsOf(two));
});

test('a trace that a held file stopped goes on from its finished transmitters, unless it is to be fresh', async () => {
  const out = await filled((folder) => trace(plan(['old'], ['p']), folder));
  const later = plan(['a', 'b'], ['p']);
  const fail = (options) =>
    expect(withFileHeld(join(out, 'rays.yaml'), () => trace(later, out, options))).rejects.toThrow(
      'rays.yaml: it is in use',
    );
  await fail();
  await fail();
  expect((await trace(later, out)).reused).toEqual(['a', 'b']);
  expect(Object.keys(contentsOf(out))).toEqual(['a/p.csv', 'b/p.csv', 'rays.yaml', 'report.html', 'run.json']);
  writeFiles(out, { '.scatterflow/staged/a/p.csv': 'of a killed run' });
  expect((await trace(later, out, { fresh: true })).reused).toEqual([]);
  expect(readdirSync(join(out, '.scatterflow'))).toEqual(['checkpoints']);
});

test('names that Windows forbids, or that differ only in case, each get a file, which reads back under its name', async () => {
  const transmitters = ['report.html', 'aux', 'Tx', 'TX', 'salón'.normalize('NFD')];
  const positions = ['CON', 'end.', 'p', 'P'];
  const folder = plan(transmitters, positions);
  await withCaseIgnored(folder, () => trace(folder, join(folder, 'rays')));
  const files = Object.keys(contentsOf(join(folder, 'rays'))).filter((file) => file.includes('/'));
  expect(files).toHaveLength(20);
  expect(files).toEqual(
    expect.arrayContaining(['Tx/p.csv', 'salón/p.csv', expect.stringMatching(/^aux_-\w{8}\/CON_-\w{8}\.csv$/)]),
  );

  const yaml =
    "rays: { files: 'rays/{transmitter}/{position}.csv', carrier: 3 GHz }\ntransmitters: { file: t.csv }\npositions: { file: p.csv }\n";
  writeFiles(folder, { 'back.yaml': yaml });
  const loaded = await loadCampaign(join(folder, 'back.yaml'));
  for (const listing of listCampaign(loaded).listings) {
    const transmitter = new Transmitter(loaded.campaign.settings, listing, new Files(folder));
    const [from, places] = [await transmitter.place(), await transmitter.places()];
    for (const [i, { rays }] of (await transmitter.positions()).entries()) {
      const { links } = await transmitter.raysIn(rays.file);
      expect(Math.min(...links[0].delaysNs) * 0.299792458).toBeCloseTo(Math.hypot(places[i][0] - from[0], 3), 5);
    }
  }
});

test('the profiles of a transmitter called aux are read under either name', async () => {
  const [named, out] = [await smallCampaign(TINY), scratch()];
  for (const kind of ['measured', 'traced']) renameSync(join(named, kind, 'tx1'), join(named, kind, 'aux'));
  await run(named, out);
  expect(readJson(out, 'run.json').outputs).toContain('profiles/aux_.csv');
  const today = readProfiles(readStored(out));
  renameSync(join(out, 'profiles/aux_.csv'), join(out, 'profiles/aux.csv'));
  expect([today[0].binNs, readProfiles(readStored(out))]).toEqual([expect.closeTo(1, 1), today]);
});

test('where the disk ignores case, no spelling of --out reaches an input', async () => {
  const root = scratch();
  cpSync(campaign, join(root, 'lab'), { recursive: true });
  const yaml = readFileSync(join(campaign, 'campaign.yaml'), 'utf8').replaceAll(
    'antenna.csv',
    '../gains/Transmitters.csv',
  );
  writeFiles(root, {
    'lab/campaign.yaml': yaml,
    'gains/Transmitters.csv': readFileSync(join(campaign, 'antenna.csv')),
  });
  const before = contentsOf(root);
  for (const [out, refusal] of [
    ['LAB', "holds the campaign's own files"],
    ['Lab/MEASURED', "holds the campaign's own files"],
    ['GAINS', 'would overwrite its own input'],
  ])
    await expect(withCaseIgnored(root, () => run(join(root, 'lab'), join(root, out)))).rejects.toThrow(refusal);
  expect(contentsOf(root)).toEqual(before);
});
