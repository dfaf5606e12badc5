import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { python } from './processes.js';

/** A synthetic campaign from make_campaign.py. */
export interface BenchCampaign {
  /** Transmitters x positions. */
  name: string;
  path: string;
  positions: number;
  megabytes: number;
}

// The generator is quicker on one thread, and when glibc keeps its temporaries.
const GENERATOR_SETTINGS = {
  OPENBLAS_NUM_THREADS: '1',
  MALLOC_MMAP_THRESHOLD_: `${2 ** 25}`,
  MALLOC_TRIM_THRESHOLD_: `${2 ** 28}`,
};

/** Makes a campaign in `folder` unless it is there, and reads it once, so that everybody finds it in the cache. */
export async function campaignOf(folder: string, transmitters: number, grid: number): Promise<BenchCampaign> {
  const path = join(folder, `${transmitters}x${grid ** 2}`);
  if (!existsSync(join(path, 'truth.json'))) {
    console.error(`Making a synthetic campaign in ${path}`);
    const [program, ...args] = python('make_campaign.py', path, `--transmitters=${transmitters}`, `--grid=${grid}`);
    await promisify(execFile)(program, args, { env: { ...process.env, ...GENERATOR_SETTINGS } });
  }
  const files = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter((name) => /\.(s2p|txt)$/.test(name));
  return {
    name: `${transmitters} x ${(grid ** 2).toLocaleString('en')}`,
    path,
    positions: transmitters * grid ** 2,
    megabytes: files.reduce((total, name) => total + readFileSync(join(path, name)).length, 0) / 1e6,
  };
}
