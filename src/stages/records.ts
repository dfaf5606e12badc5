import type { ComplexArray } from '../dsp/complex.js';
import type { Tones } from '../dsp/tones.js';
import type { TracedRays } from '../data/rays/write-traced.js';
import type { Sweep } from '../data/sweep-file.js';
import type { Analysis, Profiles } from '../results/analysis.js';
import type { RobustRecords } from '../channel/records.js';

/** An impulse response: bin n is at the delay n × binNs. */
export interface Impulse extends ComplexArray {
  tones: Tones;
  binNs: number;
  taper: 'none' | 'hann';
  /** The mean of |H|² over the tones, before any taper. */
  pathGain: number;
  /** Set by `normalize`: the magnitude that it was divided by. */
  normalizedBy?: number;
}

/** The kinds of record that built-in stages pass, by the name that ports use. */
export interface Records extends RobustRecords {
  sweep: Sweep;
  rays: TracedRays;
  'ray-files': { carrierHz: number };
  impulse: Impulse;
  profiles: Profiles;
  analysis: Analysis;
}

/** What one transmitter gets of the campaign-wide records that are scattered. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the stages' own modules fill it
export interface Shares {}
