// Signs that a sweep which reads well is not the channel it claims to be. Each message names no file and no value
// that varies between files, so that one finding stands for all of them.
import { powerOf, powerRangeOf } from '../../dsp/complex.js';
import { stopHzOf } from '../../dsp/tones.js';
import { describeHz } from '../../dsp/units.js';
import { FILLER_POWER, type Sweep } from '../sweep-file.js';
import { defineFinding, FAILED_FIT, WHOLE_PROFILE, type Finding } from '../../results/define-finding.js';

const [LOWEST_HZ, HIGHEST_HZ] = [1e6, 1e13];
const FEWEST_TONES = 32;
const MOST_EMPTY = 0.02;
/** The tangent of 2 pi degrees: as far as radians reach when they are read as degrees. */
const STILL_PHASE_TANGENT = 0.111;
/** A fading tone is this many times the mean power once in 1e11. */
const SPIKE_RATIO = 25;
/** How far from a spike the tones lie that it is held against. The IF filter widens it to a tone or two. */
const SURROUNDING_TONES = [-8, -6, -4, 4, 6, 8];

export const reflectionParameter = defineFinding({
  code: 'reflection-parameter',
  severity: 'error',
  when: '`sweeps.parameter` names a reflection, such as S11.',
  message: (sentence: string) => sentence,
  quotes: (sentence) => sentence,
  cure: 'Name the transmission between the two antennas.',
  doubts: [...WHOLE_PROFILE, 'pathLoss'],
});

const noRadioBand = defineFinding({
  code: 'no-radio-band',
  severity: 'error',
  when: 'A sweep lies under 1 MHz or over 10 THz.',
  message: (stopHz: number) =>
    `the sweep ends at ${describeHz(stopHz)}, which is no radio band, so every delay is off by the same factor.`,
  cure: 'Check the unit of the frequencies.',
  doubts: WHOLE_PROFILE,
  explains: ['carrier-outside-band', 'wide-bins', 'windows-dropped', ...FAILED_FIT],
});

const sweepGain = defineFinding({
  code: 'sweep-gain',
  severity: 'warning',
  when: "A sweep's mean power is above 0 dB.",
  message: 'more power is received than sent, so path loss and levels are not absolute.',
  cure:
    'Unless the sweep is amplified or scaled, check that it holds what its header says: dB, magnitudes, or real and ' +
    'imaginary parts.',
  doubts: ['pathLoss', 'level', 'pathLossLaw'],
  explains: ['levels-apart', 'level-offset'],
});

const emptyTones = defineFinding({
  code: 'empty-tones',
  severity: 'warning',
  when: `Over ${100 * MOST_EMPTY} % of a sweep's tones are zero.`,
  message: `over ${100 * MOST_EMPTY} % of the tones are zero, as when a sweep is stopped early, padded or saved with too few digits.`,
  cure: 'Measure or export it again, or keep the measured part with "band" under sweeps: in campaign.yaml.',
  doubts: ['pathLoss', 'decay', 'level', 'share', 'spread', 'model'],
});

const noPhase = defineFinding({
  code: 'no-phase',
  severity: 'error',
  when: "A sweep's phase stays within a few degrees of 0 or 180.",
  message: 'the phase hardly moves over the band, so the delay profile means nothing.',
  cure: 'Check that the file holds phases, and in the unit that its header says.',
  doubts: WHOLE_PROFILE,
  explains: FAILED_FIT,
});

const spike = defineFinding({
  code: 'spike',
  severity: 'note',
  when: `One tone of a sweep has over ${SPIKE_RATIO} times the mean power, and its neighbours do not.`,
  message: (atHz: number) =>
    `there is a spike at ${describeHz(atHz)}, as from an interferer or a notch in the calibration. It raises the noise at every delay.`,
  cure:
    'Measure again, or leave it out with "band" under sweeps: in campaign.yaml. If it is a path, sweeps and impulse ' +
    'responses were confused: only the latter take "delayStep".',
});

export const SWEEP_FINDINGS = [reflectionParameter, noRadioBand, sweepGain, emptyTones, noPhase, spike];

export function checkSweep({ re, im, tones, isBaseband }: Sweep): Finding[] {
  const found = [];
  if (!isBaseband && (stopHzOf(tones) < LOWEST_HZ || tones.startHz > HIGHEST_HZ))
    found.push(noRadioBand(stopHzOf(tones)));
  const { total, max: peak, min: least } = powerRangeOf({ re, im });
  const empty = least > FILLER_POWER ? 0 : powerOf({ re, im }).filter((power) => power <= FILLER_POWER).length;
  const mean = total / re.length;
  if (mean > 1) found.push(sweepGain());
  if (re.length < FEWEST_TONES) return found;
  if (empty > MOST_EMPTY * re.length && mean > 1e6 * FILLER_POWER) found.push(emptyTones());
  if (re.every((real, k) => Math.abs(im[k]) <= STILL_PHASE_TANGENT * Math.abs(real))) found.push(noPhase());
  const isFarBelow = (k: number): boolean =>
    k < 0 || k >= re.length || SPIKE_RATIO * (re[k] ** 2 + im[k] ** 2) < 2 * peak;
  // The spectrum of an impulse response has the shape of its sounder's pulse.
  if (isBaseband || !(peak > SPIKE_RATIO * mean)) return found;
  const peakAt = powerOf({ re, im }).indexOf(peak);
  if (SURROUNDING_TONES.every((by) => isFarBelow(peakAt + by))) {
    found.push(spike(tones.startHz + peakAt * tones.stepHz));
  }
  return found;
}
