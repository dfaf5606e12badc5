import type { Rays } from '../../dsp/ray-sum.js';
import type { Sweep } from '../../data/sweep-file.js';
import type { TransmitterAnalysis } from '../../results/analysis.js';
import type { Vector } from '../../dsp/vector.js';
import type { Coverage, LocalMean } from '../../results/calibration.js';
import type { StoredModel } from '../../results/read-model-file.js';

/** One position's rays with a stored model applied. */
export interface ModelledChannel {
  model: StoredModel;
  rays: Rays;
  firstRayNs: number;
  /** The same without the time inside walls and cables. */
  flightNs: number;
  /** Where the diffuse field follows the plan. */
  local?: LocalMean & Pick<Coverage, 'from' | 'sentDbm'> & { at: Vector; isFar: boolean };
  /** The rays' transfer function, and the diffuse power that belongs in each delay bin. */
  specular: Sweep;
  diffuse: Float64Array;
  /** The mean profiles of the two, under the Hann taper. */
  tracedProfile: Float64Array;
  diffuseProfile: Float64Array;
  /** How many realisations of it were written. */
  draws: number;
}

/** A transmitter to which a stored model was applied. */
export interface Predicted extends Pick<ModelledChannel, 'model' | 'draws'> {
  analysis: TransmitterAnalysis;
  coverage?: Coverage;
}

declare module '../records.js' {
  interface Records {
    'modelled-channel': ModelledChannel;
    predicted: Predicted;
  }
}
