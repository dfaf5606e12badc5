// Everything here is promised to keep working in every later release, so it is kept short.
import { runCampaign, type RunOptions, type RunOutcome } from './run/run.js';

export { readRays, readSweeps } from './data/campaign/read-file.js';
export { defineStage } from './stages/define.js';

export type { RayFile } from './data/ray-file.js';
export type { Sweep } from './data/sweep-file.js';
export type { Results } from './results/results.js';
export type { RunOptions, RunOutcome };

/** Runs a campaign, given as its folder or its campaign.yaml, and writes the output folder. It prints nothing. */
export function run(campaign: string, options?: RunOptions): Promise<RunOutcome> {
  return runCampaign(campaign, options);
}
