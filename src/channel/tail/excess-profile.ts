import { median } from '../../dsp/statistics.js';
import { multiplied } from '../../dsp/arrays.js';
import { cyclic, unrolled } from '../../dsp/circular.js';
import type { Delays } from '../delays/trusted.js';
import { leakageAt, MAIN_LOBE } from '../../dsp/hann.js';

/** The end of the delay range is left out: drift and strong paths leak backwards into it, round the circle. */
const GUARD = 0.04;
/** Two independent samples, and sixteen: enough for a median. */
const [FEWEST_LEAD_IN_BINS, LATE_BINS] = [4, 32];
/** The bins before the first arrival tell the noise only if they are no higher than the late ones, within this factor. */
const QUIET = 1.5;
/** Behind a long cable the channel wraps round, and is still given this part of the range. */
const LEAST_PART = 0.75;
/** A bin is clear of the strongest path while that leaks under this part of its level (1 dB). */
const MOST_LEAKAGE = 0.25;

/** The trusted bins over excess delay: first those from the first arrival on, then the quiet ones before it. */
export interface ExcessProfile {
  x: Float64Array;
  measured: Float64Array;
  /** Aligned and scaled to the measurement; all zero without rays. */
  traced: Float64Array;
  /** The largest traced power within a bin either side: a misplaced wall can move that much here. */
  tracedNearby: Float64Array;
  /** How many of them follow the first arrival. */
  length: number;
  /** The period with which the tail wraps round; infinite for a record that was cut short. */
  rangeBins: number;
  positions: number;
  /** Whether a gate or the user ended it, perhaps before the noise. */
  isCutOff: boolean;
  /** The level before the first arrival, which the noise cannot exceed. */
  noiseCeiling: number;
}

/** How many bins from the first arrival on belong to the channel, if nothing cuts it off. */
export function channelLength(rangeBins: number, arrivalBin: number): number {
  const toEnd = Math.min(rangeBins, rangeBins - Math.round(arrivalBin));
  return Math.floor(Math.max(toEnd, LEAST_PART * rangeBins) - GUARD * rangeBins);
}

function quietLeadIn(
  profile: Float64Array,
  { trusted, arrival, strongest }: Delays,
  firstBin: number,
  late: number,
): number[] {
  const bins = [];
  for (let bin = Math.max(0, trusted.start); bin < Math.min(arrival.bin, firstBin) - MAIN_LOBE - 1; bin++)
    bins.push(bin);
  if (bins.length < FEWEST_LEAD_IN_BINS) return [];
  const level = median(bins.map((bin) => cyclic(profile, bin)));
  const peak = cyclic(profile, strongest);
  const clear = bins.filter((bin) => peak * leakageAt(arrival.bin - bin) < MOST_LEAKAGE * level);
  return clear.length >= FEWEST_LEAD_IN_BINS && level < QUIET * late ? clear : [];
}

/** `usesLeadIn` is false where a correction may have left a trace before the first arrival that nothing else shows. */
export function excessProfile(
  profile: Float64Array,
  delays: Delays,
  { arrivalBin, positions, usesLeadIn }: { arrivalBin: number; positions: number; usesLeadIn: boolean },
  aligned?: Float64Array,
): ExcessProfile {
  const start = Math.round(arrivalBin);
  const toStop = delays.trusted.stop - start;
  const length = Math.max(1, delays.end ? toStop : Math.min(toStop, channelLength(profile.length, arrivalBin)));
  const late = median(unrolled(profile, start + Math.max(0, length - LATE_BINS), Math.min(length, LATE_BINS)));
  const quiet = quietLeadIn(profile, delays, arrivalBin, late);
  const leadIn = usesLeadIn ? quiet : [];
  const noiseCeiling = quiet.length > 0 ? median(quiet.map((bin) => cyclic(profile, bin))) : Infinity;
  const rangeBins = delays.end === 'cut-short' ? Infinity : profile.length;

  const column = (): Float64Array => new Float64Array(length + leadIn.length);
  const [x, measured, traced, tracedNearby] = [column(), column(), column(), column()];
  for (let i = 0; i < x.length; i++) {
    const bin = i < length ? start + i : leadIn[i - length];
    x[i] = bin - arrivalBin + (i < length ? 0 : Math.min(rangeBins, Number.MAX_SAFE_INTEGER));
    measured[i] = cyclic(profile, bin);
    if (!aligned || i >= length) continue;
    traced[i] = cyclic(aligned, bin);
    tracedNearby[i] = Math.max(cyclic(aligned, bin - 1), traced[i], cyclic(aligned, bin + 1));
  }
  return {
    x,
    measured,
    traced,
    tracedNearby,
    length,
    rangeBins,
    positions,
    noiseCeiling,
    isCutOff: delays.end === 'gate' || delays.end === 'given',
  };
}

export function withTracedGain(data: ExcessProfile, gain: number): ExcessProfile {
  return { ...data, traced: multiplied(data.traced, gain), tracedNearby: multiplied(data.tracedNearby, gain) };
}
