import { argMax, mean } from '../../dsp/statistics.js';
import type { Tones } from '../../dsp/tones.js';
import { describeHz } from '../../dsp/units.js';
import type { Sweep } from '../sweep-file.js';
import { defineFinding, type Finding } from '../../results/define-finding.js';

const FEWEST_TONES = 64;
/** A jump's power over that of the usual step: the least, and what one position's fading adds to it. */
const [JUMP_RATIO, FADING_RATIO] = [4, 21];
/** The steps that a jump is held against. An interferer makes two in a row. */
const NEARBY_STEPS = [-5, -4, -3, -2, 2, 3, 4, 5];

export const toneJump = defineFinding({
  code: 'tone-jump',
  severity: 'warning',
  when: 'The step between two neighbouring tones is far larger than the others, over all positions.',
  message: (atHz: number) =>
    `the sweeps jump near ${describeHz(atHz)}, as at an interferer, an uncalibrated band switch or the joint of two ` +
    'sweeps. Unless it is corrected, that spreads power over all delays, where it can pass for scattering.',
  cure: 'Calibrate and measure again, or keep to one side with "band" under sweeps: in campaign.yaml.',
});

/** Sums the power of the steps between neighbouring tones over positions: a channel fades, but a fault stays in place. */
export class ToneSteps {
  readonly powers: Float64Array;

  constructor(private readonly tones: Tones) {
    this.powers = new Float64Array(tones.count - 1);
  }

  add({ re, im, isBaseband }: Sweep): void {
    // A sounder's spectrum has its own shape, with a notch or a leak at 0 Hz.
    if (isBaseband) return;
    const { powers } = this;
    for (let k = 0; k < powers.length; k++) powers[k] += (re[k + 1] - re[k]) ** 2 + (im[k + 1] - im[k]) ** 2;
  }

  jump(): Finding | undefined {
    const { powers, tones } = this;
    if (tones.count < FEWEST_TONES) return undefined;
    const at = argMax(powers);
    const others = powers.filter((_, k) => Math.abs(k - at) > 1);
    const usual = mean(others);
    const nearby = mean(NEARBY_STEPS.flatMap((by) => powers[at + by] ?? []));
    // 1 for one position or for copies of it, and less for each that fades on its own.
    const fading = Math.min(1, mean(others.map((power) => (power / usual - 1) ** 2)));
    if (!(powers[at] > (JUMP_RATIO + FADING_RATIO * fading) * Math.max(usual, nearby))) return undefined;
    return toneJump(tones.startHz + at * tones.stepHz);
  }
}
