import { powerOf } from './complex.js';
import type { Rays } from './ray-sum.js';
import { powerToDb } from './units.js';

/** The delays and gains of at most so many of the strongest paths, the strongest first. */
export function strongestRays(rays: Rays, most: number): { delaysNs: number[]; gainsDb: number[] } {
  const powers = powerOf(rays);
  const kept = indicesFrom(powers, Math.max(Number.MIN_VALUE, powers.toSorted().at(-most) ?? 0));
  const order = kept.sort((a, b) => powers[b] - powers[a]).slice(0, most);
  return { delaysNs: order.map((i) => rays.delaysNs[i]), gainsDb: order.map((i) => powerToDb(powers[i])) };
}

function indicesFrom(values: Float64Array, least: number): number[] {
  const indices = [];
  for (let i = 0; i < values.length; i++) if (values[i] >= least) indices.push(i);
  return indices;
}
