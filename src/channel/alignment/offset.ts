// The delay offset between the measured and the traced profile. In a dense channel peaks correlate by chance at many
// offsets, so the start of the measurement says which of them are possible, and the correlation chooses among those.
import { clamp } from '../../dsp/clamp.js';
import { argMax, sum } from '../../dsp/statistics.js';
import { correlate, cyclic, movingMean, shortestWayRound, unrolled } from '../../dsp/circular.js';
import { strongestBin } from '../delays/first-arrival.js';
import type { Delays } from '../delays/trusted.js';
import { MAIN_LOBE } from '../../dsp/hann.js';

/** Three main lobes, so that no one peak sets the envelope. */
const ENVELOPE_REACH = 6;
/** A ray this many times the detection threshold would probably, or certainly, have been seen as the first arrival. */
const [PROBABLY_SEEN, CERTAINLY_SEEN] = [4, 100];

export interface TracedProfile {
  traced: Float64Array;
  /** The delay of the positions' first rays: the mean, and the least. */
  firstBin: number;
  earliestBin: number;
}

/** Offsets in bins, both ends included. */
export type Offsets = [least: number, most: number];

export interface OffsetSearch {
  /** By how much the peaks of the two profiles correlate, at each whole offset. */
  correlation: Float64Array;
  /** The offsets at which the rays start as the measurement does, and those that this start does not rule out. */
  likely: Offsets;
  possible: Offsets;
}

/** Amplitudes less their running mean: the pattern of peaks, without the envelope that any two rooms share. */
function peakPattern(profile: Float64Array): Float64Array {
  const amplitude = profile.map(Math.sqrt);
  const envelope = movingMean(amplitude, ENVELOPE_REACH);
  return amplitude.map((value, bin) => value - envelope[bin]);
}

/** `tolerance` is by how many bins the first arrival may be mistimed, or delayed by walls. Offsets a whole
 * delay range apart look alike, and those nearest to `nearBins` are given. */
export function searchOffsets(
  measured: Float64Array,
  { trusted, arrival }: Delays,
  rays: TracedProfile,
  tolerance: number,
  nearBins = 0,
): OffsetSearch {
  const { length } = measured;
  const within = new Float64Array(length);
  for (let bin = trusted.start; bin < trusted.stop; bin++) within[(bin + length) % length] = cyclic(measured, bin);
  const correlation = correlate(peakPattern(within), peakPattern(rays.traced));

  // The measurement cannot start before the first ray, and it starts later only by rays that are too weak to be seen.
  const most = nearBins + shortestWayRound(arrival.bin - rays.earliestBin - nearBins, length) + tolerance;
  const scale = Math.min(within[argMax(within)] / rays.traced[argMax(rays.traced)], sum(within) / sum(rays.traced));
  const start = Math.round(rays.earliestBin);
  const ahead = unrolled(rays.traced, start, length >> 2);
  const hiddenBins = (margin: number, ifNone: number): number => {
    const seen = ahead.findIndex((power) => scale * power > margin * arrival.threshold);
    // A ray that is seen may still merge with a stronger one just behind it.
    return seen < 0 ? ifNone : seen + argMax(ahead.subarray(seen, seen + 2 * MAIN_LOBE + 1));
  };
  const least = most - 2 * tolerance;
  return {
    correlation,
    likely: [least - hiddenBins(PROBABLY_SEEN, argMax(ahead)), most],
    possible: [least - hiddenBins(CERTAINLY_SEEN, ahead.length), most + arrival.clearBin - arrival.bin],
  };
}

/** The offset of the highest correlation, between bins, and the correlation there. */
export function bestOffset(correlation: Float64Array, [least, most]: Offsets): { bins: number; correlation: number } {
  const lag = strongestBin(correlation, Math.round(least), Math.round(most) + 1);
  const [before, at, after] = [-1, 0, 1].map((step) => cyclic(correlation, lag + step));
  const isPeak = at >= Math.max(before, after) && 2 * at > before + after;
  const bins = lag + (isPeak ? (after - before) / (2 * (2 * at - before - after)) : 0);
  return { bins: clamp(bins, least, most), correlation: at };
}

/** The correlation at the best other offset among some, as a part of that at this one. */
export function runnerUp(correlation: Float64Array, [least, most]: Offsets, bins: number, tolerance: number): number {
  let elsewhere = 0;
  for (let lag = Math.round(least); lag <= most; lag++) {
    if (Math.abs(lag - bins) > Math.max(MAIN_LOBE + 0.5, 2 * tolerance))
      elsewhere = Math.max(elsewhere, cyclic(correlation, lag));
  }
  const here = cyclic(correlation, Math.round(bins));
  return elsewhere === 0 ? 0 : here > 0 ? elsewhere / here : 1;
}
