import type { Analysis } from './analysis.js';

/** The content of model.json. Its `model` is null where no tail was found, so that no older model stays behind. */
export function modelFileOf({ method, model, transmitters }: Analysis): object {
  return { formatVersion: 1, method, tones: transmitters.at(0)?.curves.tones, model: model && { ...model, windows: undefined } };
}
