import { rangeOf } from './arrays.js';
import { rememberLast } from './remember-last.js';
import { powerToDb } from './units.js';

/** A power delay profile in one byte a point, small enough to keep for every position. For display only. */
export interface Thumbnail {
  peakDb: number;
  /** Steps of THUMBNAIL_STEP_DB below the peak, one for each group of `thumbnailEdges`. */
  steps: Uint8Array;
}

export const THUMBNAIL_STEP_DB = 0.5;
const SINGLE_BINS = 1024;

/** Group i covers bins edges[i] to edges[i + 1] - 1. Early bins stand alone; later groups grow with the delay. */
export const thumbnailEdges = rememberLast((bins: number): Uint32Array => {
  const growth = Math.log(Math.max(1, bins / SINGLE_BINS)) / SINGLE_BINS;
  const edges = [0];
  for (let edge = 0; edge < bins; edges.push(edge)) {
    edge = Math.min(bins, edge + (edge < SINGLE_BINS ? 1 : Math.max(1, Math.round(edge * growth))));
  }
  return Uint32Array.from(edges);
});

/** The mean power in each of a thumbnail's groups of bins. */
export function groupedPower(power: Float64Array): Float64Array {
  const edges = thumbnailEdges(power.length);
  const means = new Float64Array(edges.length - 1);
  for (let group = 0; group < means.length; group++) {
    for (let bin = edges[group]; bin < edges[group + 1]; bin++) means[group] += power[bin];
    means[group] /= edges[group + 1] - edges[group];
  }
  return means;
}

export function thumbnailOf(power: Float64Array, gainDb = 0): Thumbnail {
  const peak = rangeOf(power).max;
  const means = thumbnailEdges(power.length).length > power.length ? power : groupedPower(power);
  const steps = new Uint8Array(means.length);
  for (let i = 0; i < steps.length; i++)
    steps[i] = Math.min(255, (10 / Math.LN10 / THUMBNAIL_STEP_DB) * Math.log(peak / means[i]) + 0.5);
  return { peakDb: powerToDb(peak) + gainDb, steps };
}
