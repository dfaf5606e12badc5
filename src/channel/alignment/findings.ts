// Signs that the first arrival, or the rays' offset, and so the distance, may be wrong.
import { median } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import { cyclic, unrolled } from '../../dsp/circular.js';
import { hasDistance, toleranceBins, type Alignment, type Cable, type Estimate } from '../observation.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import { tailPower } from '../tail/model.js';
import { defineFinding, WHOLE_PROFILE, type Finding } from '../../results/define-finding.js';

/** Rays that explain under a fifth of the variance match poorly, and an offset within 1 dB of the best is its rival. */
const [FAIR_MATCH, CLOSE_RUNNER_UP] = [0.45, 0.8];
/** The bins just before the first arrival may hold this much of the peak (-33 dB), or this many times the model. */
const [MOST_PEDESTAL, OVER_MODEL, PEDESTAL_BINS] = [5e-4, 20, 8];
/** A lone path is 15.4 dB down a bin and a half from its peak. A floor ripples, and a later path rises, by under 6 and 3 dB. */
const [MOST_BEFORE, OVER_FLOOR, MOST_RISE] = [0.04, 4, 2];
const CHECK_RAYS =
  'They may be of another room or transmitter: check the pairing of the files, and the unit of the delays.';

const poorMatch = defineFinding({
  code: 'poor-match',
  severity: 'warning',
  when: `The match of traced and measured peaks is under ${FAIR_MATCH}.`,
  message: (match: number) =>
    `the rays match the measurement poorly (${match.toFixed(2)}), so the offsets are in doubt.`,
  cure: CHECK_RAYS,
  doubts: ['distance'],
  explains: ['ambiguous-offset', 'poor-fit'],
});

const raysUnused = defineFinding({
  code: 'rays-unused',
  severity: 'warning',
  when: 'The match is under 0.25 by more than its standard error.',
  message: (match: number) =>
    `the rays do not match the measurement (${match.toFixed(2)}), so the fit is made without them.`,
  cure: CHECK_RAYS,
});

const pathBeforeRays = defineFinding({
  code: 'path-before-rays',
  severity: 'warning',
  when: 'The channel starts before the aligned rays do.',
  message: (leadNs: number) =>
    `the channel starts ${leadNs.toFixed(1)} ns before the first ray, and that was taken as the first arrival.`,
  cure: 'That is right if the tracer misses the direct path. Otherwise set or correct "cableDelay" or "delays" under sweeps: in campaign.yaml.',
  doubts: ['distance', 'level'],
});

const lateArrival = defineFinding({
  code: 'late-arrival',
  severity: 'warning',
  when: 'With the given `cableDelay`, rays that should be seen come before anything is measured.',
  message: (lateNs: number) =>
    `the channel starts ${lateNs.toFixed(1)} ns later than the rays and sweeps.cableDelay say.`,
  cure: 'Correct "cableDelay" under sweeps: in campaign.yaml, or remove it to have it estimated.',
  doubts: ['distance', 'level'],
  explains: ['poor-match', 'rays-unused', 'poor-fit', 'level-offset'],
});

const uncheckedOffset = defineFinding({
  code: 'unchecked-offset',
  severity: 'warning',
  when: 'The rays were moved by over twice what walls add, and have too few peaks to check that.',
  message: (offsetNs: number) => `the rays were moved by ${offsetNs.toFixed(1)} ns, with too few peaks to check that.`,
  cure: 'If a cable explains it, give "cableDelay" under sweeps: in campaign.yaml. If not, check the unit of the delays, and that the rays are of this transmitter.',
  doubts: ['distance'],
});

const ambiguousOffset = defineFinding({
  code: 'ambiguous-offset',
  severity: 'warning',
  when: `Another delay offset correlates over ${CLOSE_RUNNER_UP} times as well as the best.`,
  message: 'the rays hardly stand out, and fit about as well at another delay.',
  cure: 'Give "cableDelay" under sweeps: in campaign.yaml, or measure more positions.',
  doubts: ['distance'],
});

const noDistance = defineFinding({
  code: 'no-distance',
  severity: 'warning',
  when: 'The first arrival, less any known cable, is at or before zero delay.',
  message: (arrivalNs: number) =>
    `the first arrival is at ${arrivalNs.toFixed(1)} ns, which leaves no time of flight. The zero of delay is misplaced, or the link is longer than the delay range, so there is no distance.`,
  cure: 'Give "cableDelay" under sweeps: in campaign.yaml. It is negative where a calibration took out too much.',
  doubts: ['distance', 'model'],
});

const negativeDelay = defineFinding({
  code: 'negative-delay',
  severity: 'note',
  when: 'The first arrival is at a negative delay, but the rays or `cableDelay` give the distance.',
  message: (arrivalNs: number) =>
    `the first arrival is at ${arrivalNs.toFixed(1)} ns, so the zero of delay is misplaced. The distance allows for that.`,
  cure: 'Check the calibration plane and any port extension.',
});

