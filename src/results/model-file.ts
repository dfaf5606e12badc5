import type { Analysis } from './analysis.js';
import { campaignTones } from './band.js';

export const MODEL_FORMAT_VERSION = 1;

/** The content of model.json. Its `model` is null where no tail was found, so that no older model stays behind. */
export function modelFileOf({ method, model, transmitters }: Analysis): object {
  return {
    formatVersion: MODEL_FORMAT_VERSION,
    method,
    tones: campaignTones(transmitters),
    model: model && { ...model, windows: undefined },
  };
}
