// Links d apart have the correlation exp(-d / D) (M. Gudmundson, Electron. Lett. 27(23), 1991), where d is the sum of the
// moves of their two ends. D is fitted by restricted maximum likelihood (Patterson and Thompson, Biometrika 58(3), 1971).
import { choleskyFactor, solverOf } from '../../dsp/cholesky.js';
import { innerProduct } from '../../dsp/arrays.js';
import { argMax, median, sum } from '../../dsp/statistics.js';
import { distance } from '../../dsp/vector.js';
import type { Link, Statistic } from '../../results/statistics.js';
import { NORMAL_95 } from './estimates.js';
import { tooFew } from './too-few.js';

/** Fewer seldom bound it. */
const FEWEST_LINKS = 12;
/** The work grows with the cube of the links, so it takes runs of so many as independent. */
const MOST_IN_BLOCK = 100;
/** This part of the variance is each link's own, so that two at one place may differ. */
const NUGGET = 0.01;
/** The search runs from this part of the usual step between links to so many times their extent, by this factor. */
const [SHORTEST, LONGEST, STEP] = [1 / 4, 4, 1.4];
/** By Wilks's theorem, a 95 % interval ends where the log-likelihood has fallen by this. */
const FALL = NORMAL_95 ** 2 / 2;

/** A transmitter without coordinates is far from all others. Without those of the positions, all share them. */
function apartM(a: Link, b: Link): number {
  const sent = a.fromM && b.fromM ? distance(a.fromM, b.fromM) : a.transmitter === b.transmitter ? 0 : Infinity;
  return sent + (a.atM && b.atM ? distance(a.atM, b.atM) : 0);
}

interface Block {
  apartM: Float64Array;
  values: Float64Array;
}

function logLikelihood(blocks: readonly Block[], lengthM: number): number {
  let [count, logDeterminant, ones, cross, squares] = [0, 0, 0, 0, 0];
  for (const { apartM, values } of blocks) {
    const size = values.length;
    const matrix = apartM.map((each, at) =>
      at % (size + 1) === 0 ? 1 : (1 - NUGGET) * Math.exp(-each / lengthM) || 0,
    );
    const lower = choleskyFactor(matrix, size);
    const [ofOnes, ofValues] = [values.map(() => 1), values].map(solverOf(lower, size));
    for (let i = 0; i < size; i++) logDeterminant += 2 * Math.log(lower[i * (size + 1)]);
    count += size;
    ones += sum(ofOnes);
    cross += sum(ofValues);
    squares += innerProduct(values, ofValues);
  }
  return -(logDeterminant + Math.log(ones) + (count - 1) * Math.log(squares - cross ** 2 / ones)) / 2;
}

/** Halves the step round the best so far, down to half a per cent of the length. */
function peakNear(start: number, scoreAt: (step: number) => number): number {
  let best = start;
  for (let by = 1 / 2; STEP ** by > 1.005; by /= 2) {
    const tried = [best, best - by, best + by];
    best = tried[argMax(tried.map(scoreAt))];
  }
  return best;
}

/** The correlation distance of one value of each link, and how many independent links they are worth for its mean. */
export function correlationDistance(
  links: readonly Link[],
  values: readonly number[],
): { distanceM: Statistic; worth: number } {
  const none = (reason: string, worth = links.length): ReturnType<typeof correlationDistance> => ({
    distanceM: { reason },
    worth,
  });
  if (links.every(({ fromM, spot }) => !fromM && spot === undefined))
    return none('it needs the coordinates of the transmitters, or of positions that are metres apart');
  const few = tooFew(links.length, FEWEST_LINKS);
  if (few) return none(few);
  const size = Math.ceil(links.length / Math.ceil(links.length / MOST_IN_BLOCK));
  const blocks = Array.from({ length: Math.ceil(links.length / size) }, (_, b): Block => {
    const some = links.slice(b * size, (b + 1) * size);
    const all = some.flatMap((one) => some.map((other) => apartM(one, other)));
    return { apartM: new Float64Array(all), values: new Float64Array(values.slice(b * size, (b + 1) * size)) };
  });
  const rows = links.map((one) =>
    links.map((other) => apartM(one, other)).filter((each) => each > 0 && each < Infinity),
  );
  const stepM = median(rows.flatMap((row) => (row.length > 0 ? Math.min(...row) : [])));
  if (!(stepM > 0)) return none('no two links are a known distance apart');
  const extentM = Math.max(...rows.map((row) => Math.max(...row)));
  const steps = Math.ceil(Math.log((LONGEST * extentM) / (SHORTEST * stepM)) / Math.log(STEP));
  const lengthAt = (step: number): number => SHORTEST * stepM * STEP ** step;
  const scores = Array.from({ length: steps + 1 }, (_, step) => logLikelihood(blocks, lengthAt(step)));
  const best = argMax(scores);
  const least = scores[best] - FALL;
  const [low, high] = [scores.findIndex((score) => score >= least), scores.findLastIndex((score) => score >= least)];
  if (!(low > 0)) return none(`the links are ${stepM.toPrecision(2)} m apart, and show no correlation`);
  const lengthM = lengthAt(peakNear(best, (step) => logLikelihood(blocks, lengthAt(step))));
  const worth =
    links.length ** 2 / sum(links.map((one) => sum(links.map((other) => Math.exp(-apartM(one, other) / lengthM)))));
  if (high === steps) return none(`the links span ${extentM.toPrecision(2)} m, and stay correlated over that`, worth);
  const crossing = (inside: number, by: number): number =>
    lengthAt(inside + (by * (scores[inside] - least)) / (scores[inside] - scores[inside + by]));
  return { distanceM: { value: lengthM, ci95: [crossing(low, -1), crossing(high, 1)], links: links.length }, worth };
}
