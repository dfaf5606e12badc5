// What the model got wrong on a measured link, it gets much the same wrong on links close by.
import { choleskySolver } from '../../dsp/cholesky.js';
import { sum } from '../../dsp/statistics.js';
import { distance } from '../../dsp/vector.js';
import type { Ends, Kriging, Residual } from '../../results/calibration.js';

const NEIGHBOURS = 16;
/** Links further apart, in correlation lengths, tell each other nothing. */
const REACH = 5;
const LENGTHS_M = [1, 2, 4];
const SHARES = [0, 0.2, 0.4, 0.6, 0.8];

/** How far both antennas must move to turn one link into the other. Which of them sends makes no difference. */
export function separationM(a: Ends, b: Ends): number {
  return Math.min(distance(a.from, b.from) + distance(a.to, b.to), distance(a.from, b.to) + distance(a.to, b.from));
}

export interface Kriged {
  /** The expected residual, and the part of the variance that is left. */
  db: number;
  left: number;
  /** From the nearest link. */
  apartM: number;
}

/** Simple kriging from the nearest links. */
export function kriged({ residuals, lengthM, share }: Kriging, link: Ends): Kriged {
  const near: { residual: Residual; apartM: number }[] = [];
  let [leastM, mostM] = [Infinity, share > 0 ? REACH * lengthM : 0];
  for (const residual of residuals) {
    const apartM = separationM(residual, link);
    leastM = Math.min(leastM, apartM);
    if (apartM >= mostM) continue;
    near.splice(near.findLastIndex((each) => each.apartM <= apartM) + 1, 0, { residual, apartM });
    if (near.length > NEIGHBOURS) mostM = near.pop()?.apartM ?? mostM;
  }
  const { length } = near;
  const correlations = new Float64Array(length * length);
  for (let i = 0; i < length; i++) {
    for (let j = 0; j < i; j++)
      correlations[i * length + j] = share * Math.exp(-separationM(near[i].residual, near[j].residual) / lengthM);
    correlations[i * length + i] = 1;
  }
  const towards = near.map(({ apartM }) => share * Math.exp(-apartM / lengthM));
  const weights = choleskySolver(correlations, length)(towards);
  return {
    db: sum(near.map(({ residual }, i) => weights[i] * residual.db)),
    left: 1 - sum(towards.map((correlation, i) => weights[i] * correlation)),
    apartM: leastM,
  };
}

/** The correlation length and the correlated share, as means weighted by how well each link follows from those before it. */
export function krigingOf(residuals: Residual[]): Kriging {
  const judged = residuals.filter((_, i) => i % Math.ceil(residuals.length / 300) === 0);
  const trials = LENGTHS_M.flatMap((lengthM) =>
    SHARES.map((share) => {
      const steps = judged.map((link, i) => ({
        link,
        ...kriged({ residuals: judged.slice(0, i), lengthM, share }, link),
      }));
      const variance = sum(steps.map(({ link, db, left }) => (link.db - db) ** 2 / left)) + 1e-9;
      return {
        lengthM,
        share,
        logLikelihood: -(steps.length * Math.log(variance) + sum(steps.map(({ left }) => Math.log(left)))) / 2,
      };
    }),
  );
  const best = Math.max(...trials.map(({ logLikelihood }) => logLikelihood));
  const weights = trials.map(({ logLikelihood }) => Math.exp(logLikelihood - best));
  const meanOf = (key: 'lengthM' | 'share'): number =>
    sum(trials.map((trial, i) => weights[i] * trial[key])) / sum(weights);
  return { residuals, lengthM: meanOf('lengthM'), share: meanOf('share') };
}
