import { FAIR_MATCH, type Alignment, type Estimate, type NoTail } from '../../dsp/tail/estimate.js';
import { tailPower, type Aftermath, type Tail } from '../../dsp/tail/model.js';
import { STANDARD_DEPTH_DB } from '../../dsp/tail/refine.js';
import { powerToDb } from '../../dsp/units.js';
import type { TracerOffsets } from '../../results/robust-results.js';

export const NO_TAIL: Record<NoTail, string> = {
  'short-record': 'the sweep has too few points to show one. Sweep more points.',
  'no-signal':
    'nothing rises above the noise, so the delays mean nothing either. Check the cables and sweeps.parameter.',
  'no-decay':
    'the profile shows no steady decay between its paths and the noise. If the room rings for longer than the delay range, sweep with a finer frequency step.',
  'discrete-paths':
    'the profile holds discrete paths, with too little between them to fit. A tail may be hidden if the band is too narrow to resolve it, or the frequency step so coarse that it wraps round.',
  'in-the-noise': 'whatever follows the paths is less than 3 dB above the noise.',
};

const LEAST_RANGE_DB = 15;
const WRAP_DB = 25;
const SAME_PATH_BINS = 3;
const FEWEST_EARLY_BINS = 32;
const FAR_ABOVE = 2;
/** Walls some centimetres off leave up to a tenth. */
const MOST_EARLY_UNEXPLAINED = 0.15;
const WIDEST_ERROR = 0.075;

export function doubtAboutRays({ match, used }: TracerOffsets): string | undefined {
  if (match === null || match >= FAIR_MATCH) return undefined;
  const finding = used
    ? `the rays match the measurement poorly (correlation ${match.toFixed(2)}), so the offsets are in doubt`
    : `the rays do not match the measurement (correlation ${match.toFixed(2)}), so the fit is made without them`;
  return `${finding}. They may be of another room or transmitter, or their delays off by more than a bin.`;
}

/** `leadBins` is how long the measured first arrival comes before the first ray, once the two are aligned. */
export function doubtAboutDistance(
  { match, used, delayOffsetNs }: TracerOffsets,
  leadBins: number,
  binNs: number,
): string | undefined {
  if (!used) return undefined;
  if (leadBins > SAME_PATH_BINS) {
    return (
      `something is measured ${(leadBins * binNs).toFixed(1)} ns before the first ray, and was taken as the first arrival. Unless the tracer ` +
      'misses the direct path, it is leakage or the rays are misaligned, and the distance and the level are wrong.'
    );
  }
  if (match !== null || Math.abs(delayOffsetNs) <= SAME_PATH_BINS * binNs) return undefined;
  return (
    `the rays were moved by ${delayOffsetNs.toFixed(1)} ns, with too few peaks to check that. Unless a cable explains it, ` +
    "the distance is wrong: check the unit of the rays' delays, and that they are of this transmitter."
  );
}

const CLOSE_RUNNER_UP = 0.8;

export function doubtAboutOffset({ isUsed, runnerUp }: Alignment): string | undefined {
  if (!(isUsed && runnerUp > CLOSE_RUNNER_UP)) return undefined;
  return (
    'the rays hardly stand out of the diffuse field, and fit about as well at another delay, so the offsets and the ' +
    'distance may be wrong. More positions would settle it.'
  );
}

/** The part of the first decay time that lies far above tail, noise and rays together. A faster early decay fills it. */
function earlyUnexplained({ measured, tracedNearby, firstX, rangeBins }: Aftermath, tail: Tail): number {
  const early = measured.subarray(0, Math.max(FEWEST_EARLY_BINS, 1 / tail.decayPerBin));
  const modelAt = (i: number): number =>
    tailPower({ ...tail, onsetBins: 0 }, i + firstX, rangeBins) + tail.noise + tracedNearby[i];
  return early.filter((power, i) => power > FAR_ABOVE * modelAt(i)).length / early.length;
}

/** What a user should know before trusting a fitted tail. */
export function doubtsAbout(outcome: Exclude<Estimate['outcome'], string>, binNs: number, hasRays = false): string[] {
  const { data, fit, quality, uncertainty, deeperDecayPerBin } = outcome;
  const { level, noise, decayPerBin } = fit.tail;
  const doubts = [];

  const rangeDb = powerToDb(level / noise);
  const atEnd = tailPower(fit.tail, data.measured.length, Infinity);
  const fallDb = powerToDb(level / atEnd);
  if (fallDb < WRAP_DB && atEnd > noise / 10) {
    doubts.push(
      `the tail has fallen by only ${fallDb.toFixed(0)} dB at the end of the ${(data.rangeBins * binNs).toFixed(0)} ns ` +
        'delay range, and wraps round. The fit allows for that, but the delay spread is too small. Sweep with a finer frequency step.',
    );
  }
  if (rangeDb < LEAST_RANGE_DB) {
    doubts.push(
      `too little dynamic range: the tail starts only ${rangeDb.toFixed(0)} dB above the noise. Narrow the IF bandwidth, or raise the power.`,
    );
  }

  const isBent = Math.abs(quality.bendDb) > 0.75 && quality.bendErrors > 4;
  if (isBent || uncertainty.wander > 3) {
    doubts.push(
      'one exponential fits poorly: the profile curves or has humps, so beta depends on the window. Look at the report.',
    );
  } else if (quality.earlyExcessDb > 3 + 3 / Math.sqrt(outcome.scatter.looks)) {
    doubts.push(
      `one exponential fits poorly: over the first ${(binNs / decayPerBin).toFixed(0)} ns even the valleys lie ` +
        `${quality.earlyExcessDb.toFixed(0)} dB above the tail. That power, of dense paths or a faster early decay, is not counted as diffuse.`,
    );
  } else if (hasRays && earlyUnexplained(data, fit.tail) > MOST_EARLY_UNEXPLAINED) {
    doubts.push(
      'one exponential fits poorly: much of the early profile lies well above the tail and the rays together. That ' +
        'power, of missing paths or a faster early decay, is not counted as diffuse.',
    );
  } else if (quality.unexplained > 0.5) {
    doubts.push(
      `the fit is poor: ${(100 * quality.unexplained).toFixed(0)} % of the window holds paths that no ray explains, and it rests on the valleys between them.`,
    );
  }
  if (deeperDecayPerBin !== undefined) {
    doubts.push(
      `the tail curves: its decay time is ${(binNs / decayPerBin).toPrecision(3)} ns over the first ${STANDARD_DEPTH_DB} dB, ` +
        `which is reported, and ${(binNs / deeperDecayPerBin).toPrecision(3)} ns over a longer window.`,
    );
  }
  if (uncertainty.decay > WIDEST_ERROR) {
    doubts.push(
      `beta is known only to about ${(200 * uncertainty.decay).toFixed(0)} %. More positions, further apart, would narrow that.`,
    );
  }
  return doubts;
}
