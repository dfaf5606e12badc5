// Aligns the rays, and fits with them if they match.
import { argMax } from '../../dsp/statistics.js';
import { multiplied } from '../../dsp/arrays.js';
import { delayed, shortestWayRound } from '../../dsp/circular.js';
import { isIsolated } from '../delays/crosstalk.js';
import { arrivalAfter, precursorAt, type Delays } from '../delays/trusted.js';
import { fitFrom, withoutRays, type Prepared } from '../tail/fit-from.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import { toleranceBins, UNTRACED_DELAY_NS, type Alignment, type Cable, type Estimate } from '../observation.js';
import { tracedGainOf } from '../tail/tracer-error.js';
import { matchOf, type PeakMatch } from './match.js';
import { bestOffset, runnerUp, searchOffsets, type Offsets, type TracedProfile } from './offset.js';

/** Rays that match less than this, by more than the error of the match, are not used. */
const LEAST_MATCH = 0.25;
/**
 * An offset at which the two profiles do not start together needs this many times the correlation, and this match.
 * Where there are too few peaks for a match, it needs the second factor.
 */
const OVERRULING = { factor: 1.5, match: 0.6, factorWithoutMatch: 4.5 };

type Trial = Omit<Estimate, 'alignment'> & {
  alignment: Omit<Alignment, 'runnerUp' | 'likely' | 'possible' | 'isUsed'>;
};

/** A lone peak before the first ray is no path of the room. Anything else there is a path that the tracer lacks. */
function withoutLeakage({ measured, delays, looks, binNs, keepsCrosstalk }: Prepared, firstRayBin: number): Delays {
  const start = Math.floor(firstRayBin - toleranceBins(binNs) - 2 * MAIN_LOBE);
  if (keepsCrosstalk || delays.arrival.bin > start - MAIN_LOBE || start >= delays.trusted.stop) return delays;
  const next = arrivalAfter(measured, start, delays.trusted.stop, looks);
  if (!isIsolated(measured, delays.arrival.bin, { ...next.arrival, strongest: next.strongest })) return delays;
  const precursor = precursorAt(measured, 'before-rays', delays.arrival.bin, next.strongest);
  return { ...delays, ...next, trusted: { ...delays.trusted, start }, precursor };
}

/** The fit with the rays at one offset. One that the user gave (`isExact`) does not move a first arrival that was seen. */
function trialAt(prepared: Prepared, rays: TracedProfile, offsetBins: number, isExact = false): Trial {
  const { measured, binNs } = prepared;
  const tolerance = toleranceBins(binNs);
  const near = (bin: number, to: number): number => to + shortestWayRound(bin - to, measured.length);
  const firstRayBin = near(rays.earliestBin + offsetBins, prepared.delays.arrival.bin);
  const delays = withoutLeakage(prepared, firstRayBin);
  const { arrival } = delays;

  // The rays time an arrival that is weak or merges with the next path, and centre it among positions far apart.
  const leadBins = firstRayBin - arrival.clearBin > 1.001 * tolerance ? firstRayBin - arrival.bin : 0;
  const isTimedByRays = isExact ? arrival.bin - firstRayBin > 2 * tolerance : leadBins === 0;
  const arrivalBin =
    (isTimedByRays ? firstRayBin : arrival.bin) + (leadBins === 0 ? rays.firstBin - rays.earliestBin : 0);
  // A tracer may count its delays from the first path, and then says nothing of the distance.
  const isAbsolute = Math.round(rays.firstBin) > 0;
  const flightBins = isAbsolute ? near(arrivalBin - offsetBins, rays.firstBin) : arrivalBin;

  const moved = delayed(rays.traced, offsetBins);
  const { data, tail, outcome } = fitFrom({ ...prepared, delays }, arrivalBin, moved);
  const { gain, peaks } = tracedGainOf(data, tail);
  const looks = typeof outcome === 'string' ? prepared.looks : outcome.fluctuation.looks;
  const reach = Math.floor(UNTRACED_DELAY_NS / binNs / 2 + 0.25);
  const comparison = { measured, delays, tail, arrivalBin: arrival.bin, looks, reach, tolerance };
  const aligned = multiplied(moved, gain);
  // Rays that fit nowhere can be scaled down until they predict no peak. They are then judged peak for peak.
  const peakForPeak = (): PeakMatch | null => {
    const scale = measured[argMax(measured)] / moved[argMax(moved)];
    return matchOf(comparison, multiplied(moved, scale), firstRayBin);
  };
  const match = matchOf(comparison, aligned, firstRayBin) ?? peakForPeak();
  return {
    delays,
    arrivalBin,
    flightBins,
    tail,
    outcome,
    alignment: { offsetBins, gain, peaks, match, leadBins, aligned },
  };
}

export function withRays(prepared: Prepared, rays: TracedProfile, cable?: Cable): Estimate {
  const { measured, binNs, delays } = prepared;
  const tolerance = toleranceBins(binNs);
  const { correlation, likely, possible } = searchOffsets(measured, delays, rays, tolerance, cable?.bins);
  const slack = cable?.isExact ? 0 : tolerance;
  const allowed: Offsets = cable ? [cable.bins - slack, cable.bins + slack] : likely;
  const best = bestOffset(correlation, allowed);
  let trial = trialAt(prepared, rays, best.bins, cable?.isExact);

  // The tracer may lack the first path, or have one that something blocked in the measurement.
  const anywhere = bestOffset(correlation, [-measured.length / 2, measured.length / 2]);
  const isBetterBy = (factor: number): boolean => anywhere.correlation > factor * best.correlation;
  if (!cable && isBetterBy(OVERRULING.factor) && Math.abs(anywhere.bins - best.bins) > tolerance) {
    const other = trialAt(prepared, rays, anywhere.bins);
    const { match } = other.alignment;
    const toBeat = trial.alignment.match?.correlation ?? 0;
    if (
      match
        ? match.correlation > Math.max(OVERRULING.match, toBeat + 2 * match.error)
        : isBetterBy(OVERRULING.factorWithoutMatch)
    )
      trial = other;
  }
  const { offsetBins, match } = trial.alignment;
  const isUsed = match === null || match.correlation + match.error >= LEAST_MATCH;
  const alignment = {
    ...trial.alignment,
    isUsed,
    likely,
    possible,
    runnerUp: runnerUp(correlation, allowed, offsetBins, tolerance),
  };
  return { ...(isUsed ? trial : withoutRays(prepared, cable)), alignment };
}
