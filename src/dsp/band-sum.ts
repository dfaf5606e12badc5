import { nodeWeights, pathsAmong, type BandFactors } from './band-factors.js';
import { complexArray, uninitialised, type ComplexArray } from './complex.js';
import { sumRays, type Rays } from './ray-sum.js';
import type { Tones } from './tones.js';

export interface BandRays extends Rays {
  /** How the gains change over the band. Without it they do not. */
  band?: BandFactors;
}

let latestWeights: { key: string; weights: ComplexArray[] } | undefined;

/** H[k] = sum of g(f_k) exp(-j 2 pi (f_k - fc) tau): a sum for each node, weighted with what that counts at each tone. */
export function sumOverBand(rays: BandRays, tones: Tones): ComplexArray {
  const { delaysNs, re, im, carrierHz, band } = rays;
  if (!band) return sumRays(rays, tones);
  const key = [band.startHz, band.stopHz, band.nodes, tones.startHz, tones.stepHz, tones.count].join();
  if (latestWeights?.key !== key) {
    const frequenciesHz = Float64Array.from({ length: tones.count }, (_, k) => tones.startHz + k * tones.stepHz);
    latestWeights = { key, weights: nodeWeights(band, band.nodes, frequenciesHz) };
  }
  const paths = pathsAmong(band, delaysNs);
  const atNode = { delaysNs, carrierHz, ...uninitialised(re.length) };
  const total = complexArray(tones.count);
  for (const [node, weight] of latestWeights.weights.entries()) {
    for (let ray = 0; ray < re.length; ray++) {
      const factorRe = paths[ray] < 0 ? 1 : band.re[paths[ray] * band.nodes + node];
      const factorIm = paths[ray] < 0 ? 0 : band.im[paths[ray] * band.nodes + node];
      atNode.re[ray] = re[ray] * factorRe - im[ray] * factorIm;
      atNode.im[ray] = re[ray] * factorIm + im[ray] * factorRe;
    }
    const sum = sumRays(atNode, tones);
    for (let k = 0; k < tones.count; k++) {
      total.re[k] += sum.re[k] * weight.re[k] - sum.im[k] * weight.im[k];
      total.im[k] += sum.re[k] * weight.im[k] + sum.im[k] * weight.re[k];
    }
  }
  return total;
}
