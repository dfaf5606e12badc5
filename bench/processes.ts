import { execFileSync, spawnSync } from 'node:child_process';
import { median } from '../src/dsp/statistics.js';
import { packageFile } from '../src/input/package.js';

export type Command = [program: string, ...args: string[]];

export interface Cost {
  seconds: number;
  /** User and system time, of every thread and child process. */
  processorSeconds: number;
}

export const CLI: Command = [process.execPath, packageFile('dist', 'cli.js')];

/** A script of this folder. The interpreter is called by its own path, since a launcher's start would be timed too. */
export function python(script: string, ...args: string[]): Command {
  const name = process.env.PYTHON ?? 'python3';
  const { status, stdout } = spawnSync(name, ['-c', 'import numpy, sys; print(sys.executable)'], { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${name} has no NumPy. Install it, or name another interpreter in PYTHON.`);
  return [stdout.trim(), '-B', packageFile('bench', script), ...args];
}

export function outputOf([program, ...args]: Command): string {
  return execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe', maxBuffer: Infinity });
}

/** Node cannot tell a child's processor time, but the shell's `times` can. */
function execute(command: Command): Cost & { stderr: string } {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync('sh', ['-c', '"$@" >/dev/null && times', 'sh', ...command], {
    encoding: 'utf8',
  });
  const seconds = (performance.now() - start) / 1e3;
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr}`);
  const times = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].map(
    ([, minutes, rest]) => 60 * Number(minutes) + Number(rest),
  );
  return { seconds, processorSeconds: times[2] + times[3], stderr };
}

/** Median costs. The commands take turns, so that a busy spell slows them alike. */
export function race<Name extends string>(commands: Record<Name, Command>, rounds: number): Record<Name, Cost> {
  const entries = Object.entries<Command>(commands);
  const costs = Array.from({ length: rounds }, () => entries.map(([, command]) => execute(command)));
  const medianOf = (at: number, key: keyof Cost): number => median(costs.map((round) => round[at][key]));
  return Object.fromEntries(
    entries.map(([name], at) => [
      name,
      { seconds: medianOf(at, 'seconds'), processorSeconds: medianOf(at, 'processorSeconds') },
    ]),
  ) as Record<Name, Cost>;
}

// On Linux, maxRSS starts from the parent's size; the high-water mark does not.
const REPORT_PEAK = `
  import { existsSync, readFileSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  const linuxPeak = () => /VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
  const peak = () => (existsSync('/proc/self/status') ? linuxPeak() : process.resourceUsage().maxRSS);
  if (isMainThread) process.on('exit', () => console.error('peak KiB', peak()));`;

/** The most resident memory of a Node command, in MB. */
export function peakMb([node, ...args]: Command): number {
  const { stderr } = execute([node, '--import', `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`, ...args]);
  return (Number(/peak KiB (\d+)/.exec(stderr)?.[1]) * 1024) / 1e6;
}
