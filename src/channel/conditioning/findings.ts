// What was taken out of the sweeps, and which delays were left out.
import { someOf } from '../../input/some-of.js';
import { mean, standardDeviation } from '../../dsp/statistics.js';
import type { Tones } from '../../dsp/tones.js';
import { describeHz, powerToDb } from '../../dsp/units.js';
import type { Corrections } from './condition.js';
import { LEAST_DB, type Joint } from './joint-step.js';
import type { Delays, Precursor } from '../delays/trusted.js';
import { defineFinding, type Finding } from '../../results/define-finding.js';
import { TUNED } from '../tuned.js';

type Early = { kind: Precursor['kind'] | 'echo'; ns: number; db: number; arrivalNs?: number };

function startCure({ ns, arrivalNs = ns }: Early): string {
  return `"delays: { start: ${((ns + arrivalNs) / 2).toFixed(0)} ns }" under sweeps: in campaign.yaml`;
}

const PRECURSORS: Record<Early['kind'], { message: (facts: Early) => string; cure: (facts: Early) => string }> = {
  echo: {
    message: ({ ns, db }) =>
      `a copy of the channel comes ${ns.toFixed(1)} ns before it, at ${db.toFixed(0)} dB, as after a stale calibration. It was ` +
      'divided out, and whatever is left of it before the first arrival was not used.',
    cure: () => 'Calibrate again, with the cables as they lie in the measurement.',
  },
  'negative-delay': {
    message: ({ ns, db }) =>
      `there is power at ${ns.toFixed(1)} ns, at ${db.toFixed(0)} dB, where no path can arrive. It was left out.`,
    cure: () =>
      'Calibrate again. If it is the direct path, and the calibration took out too much delay, write a "delays: { start: ... }" ' +
      'before it under sweeps: in campaign.yaml (sweeps.delays).',
  },
  crosstalk: {
    message: ({ ns, db, arrivalNs = NaN }) =>
      `a lone peak at ${ns.toFixed(1)} ns, at ${db.toFixed(0)} dB, is far under free space and the same at every position. It was ` +
      `left out as crosstalk, so the first arrival is at ${arrivalNs.toFixed(1)} ns. If it is a weak direct path, that is at ${ns.toFixed(1)} ns.`,
    cure: (facts) =>
      `To confirm crosstalk, set sweeps.delays: write ${startCure(facts)}. To keep the peak, add --set tail.crosstalk=keep.`,
  },
  'before-rays': {
    message: ({ ns, db, arrivalNs = NaN }) =>
      `a lone peak at ${ns.toFixed(1)} ns, at ${db.toFixed(0)} dB, comes before the first ray at ${arrivalNs.toFixed(1)} ns. It was left out as leakage.`,
    cure: (facts) =>
      `To confirm that, set sweeps.delays: write ${startCure(facts)}. If the tracer lacks this path, add --set tail.crosstalk=keep.`,
  },
};

const precursor = defineFinding({
  code: 'precursor',
  severity: 'warning',
  when: 'Something that is no path comes before the first arrival: a calibration echo, crosstalk, or power at a negative delay.',
  message: (facts: Early) => PRECURSORS[facts.kind].message(facts),
  cure: (facts) => PRECURSORS[facts.kind].cure(facts),
});

const gated = defineFinding({
  code: 'gated',
  severity: 'note',
  when: 'The profile ends abruptly: a time gate, padding with zeros, or a record that was cut short.',
  message: ({ stopNs, isCutShort }: { stopNs: number; isCutShort: boolean }) =>
    isCutShort
      ? `the record ends at ${stopNs.toFixed(0)} ns, while the tail is still above the noise. The fit ends there, and the noise is that before the first arrival.`
      : `the responses are cut off at ${stopNs.toFixed(0)} ns, as by a time gate. The fit ends there, and takes no noise from beyond.`,
  cure: ({ isCutShort }) =>
    isCutShort
      ? 'Record for longer.'
      : 'Turn the gate off if you can. "delays: { stop: ... }" under sweeps: in campaign.yaml sets another end.',
  explains: ['short-tail', 'wide-interval', 'dense-paths'],
});

