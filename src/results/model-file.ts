import type { Analysis } from './analysis.js';

export const MODEL_FORMAT_VERSION = 1;

/** The content of model.json. Its `model` is null where no tail was found, so that no older model stays behind. */
export function modelFileOf({ method, model, transmitters }: Analysis): object {
  const fitted = transmitters.find(({ result }) => result.diffuse) ?? transmitters.at(0);
  return {
    formatVersion: MODEL_FORMAT_VERSION,
    method,
    tones: fitted?.curves.tones,
    model: model && { ...model, windows: undefined },
  };
}
