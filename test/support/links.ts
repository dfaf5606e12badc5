import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { runCampaign } from '../../src/run/run.js';
import { readJson } from './cli.js';
import { scratch } from './scratch.js';
import { requireNumPy } from './tools.js';

export function numPy(context, script, ...args) {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1' };
  return execFileSync(requireNumPy(context), ['-B', `bench/${script}`, ...args], { encoding: 'utf8', env });
}

/** A synthetic campaign of bench/make_links.py, with its truth. */
export function linksCampaign(context, options) {
  const folder = scratch();
  numPy(context, 'make_links.py', folder, ...options.split(' '));
  return { folder, truth: readJson(folder, 'truth.json') };
}

export function runPipeline(campaign, pipeline, ...set) {
  return runCampaign(campaign, { pipeline, out: scratch(), workers: 0, set });
}

/** Every number of `expected` is in `found`, to a part of its size or of `unit`, whichever is more. */
export function expectNumbers(found, expected, tolerance, unit = 0, path = '') {
  if (typeof expected === 'number') {
    expect(Math.abs(found - expected), `${path}: ${found}, and not ${expected}`).toBeLessThanOrEqual(
      tolerance * Math.max(unit, Math.abs(expected)),
    );
    return;
  }
  for (const [key, value] of Object.entries(expected))
    expectNumbers(found[key], value, tolerance, unit, `${path}/${key}`);
}

export const valuesOf = (statistics) =>
  Object.fromEntries(Object.entries(statistics).map(([key, { value }]) => [key, value]));

export function expectCovered(statistics, truth, ...keys) {
  for (const key of keys) {
    const {
      ci95: [low, high],
    } = statistics[key];
    expect(low <= truth[key] && truth[key] <= high, `${key}: ${truth[key]} is not in ${low} to ${high}`).toBe(true);
  }
}
