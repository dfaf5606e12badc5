// The candidates that only reflect.
import { BoxTree } from '../../dsp/geometry/box-tree.js';
import { heightAbove, isAboveAll, mirrorImage } from '../../dsp/geometry/plane.js';
import { seededRandom } from '../../dsp/random.js';
import { between, distance, type Vector } from '../../dsp/vector.js';
import type { Surface } from '../prepare/surfaces.js';
import { SEAM_M } from '../prepare/tiles.js';
import { addScreens, beamFrom, latestAperture, mirrorsOf, reflectBeam, type Beam } from './beam.js';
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

/** The reflections of a beam, but for those that have passed through too many surfaces, or lost too much in them. */
export function reflectionsOf(search: Search, beam: Beam, leastAmplitude = 0): Beam[] {
  const children: Beam[] = [];
  for (const surface of surfacesIn(search, beam)) {
    const child = reflectBeam(beam, surface);
    if (!child) continue;
    addScreens(child, search, beam, latestAperture(), [surface]);
    if (
      child.transmissions <= search.orders.transmissions &&
      (child.transmissions === 0 || child.most >= leastAmplitude)
    )
      children.push(child);
  }
  return children;
}

/** A neighbourhood's centre as it is seen in a mirror. */
interface Image {
  point: Vector;
  surface: Surface;
  of: number;
}

/** Whether the ray from a beam's apex to an image may meet that image's mirror, for some position within the radius. */
function maySee({ apex, mirror }: Beam, { point, surface }: Image, radiusM: number): boolean {
  const before = heightAbove(surface.plane, apex);
  const after = heightAbove(surface.plane, point);
  if (surface === mirror || (surface.isOneSided && before < 0)) return false;
  if (Math.abs(after) <= 2 * radiusM) return true;
  if (before * after > 0) return false;
  const spreadM = radiusM === 0 ? 0 : (2 * radiusM * distance(apex, point)) / Math.abs(before - after);
  return isAboveAll(surface.sides, between(apex, point, before / (before - after)), spreadM + SEAM_M);
}

/**
 * Finds, for each neighbourhood, every sequence of reflections that can reach it. Beams have no gaps between them, as
 * launched rays do, so none is missed. The last reflection needs no beam: the one before it holds the neighbourhood's
 * image. It yields now and then, to let its caller attend to other things.
 *
 * @param leastAmplitude What passes through surfaces and is weaker than this, over free space along its own way, is of use to none.
 */
export function* mirrorSequences(
  search: Search,
  transmitter: Vector,
  neighbourhoods: readonly Neighbourhood[],
  leastAmplitude: number,
): Generator<void, Surface[][][]> {
  const { scene, orders } = search;
  const sequences = neighbourhoods.map((): Surface[][] => []);
  if (orders.reflections === 0) return sequences;
  const marginM = Math.max(...neighbourhoods.map(({ radiusM }) => radiusM)) + SLACK_M;
  const [ofStructure, ofDetails] = [false, true].map((isDetail) => {
    const images = scene.surfaces.flatMap((surface) =>
      neighbourhoods.flatMap(({ centre, radiusM }, of): Image[] => {
        const isBehind = surface.isOneSided && heightAbove(surface.plane, centre) < -radiusM;
        return surface.isDetail !== isDetail || isBehind
          ? []
          : [{ point: mirrorImage(surface.plane, centre), surface, of }];
      }),
    );
    return new BoxTree(images, ({ point }) => [point]);
  });
  const collect = (beam: Beam, images: BoxTree<Image>): void => {
    for (const image of images.above(beam.planes, marginM)) {
      if (maySee(beam, image, neighbourhoods[image.of].radiusM))
        sequences[image.of].push([...mirrorsOf(beam), image.surface]);
    }
  };

  const pending = [beamFrom(transmitter)];
  for (let beam = pending.pop(), done = 1; beam; beam = pending.pop(), done++) {
    collect(beam, ofStructure);
    if (beam.details < orders.details) collect(beam, ofDetails);
    const left = orders.reflections - 1 - beam.order;
    if (left > 1) for (const child of reflectionsOf(search, beam, leastAmplitude)) pending.push(child);
    // Looking for the screens of the last beams would cost more than following them.
    for (const surface of left === 1 ? surfacesIn(search, beam) : []) {
      const child = reflectBeam(beam, surface);
      if (child) pending.push(child);
    }
    if (done % 256 === 0) yield;
  }
  return sequences;
}

const SAMPLED_BEAMS = 300;

/** About how many beams the search has for 0, 1, 2 ... reflections, from a random sample of each order. */
export function* estimateBeams(search: Search, transmitter: Vector): Generator<void, number[]> {
  const random = seededRandom('beams');
  const totals = [1];
  let sample = [beamFrom(transmitter)];
  for (let ofOrder = 1; totals.length <= search.orders.reflections;) {
    const reservoir: Beam[] = [];
    let seen = 0;
    for (const beam of sample) {
      for (const child of reflectionsOf(search, beam)) {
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
