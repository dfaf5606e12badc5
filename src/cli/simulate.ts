import { writeSyntheticCampaign, type Simulation } from '../data/simulate/campaign.js';
import { EXIT } from './exit.js';

export type SimulateFlags = Simulation;

export async function simulate(folder: string, flags: SimulateFlags): Promise<number> {
  const isNew = await writeSyntheticCampaign(folder, flags);
  const what = `synthetic campaign of ${flags.transmitters} x ${flags.grid ** 2} sweeps with their rays`;
  console.error(`${folder} ${isNew ? 'now' : 'already'} holds a ${what}. Its true values are in truth.json.`);
  return EXIT.done;
}
