// The candidates that only reflect.
import { BoxTree } from '../../dsp/geometry/box-tree.js';
import { depthWithin, heightAbove, mirrorImage } from '../../dsp/geometry/plane.js';
import { seededRandom } from '../../dsp/random.js';
import { distance, lasting, type Vector } from '../../dsp/vector.js';
import type { Surface } from '../prepare/surfaces.js';
import { SEAM_M } from '../prepare/tiles.js';
import { beamFrom, latestAperture, mirrorsOf, reflectBeam, type Beam } from './beam.js';
import type { GroupSearch } from './group-search.js';
import type { Search } from './search.js';

/** A ball round some neighbouring positions, which share their candidates. */
export interface Neighbourhood {
  centre: Vector;
  radiusM: number;
}

/** Allows for rounding. */
const SLACK_M = 1e-6;

/** The surfaces that a beam may meet next. */
export function surfacesIn({ scene, orders, structure }: Search, { planes, details }: Beam): Surface[] {
  return (details < orders.details ? scene.surfaceTree : structure).above(planes);
}

/** A beam's reflection, unless it has passed through too many surfaces, or lost too much in them. */
export function screenedReflection(
  { screens, orders }: Search,
  beam: Beam,
  surface: Surface,
  leastAmplitude = 0,
): Beam | undefined {
  const child = reflectBeam(beam, surface);
  if (!child) return undefined;
  screens.addTo(child, beam, latestAperture(), [surface]);
  return child.transmissions === 0 || (child.transmissions <= orders.transmissions && child.most >= leastAmplitude)
    ? child
    : undefined;
}

/** A neighbourhood's centre as it is seen in a mirror. */
interface Target {
  point: Vector;
  surface: Surface;
  of: number;
}

/** Whether the ray from a beam's apex to an image may meet that image's mirror, for some position within the radius. */
function maySee({ apex, mirror }: Beam, { point, surface }: Target, radiusM: number): boolean {
  const before = heightAbove(surface.plane, apex);
  const after = heightAbove(surface.plane, point);
  if (surface === mirror || (surface.isOneSided && before < 0)) return false;
  if (Math.abs(after) <= 2 * radiusM) return true;
  if (before * after > 0) return false;
  const spreadM = radiusM === 0 ? 0 : (2 * radiusM * distance(apex, point)) / Math.abs(before - after);
  return depthWithin(surface.sides, apex, point, before / (before - after)) >= -spreadM - SEAM_M;
}

/**
 * Follows, for each group, every sequence of reflections that can reach it. Beams have no gaps between them, as launched
 * rays do, so none is missed. The last reflection needs no beam: the one before it holds the image of the group's centre.
 */
export function* followMirrors(
  search: Search,
  transmitter: Vector,
  neighbourhoods: readonly Neighbourhood[],
  groups: readonly GroupSearch[],
): Generator<void> {
  const { scene, orders, screens } = search;
  const follow = (group: GroupSearch, before: Surface[]): void =>
    group.follow({ before, edges: [], after: [], strip: undefined });
  for (const group of groups) yield follow(group, []);
  if (orders.reflections === 0) return;
  const marginM = Math.max(...neighbourhoods.map(({ radiusM }) => radiusM)) + SLACK_M;
  const [ofStructure, ofDetails] = [false, true].map((isDetail) => {
    const images = scene.surfaces.flatMap((surface) =>
      neighbourhoods.flatMap(({ centre, radiusM }, of): Target[] => {
        const isBehind = surface.isOneSided && heightAbove(surface.plane, centre) < -radiusM;
        return surface.isDetail !== isDetail || isBehind
          ? []
          : [{ point: lasting(mirrorImage(surface.plane, centre)), surface, of }];
      }),
    );
    return new BoxTree(images, ({ point }) => [point]);
  });
  const collectIn = (beam: Beam, images: BoxTree<Target>): void => {
    for (const image of images.above(beam.planes, marginM)) {
      const { centre, radiusM } = neighbourhoods[image.of];
      if (!maySee(beam, image, radiusM)) continue;
      const { order, details, transmissions, most } = beam;
      const apex = mirrorImage(image.surface.plane, beam.apex);
      const last = { apex, mirror: image.surface, parent: beam, order: order + 1, details, transmissions, most };
      screens.begin(orders.transmissions, groups[image.of].leastAmplitude() * (distance(last.apex, centre) - radiusM));
      if (screens.survivesBeam(last, centre, radiusM + SEAM_M))
        follow(groups[image.of], [...mirrorsOf(beam), image.surface]);
    }
  };
  const collect = (beam: Beam): void => {
    collectIn(beam, ofStructure);
    if (beam.details < orders.details) collectIn(beam, ofDetails);
  };
  /** Collects the beams below this one, of the orders from `first` to `last`. */
  function* descend(beam: Beam, first: number, last: number, least: number): Generator<void> {
    const order = beam.order + 1;
    for (const surface of order <= last ? surfacesIn(search, beam) : []) {
      // Looking for the screens of the last beams would cost more than following them.
      const child = order < last ? screenedReflection(search, beam, surface, least) : reflectBeam(beam, surface);
      if (child && order >= first) collect(child);
      if (child && order < last) yield* descend(child, first, last, least);
      if (order === 1) yield;
    }
    yield;
  }

  // The strong paths come first, so that few weak ones are followed only to be dropped.
  const root = beamFrom(transmitter);
  yield collect(root);
  yield* descend(root, 1, Math.min(1, orders.reflections - 1), 0);
  const leasts = neighbourhoods.map(
    ({ centre, radiusM }, i) => groups[i].leastAmplitude() * (distance(centre, transmitter) - radiusM),
  );
  if (orders.reflections > 2) yield* descend(root, 2, orders.reflections - 1, Math.min(...leasts));
}

const SAMPLED_BEAMS = 100;

/** About how many beams the search has for 0, 1, 2 ... reflections, from a random sample of each order. */
export function* estimateBeams(search: Search, transmitter: Vector): Generator<void, number[]> {
  const random = seededRandom('beams');
  const totals = [1];
  let sample = [beamFrom(transmitter)];
  for (let ofOrder = 1; totals.length <= search.orders.reflections;) {
    const reservoir: Beam[] = [];
    let seen = 0;
    for (const beam of sample) {
      for (const surface of surfacesIn(search, beam)) {
        const child = screenedReflection(search, beam, surface);
        if (!child) continue;
        const at = seen < SAMPLED_BEAMS ? seen : Math.floor(random.uniform() * (seen + 1));
        if (at < SAMPLED_BEAMS) reservoir[at] = child;
        seen++;
      }
      yield;
    }
    ofOrder *= seen / Math.max(1, sample.length);
    totals.push(totals[totals.length - 1] + ofOrder);
    sample = reservoir;
  }
  return totals;
}
