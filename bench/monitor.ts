// What open tabs cost a run: `npx tsx bench/monitor.ts [CAMPAIGN] [--rounds N] [--pipeline NAME]`, after a build.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { WebSocket } from 'ws';
import { median } from '../src/dsp/statistics.js';
import { packageFile } from '../src/input/package.js';

interface Audience {
  name: string;
  /** Absent without --monitor. */
  tabs?: { reading: number; stalled: number };
}

interface Cost {
  wallS: number;
  cpuS: number;
  peakMb: number;
  receivedMb: number;
}

const AUDIENCES: Audience[] = [
  { name: 'no monitor' },
  { name: 'no tab', tabs: { reading: 0, stalled: 0 } },
  { name: 'a stalled tab', tabs: { reading: 0, stalled: 1 } },
  { name: 'fifty tabs', tabs: { reading: 50, stalled: 0 } },
];
const CLI = packageFile('dist', 'cli.js');
// The run reports its own processor time, which leaves out the tabs' work on the same cores.
// Memory is sampled, as on Linux maxRSS starts from the size of this process.
const REPORT_USAGE = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  let peak = 0;
  const sample = () => (peak = Math.max(peak, process.memoryUsage.rss()));
  if (isMainThread) setInterval(sample, 50).unref();
  if (isMainThread) process.on('exit', () => console.error('usage', JSON.stringify({ ...process.cpuUsage(), peak: sample() })));`;

/** Tabs are bare WebSocket clients: fifty browsers on the same cores would measure the browsers. */
function openTab(url: string, isStalled: boolean, onBytes: (bytes: number) => void): WebSocket {
  const socket = new WebSocket(`${url.replace('http', 'ws')}ws`);
  socket.on('open', () => isStalled && socket.pause());
  socket.on('message', (data: Buffer) => onBytes(data.length));
  socket.on('error', (error) => console.error(`A tab failed, so the figures are too low: ${error.message}`));
  return socket;
}

async function measure(args: string[], { tabs }: Audience): Promise<Cost> {
  const start = performance.now();
  const run = spawn(process.execPath, ['--import', REPORT_USAGE, CLI, ...args, ...(tabs ? ['--monitor', '0'] : [])], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, SCATTERFLOW_MONITOR_TOKEN: '' },
  });
  let [said, received] = ['', 0];
  let sockets: WebSocket[] | undefined;
  run.stderr.setEncoding('utf8').on('data', (text: string) => {
    const url = /Monitor: (\S+)\n/.exec((said += text))?.[1];
    if (!tabs || !url) return;
    sockets ??= Array.from({ length: tabs.reading + tabs.stalled }, (_, i) =>
      openTab(url, i < tabs.stalled, (bytes) => (received += bytes)),
    );
  });
  await once(run, 'close');
  const wallS = (performance.now() - start) / 1000;
  for (const socket of sockets ?? []) socket.terminate();
  if (run.exitCode !== 0 || (tabs?.reading && received === 0))
    throw new Error(`The run failed or sent nothing:\n${said}`);
  const usage = JSON.parse(/^usage (.*)$/m.exec(said)?.[1] ?? '') as NodeJS.CpuUsage & { peak: number };
  const cpuS = (usage.user + usage.system) / 1e6;
  return { wallS, cpuS, peakMb: usage.peak / 1e6, receivedMb: received / 1e6 };
}

function summarise(rounds: Cost[][]): Record<string, Record<string, number>> {
  const rows = AUDIENCES.map(({ name }, i) => {
    const middle = (figure: (cost: Cost, round: Cost[]) => number, decimals: number): number =>
      Number(median(rounds.map((round) => figure(round[i], round))).toFixed(decimals));
    const figures = {
      'wall s': middle(({ wallS }) => wallS, 2),
      'wall / no monitor': middle(({ wallS }, round) => wallS / round[0].wallS, 3),
      'wall / no tab': middle(({ wallS }, round) => wallS / round[1].wallS, 3),
      'CPU / no monitor': middle(({ cpuS }, round) => cpuS / round[0].cpuS, 3),
      'CPU / no tab': middle(({ cpuS }, round) => cpuS / round[1].cpuS, 3),
      'peak MB': middle(({ peakMb }) => peakMb, 0),
      'received MB': middle(({ receivedMb }) => receivedMb, 0),
    };
    return [name, figures] as const;
  });
  return Object.fromEntries(rows);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' }, pipeline: { type: 'string', default: 'classic' } },
});
const folder = mkdtempSync(join(tmpdir(), 'scatterflow-bench-'));
try {
  const campaign = positionals[0] ?? join(folder, 'campaign');
  if (positionals.length === 0) execFileSync(process.execPath, [CLI, 'simulate', campaign, '--transmitters', '60']);
  const args = ['run', campaign, '--pipeline', values.pipeline, '--fresh', '--out', join(folder, 'out')];
  await measure(args, AUDIENCES[0]); // Warms the file cache.
  // The audiences take turns, and ratios are taken within a round, so that a drifting load falls on all alike.
  const rounds: Cost[][] = [];
  while (rounds.length < Number(values.rounds)) {
    const round: Cost[] = [];
    for (const audience of AUDIENCES) round.push(await measure(args, audience));
    rounds.push(round);
  }
  console.log(`Medians of ${rounds.length} rounds of whole runs:`);
  console.table(summarise(rounds));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
