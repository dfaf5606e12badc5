// How the gains of paths change over a band: sampled at Chebyshev's frequencies, and interpolated between them.
import { clamp } from './clamp.js';
import type { ComplexArray } from './complex.js';

export interface Band {
  startHz: number;
  stopHz: number;
}

/** Each path's gain at some frequencies, over its gain at the carrier. That of path p at node i is at `p × nodes + i`. */
export interface BandFactors extends Band, ComplexArray {
  nodes: number;
  /** Of the paths that they belong to, by which they are found again if a stage reorders or drops some. */
  delaysNs: Float64Array;
}

/** The numbers of nodes that are tried in turn. */
const NODE_COUNTS = [4, 7, 12, 20, 30, 42, 56, 78, 108];
/** How many of a link's paths the interpolation is tested on. */
export const TESTED_PATHS = 12;
/** Where an interpolation is tested, as shares of the band. */
const PROBES = [0.04, 0.27, 0.46, 0.69, 0.93];
/** The power of its error there, over that of the gain, in the mean over the paths tested: 3 % in amplitude. */
const TOLERATED_ERROR = 9e-4;
/** Nodes resolve delays up to about `(nodes - 5) / (pi bandwidth)` either way. Echoes are late, so the range is moved later. */
const [SPARE_NODES, MOVED_SHARE] = [5, 0.7];

export function nodesOf({ startHz, stopHz }: Band, nodes: number): number[] {
  return Array.from(
    { length: nodes },
    (_, i) => startHz + (stopHz - startHz) * Math.sin((Math.PI * i) / (2 * nodes - 2)) ** 2,
  );
}

/** The weight of each node at each frequency, by the barycentric formula. Outside the band its ends hold. */
export function nodeWeights(band: Band, nodes: number, frequenciesHz: ArrayLike<number>): ComplexArray[] {
  const nodesHz = nodesOf(band, nodes);
  const radiansPerHz = (2 * MOVED_SHARE * Math.max(0, nodes - SPARE_NODES)) / (band.stopHz - band.startHz);
  const weights = nodesHz.map(() => ({
    re: new Float64Array(frequenciesHz.length),
    im: new Float64Array(frequenciesHz.length),
  }));
  for (let k = 0; k < frequenciesHz.length; k++) {
    const hz = clamp(frequenciesHz[k], band.startHz, band.stopHz);
    const terms = nodesHz.map((nodeHz, i) => ((i % 2 ? -1 : 1) * (i % (nodes - 1) ? 2 : 1)) / (hz - nodeHz || 1e-9));
    const total = terms.reduce((sum, term) => sum + term);
    for (const [i, nodeHz] of nodesHz.entries()) {
      weights[i].re[k] = (terms[i] / total) * Math.cos(radiansPerHz * (nodeHz - hz));
      weights[i].im[k] = (terms[i] / total) * Math.sin(radiansPerHz * (nodeHz - hz));
    }
  }
  return weights;
}

/** The fewest nodes that give some paths' gains, which `gainsAt` returns path by path for any frequencies. */
export function nodesNeeded(band: Band, gainsAt: (frequenciesHz: number[]) => ComplexArray): number {
  const probesHz = PROBES.map((share) => band.startHz + share * (band.stopHz - band.startHz));
  const exact = gainsAt(probesHz);
  const paths = exact.re.length / PROBES.length;
  const isEnough = (nodes: number): boolean => {
    const [weights, { re, im }] = [nodeWeights(band, nodes, probesHz), gainsAt(nodesOf(band, nodes))];
    let error = 0;
    for (let path = 0; path < paths; path++) {
      let [missed, power] = [0, 0];
      for (let k = 0, probe = path * PROBES.length; k < PROBES.length; k++, probe++) {
        let [restRe, restIm] = [exact.re[probe], exact.im[probe]];
        power += restRe ** 2 + restIm ** 2;
        for (let i = 0, at = path * nodes; i < nodes; i++, at++) {
          restRe -= weights[i].re[k] * re[at] - weights[i].im[k] * im[at];
          restIm -= weights[i].re[k] * im[at] + weights[i].im[k] * re[at];
        }
        missed += restRe ** 2 + restIm ** 2;
      }
      error += missed / power || 0;
    }
    return error <= TOLERATED_ERROR * paths;
  };
  return NODE_COUNTS.find(isEnough) ?? NODE_COUNTS[NODE_COUNTS.length - 1];
}

/** The factors of some paths, from their gains at the nodes, which it overwrites, and at the carrier. */
export function bandFactors(
  { startHz, stopHz }: Band,
  delaysNs: Float64Array,
  { re, im }: ComplexArray,
  atCarrier: ComplexArray,
): BandFactors {
  const nodes = re.length / delaysNs.length;
  for (let path = 0, at = 0; at < re.length; path++) {
    const power = atCarrier.re[path] ** 2 + atCarrier.im[path] ** 2 || 1;
    const byRe = atCarrier.re[path] / power;
    const byIm = -atCarrier.im[path] / power;
    for (let i = 0; i < nodes; i++, at++) {
      const real = re[at] * byRe - im[at] * byIm;
      im[at] = re[at] * byIm + im[at] * byRe;
      re[at] = real;
    }
  }
  return { startHz, stopHz, nodes, delaysNs, re, im };
}

/** For each delay, the path of the factors that has it; failing that the one in its place, or -1 if the numbers differ. */
export function pathsAmong({ delaysNs: own }: BandFactors, delaysNs: ArrayLike<number>): Int32Array {
  const isSameCount = own.length === delaysNs.length;
  let byDelay: Map<number, number> | undefined;
  return Int32Array.from(delaysNs, (delayNs, i) => {
    if (own[i] === delayNs) return i;
    byDelay ??= new Map(Array.from(own, (each, at) => [each, at]));
    return byDelay.get(delayNs) ?? (isSameCount ? i : -1);
  });
}