const smearedArrival = defineFinding({
  code: 'smeared-arrival',
  severity: 'warning',
  when: 'Power that the fit does not explain leads up to the first arrival, within 33 dB of the peak.',
  message: (db: number) =>
    `the profile is only ${(-db).toFixed(0)} dB under its peak just before the first arrival. Some fault of the sweeps that could not be corrected spreads the paths over all delays.`,
  cure: 'Look for a joint, or a drift within each sweep. Keep to a sound part with "band" under sweeps: in campaign.yaml.',
  doubts: WHOLE_PROFILE,
  explains: ['poor-fit', 'poor-match', 'rays-unused', 'two-slopes', 'level-offset', 'blurred-arrival'],
});

const blurredArrival = defineFinding({
  code: 'blurred-arrival',
  severity: 'note',
  when: 'The first arrival has not the shape of a path: power comes just before it or, without rays, it is no peak.',
  message:
    'the profile rises slowly at the first arrival, so that may be some bins off. A weak path merges with a stronger one, or a fault has spread it.',
  cure: 'Measure a wider band, or look at the start of the profile in the report.',
  doubts: ['distance'],
});

export const noRayPower = defineFinding({
  code: 'no-ray-power',
  severity: 'warning',
  when: 'There is a traced profile, but `sample-positions` saw no ray with any power.',
  message: 'no ray with any power reached sample-positions, so the fit is made without rays.',
  cure: 'Check the ray files, and that the pipeline wires the rays to sample-positions.',
});

export const ALIGNMENT_FINDINGS = [
  noDistance,
  negativeDelay,
  smearedArrival,
  blurredArrival,
  poorMatch,
  raysUnused,
  pathBeforeRays,
  lateArrival,
  uncheckedOffset,
  ambiguousOffset,
  noRayPower,
];

function checkOffset(alignment: Alignment, binNs: number, cable?: Cable): Finding[] {
  const { match, isUsed, leadBins, offsetBins, runnerUp, possible } = alignment;
  const tolerance = toleranceBins(binNs);
  const findings = [];
  if (cable?.isExact && offsetBins < possible[0] - tolerance)
    findings.push(lateArrival((possible[1] - tolerance - offsetBins) * binNs));
  if (leadBins > 2 * tolerance && (isUsed || cable?.isExact)) findings.push(pathBeforeRays(leadBins * binNs));
  else if (match && !isUsed) findings.push(raysUnused(match.score));
  else if (match && match.score < FAIR_MATCH) findings.push(poorMatch(match.score));
  else if (!match && !cable && Math.abs(offsetBins) > 2 * tolerance) findings.push(uncheckedOffset(offsetBins * binNs));
  if (isUsed && !cable && runnerUp > CLOSE_RUNNER_UP) findings.push(ambiguousOffset());
  return findings;
}

function checkPedestal({ delays: { arrival, trusted, strongest }, tail }: Estimate, measured: Float64Array): Finding[] {
  const end = Math.round(arrival.bin) - MAIN_LOBE - 1;
  const start = Math.max(trusted.start, end - PEDESTAL_BINS);
  if (end - start < 2) return [];
  const [level, peak] = [median(unrolled(measured, start, end - start)), cyclic(measured, strongest)];
  const modelled = tail.noise + tailPower(tail, measured.length - PEDESTAL_BINS, measured.length);
  return level > MOST_PEDESTAL * peak && level > OVER_MODEL * modelled ? [smearedArrival(powerToDb(level / peak))] : [];
}

function checkShape({ arrivalBin, alignment, tail }: Estimate, measured: Float64Array, binNs: number): Finding[] {
  const reach = Math.ceil(2 * toleranceBins(binNs)) - 1;
  const [before, at, after] = [-reach, 0, 1].map((by) => cyclic(measured, Math.round(arrivalBin) + by));
  const floor = tail.noise + tailPower(tail, measured.length, measured.length);
  const isLed = before > MOST_BEFORE * at + OVER_FLOOR * floor;
  return isLed || (!alignment?.isUsed && after > MOST_RISE * at) ? [blurredArrival()] : [];
}

export function checkArrival(estimate: Estimate, measured: Float64Array, binNs: number): Finding[] {
  const { arrivalBin, alignment, delays, cable } = estimate;
  if (!delays.arrival.isClear) return [];
  const zero = !hasDistance(estimate)
    ? [noDistance(arrivalBin * binNs)]
    : arrivalBin < 0
      ? [negativeDelay(arrivalBin * binNs)]
      : [];
  return [
    ...zero,
    ...checkPedestal(estimate, measured),
    ...checkShape(estimate, measured, binNs),
    ...(alignment ? checkOffset(alignment, binNs, cable) : []),
  ];
}
