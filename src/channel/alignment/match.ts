import { clamp } from '../../dsp/clamp.js';
import { cyclic, movingMean } from '../../dsp/circular.js';
import type { Delays } from '../delays/trusted.js';
import { BINS_PER_SAMPLE, INDEPENDENT_LAG, MAIN_LOBE } from '../../dsp/hann.js';
import { tailPower, type Tail } from '../tail/model.js';

/** Fewer give a correlation a standard error over 0.4. */
const FEWEST_COMPARISONS = 12;

export interface PeakMatch {
  correlation: number;
  /** Its standard error. */
  error: number;
  /** The correlation, scaled down by how far apart the rays and the measurement start. */
  score: number;
}

export interface Comparison {
  measured: Float64Array;
  delays: Delays;
  /** The fitted tail and noise, against which the paths stand out, and where that tail starts. */
  tail: Tail;
  arrivalBin: number;
  looks: number;
  /** Both profiles are averaged over this many bins either side, since walls delay paths by more than a fine bin. */
  reach: number;
  /** By how many bins the two may start apart. */
  tolerance: number;
}

/**
 * The correlation between the rises and falls that the aligned rays predict and those measured, with the part that
 * fading explains taken out. The first arrival itself is left out, since aligning makes it agree in any room. Rays
 * before it, where the measurement is silent, count against the match; so does measured power before the first ray.
 * Null where the rays predict too few peaks to tell.
 */
export function matchOf(comparison: Comparison, aligned: Float64Array, firstRayBin: number): PeakMatch | null {
  const { delays, tail, arrivalBin, looks, reach, tolerance } = comparison;
  const [measured, traced] = [comparison.measured, aligned].map((profile) =>
    reach > 0 ? movingMean(profile, reach) : profile,
  );
  const lag = INDEPENDENT_LAG + 2 * reach;
  const fadingOfRise = 1 / (looks * Math.max(1, (2 * reach + 1) / BINS_PER_SAMPLE));
  const backgroundAt = (bin: number): number =>
    tail.noise + (bin > arrivalBin ? tailPower(tail, bin - arrivalBin, measured.length) : 0);
  const isAligned = Math.abs(firstRayBin - arrivalBin) < MAIN_LOBE + reach;
  const start = isAligned
    ? Math.round(arrivalBin) + MAIN_LOBE + 1 + reach
    : Math.round(Math.min(firstRayBin, arrivalBin)) - lag - MAIN_LOBE;

  let [both, predicted, observed, fading, count] = [0, 0, 0, 0, 0];
  for (let bin = Math.max(start, delays.trusted.start) + lag; bin < delays.trusted.stop; bin++) {
    const ray = cyclic(traced, bin);
    const rayBefore = cyclic(traced, bin - lag);
    const isBeforeRays = bin <= firstRayBin && !isAligned;
    if (!isBeforeRays && Math.max(ray, rayBefore) < tail.noise) continue;
    const here = isBeforeRays ? tail.noise : backgroundAt(bin);
    const before = isBeforeRays ? tail.noise : backgroundAt(bin - lag);
    if (!isBeforeRays && ray < here && rayBefore < before) continue;
    const predictedRise = Math.log((here + ray) / (before + rayBefore));
    const observedRise = Math.log(
      Math.max(here / 2, cyclic(measured, bin)) / Math.max(before / 2, cyclic(measured, bin - lag)),
    );
    both += predictedRise * observedRise;
    predicted += predictedRise ** 2;
    observed += observedRise ** 2;
    fading += fadingOfRise;
    count++;
  }
  if (count < FEWEST_COMPARISONS * (1 + reach) || predicted < 2 * fading) return null;
  const correlation = clamp(both / Math.sqrt(predicted * Math.max(observed - fading, observed / 2) + 1e-300), -1, 1);
  // A few strong peaks can line up by chance, which is the likelier the further the search has strayed from the start.
  const apart = Math.max(0, Math.abs(firstRayBin - arrivalBin) - tolerance) / (2 * tolerance);
  return {
    correlation,
    error: Math.sqrt((BINS_PER_SAMPLE + 2 * reach) / count),
    score: correlation / (1 + apart * apart),
  };
}