const bandJoint = defineFinding({
  code: 'band-joint',
  severity: 'note',
  when: 'Phase or gain steps at one frequency, by over 2 degrees or 0.3 dB: in all sweeps, or in some.',
  message: ({ joints, names }: { joints: (Joint & { hz: number })[]; names?: string[] }) => {
    const steps = joints.map(
      ({ degrees, gainDb, hz }) =>
        `${Math.round(degrees) || 0} degrees${Math.abs(gainDb) > LEAST_DB ? ` and ${gainDb.toFixed(1)} dB` : ''} at ${describeHz(hz)}`,
    );
    return names
      ? `some sweeps step, as when an analyser changes its range: ${someOf(steps.map((step, i) => `${names[i]} by ${step}`))}. That was taken out.`
      : `every sweep steps by ${someOf(steps)}, as where sub-bands were joined. That was taken out.`;
  },
  cure: ({ names }) =>
    names
      ? "To avoid it, fix the analyser's attenuation and IF gain."
      : 'To avoid it, calibrate all sub-bands at the same plane.',
  explains: ['tone-jump'],
});

/** From here on the step spreads as much power as it leaves in place. */
const LARGE_STEP_DEGREES = 80;

const gatedJoint = defineFinding({
  code: 'gated-joint',
  severity: 'warning',
  when: `A step of over ${LARGE_STEP_DEGREES} degrees lies behind a time gate.`,
  message:
    'the time gate has cut off much of what the step spread, so it could be taken out only in part. Beta may be 15 % too high.',
  cure: 'Measure again without the gate, or keep to one side of the joint with "band" under sweeps: in campaign.yaml.',
  doubts: ['decay', 'level', 'share'],
});

const interference = defineFinding({
  code: 'interference',
  severity: 'note',
  when: 'A stretch of tones in some sweeps is unrelated to the rest, as in a burst of Wi-Fi or 5G.',
  message: ({
    names,
    of,
    lowHz,
    highHz,
    lost,
  }: {
    names: string[];
    of: number;
    lowHz: number;
    highHz: number;
    lost: number;
  }) =>
    `${names.length} of ${of} sweeps hold interference between ${describeHz(lowHz)} and ${describeHz(highHz)}: ${someOf(names)}. ` +
    `Those tones were filled in from the rest of each sweep${lost > 0 && lost < of ? `, but for ${lost} in which they were too many, and which were left out` : ''}.`,
  cure: 'To avoid it, turn the source off, or narrow the IF bandwidth.',
  explains: ['tone-jump', 'spike', 'suspect-positions', 'fitted-on-sample'],
});

/** 0.4 dB, as a ratio of powers. */
const MOST_GAIN_ERROR = 1.1;

const uncertainGain = defineFinding({
  code: 'uncertain-gain',
  severity: 'warning',
  when: 'The corrections add over 0.4 dB of power, or change that much behind a time gate, or the sweeps left out could.',
  message: (db: number) => `the corrections of the sweeps leave their mean power uncertain by ${db.toFixed(1)} dB.`,
  cure: 'Measure again without the fault, or keep to a sound part with "band" under sweeps: in campaign.yaml.',
  doubts: ['pathLoss', 'level'],
});

/**
 * A fault that is common to the sweeps adds power or moves it, so a correction that adds power is partly wrong. `gains`
 * are the mean powers of the sweeps that were kept, of so many `positions`, and `change` is their mean over that before.
 */
export function checkGain(
  { band, steps, gate }: Corrections,
  gains: number[],
  positions: number,
  change: number,
): Finding[] {
  const byCorrections = band || steps.length > 0 ? 1 : gate ? Math.max(change, 1 / change) : change;
  const spread = (standardDeviation(gains) ?? 0) / mean(gains);
  const error = Math.max(byCorrections, 1 + TUNED.coverage * spread * Math.sqrt(1 / gains.length - 1 / positions));
  return error > MOST_GAIN_ERROR ? [uncertainGain(powerToDb(error))] : [];
}

