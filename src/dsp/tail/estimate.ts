import { argMax, mean, sum } from '../statistics.js';
import { aftermathOf, withTracedGain } from './aftermath.js';
import { delayed, delayOffset, type DelayOffset } from './align.js';
import { firstArrival } from './first-arrival.js';
import { firstGuess, looksOf, neighbourRatios } from './first-guess.js';
import { tailEnergy } from './model.js';
import { qualityOf, type Quality } from './quality.js';
import { gainOver, refine, type Refined } from './refine.js';
import { tracerMatch } from './tracer.js';

/** Rays that correlate less than fairly are used only if they narrow the fit; below the least, they say nothing. */
export const FAIR_MATCH = 0.45;
const LEAST_MATCH = 0.25;
const FEWEST_BINS = 32;
/** About this much of a path's power leaks through the Hann taper, so a weaker tail may be only that. */
const SIDE_LOBES = 3e-4;
/** No instrument has 200 dB of range; the floor keeps the logarithms of computed profiles finite. */
const DEEPEST = 1e-20;

export interface Observation {
  /** Mean power profiles under the Hann taper, at absolute levels. */
  measured: Float64Array;
  positions: number;
  rays?: { traced: Float64Array; /** The delay of the earliest ray. */ firstBin: number };
}

export interface Alignment {
  /** Measured less traced delay, and measured over traced power. */
  offsetBins: number;
  gain: number;
  runnerUp: DelayOffset['runnerUp'];
  match: number | null;
  /** False if the match is so poor that the fit was made without the rays. */
  isUsed: boolean;
  /** The traced profile, moved and scaled onto the measured one. */
  aligned: Float64Array;
}

export type NoTail = 'short-record' | 'no-signal' | 'no-decay' | 'discrete-paths' | 'in-the-noise';

export interface Estimate {
  arrivalBin: number;
  /** The same, less the delay of cables where the rays reveal it. */
  flightBins: number;
  noise: number;
  alignment?: Alignment;
  outcome: (Refined & { quality: Quality }) | NoTail;
}

function judged(refined: Refined | undefined): Estimate['outcome'] {
  if (!refined) return 'no-decay';
  const { data, fit, uncertainty } = refined;
  const { level, noise, decayPerBin } = fit.tail;
  if (level < 2 * noise) return 'in-the-noise';
  const quality = qualityOf(data, fit, refined.scatter.looks);
  // The skirt of one path decays too, but within a few bins.
  if (decayPerBin > 1 / 3 || quality.diffuseBins.length < 12) return 'discrete-paths';
  if (tailEnergy(fit.tail) < SIDE_LOBES * sum(data.measured)) return 'discrete-paths';
  if (!(uncertainty.decay < 0.4) || decayPerBin * (fit.end - fit.start) < Math.LN2) return 'no-decay';
  return { ...refined, quality };
}

function decayError({ outcome }: Estimate): number {
  return typeof outcome === 'string' ? Infinity : outcome.uncertainty.decay;
}

function shortestWayRound(bins: number, rangeBins: number): number {
  return bins - rangeBins * Math.round(bins / rangeBins);
}

/** The rays time a first arrival that is weak or merges with the next path, unless the measurement has an earlier one. */
function arrivalWithRays(measuredBin: number, tracedBin: number, rangeBins: number): number {
  const lag = shortestWayRound(tracedBin - measuredBin, rangeBins);
  return lag < 1.5 ? measuredBin + lag : measuredBin;
}

/** Finds the first arrival, the noise and the diffuse tail of a mean profile, with or without the traced one. */
export function estimateTail({ measured: raw, positions, rays }: Observation): Estimate {
  const floor = Math.max(1e-150, raw[argMax(raw)] * DEEPEST);
  const measured = raw.map((power) => Math.max(power, floor));
  const without = (outcome: NoTail, bin: number, noise: number): Estimate => ({
    arrivalBin: bin,
    flightBins: bin,
    noise,
    outcome,
  });
  if (measured.length < FEWEST_BINS) return without('short-record', argMax(measured), 0);
  const looks = looksOf(
    neighbourRatios(measured.subarray(0, 2048), () => true),
    positions,
  );
  const arrival = firstArrival(measured, looks);
  if (!arrival.isClear) return without('no-signal', arrival.bin, mean(measured));

  const estimateFrom = (arrivalBin: number, aligned?: Float64Array): Estimate & Pick<Alignment, 'gain' | 'match'> => {
    const data = aftermathOf(measured, arrivalBin, positions, aligned);
    const guess = firstGuess(data.measured, looks);
    const outcome = judged(guess.tail && refine(data, guess.tail));
    const hasTail = typeof outcome !== 'string';
    const tail = hasTail ? outcome.fit.tail : { level: 0, decayPerBin: 1, onsetBins: 0, noise: guess.noise };
    const gain = hasTail ? outcome.gain : gainOver(data, tail);
    const matchAt = (scale: number): number | null =>
      tracerMatch(withTracedGain(data, scale), tail, hasTail ? outcome.scatter.looks : looks);
    // Rays that fit nowhere can be scaled down until they predict no peak. They are then judged peak for peak.
    const match = aligned ? (matchAt(gain) ?? matchAt(measured[argMax(measured)] / aligned[argMax(aligned)])) : null;
    return { arrivalBin, flightBins: arrivalBin, noise: tail.noise, outcome, gain, match };
  };
  if (!rays) return estimateFrom(arrival.bin);

  const { bins: offsetBins, runnerUp } = delayOffset(measured, rays.traced);
  const moved = delayed(rays.traced, offsetBins);
  const arrivalBin = arrivalWithRays(arrival.bin, rays.firstBin + offsetBins, measured.length);
  // A tracer may count its delays from the first path, and then says nothing of the distance.
  const flightBins =
    rays.firstBin > 0.5
      ? rays.firstBin + shortestWayRound(arrivalBin - offsetBins - rays.firstBin, measured.length)
      : arrivalBin;
  const withRays = { ...estimateFrom(arrivalBin, moved), flightBins };
  const { gain, match } = withRays;
  const withoutRays = match !== null && match < FAIR_MATCH ? estimateFrom(arrival.bin) : undefined;
  const isUsed = !withoutRays || ((match ?? 0) >= LEAST_MATCH && decayError(withRays) < decayError(withoutRays));
  return {
    ...(isUsed ? withRays : withoutRays),
    alignment: { offsetBins, runnerUp, gain, match, isUsed, aligned: moved.map((power) => power * gain) },
  };
}
