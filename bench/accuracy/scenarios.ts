import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** The options of make_campaign.py for each kind of campaign. */
export const SCENARIOS: Record<string, string> = {
  default: '',
  imperfect: '--imperfect',
  noisy: '--imperfect --noise-db -45',
  blocked: '--imperfect --blockage-db 25',
  '27ghz': '--imperfect --start-hz 26e9 --stop-hz 28e9 --points 1001 --reverberation-ns 20 --grid 5 --diffuse-db 4',
};

/** No two campaigns share a seed, and so a diffuse field. */
export function seedOf(scenario: string, run: number): number {
  return 1000 * (Object.keys(SCENARIOS).indexOf(scenario) + 1) + run;
}

/** Makes a scenario's campaign in `folder`, unless it is there. */
export function campaignOf(scenario: string, run: number, folder: string): string {
  const seed = seedOf(scenario, run);
  const campaign = join(folder, `${scenario}-${seed}`);
  // The generator writes truth.json last.
  if (existsSync(join(campaign, 'truth.json'))) return campaign;
  const generator = resolve(process.env.SCATTERFLOW_REFERENCE ?? '../shared', 'tools', 'make_campaign.py');
  if (!existsSync(generator)) {
    throw new Error(`There is no ${generator}. Set SCATTERFLOW_REFERENCE to the folder that holds tools/.`);
  }
  const options = SCENARIOS[scenario].split(' ').filter(Boolean);
  execFileSync(process.env.PYTHON ?? 'python3', ['-B', generator, campaign, '--seed', String(seed), ...options]);
  return campaign;
}
