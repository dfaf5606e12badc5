import { meanPower } from '../../dsp/complex.js';
import { meanOf } from '../../dsp/mean-profile.js';
import { mean } from '../../dsp/statistics.js';
import { binNsOf } from '../../dsp/tones.js';
import { conditioned, FAULTS, isSampleQuieter } from '../../channel/conditioning/condition.js';
import { findRepeats } from '../../channel/conditioning/repeats.js';
import { checkGain, describeCorrections, repeatedPositions } from '../../channel/conditioning/findings.js';
import { defineStage } from '../define.js';

/** Under this (0.04 dB) the path loss stays as it was measured. */
const LEAST_GAIN_CHANGE = 0.01;

export const conditionSweeps = defineStage({
  name: 'condition-sweeps',
  summary:
    "Takes out of a transmitter's sweeps what the instrument added: interference, joints and calibration echoes.",
  description:
    'Each fault spreads power into delays that should be quiet, and each correction is the one that makes them ' +
    'quietest; see [Method](method.md#conditioning). Sound sweeps pass unchanged. It works on the sample, so a ' +
    'corrected profile is the mean of at most 256 positions. It also reports positions that repeat each other.',
  inputs: { profiles: { type: 'profiles' }, sample: { type: 'position-sample' } },
  output: 'position-sample',
  options: {
    faults: {
      type: 'list',
      of: { type: 'choice', of: FAULTS },
      default: FAULTS,
      summary: 'What to look for and correct. [] turns the stage off.',
    },
  },

  map({ profiles, sample }, { faults }, { campaign, warn }) {
    const { names, sweeps, powers } = sample;
    const { tones: given, measured, isNormalized } = profiles.curves;
    if (powers.length === 0 || profiles.taper !== 'hann' || isNormalized) return sample;
    const repeats = findRepeats(sweeps, powers);
    if (repeats.length > 0)
      warn(repeatedPositions(repeats.map(([repeat, original]) => `${names[repeat]} repeats ${names[original]}`)));

    const areImpulses = campaign.settings.sweeps?.delayStep !== undefined;
    const positions = profiles.positions.length;
    // Rare bursts may all have missed the sample, which is then sound as it is.
    const isSampleBetter =
      faults.includes('interference') && positions > powers.length && isSampleQuieter(powers, measured);
    const result = conditioned(sample, faults, areImpulses, isSampleBetter);
    if (!result) return sample;

    const { kept, corrections } = result;
    const { band } = corrections;
    // A start of 0 Hz stands for an unknown band, and stays.
    const tones = band
      ? { ...given, startHz: given.startHz && given.startHz + band.start * given.stepHz, count: band.stop - band.start }
      : given;
    const facts = { tones, binNs: binNsOf(tones), tonesBefore: given.count, names, used: kept.length, positions };
    describeCorrections(corrections, facts).forEach((finding) => warn(finding));
    const [gains, before] = [result.sweeps, sweeps].map((each) => each.map(meanPower));
    // The path gain of an impulse response is the sum of its samples, which fewer samples would change.
    const ratio = band && areImpulses ? 1 : mean(gains) / mean(before);
    const change = mean(gains) / mean(kept.map((p) => before[p]));
    checkGain(corrections, gains, sweeps.length, change).forEach((finding) => warn(finding));
    const gainChange = Math.abs(ratio - 1) > LEAST_GAIN_CHANGE ? ratio : 1;
    return {
      ...sample,
      sweeps: result.sweeps,
      powers: result.powers,
      names: kept.map((p) => names[p]),
      corrected: { tones, measured: meanOf(result.powers), gainChange, gate: corrections.gate },
    };
  },
});
