import { rangeOf, stepsBelow } from './kernels/vectors.js';
import { groupedPower, THUMBNAIL_STEP_DB, thumbnailEdges, type Thumbnail } from './thumbnail.js';
import { powerToDb } from './units.js';

/** Apart from thumbnail.ts, which the browser loads too, and without the kernels. */
export function thumbnailOf(power: Float64Array, gainDb = 0): Thumbnail {
  const edges = thumbnailEdges(power.length);
  const peak = rangeOf(power).max;
  const means = edges.length > power.length ? power : groupedPower(power);
  return { peakDb: powerToDb(peak) + gainDb, steps: stepsBelow(peak, means, THUMBNAIL_STEP_DB) };
}
