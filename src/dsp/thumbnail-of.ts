import { rangeOf, stepsBelow } from '../kernels/vectors.js';
import { THUMBNAIL_STEP_DB, thumbnailEdges, type Thumbnail } from './thumbnail.js';
import { powerToDb } from './units.js';

function groupMeans(power: Float64Array, edges: Uint32Array): Float64Array {
  const means = new Float64Array(edges.length - 1);
  for (let group = 0; group < means.length; group++) {
    for (let bin = edges[group]; bin < edges[group + 1]; bin++) means[group] += power[bin];
    means[group] /= edges[group + 1] - edges[group];
  }
  return means;
}

/** Apart from thumbnail.ts, which the browser loads too, and without the kernels. */
export function thumbnailOf(power: Float64Array, gainDb = 0): Thumbnail {
  const edges = thumbnailEdges(power.length);
  const peak = rangeOf(power).max;
  const means = edges.length > power.length ? power : groupMeans(power, edges);
  return { peakDb: powerToDb(peak) + gainDb, steps: stepsBelow(peak, means, THUMBNAIL_STEP_DB) };
}
