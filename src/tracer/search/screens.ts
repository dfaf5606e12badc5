// Most candidates pass through too much to count. This finds that out from one ray of each, and makes no garbage.
import { BoxTree } from '../../dsp/geometry/box-tree.js';
import { crossingShare, depthWithin, heightAbove, type Plane } from '../../dsp/geometry/plane.js';
import type { Polygon } from '../../dsp/geometry/polygon.js';
import { between, centroid, distance, dot, plus, type Vector } from '../../dsp/vector.js';
import type { Edge } from '../prepare/edges.js';
import type { Surface } from '../prepare/surfaces.js';
import { ROUNDING_M, SEAM_M, type Tile } from '../prepare/tiles.js';
import { heightOver, type Beam, type Image, type Screening } from './beam.js';
import type { Strengths } from './strength.js';

type Point = [x: number, y: number, z: number];

/** A convex part of a surface, all of one material: the whole if it can be, and otherwise a tile. */
interface Screen {
  surface: Surface;
  plane: Plane;
  outline: Polygon;
  sides: Plane[];
  tile: Tile;
  /** The side of the plane from which it counts, or 0 for both. A solid counts where it is entered. */
  side: number;
}

function screensOf(surface: Surface): Screen[] {
  const { plane, tiles, outline, sides, isFilled } = surface;
  const sideOf = (tile: Tile): number => (tile.isFace ? Math.sign(dot(tile.plane.normal, plane.normal)) : 0);
  const [first] = tiles;
  const isAlike = (tile: Tile): boolean =>
    tile.facet.material === first.facet.material && tile.depthM === first.depthM && sideOf(tile) === sideOf(first);
  if (isFilled && tiles.every(isAlike)) return [{ surface, plane, outline, sides, tile: first, side: sideOf(first) }];
  return tiles.map((tile) => ({ surface, plane, outline: tile.corners, sides: tile.sides, tile, side: sideOf(tile) }));
}

/** A convex screen that hides the corners of a convex target, from anywhere within a radius, hides all of it. */
function hides({ plane, sides, side }: Screen, source: Vector, target: readonly Vector[], radiusM: number): boolean {
  const height = heightAbove(plane, source);
  if (side * height < 0 || Math.abs(height) <= radiusM + ROUNDING_M) return false;
  return target.every((corner) => {
    const share = crossingShare(plane, source, corner);
    return (
      share < 1 - ROUNDING_M &&
      depthWithin(sides, source, corner, share) >=
        (radiusM * distance(source, corner)) / (Math.abs(height) / share - radiusM)
    );
  });
}

/** A factor that can be divided out again. */
const LEAST_KEPT = 1e-30;
const CLEAR: Screening = { transmissions: 0, most: 1 };

/** The bound on the path's amplitude over the least that counts; and a segment's length and strays: across it, and of its ends. */
const [MARGIN, LENGTH, STRAY, START_STRAY, END_STRAY, STATE] = [0, 1, 2, 3, 4, 5];

/** Counts the surfaces that a bundle of rays is certain to pass, along the middle ray. The others are within a stray of it. */
export class Screens {
  private readonly tree: BoxTree<Screen>;
  private readonly start: Point = [0.5, 0.5, 0.5];
  private readonly end: Point = [0.5, 0.5, 0.5];
  /** In a typed array, since fields that change would each be boxed. */
  private readonly state = new Float64Array(STATE);
  private readonly hops: Map<number, Screening>[] = [];
  private passed = 0;
  private allowed = 0;

  constructor(
    surfaces: readonly Surface[],
    private readonly strengths: Strengths,
  ) {
    this.tree = new BoxTree(surfaces.flatMap(screensOf), ({ outline }) => outline);
  }

  /**
   * Counts into `screening` the surfaces that stand in the way of every ray from a beam's last mirror to a convex target.
   * Without a mirror, the rays may start anywhere within a radius.
   */
  addTo(
    screening: Screening,
    { apex, mirror, planes }: Beam,
    target: readonly Vector[],
    own: readonly Surface[],
    radiusM = 0,
  ): void {
    const end = centroid(target);
    const start = mirror ? between(apex, end, crossingShare(mirror.plane, apex, end)) : apex;
    if (!(distance(start, end) > 0)) return;
    for (const screen of this.tree.along(start, end, 0)) {
      if (screen.surface === mirror || own.includes(screen.surface)) continue;
      const isBeyondMirror = (corner: Vector): boolean =>
        heightOver(planes, 0, between(apex, corner, crossingShare(screen.plane, apex, corner))) > 0;
      if (hides(screen, apex, target, radiusM) && (!mirror || target.every(isBeyondMirror)))
        this.count(screening, screen);
    }
  }

