import type { ComplexArray } from '../dsp/complex.js';
import type { Tones } from '../dsp/tones.js';

/** Analysers write 0 or -200 dB for what they did not measure. */
export const FILLER_POWER = 1.01e-20;

/** What a sweep file holds, as written: its rows may be unsorted, repeated or unevenly spaced. */
export interface SweepFile {
  /** Such as "Touchstone 1.x". */
  format: string;
  /** The parameter or variable that was read, and all that could have been. */
  selected: string;
  available: string[];
  /** Impulse responses have a delay step, and know their band only if campaign.yaml gives it. */
  axis: { frequenciesHz: Float64Array } | { delayStepNs: number; startHz?: number };
  /** How many sweeps it holds: more than one for a matrix. */
  positions: number;
  /** Throws a DataError if this position alone is bad, so that the others can be used. */
  values(position: number): ComplexArray;
  warnings: string[];
}

/** A frequency response on evenly spaced tones. */
export interface Sweep extends ComplexArray {
  tones: Tones;
  /** Made from an impulse response of unknown band: the tones start at 0 Hz. */
  isBaseband?: boolean;
}

/** A file's sweeps, sorted, evenly spaced and cut to the campaign's band. */
export interface EvenSweeps {
  tones: Tones;
  positions: number;
  /** Throws a DataError if this position alone is bad. */
  sweep(position: number): Sweep;
  warnings: string[];
}
