import { median } from '../statistics.js';
import { MAIN_LOBE } from './first-arrival.js';
import type { Tail } from './model.js';

/** Bins this far apart are uncorrelated under the Hann taper. */
export const INDEPENDENT_LAG = 3;
const NARROWEST_BLOCK = 8;

/**
 * How many independent looks an averaged profile is worth, from how rough it is. The logarithm of a mean of L Rayleigh
 * powers has the variance 1/L + 1/(2 L²); a median keeps the peaks of paths out of it.
 */
export function looksOf(ratios: readonly number[], positions: number): number {
  if (ratios.length < 8) return Math.sqrt(positions);
  const deviation = median(ratios.map((ratio) => Math.abs(Math.log(ratio)))) / 0.6745;
  const variance = deviation ** 2 / 2;
  if (!(variance > 0)) return positions;
  return Math.max(1, Math.min(positions, (1 + Math.sqrt(1 + 2 * variance)) / (2 * variance)));
}

/** Ratios of bins just far enough apart to be independent, where both are wanted. */
export function neighbourRatios(values: Float64Array, isWanted: (bin: number) => boolean): number[] {
  const ratios = [];
  for (let bin = INDEPENDENT_LAG; bin < values.length; bin++) {
    if (isWanted(bin) && isWanted(bin - INDEPENDENT_LAG)) ratios.push(values[bin] / values[bin - INDEPENDENT_LAG]);
  }
  return ratios;
}

interface Block {
  x: number;
  power: number;
}

/** Medians over blocks that widen with the delay, so that a fast decay and a long record are both resolved. */
function blocksOf(measured: Float64Array, looks: number): Block[] {
  const blocks = [];
  for (let start = MAIN_LOBE + 1; start + NARROWEST_BLOCK <= measured.length;) {
    const width = Math.max(NARROWEST_BLOCK, Math.round(Math.min(start / 5, measured.length / 16)));
    const bins = measured.subarray(start, start + width);
    blocks.push({ x: start + bins.length / 2, power: median(bins) / (1 - 1 / (9 * looks)) ** 3 });
    start += width;
  }
  return blocks;
}

/** A rough tail to start the fit from, and the noise. The tail is missing if nothing decays above the noise. */
export function firstGuess(measured: Float64Array, looks: number): { noise: number; tail?: Tail } {
  const blocks = blocksOf(measured, looks);
  const late = blocks.filter(({ x }) => x > 0.6 * measured.length).map(({ power }) => power);
  if (late.length === 0) return { noise: median(measured) };
  const noise = median(late);

  const top = blocks.reduce((best, block) => (block.power > best.power ? block : best));
  const lowest = Math.max(1.5 * noise, top.power / 1e4);
  const decaying = blocks.slice(blocks.indexOf(top));
  const end = decaying.findIndex((_, i) => decaying.slice(i, i + 2).every(({ power }) => power < lowest));
  const points = decaying
    .slice(0, end < 0 ? undefined : end)
    .filter(({ power }) => power >= lowest)
    .map(({ x, power }) => ({ x, y: Math.log(power - noise / 2) }));
  if (points.length < 2) return { noise };

  // The Theil-Sen line, which a few blocks full of paths cannot tilt.
  const decayPerBin = median(points.flatMap((a, i) => points.slice(i + 1).map((b) => (a.y - b.y) / (b.x - a.x))));
  if (!(decayPerBin > 0)) return { noise };
  const level = Math.exp(median(points.map(({ x, y }) => y + decayPerBin * x)));
  return { noise, tail: { level, decayPerBin, onsetBins: 0, noise } };
}
