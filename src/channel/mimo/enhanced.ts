import { powerSampler } from '../../dsp/fading/families.js';
import { binNsOf, type Tones } from '../../dsp/tones.js';
import type { Vector } from '../../dsp/vector.js';
import type { RobustModel } from '../../results/robust-results.js';
import { tailInRoom, type RoomModel } from '../room/model.js';
import { diffuseField } from '../synthesis/diffuse-field.js';
import { powerPerBin } from '../synthesis/realisation.js';
import { stacked, type Channels } from './channels.js';

export interface Enhancement {
  model: RoomModel & Pick<RobustModel, 'onsetNs' | 'fading'>;
  draws: number;
  transmitter: { name: string; from?: Vector; polarisation?: string };
  positions: { name: string; at?: Vector }[];
}

/** The rays plus a random diffuse field, as the enhance pipeline makes them. The draws follow each other like further tones. */
export function enhancedChannels(rays: Channels, tones: Tones, firstRayNs: number, wanted: Enhancement): Channels {
  const { model, draws, transmitter, positions } = wanted;
  const binNs = binNsOf(tones);
  const power = powerPerBin(tailInRoom(model, model.onsetNs ?? 0, firstRayNs, binNs), firstRayNs / binNs, tones.count);
  const fade = powerSampler(model.fading?.at(0) ?? { family: 'rayleigh', shape: null });
  const drawAt = diffuseField(tones, 1, transmitter);
  const enhanced = new Float32Array(draws * rays.length);
  for (let draw = 1; draw <= draws; draw++) {
    const field = stacked(
      positions.map((position) => drawAt(position, draw, power, fade)),
      tones.count,
    );
    for (let at = 0; at < rays.length; at++) enhanced[(draw - 1) * rays.length + at] = rays[at] + field[at];
  }
  return enhanced;
}
