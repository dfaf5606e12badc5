// Decides which delays of a mean profile belong to the channel, and where in them it starts.
import type { ComplexArray } from '../../dsp/complex.js';
import { argMax, median } from '../../dsp/statistics.js';
import { cyclic, unrolled } from '../../dsp/circular.js';
import { chanceFactor } from '../../dsp/gamma.js';
import { BINS_PER_SAMPLE, MAIN_LOBE } from '../../dsp/hann.js';
import { findTimeGate, type Span, type TimeGate } from './time-gate.js';
import { isCrosstalk, MOST_OF_DELAY, pathPowerAt } from './crosstalk.js';
import { firstArrival, peakBetweenBins, strongestBin, type Arrival } from './first-arrival.js';

/** A strongest path in this last part of the delay range is taken to lie before zero. */
const NEGATIVE_PART = 0.1;
/** Power at negative delays belongs to the channel if it comes within 10 dB of the peak: the zero is then misplaced. */
const PART_OF_PEAK = 0.1;
/** A record was cut short if its end lies this far, in ln power (3 dB), above its start, beyond chance. */
const LEAST_STEP = 0.7;
/** The two ends are medians over 3 to 16 independent samples, and chance is so many standard errors. */
const [FEWEST_END_BINS, MOST_END_BINS, CHANCE_ERRORS] = [6, 32, 2.5];

/** Power before the first arrival that is no path. */
export interface Precursor {
  kind: 'crosstalk' | 'negative-delay' | 'before-rays';
  bin: number;
  /** Its peak over the channel's, and its whole power. */
  ratio: number;
  power: number;
}

export interface Delays {
  /** The bins that hold the channel and its noise, and nothing else. */
  trusted: Span;
  arrival: Arrival;
  strongest: number;
  /** What ended the trusted bins before the end of the delay range. */
  end?: 'gate' | 'cut-short' | 'given';
  precursor?: Precursor;
}

export interface Evidence {
  /** The effective number of positions. */
  looks: number;
  positions: number;
  /** Some of the positions' sweeps. */
  sweeps?: readonly ComplexArray[];
  gate?: TimeGate;
  /** The user's limits, in bins. */
  given?: Partial<Span>;
  keepsCrosstalk?: boolean;
  /** Whether the sweeps were corrected, which can leave a trace before the first arrival. */
  isCorrected?: boolean;
}

/** A sweep wraps a long tail round to the start of the range. A recorded response that was cut short starts quiet. */
function isCutShort(profile: Float64Array, arrivalBin: number, looks: number): boolean {
  const width = Math.min(MOST_END_BINS, Math.floor(arrivalBin) - 2 * MAIN_LOBE - 1, profile.length >> 3);
  if (width < FEWEST_END_BINS || arrivalBin > profile.length / 2) return false;
  const [start, end] = [unrolled(profile, MAIN_LOBE, width), unrolled(profile, -MAIN_LOBE - width, width)].map(median);
  const earlier = median(unrolled(profile, -MAIN_LOBE - 3 * width, 2 * width));
  // A precursor at negative delays is above the start as well, but also above the tail before it.
  return (
    Math.log(Math.min(end, earlier) / start) >
    LEAST_STEP + CHANCE_ERRORS * Math.sqrt((3 * BINS_PER_SAMPLE) / (width * looks))
  );
}

/** The delays of a record that does not wrap round. */
export function cutShort(delays: Delays, rangeBins: number): Delays {
  const trusted = { start: Math.max(MAIN_LOBE, delays.trusted.start), stop: rangeBins - MAIN_LOBE };
  return { ...delays, trusted, end: 'cut-short' };
}

export function arrivalAfter(
  profile: Float64Array,
  start: number,
  stop: number,
  looks: number,
): Pick<Delays, 'arrival' | 'strongest'> {
  const strongest = strongestBin(profile, start, stop);
  const from = Math.max(start, strongest - (profile.length >> 2));
  return { strongest, arrival: firstArrival(profile, { looks, from, strongest, floorFrom: start }) };
}

export function precursorAt(profile: Float64Array, kind: Precursor['kind'], bin: number, strongest: number): Precursor {
  return {
    kind,
    bin,
    ratio: cyclic(profile, Math.round(bin)) / cyclic(profile, strongest),
    power: pathPowerAt(profile, bin),
  };
}

