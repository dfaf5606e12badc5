import { shortestWayRound } from '../../dsp/circular.js';
import type { Delays } from '../delays/trusted.js';
import type { Cable, Estimate, Observation } from '../observation.js';
import { excessProfile, type ExcessProfile } from './excess-profile.js';
import { fitProfile } from './fit-profile.js';

/** A cable may be longer than the delay range, so a flight is taken to lie from -0.1 to 0.9 of that. */
const MIDDLE_FLIGHT = 0.4;

/** An observation whose trusted delays are decided. `looks` is a first estimate of its effective number of positions. */
export interface Prepared extends Observation {
  delays: Delays;
  looks: number;
}

/** Fits the tail that starts at a bin. `moved` is the traced profile at the measured delays, on its own scale. */
export function fitFrom(
  prepared: Prepared,
  arrivalBin: number,
  moved?: Float64Array,
): Pick<Estimate, 'tail' | 'outcome'> & { data: ExcessProfile } {
  const { measured, delays, looks, positions, isCorrected, choices = {} } = prepared;
  const usesLeadIn = !(isCorrected && delays.end === 'gate');
  const data = excessProfile(measured, delays, { arrivalBin, positions, usesLeadIn }, moved);
  return { data, ...fitProfile(data, looks, choices) };
}

export function withoutRays(prepared: Prepared, cable?: Cable): Estimate {
  const { delays, measured } = prepared;
  const arrivalBin = delays.arrival.bin;
  const { tail, outcome } = fitFrom(prepared, arrivalBin);
  const middle = MIDDLE_FLIGHT * measured.length;
  const flightBins = cable ? middle + shortestWayRound(arrivalBin - cable.bins - middle, measured.length) : arrivalBin;
  return { delays, arrivalBin, flightBins, tail, outcome };
}
