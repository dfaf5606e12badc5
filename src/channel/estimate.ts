// The robust estimate for one transmitter, from the mean profile of its conditioned sweeps (condition/): decide which
// delays can be trusted (delays/), align the rays (align/), and fit the model of tail/model.ts.
import { argMax, mean } from '../dsp/statistics.js';
import { withRays } from './alignment/with-rays.js';
import { cutShort, trustedDelays, type Delays } from './delays/trusted.js';
import { fitFrom, withoutRays } from './tail/fit-from.js';
import { deniesWrap } from './tail/wrap.js';
import { looksOf } from '../dsp/gamma.js';
import type { Cable, Estimate, Observation } from './observation.js';
import type { NoTail } from './tail/fit-profile.js';

/** Fewer cannot hold a path, a window and some noise. */
const FEWEST_BINS = 32;
/** No instrument has 200 dB of range; the floor keeps the logarithms of computed profiles finite. */
const DEEPEST = 1e-20;
/** The fading is first judged on so many bins, but not on those over 90 dB down, which a gate may have emptied. */
const [JUDGED_BINS, EMPTIED] = [2048, 1e-9];

export function floored(profile: Float64Array): Float64Array {
  const floor = Math.max(profile[argMax(profile)] * DEEPEST, 1e-150);
  return profile.map((power) => Math.max(power, floor));
}

/** A first estimate of the effective number of positions. */
export function firstLooks(profile: Float64Array, positions: number): number {
  const lowest = EMPTIED * profile[argMax(profile)];
  return looksOf(profile.subarray(0, JUDGED_BINS), positions, (bin) => profile[bin] > lowest);
}

/** Finds the first arrival, the noise and the diffuse tail of a mean profile, with or without the traced one. */
export function estimateTail(given: Observation, cable?: Cable): Estimate {
  const strongest = argMax(given.measured);
  const measured = floored(given.measured);
  const noTail = (outcome: NoTail, delays: Delays, noise: number): Estimate => ({
    delays,
    arrivalBin: delays.arrival.bin,
    flightBins: delays.arrival.bin - (cable?.bins ?? 0),
    tail: { slopes: [], onsetBins: 0, noise },
    outcome,
  });
  if (measured.length < FEWEST_BINS) {
    const arrival = { bin: strongest, clearBin: strongest, isClear: false, threshold: 0 };
    return noTail('short-record', { trusted: { start: 0, stop: measured.length }, arrival, strongest }, 0);
  }
  const looks = firstLooks(measured, given.positions);
  const delays = given.delays ?? trustedDelays(measured, { ...given, looks });
  if (!delays.arrival.isClear) return noTail('no-signal', delays, mean(measured));
  const prepared = { ...given, measured, delays, looks };
  const estimate = { ...(given.rays ? withRays(prepared, given.rays, cable) : withoutRays(prepared, cable)), cable };
  if (deniesWrap(measured, estimate))
    return estimateTail({ ...given, delays: cutShort(delays, measured.length) }, cable);
  if (!given.diffuse) return estimate;
  const { tail, outcome } = fitFrom(
    { ...prepared, measured: floored(given.diffuse), delays: estimate.delays },
    estimate.arrivalBin,
  );
  return { ...estimate, tail, outcome };
}
