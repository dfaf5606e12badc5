// Interference over much of a sweep leaves no sound tones to find it by. It still lifts the quiet bins of that sweep.
import { mean, sum } from '../../dsp/statistics.js';
import { isSettled, type TimeGate } from '../delays/time-gate.js';

/** A floor matters if it holds this part of a sweep's power (0.2 dB), and is a fault 10 dB over the quiet sweeps' floor. */
const [LEAST_PART, OVER_OTHERS] = [0.05, 10];
/** The mean of so many bins does not fade by 10 dB. */
const FEWEST_BINS = 8;

/** The positions whose floor is far above the others', both in itself and against their own power. `profile` is their mean. */
export function drownedAmong(powers: readonly Float64Array[], profile: Float64Array, gate?: TimeGate): number[] {
  const { length } = profile;
  const leastFloor = (LEAST_PART * sum(profile)) / length / powers.length;
  if (!gate && profile.some((power) => power < leastFloor / OVER_OTHERS)) return [];
  const open = [...profile.keys()].filter((bin) => isSettled(gate, bin, length));
  const quiet = open.sort((a, b) => profile[a] - profile[b]).slice(0, Math.max(FEWEST_BINS, open.length >> 2));
  const floors = powers.map((power) => mean(quiet.map((bin) => power[bin])));
  const parts = powers.map((power, p) => (floors[p] * open.length) / sum(power));
  const [usualFloor, usualPart] = [floors, parts].map((each) => each.toSorted((a, b) => a - b)[(each.length - 1) >> 2]);
  return [...powers.keys()].filter(
    (p) => floors[p] > OVER_OTHERS * usualFloor && parts[p] > Math.max(LEAST_PART, OVER_OTHERS * usualPart),
  );
}
