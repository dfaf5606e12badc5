// Interference over much of a sweep leaves no sound tones to find it by. It still lifts the quiet bins of that sweep.
import { sum } from '../../dsp/statistics.js';
import { isSettled, type TimeGate } from '../delays/time-gate.js';

/** A floor matters if it holds this part of a sweep's power (0.2 dB), and is a fault 10 dB over the quiet sweeps' floor. */
const [LEAST_PART, OVER_OTHERS] = [0.05, 10];
/** The mean of so many bins does not fade by 10 dB. */
const FEWEST_BINS = 8;

function lowerQuartile(values: number[]): number {
  return values.toSorted((a, b) => a - b)[(values.length - 1) >> 2];
}

/** The positions whose floor is far above the others', both in itself and against their own power. `profile` is their mean. */
export function drownedAmong(powers: readonly Float64Array[], profile: Float64Array, gate?: TimeGate): number[] {
  const { length } = profile;
  const open = gate ? profile.filter((_, bin) => isSettled(gate, bin, length)) : profile;
  const loudest = open.toSorted().at(Math.min(open.length, Math.max(FEWEST_BINS, open.length >> 2)) - 1) ?? 0;
  const quiet: number[] = [];
  for (let bin = 0; bin < length; bin++) if (profile[bin] <= loudest && isSettled(gate, bin, length)) quiet.push(bin);
  const floors = powers.map((power) => {
    let total = 0;
    for (let i = 0; i < quiet.length; i++) total += power[quiet[i]];
    return total / quiet.length;
  });
  const usualFloor = lowerQuartile(floors);
  const high = [...floors.keys()].filter((p) => floors[p] > OVER_OTHERS * usualFloor);
  if (high.length === 0) return [];
  const parts = powers.map((power, p) => (floors[p] * open.length) / sum(power));
  const leastPart = Math.max(LEAST_PART, OVER_OTHERS * lowerQuartile(parts));
  return high.filter((p) => parts[p] > leastPart);
}
