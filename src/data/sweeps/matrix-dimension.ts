// Along which dimension of a matrix the sweeps run. Along the true one, the mean delay profile has a peak with a tail
// behind it. Along positions it is flat if they are far apart, and an angular spectrum if they are near.
import { complexArray, powerOf } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { DataError } from '../../input/errors.js';
import { describeArray, sizeOf, stridesOf, valuesOf, type StoredArray, type Values } from '../arrays/stored-array.js';
import { LIMITS } from '../limits.js';

interface Matrix {
  isColumnMajor: boolean;
  areImpulses: boolean;
  /** The `axis` of campaign.yaml, from 1. */
  stated?: number;
  /** How many frequencies the file lists. */
  count?: number;
}

/** The mean delay profile along one dimension. */
interface Profile {
  dimension: number;
  /** That of neighbouring tones: 0 for a flat profile, and 1 for a single path. */
  correlation: number;
  hasTail: boolean;
  /** Its peak is at no delay, as along repeated sweeps of one channel. */
  isStill: boolean;
}

const LINES_SAMPLED = 24;
/** A shorter dimension has no profile to judge, and is hardly a sweep. */
const FEWEST_POINTS = 16;
/** The least that analysers sweep. */
const FEWEST_USUAL_POINTS = 51;
/** A longer dimension is not doubted on the strength of a tail alone. */
const MOST_USUAL_POSITIONS = 500;
/** The correlation of neighbouring tones, below which a profile is flat and above which it is clearly not. */
const [FLAT, CONCENTRATED] = [0.2, 0.35];
/** How much more power follows a peak than precedes it, for that to be a tail. */
const TAIL_RATIO = 4;

export function checkPoints(array: StoredArray, count: number): void {
  if (count <= LIMITS.points) return;
  throw new DataError(`${describeArray(array)} has more than the limit of ${LIMITS.points} points. Save a part of it.`);
}

export function chooseDimension(array: StoredArray, matrix: Matrix, warnings: string[]): number {
  const { shape } = array;
  const { stated, count } = matrix;
  const possible = [...shape.keys()].filter((n) => shape[n] > 1 && shape[n] === (count ?? shape[n]));
  if (possible.length === 0) {
    throw new DataError(`${describeArray(array)} holds one value, not a sweep. Name another array in "variable".`);
  }
  const cure = `Write which under sweeps: in campaign.yaml: ${possible.map((n) => `"axis: ${n + 1}" for ${shape[n]} points`).join(', ')}.`;
  const refusal = (cause: string): DataError =>
    new DataError(`${cause} ${cure}`, undefined, { kind: stated ? 'bad-value' : 'missing-key', key: 'sweeps.axis' });
  if (stated !== undefined && !possible.includes(stated - 1)) {
    throw refusal(`a sweep cannot run along axis ${stated} of ${describeArray(array)}.`);
  }
  const [longest, second] = possible.toSorted((a, b) => shape[b] - shape[a]);
  checkPoints(array, shape[stated === undefined ? longest : stated - 1]);
  if (stated !== undefined || possible.length === 1) return stated === undefined ? longest : stated - 1;

  const rivals = possible.filter((n) => shape[n] >= FEWEST_POINTS);
  const values = rivals.length > 1 ? valuesOf(array) : undefined;
  const profiles = values ? rivals.map((n) => profileAlong(values, shape, n, matrix)) : [];
  const { shown, isClear } = judge(profiles);
  const isFarLonger = shape[longest] >= 4 * shape[second];
  // Analysers sweep 101, 201, 401 points and so on.
  const isUsualLength = shape[longest] % 100 === 1;
  if (shown === longest && (isFarLonger || isClear)) return longest;
  if (shown !== undefined && (shown === longest || (isClear && !(isFarLonger && isUsualLength)))) {
    warnings.push(
      `going by its values, the sweeps of ${describeArray(array)} run along axis ${shown + 1}, and were read so. ` +
        `Write "axis: ${shown + 1}" under sweeps: in campaign.yaml to confirm it.`,
    );
    return shown;
  }
  if (!isFarLonger || (shown !== undefined && !isUsualLength && shape[longest] < MOST_USUAL_POSITIONS)) {
    throw refusal(`the lengths and values of ${describeArray(array)} do not settle along which axis a sweep runs.`);
  }
  if (shown !== undefined || shape[second] >= (isUsualLength ? FEWEST_USUAL_POINTS : FEWEST_POINTS)) {
    warnings.push(
      `the sweeps of ${describeArray(array)} were taken to run along its longest axis, one of two that could be. ${cure}`,
    );
  }
  return longest;
}

/** The one dimension that is not flat, or else the one with a tail. That is clear if it is the least flat too. */
function judge(profiles: Profile[]): { shown?: number; isClear: boolean } {
  const [first, next] = profiles.toSorted((a, b) => b.correlation - a.correlation);
  if (!first) return { isClear: false };
  if (first.correlation > CONCENTRATED && next.correlation < FLAT && !first.isStill)
    return { shown: first.dimension, isClear: true };
  const tailed = profiles.filter(({ hasTail }) => hasTail);
  return tailed.length === 1 ? { shown: tailed[0].dimension, isClear: tailed[0] === first } : { isClear: false };
}

/** The mean power over delay of some lines along a dimension. Those with a NaN are left out. */
function meanProfile({ re, im }: Values, shape: number[], dimension: number, matrix: Matrix): Float64Array {
  const [length, stride] = [shape[dimension], stridesOf(shape, matrix.isColumnMajor)[dimension]];
  const lines = sizeOf(shape) / length;
  const [line, profile] = [complexArray(length), new Float64Array(length)];
  for (let index = 0; index < lines; index += Math.ceil(lines / LINES_SAMPLED)) {
    const start = Math.floor(index / stride) * stride * length + (index % stride);
    for (let n = 0; n < length; n++) {
      // A Hann taper keeps a peak's side lobes from hiding its tail.
      const weight = matrix.areImpulses ? 1 : Math.sin((Math.PI * (n + 0.5)) / length) ** 2;
      line.re[n] = weight * re[start + n * stride];
      line.im[n] = weight * (im?.[start + n * stride] ?? 0);
    }
    const power = powerOf(matrix.areImpulses ? line : inverseDft(line));
    if (power.every(Number.isFinite)) power.forEach((value, n) => (profile[n] += value));
  }
  return profile;
}

function profileAlong(values: Values, shape: number[], dimension: number, matrix: Matrix): Profile {
  const profile = meanProfile(values, shape, dimension, matrix);
  const { length } = profile;
  let [total, cos, sin, peak] = [0, 0, 0, 0];
  profile.forEach((power, n) => {
    total += power;
    cos += power * Math.cos((2 * Math.PI * n) / length);
    sin += power * Math.sin((2 * Math.PI * n) / length);
    if (power > profile[peak]) peak = n;
  });
  const correlation = Math.hypot(cos, sin) / total || 0;
  // The strongest path need not be the first, so the two sides of it are compared well beyond its main lobe.
  let [after, before] = [0, 0];
  for (let n = Math.max(3, length >> 5); n < length / 3; n++) {
    after += profile[(peak + n) % length];
    before += profile[(peak - n + length) % length];
  }
  const hasTail = correlation > CONCENTRATED && after > TAIL_RATIO * before && after > 1e-3 * total;
  return { dimension, correlation, hasTail, isStill: !matrix.areImpulses && peak === 0 };
}
