// What a user should know before trusting a fitted tail.
import { powerToDb } from '../../dsp/units.js';
import { noisyPathLoss } from '../noise-power.js';
import type { Fitted, NoTail } from './fit-profile.js';
import { STANDARD_DEPTH_DB, startLevel, tailPower } from './model.js';
import { singleSlope } from './single-slope.js';
import { defineFinding, type Finding } from '../../results/define-finding.js';
import { TUNED } from '../tuned.js';

/** A tail that is cut at 15 dB gives a delay spread a quarter too small, and one cut at 25 dB 5 %. */
const [LEAST_RANGE_DB, LEAST_FALL_DB] = [15, 25];
/** Walls some centimetres off leave up to a tenth of the first decay time unexplained. */
const MOST_EARLY_UNEXPLAINED = 0.15;
/** Half of 25 %, which is 1 dB of the tail's whole power. */
const WIDEST_ERROR = 0.125;
const SET_WINDOW = 'Look at the report. To choose the window, add --set "tail.start=30 ns" --set "tail.stop=300 ns".';

const NO_TAIL: Record<NoTail, [cause: string, cure: string]> = {
  'short-record': ['the sweep has too few points to show one.', 'Sweep more points.'],
  'no-signal': [
    'nothing rises above the noise, so the delays mean nothing either.',
    'Check the cables and sweeps.parameter.',
  ],
  'no-decay': [
    'the profile shows no steady decay between its paths and the noise.',
    'If the room rings for longer than the delay range, sweep with a finer frequency step.',
  ],
  'discrete-paths': [
    'the profile holds discrete paths, with too little between them to fit.',
    'A tail may be hidden if the band is too narrow to resolve it, or the frequency step so coarse that it wraps round.',
  ],
  'in-the-noise': [
    'whatever follows the paths is less than 3 dB above the noise.',
    'Narrow the IF bandwidth, or raise the power.',
  ],
};
/** A bend matters from 0.75 dB, and is no chance from four standard errors, or with thrice the variance in long sums. */
const MOST_BEND = { db: 0.75, errors: 4, serial: 3 };
/** Twice the tail, and as much again for the fading of one position. */
const MOST_EARLY_DB = 3;

export function noTailReason(why: NoTail): string {
  return NO_TAIL[why].join(' ');
}

const noTail = defineFinding({
  code: 'no-tail',
  severity: 'warning',
  when: 'Nothing is above the noise, the paths are discrete, or the decay is under 3 dB or faster than three bins.',
  message: (why: NoTail) => `no diffuse tail: ${NO_TAIL[why][0]}`,
  cure: (why) => NO_TAIL[why][1],
});

const noSignal = defineFinding({
  code: 'no-signal',
  severity: 'error',
  when: 'Nothing rises above the noise, or the sweep is too short to tell.',
  message: 'no first arrival was found, so the delay is merely that of the strongest bin.',
  cure: 'Check the cables, sweeps.parameter and sweeps.delays.',
  doubts: ['distance', 'spread'],
  explains: ['no-tail'],
});

const twoSlopes = defineFinding({
  code: 'two-slopes',
  severity: 'note',
  when: 'The tail curves, by over 1 dB and by more than chance.',
  message: ({ timesNs, singleNs }: { timesNs: number[]; singleNs: number }) =>
    `the tail curves: ${timesNs.length > 1 ? `it is the sum of two slopes, of ${timesNs.map((ns) => ns.toPrecision(3)).join(' and ')} ns` : 'one slope was fitted, as set'}. ` +
    `The decay time of ${singleNs.toPrecision(3)} ns is that of its first ${STANDARD_DEPTH_DB} dB.`,
  cure: 'Quote that depth with the decay time, or quote both slopes. --set tail.slopes=1 or 2 lays down their number.',
});

const shortTail = defineFinding({
  code: 'short-tail',
  severity: 'warning',
  when: `The tail has fallen by under ${LEAST_FALL_DB} dB where the profile ends.`,
  message: ({ fallDb, wraps }: { fallDb: number; wraps: boolean }) =>
    `the tail has fallen by only ${fallDb.toFixed(0)} dB where the profile ends${wraps ? ', and wraps round the delay range' : ''}. The fit allows for that, but the delay spread is too small.`,
  cure: ({ wraps }) =>
    wraps ? 'Sweep with a finer frequency step.' : 'Keep more of each response, or sweep with a finer frequency step.',
  doubts: ['spread'],
});

