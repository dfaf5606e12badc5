import { mean, standardDeviation } from '../dsp/statistics.js';
import { DB_PER_NEPER, fitRoomModel, type RoomSample } from './room-model.js';
import { COVERAGE, type Uncertainty } from './tail/uncertainty.js';

type Interval = [low: number, high: number];
export type UncertainSample = RoomSample & {
  errors: Pick<Uncertainty, 'level' | 'decay' | 'systematic' | 'correlation'>;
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
  const [own, scatter] = [mean(variances), (standardDeviation(values) ?? 0) ** 2];
  const factor = scatter > 3 * own ? studentT(values.length - 1) : COVERAGE;
  return Math.hypot(factor * Math.sqrt(Math.max(own, scatter) / values.length), COVERAGE * systematic);
}

export function roomIntervals(samples: readonly UncertainSample[]): { betaCi95: Interval; gainCi95: Interval } {
  const { betaPerNs, gainDbPerNs } = fitRoomModel(samples);
  const meanDelayNs = mean(samples.map(({ delayNs }) => delayNs));
  const parts = samples.map(({ errors: { level, decay, systematic, correlation }, ...sample }) => {
    const [levelError, decayError] = [level ** 2 - systematic.level ** 2, decay ** 2 - systematic.decay ** 2].map(
      Math.sqrt,
    );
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
