import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { runCampaign } from '../../../src/run/run.js';
import { smallCampaign } from '../../support/campaign.js';
import { startScatterflow } from '../../support/cli.js';
import { scratch } from '../../support/scratch.js';
import { startRedis } from './redis.js';

// A stage that notes each start of a transmitter, and does to it what files beside it ask for.
const GATE = `
import { appendFileSync, existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
const GAIN = 1;
export default {
  name: 'gate', summary: 'x', inputs: { sweep: { type: 'sweep' } }, output: 'sweep',
  async map({ sweep }, _, { transmitter: { name }, write }, { index }) {
    const isAsked = (what) => existsSync(new URL(what + '-' + name, import.meta.url));
    if (index === 0) appendFileSync(new URL('starts', import.meta.url), name + ' ' + process.pid + '\\n');
    if (isAsked('die')) process.exit(7);
    if (isAsked('write')) await write('marks/' + name + '.txt', name);
    while (isAsked('block')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    while (index === 2 && isAsked('hold')) await setTimeout(20);
    return { ...sweep, re: sweep.re.map((x) => GAIN * x), im: sweep.im.map((x) => GAIN * x) };
  },
};`;

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 25 });
export const says = (started, text) => eventually(() => expect(started.output.stderr).toMatch(text));

/** A Redis, and a folder with a synthetic campaign of 3 transmitters in data/ and the pipeline gated.yaml. */
export async function openLab(context, redisOptions?) {
  const redis = await startRedis(context, redisOptions);
  const folder = scratch({
    'gate.mjs': GATE,
    'gated.yaml': 'extends: classic\nmodules: [gate.mjs]\nstages:\n  gate: { use: gate, after: sweeps }',
  });
  const path = (...parts) => join(folder, ...parts);
  cpSync(await smallCampaign({ transmitters: 3, grid: 2 }), path('data'), { recursive: true });
  const start = (args, options = {}) =>
    startScatterflow([args[0], '--queue', redis.url, ...args.slice(1)], { cwd: folder, ...options });
  const lab = {
    redis,
    path,
    start,
    run: (...args) => start(['run', 'data', '--pipeline', 'gated.yaml', '--out', 'out', ...args]),
    async worker(args = [], options = {}) {
      const worker = start(['worker', '--workers', '1', ...args], options);
      await says(worker, 'takes jobs');
      return worker;
    },
    ask: (...orders) => orders.forEach((order) => writeFileSync(path(order), '')),
    release: (...orders) => orders.forEach((order) => rmSync(path(order))),
    /** The process that took each start of a transmitter. */
    startsOf: (name) =>
      (existsSync(path('starts')) ? readFileSync(path('starts'), 'utf8') : '')
        .split('\n')
        .flatMap((line) => (line.startsWith(`${name} `) ? [Number(line.split(' ')[1])] : [])),
    started: (name, times = 1) => eventually(() => expect(lab.startsOf(name)).toHaveLength(times)),
    resultsIn: (out = 'out') => readFileSync(path(out, 'results.json'), 'utf8'),
    async localResults(campaign = 'data', pipeline = 'classic') {
      const { out } = await runCampaign(path(campaign), { pipeline, out: scratch(), workers: 0 });
      return readFileSync(join(out, 'results.json'), 'utf8');
    },
    /** The run ends well, with the bytes of a local run, and leaves no job behind. */
    async expectSuccess(run) {
      const { code, stderr } = await run.exited;
      expect(code, stderr).toBe(0);
      expect(lab.resultsIn()).toBe(await lab.localResults());
      expect(await redis.jobKeys()).toEqual([]);
    },
  };
  return lab;
}
