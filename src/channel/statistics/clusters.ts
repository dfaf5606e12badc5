// Sorts a link's paths into clusters, by the multipath component distance (N. Czink et al., IEE Electron. Lett. 42(1),
// 2006). The nearest clusters are merged in turn, and the step with the best silhouette is kept (P. J. Rousseeuw, 1987).
import { extent } from 'd3-array';
import { mean, standardDeviation } from '../../dsp/statistics.js';
import { distance } from '../../dsp/vector.js';
import type { PathOutline } from '../../results/path-results.js';
import type { ClusteredPath } from '../../results/statistics.js';

/** Two clusters, of a few paths each. */
export const FEWEST_PATHS = 8;
/** Within this of the weakest path that was found, only those that chance has lifted are seen, and peaks of the diffuse tail. */
export const CLEAR_DB = 6;
/** Czink's weight of the delays against the directions. */
const DELAY_WEIGHT = 1;
/** Up to this, Kaufman and Rousseeuw (1990) see no substantial structure. */
const LEAST_SILHOUETTE = 0.25;

function distancesOf(paths: readonly PathOutline[]): number[][] {
  const delaysNs = paths.map(({ delayNs }) => delayNs);
  const [first = 0, last = 0] = extent(delaysNs);
  const perNs = (DELAY_WEIGHT * (standardDeviation(delaysNs) ?? 0)) / (last - first) ** 2 || 0;
  return paths.map((a) =>
    paths.map((b) => Math.hypot(distance(a.toward, b.toward) / 2, perNs * (a.delayNs - b.delayNs))),
  );
}

interface Cluster {
  members: number[];
  /** For each path, the sum of its distances to the members. */
  reach: number[];
}

function silhouetteOf(clusters: readonly Cluster[]): number {
  const ofPath = (own: Cluster, path: number): number => {
    if (own.members.length === 1) return 0;
    const within = own.reach[path] / (own.members.length - 1);
    let beyond = Infinity;
    for (const other of clusters)
      if (other !== own) beyond = Math.min(beyond, other.reach[path] / other.members.length);
    return (beyond - within) / Math.max(beyond, within) || 0;
  };
  return mean(clusters.flatMap((own) => own.members.map((path) => ofPath(own, path))));
}

/** With the two merged whose members are nearest on average. */
function mergedNearest(clusters: readonly Cluster[]): Cluster[] {
  let [least, a, b] = [Infinity, clusters[0], clusters[1]];
  clusters.forEach((one, i) => {
    for (const other of clusters.slice(0, i)) {
      let total = 0;
      for (const path of other.members) total += one.reach[path];
      const apart = total / one.members.length / other.members.length;
      if (apart < least) [least, a, b] = [apart, one, other];
    }
  });
  const merged = { members: [...a.members, ...b.members], reach: a.reach.map((own, path) => own + b.reach[path]) };
  return [...clusters.filter((each) => each !== a && each !== b), merged];
}

/** The paths, which are in the order of arrival, with their clusters if they form any. Faint paths alone form none. */
export function clustered(paths: readonly PathOutline[]): ClusteredPath[] {
  if (paths.length < FEWEST_PATHS) return [...paths];
  let clusters = distancesOf(paths).map((reach, path): Cluster => ({ members: [path], reach }));
  let best = { silhouette: LEAST_SILHOUETTE, clusters: [] as Cluster[] };
  while (clusters.length > 2) {
    clusters = mergedNearest(clusters);
    const silhouette = silhouetteOf(clusters);
    if (silhouette > best.silhouette) best = { silhouette, clusters };
  }
  const clearDb = Math.min(...paths.map(({ gainDb }) => gainDb)) + CLEAR_DB;
  const inOrder = best.clusters
    .map(({ members }) => members)
    .filter((members) => members.some((i) => paths[i].gainDb >= clearDb))
    .sort((a, b) => Math.min(...a) - Math.min(...b));
  return paths.map((path, i) => {
    const cluster = 1 + inOrder.findIndex((members) => members.includes(i));
    return cluster > 0 ? { ...path, cluster } : path;
  });
}
