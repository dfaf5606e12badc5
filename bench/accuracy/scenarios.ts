import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf, python } from '../processes.js';

/** The options of make_campaign.py for each kind of sound campaign. */
export const SCENARIOS: Record<string, string> = {
  default: '',
  imperfect: '--imperfect',
  noisy: '--imperfect --noise-db -45',
  blocked: '--imperfect --blockage-db 25',
  '27ghz': '--imperfect --start-hz 26e9 --stop-hz 28e9 --points 1001 --reverberation-ns 20 --grid 5 --diffuse-db 4',
};

/** Each effect in several sizes, which the runs take in turn, and the finding that it should give. */
const EFFECTS = {
  echo: {
    code: 'precursor',
    sizes: ['--echo-db -18 --echo-ns 43', '--echo-db -30 --echo-ns 81', '--echo-db -14 --echo-ns 66'],
  },
  crosstalk: { code: 'precursor', sizes: ['--leakage-db -9', '--leakage-db -22', '--leakage-db -4'] },
  gate: { code: 'gated', sizes: ['--gate-ns 340', '--gate-ns 270', '--gate-ns 420'] },
  joint: { code: 'band-joint', sizes: ['--join-deg 75', '--join-deg -25', '--join-deg 95'] },
  bursts: { code: 'interference', sizes: ['--bursts 0.25', '--bursts 0.06', '--bursts 0.5'] },
  'two-slopes': {
    code: 'two-slopes',
    sizes: [
      '--reverberation-ns 25 --second-ns 80 --second-db -18',
      '--reverberation-ns 40 --second-ns 130 --second-db -13',
      '--reverberation-ns 33 --second-ns 75 --second-db -9',
    ],
  },
};

/** Imperfect campaigns with one or more effects, joined by "+". */
export const FAULTY = [
  ...Object.keys(EFFECTS),
  'echo+bursts',
  'gate+crosstalk',
  'gate+joint+echo',
  'crosstalk+joint+bursts',
];
export const EFFECT_CODES = [...new Set(Object.values(EFFECTS).map(({ code }) => code)), 'repeated-positions'];

function effectsOf(kind: string): (typeof EFFECTS)['echo'][] {
  return Object.entries(EFFECTS).flatMap(([name, effect]) => (kind.split('+').includes(name) ? effect : []));
}

export function expectedCodes(kind: string): string[] {
  return effectsOf(kind).map(({ code }) => code);
}

export function optionsOf(kind: string, run: number): string[] {
  const faults = effectsOf(kind).map(({ sizes }) => sizes[(run - 1) % sizes.length]);
  return (SCENARIOS[kind] ?? ['--imperfect', ...faults].join(' ')).split(' ').filter(Boolean);
}

/** No two campaigns share a seed, and so a diffuse field. */
export function seedOf(kind: string, run: number): number {
  return 1000 * ([...Object.keys(SCENARIOS), ...FAULTY].indexOf(kind) + 1) + run;
}

/** Makes a campaign in `folder`, unless it is there. */
export function campaignOf(kind: string, run: number, folder: string): string {
  const seed = seedOf(kind, run);
  const campaign = join(folder, `${kind}-${seed}`);
  // The generator writes truth.json last.
  if (!existsSync(join(campaign, 'truth.json')))
    outputOf(python('make_campaign.py', campaign, '--seed', String(seed), ...optionsOf(kind, run)));
  return campaign;
}
