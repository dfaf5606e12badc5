import { mean, standardDeviation } from '../../dsp/statistics.js';
import { DB_PER_NEPER } from '../../dsp/units.js';
import { fitRoomModel, type RoomSample } from './model.js';
import { randomPart, type Uncertainty } from '../tail/uncertainty.js';
import { TUNED } from '../tuned.js';

/** Transmitters differ if they scatter by this many times their variance: an F-test at 5 % for three of them. */
const DIFFERENT = 3;

type Interval = [low: number, high: number];
export type UncertainSample = RoomSample & {
  errors: Pick<Uncertainty, 'level' | 'decay' | 'energy' | 'systematic' | 'correlation'>;
};

/** The 97.5 % point of Student's t, within 2 %. */
function studentT(freedom: number): number {
  return 1.96 + 2.4 / freedom + 2.9 / freedom ** 2 + 5.45 / freedom ** 4;
}

/**
 * Half the 95 % interval of a mean. The values' own variances set it, unless the values scatter much more than those:
 * the transmitters then differ, and their scatter sets it. The systematic error is common to all, and does not shrink.
 */
function marginOf(values: number[], variances: number[], systematic: number): number {
  const [own, between] = [mean(variances), (standardDeviation(values) ?? 0) ** 2];
  const factor = between > DIFFERENT * own ? studentT(values.length - 1) : TUNED.coverage;
  return Math.hypot(factor * Math.sqrt(Math.max(own, between) / values.length), TUNED.coverage * systematic);
}

export function roomIntervals(samples: readonly UncertainSample[]): { betaCi95: Interval; gainCi95: Interval } {
  const { betaPerNs, gainDbPerNs } = fitRoomModel(samples);
  const meanDelayNs = mean(samples.map(({ delayNs }) => delayNs));
  const parts = samples.map(({ errors, ...sample }) => {
    const { systematic, correlation } = errors;
    const [levelError, decayError] = [randomPart(errors, 'level'), randomPart(errors, 'decay')];
    // The gain is the level carried back to zero delay, so it takes on the error of beta over that delay.
    const lever = sample.betaPerNs * meanDelayNs;
    return {
      gain: sample.densityDb / DB_PER_NEPER + betaPerNs * (sample.delayNs - meanDelayNs) + lever,
      gainVariance: levelError ** 2 + (lever * decayError) ** 2 + 2 * correlation * levelError * lever * decayError,
      gainShift: systematic.level + lever * systematic.decay,
      decay: Math.log(sample.betaPerNs),
      decayVariance: decayError ** 2,
      decayShift: systematic.decay,
    };
  });
  const column = (key: keyof (typeof parts)[0]): number[] => parts.map((part) => part[key]);
  const factor = Math.exp(marginOf(column('decay'), column('decayVariance'), mean(column('decayShift'))));
  const marginDb = DB_PER_NEPER * marginOf(column('gain'), column('gainVariance'), mean(column('gainShift')));
  return {
    betaCi95: [betaPerNs / factor, betaPerNs * factor],
    gainCi95: [gainDbPerNs - marginDb, gainDbPerNs + marginDb],
  };
}

/** Of the mean share of these very links. Their shares truly differ with distance, so their scatter is no error. */
export function shareInterval(samples: readonly (UncertainSample & { share: number })[]): Interval {
  const variances = samples.map(({ share, errors }) => (share * randomPart(errors, 'energy')) ** 2);
  const shift = mean(samples.map(({ share, errors }) => share * errors.systematic.energy));
  const [centre, variance] = [mean(samples.map(({ share }) => share)), mean(variances) / samples.length];
  // Paths that pass for the tail can only have raised it.
  const [down, up] = [variance + shift ** 2, variance].map((each) => TUNED.coverage * Math.sqrt(each));
  return [Math.max(0, centre - down), Math.min(1, centre + up)];
}
