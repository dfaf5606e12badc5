import type { Analysis } from './analysis.js';
import { campaignTones } from './band.js';
import { doubtsAmong, doubtsOn } from './findings.js';
import { transmittersIn, type Polarisation } from './polarisation.js';
import type { Results } from './results.js';

export const MODEL_FORMAT_VERSION = 1;

export interface AntennaRecord {
  pattern: string;
  polarisation: 'vertical' | 'horizontal';
  azimuthDeg?: number;
  elevationDeg?: number;
  rollDeg?: number;
  /** Its efficiency over its peak gain. Sweeps are divided by peak gains, so a model's level holds this factor of each end. */
  meanPower: number;
}

export type AntennaRecords = Record<'transmit' | 'receive', AntennaRecord>;

/** The content of model.json. Its `model` is null where no tail was found, so that no older model stays behind. */
export function modelFileOf(
  { method, model, transmitters, floor, polarisations, crossPolar }: Analysis,
  results: Results,
  measuredWith: { antennas?: AntennaRecords; polarisation?: Polarisation },
): object {
  const quantities = ['model', 'decay', 'level', ...(floor ? (['pathLoss'] as const) : [])] as const;
  const described = (codes: string[]): object[] =>
    results.findings.filter(({ code }) => codes.includes(code)).map(({ code, message }) => ({ code, message }));
  return {
    formatVersion: MODEL_FORMAT_VERSION,
    method,
    tones: floor?.tones ?? campaignTones(transmitters),
    model: floor?.room ?? (model && { ...model, windows: undefined }),
    ...measuredWith,
    doubts: described(quantities.flatMap((quantity) => doubtsOn(results, quantity))),
    polarisations: polarisations?.map(({ name, model: own }) => ({
      name,
      model: own && { ...own, windows: undefined },
      doubts: described(doubtsAmong(results, quantities, transmittersIn(results, name))),
    })),
    crossPolar: crossPolar?.map((ratios) => ({ ...ratios, links: undefined })),
    floor,
  };
}
