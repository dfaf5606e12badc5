import { cyclic } from './first-arrival.js';
import type { Aftermath } from './model.js';

/** The end of the record is left out: drift and strong paths leak backwards into it, round the circle. */
const GUARD = 0.04;

/** So many bins of a profile from `start` on, round the circle. */
function unrolled(profile: Float64Array, start: number, length: number): Float64Array {
  const out = new Float64Array(length);
  for (let i = 0; i < length; i++) out[i] = cyclic(profile, start + i);
  return out;
}

/** How many bins from the first arrival on belong to the channel. What comes before it is no measure of the noise. */
export function aftermathLength(rangeBins: number, arrivalBin: number): number {
  const toEnd = Math.min(rangeBins, rangeBins - Math.round(arrivalBin));
  return Math.floor(Math.max(toEnd, 0.75 * rangeBins) - GUARD * rangeBins);
}

export function aftermathOf(
  measured: Float64Array,
  arrivalBin: number,
  positions: number,
  aligned?: Float64Array,
): Aftermath {
  const start = Math.round(arrivalBin);
  const length = aftermathLength(measured.length, arrivalBin);
  const padded = aligned ? unrolled(aligned, start - 1, length + 2) : new Float64Array(length + 2);
  const tracedNearby = new Float64Array(length);
  for (let i = 0; i < length; i++) tracedNearby[i] = Math.max(padded[i], padded[i + 1], padded[i + 2]);
  return {
    firstX: start - arrivalBin,
    rangeBins: measured.length,
    positions,
    measured: unrolled(measured, start, length),
    traced: padded.subarray(1, length + 1),
    tracedNearby,
  };
}

export function withTracedGain(data: Aftermath, gain: number): Aftermath {
  const scale = (power: number): number => power * gain;
  return { ...data, traced: data.traced.map(scale), tracedNearby: data.tracedNearby.map(scale) };
}