  /** What every ray from one edge to another passes through. It is remembered for pairs that are no details. */
  between(first: Edge, last: Edge): Screening {
    if (first.isDetail || last.isDetail) return CLEAR;
    const known = (this.hops[first.index] ??= new Map<number, Screening>());
    let screening = known.get(last.index);
    if (!screening) known.set(last.index, (screening = this.screeningOf(first, last)));
    return screening;
  }

  private screeningOf(first: Edge, last: Edge): Screening {
    const screening = { transmissions: 0, most: 1 };
    // Walls end where their edges do, so the very ends are left out.
    const [sources, target] = [first, last].map((edge) =>
      [SEAM_M / 2, edge.lengthM - SEAM_M / 2].map((alongM) => plus(edge.start, edge.direction, alongM)),
    );
    for (const screen of this.tree.along(centroid(sources), centroid(target), 0)) {
      if (first.surfaces.includes(screen.surface) || last.surfaces.includes(screen.surface)) continue;
      if (sources.every((source) => hides(screen, source, target, 0))) this.count(screening, screen);
    }
    return screening.transmissions > 0 ? screening : CLEAR;
  }

  private count(screening: Screening, { tile }: Screen): void {
    screening.transmissions++;
    screening.most *= this.strengths.mostTransmitted(tile, 0, 1);
  }

  /** Starts a path, which is lost once it has passed more than so many surfaces, or some and is weaker than `least`. */
  begin(allowed: number, least: number): this {
    this.passed = 0;
    this.allowed = allowed;
    this.state[MARGIN] = 1 / least;
    return this;
  }

  /** Whether the path survives the way from a point back through a beam's mirrors to its antenna. */
  survivesBeam(beam: Image, target: Vector, strayM: number): boolean {
    const { start, end, state } = this;
    setTo(end, target, target, 0);
    let endStrayM = strayM;
    let at: Image = beam;
    for (; at.mirror && at.parent; at = at.parent) {
      const before = heightAbove(at.mirror.plane, at.apex);
      const after = heightAbove(at.mirror.plane, end);
      if (before * after >= 0) return true;
      const lengthM = distance(at.apex, end);
      const cosTheta = (Math.abs(before - after) - 2 * strayM) / (lengthM + 2 * strayM);
      if (cosTheta <= 0) return true;
      state[MARGIN] *= this.strengths.mostReflected(at.mirror, cosTheta);
      setTo(start, at.apex, end, before / (before - after));
      // What the whole beam has passed is still to come, and counts meanwhile.
      this.passed += at.transmissions;
      const most = Math.max(at.most, LEAST_KEPT);
      state[MARGIN] *= most;
      if (!this.survives(strayM, strayM / cosTheta, endStrayM)) return false;
      this.passed -= at.transmissions;
      state[MARGIN] /= most;
      setTo(end, start, start, 0);
      endStrayM = strayM / cosTheta;
    }
    setTo(start, at.apex, at.apex, 0);
    return this.survives(strayM, strayM, endStrayM);
  }

  /** Whether it survives a straight segment. */
  survivesSegment(a: Vector, b: Vector, strayM: number): boolean {
    setTo(this.start, a, a, 0);
    setTo(this.end, b, b, 0);
    return this.survives(strayM, strayM, strayM);
  }

  private survives(strayM: number, startStrayM: number, endStrayM: number): boolean {
    const { state } = this;
    state[STRAY] = strayM;
    state[LENGTH] = distance(this.start, this.end);
    state[START_STRAY] = startStrayM;
    state[END_STRAY] = endStrayM;
    return !this.isLost() && !this.tree.someAlong(this.start, this.end, 0, this.isLostAt);
  }

  private isLost(): boolean {
    return this.passed > this.allowed || (this.passed > 0 && this.state[MARGIN] < 1);
  }

  private readonly isLostAt = ({ plane, sides, tile, side }: Screen): boolean => {
    const { start, end, state } = this;
    const before = heightAbove(plane, start);
    const after = heightAbove(plane, end);
    if (before * after > 0 || side * before < 0) return false;
    if (Math.abs(before) <= state[START_STRAY] || Math.abs(after) <= state[END_STRAY]) return false;
    // At a slant, the crossings spread further over the surface than the rays do.
    const cosTheta = Math.abs(before - after) / state[LENGTH];
    const turn = (2 * state[STRAY]) / state[LENGTH];
    if (
      depthWithin(sides, start, end, before / (before - after)) * (cosTheta - turn) <= state[STRAY] ||
      cosTheta <= turn
    )
      return false;
    this.passed++;
    state[MARGIN] *= this.strengths.mostTransmitted(tile, cosTheta - turn, cosTheta + turn);
    return this.isLost();
  };
}

function setTo(point: Point, a: Vector, b: Vector, share: number): void {
  point[0] = a[0] + share * (b[0] - a[0]);
  point[1] = a[1] + share * (b[1] - a[1]);
  point[2] = a[2] + share * (b[2] - a[2]);
}
