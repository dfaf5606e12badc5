// The tail of each sub-band. A narrow band times an arrival and aligns rays poorly, so the whole band's are used.
import { meanPower, powerOf, type ComplexArray } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { meanOf } from '../../dsp/mean-profile.js';
import { mean } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import type { Tones } from '../../dsp/tones.js';
import { atResolution } from '../conditioning/occupied-band.js';
import type { Delays } from '../delays/trusted.js';
import { floored, firstLooks } from '../estimate.js';
import { fitFrom } from './fit-from.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import type { Estimate, Observation } from '../observation.js';

export interface SubBand {
  tones: Tones;
  /** The mean profile under its own Hann taper, and the mean of |H|² over its tones. */
  measured: Float64Array;
  pathGain: number;
}

/** Equal sub-bands. The few tones that are left over lie between them, so that the first and the last tone are used. */
export function splitBand(
  sweeps: readonly ComplexArray[],
  { startHz, stepHz, count }: Tones,
  bands: number,
): SubBand[] {
  const width = Math.floor(count / bands);
  return Array.from({ length: bands }, (_, band) => {
    const first = bands > 1 ? Math.round((band * (count - width)) / (bands - 1)) : 0;
    const parts = sweeps.map(({ re, im }) => ({
      re: re.subarray(first, first + width),
      im: im.subarray(first, first + width),
    }));
    return {
      tones: { startHz: startHz + first * stepHz, stepHz, count: width },
      measured: meanOf(parts.map((part) => powerOf(inverseDft(part, hannTaper(width))))),
      pathGain: mean(parts.map((part) => meanPower(part))),
    };
  });
}

/** What the whole band has shown. `aligned` is the traced profile, if it was used. */
export interface WholeBand extends Pick<Observation, 'binNs' | 'positions' | 'choices' | 'isCorrected'> {
  count: number;
  delays: Delays;
  arrivalBin: number;
  aligned?: Float64Array;
}

export function fitSubBand({ measured, tones }: SubBand, whole: WholeBand): Pick<Estimate, 'tail' | 'outcome'> {
  const { delays, positions, choices = {} } = whole;
  const ratio = tones.count / whole.count;
  // A wider bin carries whatever lies outside the trusted delays further in.
  const trusted = {
    start: Math.ceil(delays.trusted.start * ratio) + MAIN_LOBE,
    stop: Math.floor(delays.trusted.stop * ratio) - MAIN_LOBE,
  };
  const arrival = { ...delays.arrival, bin: delays.arrival.bin * ratio, clearBin: delays.arrival.clearBin * ratio };
  const profile = floored(measured);
  const prepared = {
    measured: profile,
    binNs: whole.binNs / ratio,
    positions,
    isCorrected: whole.isCorrected,
    choices: {
      slopes: choices.slopes,
      start: choices.start && choices.start * ratio,
      stop: choices.stop && choices.stop * ratio,
    },
    delays: { ...delays, trusted, arrival, strongest: Math.round(delays.strongest * ratio) },
    looks: firstLooks(profile, positions),
  };
  const arrivalBin = whole.arrivalBin * ratio;
  const { tail, outcome } = fitFrom(prepared, arrivalBin, whole.aligned && atResolution(whole.aligned, tones.count));
  return { tail, outcome };
}
