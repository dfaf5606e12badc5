// What a user should know before trusting a campaign's room model, or applying it.
import { mean } from '../../dsp/statistics.js';
import { describeTones, type Tones } from '../../dsp/tones.js';
import { DB_PER_NEPER } from '../../dsp/units.js';
import type { Errors } from '../tail/uncertainty.js';
import type { Model } from '../../results/results.js';
import type { PathLossLaw } from '../../results/robust-results.js';
import { defineFinding, type Finding } from '../../results/define-finding.js';

/** A rate 20 % off is 3 dB off half-way down a tail of 30 dB, and no model of a room should err by more. */
const [MOST_BETA_SPREAD, MOST_MODEL_ERROR_DB] = [0.2, 3];
/** A corridor guides waves down to an exponent of about 1.2, and many walls raise it to about 6. */
const [LEAST_EXPONENT, GREATEST_EXPONENT] = [1, 7];

function describeRange(values: number[], unit: string): string {
  const [least, most] = [Math.min(...values).toFixed(1), Math.max(...values).toFixed(1)];
  return least === most ? `${least} ${unit}` : `${least} to ${most} ${unit}`;
}

export const noRays = defineFinding({
  code: 'no-rays',
  severity: 'note',
  when: 'A tail was fitted in a campaign without rays.',
  message: (isCableGiven: boolean) =>
    `There are no rays, so the fit rests on the bins between the measured paths${isCableGiven ? '' : ', and distances include any delay in cables'}.`,
  cure: (isCableGiven) =>
    `Rays narrow the intervals.${isCableGiven ? '' : ' "cableDelay" under sweeps: in campaign.yaml takes a cable out.'}`,
});

export const levelOffset = defineFinding({
  code: 'level-offset',
  severity: 'warning',
  when: 'The level offsets against the rays exceed 3 dB rms, or more where the band resolves few paths.',
  message: (gainsDb: number[]) =>
    `The measurement differs from the rays in level by ${describeRange(gainsDb, 'dB')}. Each levelDb is as measured; the room model's gain is on the tracer's scale.`,
  cure: 'Check the antenna gains and the calibration.',
  doubts: ['pathLoss'],
});

export const cablesDiffer = defineFinding({
  code: 'cables-differ',
  severity: 'warning',
  when: 'The delay offsets cannot be brought to one cable: they differ by over 2 ns and three bins.',
  message: (offsetsNs: number[]) =>
    `The delay offsets differ between transmitters, from ${describeRange(offsetsNs, 'ns')}.`,
  cure: 'Unless their cables differ, some rays are of another transmitter or place: check the pairing of the files.',
  doubts: ['distance'],
});

const roomsDiffer = defineFinding({
  code: 'rooms-differ',
  severity: 'warning',
  when: `Beyond their own errors, the transmitters' betas spread by over ${100 * MOST_BETA_SPREAD} %, or the room model errs by over ${MOST_MODEL_ERROR_DB} dB.`,
  message: (what: string) => `The transmitters differ too much in ${what} for one room model.`,
  cure: 'If they are in different rooms or bands, run each as a campaign of its own.',
  doubts: ['model'],
  explains: ['odd-exponent'],
});

const oddExponent = defineFinding({
  code: 'odd-exponent',
  severity: 'note',
  when: `The path-loss exponent is under ${LEAST_EXPONENT} or over ${GREATEST_EXPONENT}.`,
  message: (exponent: number) =>
    `The path-loss exponent is ${exponent.toFixed(2)}, where free space has 2. ` +
    (exponent < LEAST_EXPONENT
      ? 'The diffuse field, which is the same all over a room, may outweigh the direct path, or the distances span too little.'
      : 'Walls, more than distance, set these losses, or a cable lengthens every distance.'),
  cure: 'Do not use the law beyond the measured links.',
  doubts: ['pathLossLaw'],
});

export const wholeShare = defineFinding({
  code: 'whole-share',
  severity: 'warning',
  when: 'The fitted tail holds as much power as was measured, or more.',
  message:
    'the fitted tail holds all the measured power, so the share is cut off at 100 %. No path stands out, or the level is too high.',
  cure: 'Look at the start of the profile in the report.',
  doubts: ['share'],
});

export const noBandTail = defineFinding({
  code: 'no-band-tail',
  severity: 'warning',
  when: 'With `--bands`: a transmitter shows no tail in some sub-band.',
  message: "some sub-bands show no diffuse tail, so those bands' results are of the other transmitters alone.",
  cure: 'Give fewer --bands: a narrow band has too few bins between the paths.',
});

export const otherBand = defineFinding({
  code: 'other-band',
  severity: 'warning',
  when: 'Enhance: the band lies outside that in which the room model was measured.',
  message: (measured: Tones) =>
    `the model was measured in another band (${describeTones(measured)}), and a room's gain and decay change with frequency.`,
  cure: 'Measure in this band, or leave model.start and model.stop as they are.',
  doubts: ['decay', 'level', 'share', 'spread'],
});

export const modelWraps = defineFinding({
  code: 'model-wraps',
  severity: 'warning',
  when: `Enhance: the delay range is too short for the room model's tail.`,
  message: (rangeNs: number) =>
    `the tail wraps round the ${rangeNs.toFixed(0)} ns delay range, so the delay spread is too small.`,
  cure: 'Raise model.points.',
  doubts: ['spread'],
});

export const ROOM_FINDINGS = [
  noRays,
  levelOffset,
  cablesDiffer,
  roomsDiffer,
  oddExponent,
  wholeShare,
  noBandTail,
  otherBand,
  modelWraps,
];

/** Only the spread that the transmitters' own errors do not explain counts, and those are given some room for chance. */
export function checkRoom({ betaPerNs, betaSdPerNs, leaveOneOutDb }: Model, errors: readonly Errors[]): Finding[] {
  const byChance = (key: keyof Errors): number => 2 * mean(errors.map((each) => each[key] ** 2));
  if (((betaSdPerNs ?? 0) / betaPerNs) ** 2 - byChance('decay') > MOST_BETA_SPREAD ** 2)
    return [roomsDiffer('decay time')];
  const excess = (leaveOneOutDb?.roomModel ?? 0) ** 2 - DB_PER_NEPER ** 2 * byChance('level');
  return excess > MOST_MODEL_ERROR_DB ** 2 ? [roomsDiffer('level')] : [];
}

export function checkPathLossLaw(law?: PathLossLaw): Finding[] {
  return law && (law.exponent < LEAST_EXPONENT || law.exponent > GREATEST_EXPONENT) ? [oddExponent(law.exponent)] : [];
}
