import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratch } from './scratch.js';

export const CLI = resolve('dist/cli.js');

function launch(args, options) {
  const child = spawn(process.execPath, [CLI, ...args], { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const exited = new Promise((done) => child.on('close', (code, signal) => done({ code, signal, ...output })));
  return { child, output, exited };
}

/** Runs the command to its end: { code, stdout, stderr }. */
export function scatterflow(args, options = {}) {
  return launch(args, options).exited;
}

/** Starts the command inside a test, which ends it if it still runs: { child, output, exited }. */
export function startScatterflow(args, options = {}) {
  const started = launch(args, options);
  onTestFinished(() => void started.child.kill('SIGKILL'));
  return started;
}

export function readJson(...path) {
  return JSON.parse(readFileSync(join(...path), 'utf8'));
}

/** Runs a campaign into a new folder, and reads results.json if the run got that far. */
export async function runCampaign(campaign, ...args) {
  const out = scratch();
  const outcome = await scatterflow(['run', campaign, '--out', out, ...args]);
  return { ...outcome, out, results: [0, 3].includes(outcome.code) ? readJson(out, 'results.json') : undefined };
}
