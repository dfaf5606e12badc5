import type { Analysis } from './analysis.js';
import { campaignTones } from './band.js';
import { doubtsOn } from './findings.js';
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
  { method, model, transmitters, floor }: Analysis,
  results: Results,
  antennas?: AntennaRecords,
): object {
  const quantities = ['model', 'decay', 'level', ...(floor ? (['pathLoss'] as const) : [])] as const;
  const codes = new Set(quantities.flatMap((quantity) => doubtsOn(results, quantity)));
  return {
    formatVersion: MODEL_FORMAT_VERSION,
    method,
    tones: floor?.tones ?? campaignTones(transmitters),
    model: floor?.room ?? (model && { ...model, windows: undefined }),
    antennas,
    doubts: results.findings.filter(({ code }) => codes.has(code)).map(({ code, message }) => ({ code, message })),
    floor,
  };
}
