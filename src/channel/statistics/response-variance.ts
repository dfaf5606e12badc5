// Antennas and cables that are left in the sweeps shape the band, which passes for fading. Close paths shape it too, but
// not in the diffuse tail, so the tail's power in each sub-band shows the equipment alone.
import { cyclic } from '../../dsp/circular.js';
import type { ComplexArray } from '../../dsp/complex.js';
import { BINS_PER_SAMPLE, MAIN_LOBE } from '../../dsp/hann.js';
import { meanOf } from '../../dsp/mean-profile.js';
import { fitLine, mean, sum } from '../../dsp/statistics.js';
import { dbToPower } from '../../dsp/units.js';
import type { TailEstimate } from '../records.js';
import { tailPower } from '../tail/model.js';
import { splitBand } from '../tail/sub-bands.js';

const [BANDS, MOST_POSITIONS, FEWEST_TONES] = [8, 12, 16];
/** Deeper in the tail, the decay time's own change over the band would count. Nearer the noise, the noise would. */
const [DEPTH, OVER_NOISE] = [dbToPower(-15), 10];
/** Chance gives the eight sub-bands so many times its mean variance once in two thousand. */
const BY_CHANCE = 4;

/** The variance of the logarithm of the equipment's power gain about its trend, beyond what chance may give. */
export function responseVariance(
  { profiles, arrivalBin, tail, gate }: TailEstimate,
  all: readonly ComplexArray[],
): number {
  const { tones } = profiles.curves;
  if (typeof tail === 'string' || tones.count < BANDS * FEWEST_TONES) return 0;
  const sweeps = all.filter((_, p) => p % Math.ceil(all.length / MOST_POSITIONS) === 0);
  const bands = splitBand(sweeps, tones, BANDS).map(({ measured }) => measured);
  const [whole, ratio] = [meanOf(bands), bands[0].length / tones.count];
  const first = Math.ceil(arrivalBin * ratio) + MAIN_LOBE + 1;
  const least = Math.max(DEPTH * cyclic(whole, first), (OVER_NOISE * gate.noise) / ratio);
  const bins: number[] = [];
  for (let bin = first; bins.length < whole.length / 2 && cyclic(whole, bin) > least; bin++) bins.push(bin);
  const logs = bands.map((band) => Math.log(mean(bins.map((bin) => cyclic(band, bin) / cyclic(whole, bin)))));
  const { slope, intercept } = fitLine([...logs.keys()], logs);
  const variance = sum(logs.map((log, band) => (log - intercept - slope * band) ** 2)) / (BANDS - 2);
  // Paths that lie in the tail fade alike at all positions.
  const diffuse = Math.min(
    1,
    mean(bins.map((bin) => tailPower(tail, bin / ratio - arrivalBin) / ratio / cyclic(whole, bin))),
  );
  const byChance =
    (BINS_PER_SAMPLE / bins.length) * (1 - diffuse ** 2 + diffuse ** 2 / Math.min(tail.looks, sweeps.length));
  return Math.max(0, variance - BY_CHANCE * byChance) || 0;
}
