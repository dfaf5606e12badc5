import { dot, type Vector } from '../../dsp/vector.js';
import { beamPowers, type Beamformer } from '../../dsp/kernels/beam-power.js';
import { FIT_REACH, type Responses } from './responses.js';

/** The sinc at half bins, which interpolates between them. */
const HALF_WAY = Float64Array.from({ length: FIT_REACH }, (_, i) => (i % 2 === 0 ? 1 : -1) / (Math.PI * (i + 0.5)));

/** The bins before and after a map that its responses must hold too. */
export function marginOf(radius: number): number {
  return FIT_REACH + Math.ceil(radius) + 2;
}

/**
 * Power over delay and direction, by delaying and summing the core's responses. A sample is half a bin. The delay, and
 * not the phase alone, is what tells a direction from its alias where positions are over half a wavelength apart.
 */
export class BeamMap {
  /** Beam after beam. */
  readonly power: Float32Array;
  readonly samples: number;
  private readonly beamformer: Beamformer;

  constructor(
    private readonly responses: Responses,
    readonly beams: readonly Vector[],
    readonly start: number,
    bins: number,
  ) {
    const { core, offsets, carrier, radius } = responses.aperture;
    const slack = 2 * Math.ceil(radius);
    const taps = new Float32Array(3 * beams.length * core);
    for (let b = 0, i = 0; b < beams.length; b++) {
      for (let p = 0; p < core; p++) {
        const lag = -dot(beams[b], offsets[p]);
        taps[i++] = slack + Math.round(2 * lag);
        taps[i++] = Math.cos(carrier * lag) / core;
        taps[i++] = Math.sin(carrier * lag) / core;
      }
    }
    this.samples = 2 * bins;
    this.power = new Float32Array(beams.length * this.samples);
    this.beamformer = { series: core, reach: 2 * slack, taps };
  }

  /** Computes the samples from `from` up to `to`, from the responses as they now are. */
  scan(from: number, to: number): void {
    const { values, length, start } = this.responses;
    const { reach } = this.beamformer;
    const fill = (p: number, out: Float32Array, re: number, im: number): void => {
      const first = p * length + this.start - start - reach / 4;
      atHalfBins(values.re, first, from, to + reach, out, re);
      atHalfBins(values.im, first, from, to + reach, out, im);
    };
    beamPowers(this.beamformer, fill, to - from, this.power.subarray(from), this.samples);
  }
}

/** Writes the values at the half bins from `from` up to `to` after the bin `first`. */
function atHalfBins(
  values: Float64Array,
  first: number,
  from: number,
  to: number,
  out: Float32Array,
  at: number,
): void {
  for (let t = from; t < to; t++) {
    const n = (first | 0) + (t >> 1);
    let value = t & 1 ? 0 : values[n];
    for (let i = 0; t & 1 && i < FIT_REACH; i++) value += HALF_WAY[i] * (values[n - i] + values[n + 1 + i]);
    out[(at | 0) + t - from] = value;
  }
}
