import { shortestWayRound } from '../../dsp/circular.js';
import type { Delays } from '../delays/trusted.js';
import type { Cable, Estimate, Observation } from '../observation.js';
import { excessProfile, type ExcessProfile } from './excess-profile.js';
import { fitProfile } from './fit-profile.js';

/** An observation whose trusted delays are decided. `shape` is a first estimate of its effective number of positions. */
export interface Prepared extends Observation {
  delays: Delays;
  shape: number;
}

/** Fits the tail that starts at a bin. `moved` is the traced profile at the measured delays, on its own scale. */
export function fitFrom(
  prepared: Prepared,
  arrivalBin: number,
  moved?: Float64Array,
): Pick<Estimate, 'tail' | 'outcome'> & { data: ExcessProfile } {
  const { measured, delays, shape, positions, isCorrected, choices = {} } = prepared;
  const usesLeadIn = !(isCorrected && delays.end === 'gate');
  const data = excessProfile(measured, delays, { arrivalBin, positions, usesLeadIn }, moved);
  return { data, ...fitProfile(data, shape, choices) };
}

export function withoutRays(prepared: Prepared, cable?: Cable): Estimate {
  const { delays, measured } = prepared;
  const arrivalBin = delays.arrival.bin;
  const { tail, outcome } = fitFrom(prepared, arrivalBin);
  // A cable may be longer than the delay range, so a flight is taken to lie within it, or just before its start.
  const middle = 0.4 * measured.length;
  const flightBins = cable ? middle + shortestWayRound(arrivalBin - cable.bins - middle, measured.length) : arrivalBin;
  return { delays, arrivalBin, flightBins, tail, outcome };
}
