// The noise that a transmitter's mean power holds, and the path loss without it.
import { dbToPower, powerToDb } from '../dsp/units.js';
import { defineFinding, type Finding } from '../results/define-finding.js';
import type { TailEstimate } from './records.js';

type Measured = Pick<TailEstimate, 'profiles' | 'gate' | 'end' | 'tail'>;

/** The taper shows the noise of the middle of the band, which gives that of the whole to about a quarter. */
const NOISE_ERROR = 0.25;
/** Half a dB, as a part of the power. */
const MOST_ERROR = 0.12;
/** Parts of the measured power. Less noise (0.04 dB) leaves the path loss as it was measured, and less signal is the noise's error. */
const [LEAST_NOISE, LEAST_LEFT] = [0.01, 0.1];

/** Over all delays that no gate has emptied. */
export function noisePower({ profiles, gate, end }: Measured): number {
  return gate.noise * (end?.kind === 'gate' ? end.bin : profiles.curves.tones.count);
}

/** Of the mean over the positions, or of one of them. */
export function withoutNoiseDb(estimate: Measured, pathLossDb = estimate.profiles.pathLossDb): number {
  // What is left of a profile that was cut off, and shows no tail, is more likely the channel than noise.
  if (estimate.end && typeof estimate.tail === 'string') return pathLossDb;
  const measured = dbToPower(-pathLossDb);
  const noise = noisePower(estimate);
  return noise < LEAST_NOISE * measured ? pathLossDb : -powerToDb(Math.max(measured - noise, LEAST_LEFT * measured));
}

export const noisyPathLoss = defineFinding({
  code: 'noisy-path-loss',
  severity: 'warning',
  when: 'So much of the measured power is a floor that the path loss is uncertain by over 0.5 dB.',
  message: (part: number) =>
    `a floor at all delays holds ${(100 * part).toFixed(0)} % of the measured power. The path loss depends on whether that is noise, interference or the tail.`,
  cure: 'Narrow the IF bandwidth, raise the power, or sweep with a finer frequency step.',
  doubts: ['pathLoss'],
});

/** Without a fitted tail, nothing tells that the floor is noise at all. */
export function checkNoise(estimate: Measured): Finding[] {
  const part = Math.min(1, noisePower(estimate) / dbToPower(-estimate.profiles.pathLossDb));
  const error = typeof estimate.tail === 'string' ? part : NOISE_ERROR * part;
  return error > MOST_ERROR * (1 - part) ? [noisyPathLoss(part)] : [];
}