/** Nothing arrives at a negative delay, unless the channel as a whole does. */
function withoutNegativeDelays(profile: Float64Array, looks: number): Delays {
  const { length } = profile;
  const peak = argMax(profile);
  const strongest = peak > (1 - NEGATIVE_PART) * length ? peak - length : peak;
  const search = { looks, strongest, from: strongest - (length >> 2), floorFrom: -Infinity };
  const arrival = firstArrival(profile, search);
  const whole = { trusted: { start: search.from, stop: search.from + length }, arrival, strongest };
  if (arrival.bin > -MAIN_LOBE || strongest < 0) return whole;
  const early = strongestBin(profile, Math.round(arrival.bin), -1);
  if (cyclic(profile, early) > PART_OF_PEAK * profile[peak]) return whole;
  return {
    trusted: { start: -1, stop: length + Math.floor(arrival.bin) - MAIN_LOBE },
    arrival: firstArrival(profile, { ...search, from: -1 }),
    strongest,
    precursor: precursorAt(profile, 'negative-delay', arrival.bin, strongest),
  };
}

function withoutCrosstalk(profile: Float64Array, delays: Delays, { looks, sweeps }: Evidence): Delays {
  const { trusted, arrival } = delays;
  // It is the first arrival, or a peak that is too weak or too wide to have been timed as that.
  const earliest = Math.max(trusted.start, -1);
  const weak = strongestBin(profile, earliest, Math.max(earliest + 1, Math.floor(MOST_OF_DELAY * delays.strongest)));
  const isPeak = cyclic(profile, weak) >= Math.max(cyclic(profile, weak - 1), cyclic(profile, weak + 1));
  for (const bin of [arrival.bin, ...(isPeak ? [peakBetweenBins(profile, weak)] : [])]) {
    const start = Math.round(bin) + MAIN_LOBE + 1;
    if (bin < -MAIN_LOBE || trusted.stop - start < profile.length / 16) continue;
    const next = arrivalAfter(profile, start, trusted.stop, looks);
    const floor = median(unrolled(profile, start, Math.max(1, Math.round(next.arrival.bin) - MAIN_LOBE - start)));
    if (cyclic(profile, Math.round(bin)) < chanceFactor(looks) * 2 * floor) continue;
    if (!next.arrival.isClear || !isCrosstalk(profile, bin, { ...next.arrival, strongest: next.strongest }, sweeps))
      continue;
    return {
      ...delays,
      ...next,
      trusted: { ...trusted, start },
      precursor: precursorAt(profile, 'crosstalk', bin, next.strongest),
    };
  }
  return delays;
}

/** A gate leaves a spike on its opening edge, and keeps corrections from being clean just before the first arrival. */
function withoutGateResidue(profile: Float64Array, delays: Delays, gate: TimeGate, evidence: Evidence): Delays {
  const { arrival, strongest, trusted } = delays;
  const ofPeak = cyclic(profile, Math.round(arrival.bin)) / cyclic(profile, strongest);
  const isEdge = arrival.bin < gate.settled && ofPeak < PART_OF_PEAK;
  const isResidue = evidence.isCorrected && ofPeak < PART_OF_PEAK ** 2 && strongest - arrival.bin > 4 * MAIN_LOBE;
  const start = Math.max(gate.settled, Math.round(arrival.bin) + MAIN_LOBE);
  if (!(isEdge || isResidue) || start <= trusted.start || start >= strongest) return delays;
  const later = {
    ...delays,
    trusted: { ...trusted, start },
    ...arrivalAfter(profile, start, trusted.stop, evidence.looks),
  };
  return withoutGateResidue(profile, later, gate, evidence);
}

export function trustedDelays(profile: Float64Array, evidence: Evidence): Delays {
  const { looks, positions, given = {} } = evidence;
  const gate = evidence.gate ?? findTimeGate(profile, positions);
  let delays = withoutNegativeDelays(profile, looks);
  if (gate || given.start !== undefined || given.stop !== undefined) {
    const start = Math.max(
      given.start ?? -Infinity,
      gate?.open.start ?? (given.start === undefined ? delays.trusted.start : -Infinity),
    );
    const stops = { given: given.stop ?? Infinity, gate: gate?.open.stop ?? Infinity };
    const stop = Math.max(start + 1, Math.min(stops.given, stops.gate, start + profile.length));
    const end = stop === stops.gate ? 'gate' : stop === stops.given ? 'given' : undefined;
    delays = { trusted: { start, stop }, ...arrivalAfter(profile, start, stop, looks), end };
  }
  if (!delays.arrival.isClear) return delays;
  if (!evidence.keepsCrosstalk) delays = withoutCrosstalk(profile, delays, evidence);
  if (gate) delays = withoutGateResidue(profile, delays, gate, evidence);
  return delays.end || !isCutShort(profile, delays.arrival.bin, looks) ? delays : cutShort(delays, profile.length);
}
