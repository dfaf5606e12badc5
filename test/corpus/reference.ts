import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratch } from '../support/scratch.js';

const root = resolve(process.env.SCATTERFLOW_REFERENCE ?? '../shared');
if (!existsSync(join(root, 'corpus'))) {
  throw new Error(`No corpus in ${root}. Set SCATTERFLOW_REFERENCE to the folder that holds corpus/ and tools/.`);
}

export const corpus = (...path) => join(root, 'corpus', ...path);

export function python(tool, ...args) {
  const script = existsSync(join('bench', tool)) ? join('bench', tool) : join(root, 'tools', tool);
  return execFileSync(process.env.PYTHON ?? 'python3', ['-B', script, ...args], {
    encoding: 'utf8',
  });
}

/** A synthetic campaign from the independent NumPy generator. */
export function makeCampaign(...args) {
  const folder = scratch();
  python('make_campaign.py', folder, ...args);
  return folder;
}