const lowRange = defineFinding({
  code: 'low-range',
  severity: 'warning',
  when: `The tail starts under ${LEAST_RANGE_DB} dB above the noise.`,
  message: (rangeDb: number) =>
    `too little dynamic range: the tail starts only ${rangeDb.toFixed(0)} dB above the noise.`,
  cure: 'Narrow the IF bandwidth, or raise the power.',
  doubts: ['spread'],
  explains: [
    'wide-interval',
    'poor-fit',
    'short-tail',
    'noisy-path-loss',
    'poor-match',
    'rays-unused',
    'ambiguous-offset',
  ],
});

const poorFit = defineFinding({
  code: 'poor-fit',
  severity: 'warning',
  when: 'The residuals bend or run together, the early profile lies well above the fit, or half the window holds untraced paths.',
  message: (how: string) => `the model fits poorly: ${how}`,
  cure: SET_WINDOW,
  doubts: ['decay', 'level', 'share'],
  explains: ['wide-interval'],
});

const densePaths = defineFinding({
  code: 'dense-paths',
  severity: 'warning',
  when: 'Too few bins lie between the paths to show a decay, so the tail was fitted to all of them.',
  message:
    'the paths leave too few bins between them to show a decay, so the fit includes them, and the level and the share are too high.',
  cure: 'Measure a wider band or a longer record, or add rays.',
  doubts: ['decay', 'level', 'share'],
  explains: ['poor-fit', 'wide-interval'],
});

const wideInterval = defineFinding({
  code: 'wide-interval',
  severity: 'warning',
  when: "Beta's interval is wider than about 25 % either way.",
  message: (error: number) =>
    `beta is known only to about ${(100 * TUNED.coverage * error).toFixed(0)} %, and the level and the share rest on it.`,
  cure: 'Measure a wider band, or more positions, further apart.',
  doubts: ['decay', 'level', 'share'],
});

export const TAIL_FINDINGS = [
  noSignal,
  noTail,
  twoSlopes,
  lowRange,
  shortTail,
  poorFit,
  densePaths,
  wideInterval,
  noisyPathLoss,
];

function misfitOf({ data, fit, goodness, uncertainty, fluctuation }: Fitted, binNs: number): string | undefined {
  const { bendDb, bendErrors, earlyExcessDb, earlyUnexplained, unexplained } = goodness;
  if (
    (Math.abs(bendDb) > MOST_BEND.db && bendErrors > MOST_BEND.errors) ||
    uncertainty.serialCorrelation > MOST_BEND.serial
  )
    return 'the profile bends or has humps, so beta depends on the window.';
  if (earlyExcessDb > MOST_EARLY_DB * (1 + 1 / Math.sqrt(fluctuation.looks))) {
    return (
      `over the first ${(binNs / fit.tail.slopes[0].decayPerBin).toFixed(0)} ns even the lowest bins lie ` +
      `${earlyExcessDb.toFixed(0)} dB above the tail. That power, of dense paths, is not counted as diffuse.`
    );
  }
  if (earlyUnexplained > MOST_EARLY_UNEXPLAINED && data.traced.some((power) => power > 0))
    return 'much of the early profile lies well above the tail and the rays together. That power, of missing paths, is not counted as diffuse.';
  if (unexplained > 1 / 2)
    return `${(100 * unexplained).toFixed(0)} % of the window holds paths that no ray explains, and the fit rests on the bins between them.`;
  return undefined;
}

export function checkTail(outcome: Fitted | NoTail, binNs: number): Finding[] {
  if (typeof outcome === 'string') return [...(outcome === 'no-signal' ? [noSignal()] : []), noTail(outcome)];
  const { data, fit, uncertainty, isCurved, includesPaths } = outcome;
  const { slopes, noise } = fit.tail;
  const findings = [];
  if (isCurved) {
    const timesNs = slopes.map(({ decayPerBin }) => binNs / decayPerBin);
    findings.push(twoSlopes({ timesNs, singleNs: binNs / singleSlope(slopes).decayPerBin }));
  }
  const atEnd = tailPower(fit.tail, data.length);
  const [rangeDb, fallDb] = [noise, atEnd].map((power) => powerToDb(startLevel(slopes) / power));
  if (rangeDb < LEAST_RANGE_DB) findings.push(lowRange(rangeDb));
  if (fallDb < LEAST_FALL_DB && atEnd > noise / 10)
    findings.push(shortTail({ fallDb, wraps: !data.isCutOff && data.rangeBins < Infinity && atEnd > noise }));
  if (includesPaths) findings.push(densePaths());
  const misfit = misfitOf(outcome, binNs);
  if (misfit) findings.push(poorFit(misfit));
  if (uncertainty.decay > WIDEST_ERROR) findings.push(wideInterval(uncertainty.decay));
  return findings;
}
