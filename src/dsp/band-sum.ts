import { addTo } from './arrays.js';
import { nodeWeights, pathsAmong, type BandFactors } from './band-factors.js';
import { complexArray, product, uninitialised, type ComplexArray } from './complex.js';
import { sumRays, type Rays } from './ray-sum.js';
import { recycle } from './spare-buffers.js';
import type { Tones } from './tones.js';

export interface BandRays extends Rays {
  /** How the gains change over the band. Without it they do not. */
  band?: BandFactors;
}

/** The links of a campaign differ only in their number of nodes. */
let known = { key: '', byNodes: new Map<number, ComplexArray[]>() };

function weightsOf(band: BandFactors, { startHz, stepHz, count }: Tones): ComplexArray[] {
  const key = [band.startHz, band.stopHz, startHz, stepHz, count].join();
  if (known.key !== key) known = { key, byNodes: new Map() };
  const weights =
    known.byNodes.get(band.nodes) ??
    nodeWeights(
      band,
      band.nodes,
      Array.from({ length: count }, (_, k) => startHz + k * stepHz),
    );
  known.byNodes.set(band.nodes, weights);
  return weights;
}

function factorsAt({ nodes, re, im }: BandFactors, node: number, paths: Int32Array): ComplexArray {
  const factors = uninitialised(paths.length);
  for (let ray = 0; ray < paths.length; ray++) {
    factors.re[ray] = paths[ray] < 0 ? 1 : re[paths[ray] * nodes + node];
    factors.im[ray] = paths[ray] < 0 ? 0 : im[paths[ray] * nodes + node];
  }
  return factors;
}

/** H[k] = sum of g(f_k) exp(-j 2 pi (f_k - fc) tau): a sum for each node, weighted with what that counts at each tone. */
export function sumOverBand(rays: BandRays, tones: Tones): ComplexArray {
  const { delaysNs, carrierHz, band } = rays;
  if (!band) return sumRays(rays, tones);
  const paths = pathsAmong(band, delaysNs);
  const total = complexArray(tones.count);
  for (const [node, weight] of weightsOf(band, tones).entries()) {
    const factors = factorsAt(band, node, paths);
    const gains = product(rays, factors);
    const sum = sumRays({ delaysNs, re: gains.re, im: gains.im, carrierHz }, tones);
    const part = product(sum, weight);
    addTo(total.re, part.re);
    addTo(total.im, part.im);
    [factors, gains, sum, part].forEach(recycle);
  }
  return total;
}
