// What the estimator takes and gives. Delays are in bins, and powers are linear.
import type { PeakMatch } from './alignment/match.js';
import type { Offsets, TracedProfile } from './alignment/offset.js';
import type { Delays, Evidence } from './delays/trusted.js';
import type { FitChoices, Fitted, NoTail } from './tail/fit-profile.js';
import type { Tail } from './tail/model.js';

/** Walls, antennas and the placing of the antennas delay a path by about this much more than a tracer says. */
export const UNTRACED_DELAY_NS = 1;
/** A lone peak is timed to a quarter of a bin, and paths within the taper's noise bandwidth of 1.5 bins merge. */
const [LEAST_FLIGHT_BINS, LEAST_TOLERANCE_BINS] = [0.25, 1.5];

export interface Observation extends Omit<Evidence, 'looks'> {
  /** The mean power profile under the Hann taper, at its absolute level. */
  measured: Float64Array;
  /** The same with the measured paths taken out. The tail is then fitted to this. */
  diffuse?: Float64Array;
  binNs: number;
  rays?: TracedProfile;
  choices?: FitChoices;
  /** The trusted delays, where they were decided before. */
  delays?: Delays;
}

/** What is known of the cable's delay, in bins: by the user, or from the other transmitters. */
export interface Cable {
  bins: number;
  isExact: boolean;
}

export interface Alignment {
  /** Measured less traced delay, and measured over traced power. */
  offsetBins: number;
  gain: number;
  /** The effective number of peaks that the gain rests on. */
  peaks: number;
  match: PeakMatch | null;
  /** The correlation at the best other likely offset, as a part of that at this one. */
  runnerUp: number;
  /** The offsets at which the rays start as the measurement does, and those that this start does not rule out. */
  likely: Offsets;
  possible: Offsets;
  /** By how much the measurement starts before the first ray, if it does. */
  leadBins: number;
  /** False if the match is so poor that the fit was made without the rays. */
  isUsed: boolean;
  /** The traced profile, moved and scaled onto the measured one. */
  aligned: Float64Array;
}

export interface Estimate {
  delays: Delays;
  arrivalBin: number;
  /** The same, less the delay of the cable where that is known. */
  flightBins: number;
  /** Without slopes where there is no tail. */
  tail: Tail;
  outcome: Fitted | NoTail;
  alignment?: Alignment;
  cable?: Cable;
}

/** False where the first arrival leaves no time of flight. */
export function hasDistance({ flightBins }: Estimate): boolean {
  return flightBins > LEAST_FLIGHT_BINS;
}

/** By how much a measured and a traced arrival may differ, and still be the same. */
export function toleranceBins(binNs: number): number {
  return Math.max(LEAST_TOLERANCE_BINS, UNTRACED_DELAY_NS / binNs);
}
