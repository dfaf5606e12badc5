// The uplink of K users to M antennas. With each user's channel scaled to a mean power of 1, G = H* H / M at each tone
// (T. L. Marzetta et al., Fundamentals of Massive MIMO, 2016).
import { quantileSorted } from 'd3-array';
import {
  extremeEigenvalues,
  factorShifted,
  hermitian,
  inverseDiagonal,
  log2Determinant,
  type Hermitian,
} from '../../dsp/hermitian.js';
import { mean, sum } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import type { Distribution, MimoFigures } from '../../results/mimo.js';
import type { Channels } from './channels.js';

/** G's diagonal is about 1, and single precision tells no eigenvalue under this from zero. */
const SINGULAR = 1e-12;

/** The first `antennas` of the `of` that the channels hold, at every `stride`th tone. */
export interface Subarray {
  of: number;
  antennas: number;
  stride: number;
}

function distributionOf(values: number[]): Distribution {
  const sorted = values.toSorted((a, b) => a - b);
  const [p10, p50, p90] = [0.1, 0.5, 0.9].map((share) => quantileSorted(sorted, share) ?? NaN);
  return { mean: mean(values), p10, p50, p90 };
}

/** The power that all the antennas take from a user, at every tone. */
function gainsOf(channels: Channels, { of, antennas }: Subarray): Float64Array {
  const gains = new Float64Array(channels.length / (2 * of));
  for (let tone = 0; tone < gains.length; tone++) {
    let gain = 0;
    for (let at = 2 * of * tone, end = at + 2 * antennas; at < end; at++) gain += channels[at] * channels[at];
    gains[tone] = gain;
  }
  return gains;
}

/** `rows` has each user's scaled channel in turn. */
function fillGram({ size, re, im }: Hermitian, rows: Float64Array): void {
  const width = rows.length / size;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let real = 0;
      let imaginary = 0;
      for (let a = i * width, b = j * width, end = a + width; a < end; a += 2, b += 2) {
        real += rows[a] * rows[b] + rows[a + 1] * rows[b + 1];
        imaginary += rows[a] * rows[b + 1] - rows[a + 1] * rows[b];
      }
      re[i * size + j] = real;
      im[i * size + j] = imaginary;
    }
  }
}

/** What follows from G's elements alone. A matched filter has the other users as noise. */
function interferenceIn({ size, re, im }: Hermitian, snr: number): { matchedFilter: number; correlation: number } {
  const interference = new Float64Array(size);
  let correlations = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      const power = re[i * size + j] ** 2 + im[i * size + j] ** 2;
      interference[i] += power;
      interference[j] += power;
      correlations += Math.sqrt(power / (re[i * size + i] * re[j * size + j])) || 0;
    }
  }
  const rateOf = (others: number, user: number): number => {
    const gain = re[user * size + user];
    return Math.log2(1 + (snr * gain * gain) / (snr * others + gain)) || 0;
  };
  return { matchedFilter: sum(interference.map(rateOf)), correlation: correlations / ((size * (size - 1)) / 2) };
}

/** `snr` is each user's, as a power ratio, after the array's gain. */
export function mimoFigures(users: readonly Channels[], subarray: Subarray, snr: number): MimoFigures {
  const { of, antennas, stride } = subarray;
  const gains = users.map((channels) => gainsOf(channels, subarray));
  const scales = gains.map((own) => 1 / Math.sqrt(mean(own) || 1));
  const [gram, factor] = [hermitian(users.length), hermitian(users.length)];
  const rows = new Float64Array(2 * antennas * users.length);
  const canSeparate = users.length <= antennas;
  const [capacity, matchedFilter, correlation, zeroForcing, conditionDb]: number[][] = [[], [], [], [], []];
  for (let tone = 0; tone < gains[0].length; tone += stride) {
    users.forEach((channels, user) => {
      for (let n = 0; n < 2 * antennas; n++) rows[2 * antennas * user + n] = scales[user] * channels[2 * of * tone + n];
    });
    fillGram(gram, rows);
    capacity.push(log2Determinant(factorShifted(gram, 1 / snr, factor)) + users.length * Math.log2(snr));
    const found = interferenceIn(gram, snr);
    matchedFilter.push(found.matchedFilter);
    correlation.push(found.correlation);
    if (!canSeparate) continue;
    const noiseGains = inverseDiagonal(factorShifted(gram, SINGULAR, factor));
    zeroForcing.push(sum(noiseGains.map((noiseGain) => Math.log2(1 + snr / noiseGain))));
    const [least, greatest] = extremeEigenvalues(gram, SINGULAR);
    conditionDb.push(powerToDb(greatest / least));
  }
  return {
    capacity: distributionOf(capacity),
    zeroForcing: canSeparate ? distributionOf(zeroForcing) : null,
    matchedFilter: distributionOf(matchedFilter),
    conditionDb: canSeparate ? distributionOf(conditionDb) : null,
    userCorrelation: users.length > 1 ? distributionOf(correlation) : null,
    hardening: mean(gains.map((own, user) => mean(own.map((gain) => (gain * scales[user] ** 2 - 1) ** 2)))),
  };
}
