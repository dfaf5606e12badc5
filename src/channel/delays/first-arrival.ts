import { argMax } from '../../dsp/statistics.js';
import { dbToPower } from '../../dsp/units.js';
import { cyclic, unrolled } from '../../dsp/circular.js';
import { chanceFactor, meanFromMedian } from '../../dsp/gamma.js';
import { BINS_PER_SAMPLE, MAIN_LOBE } from '../../dsp/hann.js';

/** Just above the Hann taper's first side lobe, which would otherwise pass for an earlier path. */
const WEAKEST_ARRIVAL = dbToPower(-28);
/** A path lifts the profile at once: by these factors over the 3 and the 16 bins before its main lobe. */
const RISES = [
  { bins: 3, factor: 4 },
  { bins: 16, factor: 2 },
];
/** A dense start is taken to be this many times the floor, and needs this log-likelihood ratio. */
const [DENSE_RATIO, DENSE_EVIDENCE] = [3, 7];
/** One bin counts up to this many times the floor, and a start without any clear peak must last so many bins. */
const [MOST_DENSE_RATIO, FEWEST_DENSE_BINS] = [9, 16];
/** Many positions make the floor smooth, but real floors still ripple by a few dB. */
const LEAST_OVER_FLOOR = 4;

export interface Arrival {
  /** Fractional. Negative where the path comes before the zero of delay. */
  bin: number;
  /** False if nothing rises above the noise; `bin` is then merely the strongest. */
  isClear: boolean;
  /** The first peak that stands clear by itself. It is later than `bin` where many weak paths come first. */
  clearBin: number;
  /** The power that a path needed to be seen. */
  threshold: number;
}

export interface Search {
  /** The effective number of positions. */
  looks: number;
  /** The first bin that may hold the arrival, and the strongest bin, counted on from it. */
  from: number;
  strongest: number;
  /** The first bin that tells the floor. */
  floorFrom: number;
}

/** Where a peak lies between bins. Exact for one path under the Hann taper. */
export function peakBetweenBins(profile: Float64Array, bin: number): number {
  const [before, at, after] = [-1, 0, 1].map((step) => Math.sqrt(cyclic(profile, bin + step)));
  return bin + (2 * (after - before)) / (before + 2 * at + after);
}

/** A wrapped tail, or the skirt of a joint, can be above the threshold too, but it does not rise at once. */
function risesAt(profile: Float64Array, bin: number, floorFrom: number): boolean {
  const end = bin - MAIN_LOBE;
  if (end <= floorFrom) {
    // With nothing before it to compare with, it must be a peak.
    const [before, at, next, later] = [-1, 0, 1, MAIN_LOBE + 1].map((by) => cyclic(profile, bin + by));
    return at > before && later < Math.max(at, next);
  }
  return RISES.every(({ bins, factor }) => {
    const start = Math.max(floorFrom, end - bins);
    let total = 0;
    for (let n = start; n < end; n++) total += cyclic(profile, n);
    return cyclic(profile, bin) > (factor * total) / (end - start);
  });
}

/** A path peaks within its main lobe. What rises for longer is a later path, or the diffuse field building up. */
function peakFrom(profile: Float64Array, first: number): number {
  let bin = first;
  const isRising = (): boolean => cyclic(profile, bin + 1) > cyclic(profile, bin);
  while (bin < first + MAIN_LOBE && isRising()) bin++;
  return isRising() ? bin - 0.5 : peakBetweenBins(profile, bin);
}

/**
 * Where the profile leaves the floor, if it does so before `bin` through many paths of which none stands clear alone.
 * It is the change point of Page's cumulative sum.
 */
function denseStart(profile: Float64Array, bin: number, floor: number, { from, looks }: Search): number {
  let [total, best, start] = [0, DENSE_EVIDENCE, bin];
  for (let n = bin - MAIN_LOBE; n >= from; n--) {
    const ratio = Math.min(cyclic(profile, n) / floor, MOST_DENSE_RATIO);
    total += (looks / BINS_PER_SAMPLE) * (ratio * (1 - 1 / DENSE_RATIO) - Math.log(DENSE_RATIO));
    if (total > best) [best, start] = [total, n];
  }
  return start;
}

/** The first peak of a Hann-tapered power profile that stands clear of whatever comes before it. */
export function firstArrival(profile: Float64Array, search: Search): Arrival {
  const { looks, from, strongest, floorFrom } = search;
  const weakest = cyclic(profile, strongest) * WEAKEST_ARRIVAL;
  const reach = Math.floor(profile.length / 4);
  const floorBefore = (bin: number): number => {
    const start = Math.max(floorFrom, bin - reach);
    return bin - start > 2 * MAIN_LOBE ? meanFromMedian(unrolled(profile, start, bin - MAIN_LOBE - start), looks) : 0;
  };
  const firstAbove = (floor: number): { bin?: number; threshold: number } => {
    const threshold = Math.max(weakest, floor * Math.max(LEAST_OVER_FLOOR, chanceFactor(looks)));
    for (let bin = from; bin <= strongest; bin++) {
      if (cyclic(profile, bin) > threshold && risesAt(profile, bin, floorFrom)) return { bin, threshold };
    }
    return { threshold };
  };

  // The strongest path may come so late that the channel itself fills the stretch before it.
  let floor = Math.min(floorBefore(strongest), floorBefore(strongest - reach) || Infinity);
  floor = floorBefore(firstAbove(floor).bin ?? strongest);
  const { bin, threshold } = firstAbove(floor);
  const above = bin ?? (cyclic(profile, strongest) > threshold ? strongest : undefined);
  const start =
    DENSE_RATIO * floor > weakest ? denseStart(profile, above ?? strongest, floor, search) : (above ?? strongest);
  const clearBin = peakFrom(profile, above ?? strongest);
  if (above === undefined && strongest - start < FEWEST_DENSE_BINS)
    return { bin: clearBin, clearBin, isClear: false, threshold };
  return { bin: peakFrom(profile, start), clearBin, isClear: true, threshold };
}

/** The strongest bin from `start` up to `stop`. */
export function strongestBin(profile: Float64Array, start: number, stop: number): number {
  return start + argMax(unrolled(profile, start, stop - start));
}