const fittedOnSample = defineFinding({
  code: 'fitted-on-sample',
  severity: 'note',
  when: 'The sweeps needed correcting, and the profile is the mean of fewer positions than were read.',
  message: ({ used, of }: { used: number; of: number }) =>
    `the profile is the mean of ${used} of the ${of} positions: those that were checked and could be corrected.`,
  cure: 'To use all as they were measured, add --set "conditioned.faults=[]".',
});

const oversampled = defineFinding({
  code: 'oversampled',
  severity: 'note',
  when: 'Under half of the tones hold the signal.',
  message: ({ kept, of, binNs }: { kept: number; of: number; binNs: number }) =>
    `only ${kept} of the ${of} tones hold the signal, as in an oversampled impulse response. The others were left out, so a delay bin is ${binNs.toPrecision(3)} ns.`,
  cure: 'To choose the tones yourself, set "band" under sweeps: in campaign.yaml.',
  explains: ['empty-tones'],
});

export const repeatedPositions = defineFinding({
  code: 'repeated-positions',
  severity: 'warning',
  when: 'Two positions of a transmitter see all but the same fading.',
  message: (pairs: string[]) =>
    `some positions repeat others: ${someOf(pairs)}. They average no fading. The intervals allow for that, but the spreads over positions are too small.`,
  cure: 'Check that the antenna moved, by a quarter wavelength or more.',
  doubts: ['mimo'],
  explains: ['wide-interval'],
});

export const CORRECTION_FINDINGS = [
  precursor,
  gated,
  bandJoint,
  gatedJoint,
  interference,
  oversampled,
  uncertainGain,
  fittedOnSample,
  repeatedPositions,
];

/** `tones` and `binNs` are those after the corrections. `positions` counts all that were read, and `names` the sample. */
export function describeCorrections(
  { band, bursts, joints, steps, echoes, gate }: Corrections,
  facts: { tones: Tones; binNs: number; tonesBefore: number; names: string[]; used: number; positions: number },
): Finding[] {
  const { tones, binNs, names, used, positions } = facts;
  const hzOf = (tone: number): number => Math.round((tones.startHz + tone * tones.stepHz) / 1e5) * 1e5;
  const findings = [];
  if (band) findings.push(oversampled({ kept: tones.count, of: facts.tonesBefore, binNs }));
  if (bursts.length > 0) {
    const [lowHz, highHz] = [
      Math.min(...bursts.map(({ tones }) => tones[0])),
      Math.max(...bursts.map(({ tones }) => tones[tones.length - 1])),
    ].map(hzOf);
    const lost = bursts.filter(({ isFilled }) => !isFilled).length;
    findings.push(
      interference({ names: bursts.map(({ position }) => names[position]), of: names.length, lowHz, highHz, lost }),
    );
  }
  const placed = (joint: Joint): Joint & { hz: number } => ({ ...joint, hz: hzOf(joint.tone - 0.5) });
  if (joints.length > 0) findings.push(bandJoint({ joints: joints.map(placed) }));
  if (steps.length > 0)
    findings.push(bandJoint({ joints: steps.map(placed), names: steps.map(({ position }) => names[position]) }));
  if (gate && joints.some(({ degrees }) => Math.abs(degrees) > LARGE_STEP_DEGREES)) findings.push(gatedJoint());
  for (const { leadBins, before } of echoes.slice(0, 1)) {
    findings.push(precursor({ kind: 'echo', ns: leadBins * binNs, db: powerToDb(before.power()) }));
  }
  if (used < positions) findings.push(fittedOnSample({ used, of: positions }));
  return findings;
}

export function describeDelays(
  { end, trusted, precursor: early }: Delays,
  arrivalBin: number,
  binNs: number,
): Finding[] {
  const findings = [];
  if (early)
    findings.push(
      precursor({ kind: early.kind, ns: early.bin * binNs, db: powerToDb(early.ratio), arrivalNs: arrivalBin * binNs }),
    );
  if (end && end !== 'given') findings.push(gated({ stopNs: trusted.stop * binNs, isCutShort: end === 'cut-short' }));
  return findings;
}
