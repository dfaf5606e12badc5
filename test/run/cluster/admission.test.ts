import { Queue } from 'bullmq';
import { existsSync, mkdirSync, realpathSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { admit } from '../../../src/run/cluster/admission.js';
import { Mounts } from '../../../src/run/cluster/mounts.js';
import { QUEUE, seal } from '../../../src/run/cluster/protocol.js';
import { codeDigest } from '../../../src/run/code-digest.js';
import { fenceAround, fenced } from '../../../src/run/fence.js';
import { scratch } from '../../support/scratch.js';
import { eventually, openLab } from './lab.js';

const OUTSIDE = /outside the folders that it may use. Start the workers with --allow/;

function storage() {
  const top = realpathSync(scratch({ 'in/deep/a.mjs': '', 'in-law/b.mjs': '', 'out/b.mjs': '', 'out/deep/c': '' }));
  symlinkSync('../out', join(top, 'in/folder'));
  symlinkSync('../out/b.mjs', join(top, 'in/file.mjs'));
  symlinkSync('../out/deep', join(top, 'in/hop'));
  symlinkSync('hop/../b.mjs', join(top, 'in/by-hop.mjs'));
  symlinkSync('deep/a.mjs', join(top, 'in/within.mjs'));
  return { top, inside: join(top, 'in'), mounts: new Mounts({ allow: [join(top, 'in')] }) };
}

function envelope(root, modules = [], changes = {}) {
  const job = {
    key: 'k',
    campaign: { name: 'c', root, settings: {} },
    plan: { name: 'p', modules, steps: [] },
    listing: { name: 'tx1', sweeps: [], rays: [] },
    pass: { number: 1, steps: [], inputs: {} },
    stagingFolder: root,
    isStrict: false,
    isLive: false,
  };
  return seal({ session: 's', code: codeDigest(modules), job: { ...job, ...changes } });
}

test.each(['out/b.mjs', 'in/../out/b.mjs', 'in-law/b.mjs', 'in/folder/b.mjs', 'in/file.mjs', 'in/by-hop.mjs'])(
  'a worker that may use in/ neither reads nor loads %s',
  async (path) => {
    const { top, inside, mounts } = storage();
    await expect(fenceAround([inside])(`${top}/${path}`)).rejects.toThrow(OUTSIDE);
    await expect(admit('id', envelope(inside, [`${top}/${path}`]), mounts)).rejects.toThrow(OUTSIDE);
  },
);

test('links that stay inside are followed, and a file yet to be written is judged by its folder', async () => {
  const { inside, mounts } = storage();
  const { job } = await admit('id', envelope(inside, [join(inside, 'within.mjs')]), mounts);
  expect(job.stagingFolder).toBe(join(inside, '.queue/id'));
  await fenceAround([inside])(join(inside, 'new/file'));
  await expect(fenceAround([inside])(join(inside, 'folder/new/file'))).rejects.toThrow(OUTSIDE);
});

test('a refusal stands even if a reader catches it', async () => {
  const { top, inside } = storage();
  await expect(fenced([inside], (fence) => fence(top).catch(() => 'no side file'))).rejects.toThrow(OUTSIDE);
});

test('data of the wrong shape is refused', async () => {
  const { inside, mounts } = storage();
  const good = envelope(inside);
  const misshapen = [{ listing: { name: 'tx1', sweeps: [7], rays: [] } }, { stagingFolder: null }, { plan: {} }];
  const all = [null, 'x', {}, { ...good, order: 7 }, { ...good, order: good.order.slice(0, 40) }];
  for (const data of [...all, ...misshapen.map((changes) => envelope(inside, [], changes))]) {
    await expect(admit('id', data, mounts)).rejects.toThrow('not one that scatterflow run makes');
  }
  await expect(admit('../id', good, mounts)).rejects.toThrow('not one that scatterflow run makes');
});

test('another build of the same version is refused, and so is a campaign that is not mounted', async () => {
  const { inside, mounts } = storage();
  await expect(admit('id', { ...envelope(inside), build: 'abcdef0123' }, mounts)).rejects.toThrow('(build abcdef01)');
  await expect(admit('id', envelope(join(inside, 'gone')), mounts)).rejects.toThrow(/there is no .*gone.*--map/);
});

test('--map replaces the longest whole folder that fits, also of a Windows path, and --allow narrows it', () => {
  const { top, inside } = storage();
  const map = [`/mnt=${top}`, `/mnt/lab/=${inside}`, `Z:\\lab=${inside}`];
  const mounts = new Mounts({ map });
  expect(
    ['/mnt/lab', '/mnt/lab/a', '/mnt/lab2/a', '/mnt2', 'Z:\\lab\\a\\b'].map((path) => mounts.localPath(path)),
  ).toEqual([inside, join(inside, 'a'), join(top, 'lab2/a'), '/mnt2', join(inside, 'a/b')]);
  expect(mounts.allowed).toEqual([realpathSync('.'), inside, top]);
  expect(new Mounts({ map, allow: [inside] }).allowed).toEqual([inside]);
  expect(() => new Mounts({ map: [inside] })).toThrow('such as /mnt/lab=/net/lab');
  expect(() => new Mounts({ allow: [join(top, 'gone')] })).toThrow('no such file or folder');
});

test('a worker of another version refuses the job, and the run says so', async (context) => {
  const lab = await openLab(context);
  const run = lab.run();
  const queue = new Queue(QUEUE.name, {
    prefix: QUEUE.prefix,
    connection: { host: '127.0.0.1', port: lab.redis.port },
  });
  onTestFinished(() => queue.close());
  await eventually(async () => expect(await queue.getWaitingCount()).toBe(3));
  for (const job of await queue.getWaiting()) await job.updateData({ version: '99.0.0', build: 'new', shape: 'new' });
  await lab.worker();
  const { code, stderr } = await run.exited;
  expect(stderr).toMatch(/refused the job: it has scatterflow \d.*the run has 99.0.0.*Install the same version/);
  expect(code).toBe(1);
  expect(await lab.redis.jobKeys()).toEqual([]);
});

test('a run whose stage, data or outputs lie outside the folders of its worker ends with what to pass', async (context) => {
  const lab = await openLab(context);
  const refusal = async (...args) => {
    const { code, stderr } = await lab.run(...args).exited;
    expect([code, stderr]).toEqual([1, expect.stringMatching(OUTSIDE)]);
    return stderr;
  };
  const narrow = await lab.worker(['--allow', 'data']);
  expect(await refusal()).toMatch('gate.mjs is outside');
  narrow.child.kill('SIGINT');
  await narrow.exited;

  await lab.worker();
  const elsewhere = scratch();
  lab.ask('write-tx1');
  expect(await refusal('--out', elsewhere)).toMatch('marks/tx1.txt is outside');
  expect(existsSync(join(elsewhere, '.scatterflow/staged'))).toBe(false);

  mkdirSync(join(elsewhere, 'sweeps'));
  renameSync(lab.path('data/measured/tx2/p01.s2p'), join(elsewhere, 'sweeps/p01.s2p'));
  symlinkSync(join(elsewhere, 'sweeps/p01.s2p'), lab.path('data/measured/tx2/p01.s2p'));
  expect(await refusal()).toMatch('tx2/p01.s2p leads to');

  writeFileSync(lab.path('data/campaign.yaml'), `sweeps: { files: "${elsewhere}/sweeps/*.s2p" }`);
  expect(await refusal()).toMatch(`${elsewhere}/sweeps/p01.s2p is outside`);
});
