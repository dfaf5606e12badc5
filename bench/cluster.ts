// What the queue adds to each job: npx tsx bench/cluster.ts, after npm run build, with redis-server on the path.
import { Redis } from 'ioredis';
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { connectCluster } from '../src/run/cluster/connect.js';
import { median } from '../src/dsp/statistics.js';
import { packageFile } from '../src/input/package.js';
import { textTable } from '../src/present/text-table.js';
import type { Observer } from '../src/run/events.js';
import { runCampaign } from '../src/run/run.js';
import { writeSyntheticCampaign } from '../src/data/simulate/campaign.js';

interface Figure {
  name: string;
  value: number;
  unit: string;
  note?: string;
}

const ROUNDS = 3;
const folder = mkdtempSync(join(tmpdir(), 'scatterflow-bench-'));
const children: ChildProcess[] = [];

/** Starts a program, and waits for it to print that it is ready. */
function start(program: string, args: string[], ready: RegExp): Promise<void> {
  const child = spawn(program, args, { cwd: folder });
  children.push(child);
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => ready.test(`${text}`) && resolve());
    child.on('error', reject).on('exit', () => reject(new Error(`${program} stopped.`)));
  });
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** One synthetic transmitter, many times over. */
async function campaignOf(transmitters: number, grid: number): Promise<string> {
  const path = join(folder, `grid-${grid}`);
  const scene = { points: 801, reflections: 13, wallErrorMm: 0, seed: 1, paceMs: 0 };
  await writeSyntheticCampaign(path, { ...scene, transmitters: 1, grid });
  for (let n = 2; n <= transmitters; n++) {
    for (const kind of ['measured', 'traced']) {
      cpSync(join(path, kind, 'tx1'), join(path, kind, `tx${n}`), { recursive: true });
    }
  }
  return path;
}

/** Milliseconds for each transmitter: between one result and the next, of this process's CPU, and in the merge. */
async function timeRun(campaign: string, url?: string): Promise<{ jobMs: number; cpuMs: number; mergeMs: number }> {
  const cluster = url ? await connectCluster(url, { isFresh: true, say: console.error }) : undefined;
  const doneAt: number[] = [];
  const cpuBefore = process.cpuUsage();
  let cpu = cpuBefore;
  const observe: Observer = ({ type }) => {
    if (type !== 'unit-done') return;
    doneAt.push(performance.now());
    cpu = process.cpuUsage(cpuBefore);
  };
  const options = { pipeline: 'classic', out: `${campaign}-out`, fresh: true, workers: 1 };
  await runCampaign(campaign, options, { observe, startExecutor: cluster?.startExecutor }).finally(cluster?.close);
  // The first half warms the thread up.
  const [jobs, half] = [doneAt.length, Math.floor(doneAt.length / 2)];
  return {
    jobMs: (doneAt[jobs - 1] - doneAt[half]) / (jobs - 1 - half),
    cpuMs: (cpu.user + cpu.system) / 1e3 / jobs,
    mergeMs: (performance.now() - doneAt[jobs - 1]) / jobs,
  };
}

async function redisTotals(redis: Redis): Promise<{ cpuMs: number; bytes: number }> {
  const info = await redis.info();
  const field = (name: string): number => Number(new RegExp(`^${name}:(.*)$`, 'm').exec(info)?.[1]);
  return {
    cpuMs: 1e3 * (field('used_cpu_sys') + field('used_cpu_user')),
    bytes: field('total_net_input_bytes') + field('total_net_output_bytes'),
  };
}

async function benchJobs(redis: Redis, url: string, transmitters: number, grid: number): Promise<Figure[]> {
  const campaign = await campaignOf(transmitters, grid);
  const before = await redisTotals(redis);
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push({ local: await timeRun(campaign), queued: await timeRun(campaign, url) });
  }
  const after = await redisTotals(redis);
  const jobs = ROUNDS * transmitters;
  const overheads = rounds.map(({ local, queued }) => queued.jobMs - local.jobMs);
  const spread = `${Math.min(...overheads).toFixed(1)} to ${Math.max(...overheads).toFixed(1)}`;
  return [
    { name: 'job on a local thread', value: median(rounds.map(({ local }) => local.jobMs)), unit: 'ms' },
    { name: 'job through the queue', value: median(rounds.map(({ queued }) => queued.jobMs)), unit: 'ms' },
    { name: 'overhead', value: median(overheads), unit: 'ms', note: spread },
    { name: 'CPU of run', value: median(rounds.map(({ queued }) => queued.cpuMs)), unit: 'ms' },
    { name: 'merging and writing', value: median(rounds.map(({ queued }) => queued.mergeMs)), unit: 'ms' },
    { name: 'CPU of Redis', value: (after.cpuMs - before.cpuMs) / jobs, unit: 'ms' },
    { name: 'traffic of Redis', value: (after.bytes - before.bytes) / jobs / 1e3, unit: 'kB' },
  ];
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
const port = await freePort();
const url = `redis://127.0.0.1:${port}`;
const redis = new Redis(url, { lazyConnect: true });
try {
  await start('redis-server', ['--bind', '127.0.0.1', '--port', `${port}`, '--save', ''], /ready to accept/i);
  await start(process.execPath, [packageFile('dist', 'cli.js'), 'worker', '--queue', url, '--workers', '1'], /takes/);
  const [tiny, usual] = [await benchJobs(redis, url, 120, 1), await benchJobs(redis, url, 30, 7)];
  const cell = ({ value, unit, note }: Figure): string => `${value.toFixed(1)} ${unit}${note ? ` (${note})` : ''}`;
  const columns = ['measure', '1 position', '49 positions'].map((key) => ({ key, label: key }));
  const rows = tiny.map((figure, i) => [figure.name, cell(figure), cell(usual[i])]);
  console.log(textTable({ id: 'cluster', title: 'For each transmitter', columns, rows }));
} finally {
  redis.disconnect();
  for (const child of children) child.kill('SIGKILL');
  rmSync(folder, { recursive: true, force: true });
}
