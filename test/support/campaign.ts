import { writeSyntheticCampaign } from '../../src/data/simulate/campaign.js';
import { scratch } from './scratch.js';

/** A small synthetic campaign in a scratch folder. */
export async function smallCampaign(options = {}) {
  const folder = scratch();
  const small = { transmitters: 2, grid: 3, points: 801, reflections: 4, wallErrorMm: 0, seed: 1, paceMs: 0 };
  await writeSyntheticCampaign(folder, { ...small, ...options });
  return folder;
}
