// What there is to say of a prediction.
import { someOf } from '../../input/some-of.js';
import { defineFinding } from '../../results/define-finding.js';
import type { Quantity } from '../../results/findings.js';

const PREDICTED: Quantity[] = ['pathLoss', 'decay', 'level', 'share', 'spread'];

export const modelInDoubt = defineFinding({
  code: 'model-in-doubt',
  severity: 'warning',
  when: 'Enhance and predict: the run that made the model doubted it.',
  message: (doubts: { code: string; message: string }[]) =>
    `the run that made the model doubted it (${someOf(doubts.map(({ code }) => code))}): ${doubts[0].message}`,
  cure: 'Its report has the cures. Until then, what rests on the model is in doubt too.',
  doubts: [...PREDICTED, 'model'],
});

export const otherPlan = defineFinding({
  code: 'other-plan',
  severity: 'warning',
  when: 'Enhance and predict: the plan is not the one that was calibrated.',
  message: ({ file, isUsed }: { file: string; isUsed: boolean }) =>
    isUsed
      ? `${file} is not the plan that calibrate wrote, so the stated errors do not hold for it, and the measurements near by were not used.`
      : `${file} is not the plan that was calibrated. The prediction is for the calibrated one, and not for this.`,
  cure: ({ isUsed }) =>
    isUsed
      ? 'Use the room.yaml beside the model, or calibrate this plan.'
      : 'To try a change, make it in the room.yaml that calibrate wrote.',
  doubts: PREDICTED,
});

export const otherAntennas = defineFinding({
  code: 'other-antennas',
  severity: 'note',
  when: 'Enhance and predict: the antennas or their polarisations differ from those of the measurement.',
  message: ({ then, now }: Record<'then' | 'now', string>) =>
    `the model was measured with other antennas (${then}). It was carried over to these (${now}), which no measurement has checked.`,
  cure: 'If they are the same, give both campaigns the same "antennas:".',
});

export const farFromMeasurements = defineFinding({
  code: 'far-from-measurements',
  severity: 'warning',
  when: 'Some places lie so far from every measured link, or behind so much more loss, that their standard deviation is half as large again.',
  message: (share: number) =>
    `${Math.max(1, Math.round(100 * share))} % of its places lie far from every measured link, or behind more loss than any had.`,
  cure: 'Their path_loss_sd_db has been widened, by a rule that no measurement has checked. Measure there too.',
  doubts: ['pathLoss', 'spread'],
});

export const spreadUnchecked = defineFinding({
  code: 'spread-unchecked',
  severity: 'note',
  when: 'The calibration had levels alone.',
  message: 'the calibration had levels alone, so nothing has checked the delay spreads, K or profiles.',
  cure: 'Sweeps at a few spots would.',
  doubts: ['decay', 'level', 'share', 'spread'],
});

export const oneLevel = defineFinding({
  code: 'one-level',
  severity: 'warning',
  when: 'Enhance: a model with one level for the whole room is applied behind a wall, or a calibrated one without its plan.',
  message: (isCalibrated: boolean) =>
    isCalibrated
      ? 'the model follows a plan, and this campaign has none, so one mean level stands for the whole floor.'
      : 'some positions lie behind a wall, where one level for the whole room does not hold.',
  cure: (isCalibrated) =>
    isCalibrated
      ? 'Add the room.yaml that calibrate wrote under "room:", and the coordinates of both antennas.'
      : '"scatterflow calibrate" makes a model that follows the plan.',
  doubts: PREDICTED,
});

export const scatteredPositions = defineFinding({
  code: 'scattered-positions',
  severity: 'note',
  when: "Enhance and predict: a transmitter's positions lie too far apart to share one profile.",
  message:
    "its positions lie far apart, so its delays, spreads and K are the means of theirs, and its mean profile is no one place's.",
  cure: 'positions.csv has each position.',
});

export const PREDICTION_FINDINGS = [
  modelInDoubt,
  otherPlan,
  farFromMeasurements,
  oneLevel,
  otherAntennas,
  spreadUnchecked,
  scatteredPositions,
];
