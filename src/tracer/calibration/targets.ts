// The part of a link's measurement that the fit aims at, once the delay of the cables is roughly known.
import type { ComplexArray } from '../../dsp/complex.js';
import { BINS_PER_SAMPLE } from '../../dsp/hann.js';
import { sum } from '../../dsp/statistics.js';
import { binNsOf } from '../../dsp/tones.js';
import { startOfCellNs } from '../transport/echogram.js';
import { REACH } from './pulses.js';
import { centredResponse, windowOf, type SweptLink, type Window } from './surrogate.js';

/** Blocks this far under the strongest matter to no result, and real rooms' do not keep to any model. */
const DEEPEST = 10 ** -3.5;

export interface Target {
  link: SweptLink;
  window: Window;
  /** The bins of the window at which its blocks start, and the last one's end. */
  edges: number[];
  profile: Float64Array;
  /** The start of the window, as far as traced paths reach, and the responses in it. */
  early: Window;
  responses: ComplexArray[];
}

export function blocksIn(profile: Float64Array, edges: readonly number[]): number[] {
  return edges.slice(1).map((end, block) => sum(profile.subarray(edges[block], end)));
}

/** How many independent samples a block holds. */
export function samplesIn({ link, edges }: Pick<Target, 'link' | 'edges'>, block: number): number {
  return link.sweeps.looks * Math.max(1, (edges[block + 1] - edges[block]) / BINS_PER_SAMPLE);
}

/** Its blocks run up to the last that stands clear of the noise. */
export function targetOf(link: SweptLink, cableNs: number): Target {
  const { tones, noise, profile: whole, responses } = link.sweeps;
  const binNs = binNsOf(tones);
  const straightBin = (link.flightNs + cableNs) / binNs;
  const first = Math.floor(straightBin) - REACH;
  const ends = link.blockCells.slice(1).map((cell) => Math.round(straightBin + startOfCellNs(cell) / binNs) - first);
  const all = [0, Math.min(ends[0], tones.count), ...ends.slice(1).filter((end) => end <= tones.count - REACH)];
  const densities = blocksIn(windowOf(whole, { first, length: tones.count }), all).map(
    (power, block) => power / (all[block + 1] - all[block]),
  );
  const isClear = (density: number, block: number): boolean =>
    density > noise * (1.2 + 3 / Math.sqrt(samplesIn({ link, edges: all }, block))) &&
    density > DEEPEST * Math.max(...densities);
  const edges = all.slice(0, Math.max(0, densities.findLastIndex(isClear)) + 2);
  const window = { first, length: edges[edges.length - 1] };
  const lastNs = link.shapes.delaysNs.reduce((a, b) => Math.max(a, b), link.flightNs);
  const early = { first, length: Math.min(window.length, Math.ceil((lastNs + cableNs) / binNs) + REACH - first) };
  return {
    link,
    window,
    edges,
    profile: windowOf(whole, window),
    early,
    responses: responses.map((_, position) => centredResponse(link.sweeps, position, early)),
  };
}
