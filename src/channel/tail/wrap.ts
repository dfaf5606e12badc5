import { BINS_PER_SAMPLE, MAIN_LOBE } from '../../dsp/hann.js';
import { mean, sum } from '../../dsp/statistics.js';
import type { Estimate } from '../observation.js';
import { startLevel, tailPower } from './model.js';

/** Half the square of three standard errors, in log-likelihood. */
const LEAST_EVIDENCE = 4.5;
/** A wrapped tail under half of the noise, or 30 dB down, changes neither the noise nor the fit by much. */
const [LEAST_OF_NOISE, LEAST_OF_LEVEL] = [0.5, 1e-3];
/** The last tenth before the arrival may hold its skirt, and a slope takes eight independent samples. */
const [CLEAR_PART, FEWEST_BINS] = [0.9, 16];

/**
 * Whether the bins before the first arrival are a flat floor, where the fitted tail would have wrapped round into them.
 * The record was then made in time, and cut short.
 */
export function deniesWrap(measured: Float64Array, { outcome, tail, delays, arrivalBin }: Estimate): boolean {
  if (typeof outcome === 'string' || delays.end || delays.precursor) return false;
  const wrappedAt = (bin: number): number => tailPower(tail, measured.length + bin - arrivalBin, measured.length);
  const leadIn = measured.subarray(MAIN_LOBE, Math.max(0, Math.floor(CLEAR_PART * delays.arrival.bin) - MAIN_LOBE));
  const least = Math.max(LEAST_OF_NOISE * tail.noise, LEAST_OF_LEVEL * startLevel(tail.slopes));
  if (leadIn.length < FEWEST_BINS || wrappedAt(0) < least) return false;
  const floor = mean(leadIn);
  const model = leadIn.map((_, i) => tail.noise + wrappedAt(MAIN_LOBE + i));
  // A floor above the model is some other fault's, and no evidence.
  const scale = Math.max(1, floor / mean(model));
  const gains = leadIn.map(
    (power, i) => Math.log((scale * model[i]) / floor) + power / (scale * model[i]) - power / floor,
  );
  return (sum(gains) * outcome.fluctuation.looks) / BINS_PER_SAMPLE > LEAST_EVIDENCE;
}
