import type { Rays } from './ray-sum.js';
import { powerToDb } from './units.js';

/** The delays and gains of at most so many of the strongest paths, the strongest first. */
export function strongestRays({ delaysNs, re, im }: Rays, most: number): { delaysNs: number[]; gainsDb: number[] } {
  const powers = Float64Array.from(re, (real, i) => real * real + im[i] * im[i]);
  const least = powers.toSorted().at(-most) ?? 0;
  const kept: number[] = [];
  for (let i = 0; i < powers.length; i++) if (powers[i] > 0 && powers[i] >= least) kept.push(i);
  const order = kept.sort((a, b) => powers[b] - powers[a]).slice(0, most);
  return { delaysNs: order.map((i) => delaysNs[i]), gainsDb: order.map((i) => powerToDb(powers[i])) };
}
