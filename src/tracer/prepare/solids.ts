// Double lines, closed outlines and boxes: which surfaces are the faces of a solid, and on which side it lies.
import { group } from 'd3-array';
import { PLAN_TOLERANCE_M, type Facet } from '../../data/rooms/floor-plan.js';
import { BoxTree } from '../../dsp/geometry/box-tree.js';
import { boxAround } from '../../dsp/geometry/box.js';
import { crossingShare, heightAbove, reversed } from '../../dsp/geometry/plane.js';
import { areaOf, clipByAll, widthOf } from '../../dsp/geometry/polygon.js';
import { between, centroid, dot, plus, times, type Vector } from '../../dsp/vector.js';
import { contactsOf, type Contacts } from './contacts.js';
import { withoutOverlaps } from './overlaps.js';
import { joinTiles, neighboursOf, type Surface } from './surfaces.js';
import { capOf, tileOf, type Tile } from './tiles.js';

/** Further apart than this many thicknesses of their material, two surfaces are the leaves of something hollow. */
const MOST_THICKNESSES = 5;
/** Further apart they have a passage between them, unless their material is nearly as thick. */
const WIDEST_WALL_M = 0.7;
const NEARLY = 1.5;
/** The thickest that a solid is taken to be where the plan says that it is drawn by its faces. */
const WIDEST_SOLID_M = 1.2;
/** The faces of a slab are parallel to within 10°. This is the cosine. */
export const PARALLEL = 0.985;
/** A face has its opposite behind this much of its area. At corners and junctions it has none. */
const LEAST_BACKED = 0.4;
/** The jambs of a doorway face each other too, but are narrower than this part of the gap. */
const LEAST_WIDTH = 0.6;

/** A parallel surface close by, and a point of the first surface from which it is seen. */
interface Opposite {
  surface: Surface;
  point: Vector;
  gapM: number;
}

/** Along a surface's normal or against it. */
type Side = 1 | -1;
/** The side on which the air is. A surface within a solid has none. */
type Air = Side | 0;

/** By the index of a tile, a number that a detail shares with all the details that it touches, directly or not. */
function objectsOf(tiles: readonly Tile[], contacts: Contacts, surfaceOf: readonly Surface[]): number[] {
  const neighbours = neighboursOf(tiles, contacts);
  const objects = tiles.map(() => -1);
  for (const first of tiles) {
    for (let pending = [first], tile = pending.pop(); tile; tile = pending.pop()) {
      if (objects[tile.index] >= 0 || !surfaceOf[tile.index].isDetail) continue;
      objects[tile.index] = first.index;
      for (const other of neighbours[tile.index]) pending.push(other);
    }
  }
  return objects;
}

/** The surfaces of one material. */
class Recogniser {
  readonly air = new Map<Surface, Air>();
  readonly depthsM = new Map<Surface, number>();
  readonly contacts: Contacts;
  readonly surfaceOf: Surface[];
  private readonly surfaces: Surface[];
  private readonly tree: BoxTree<Surface>;
  private readonly objects: number[];
  private readonly widthsM: Map<Surface, number>;

  constructor(
    tiles: Tile[],
    private readonly thicknessM: number,
  ) {
    this.contacts = contactsOf(tiles);
    this.surfaceOf = joinTiles(tiles, this.contacts);
    this.objects = objectsOf(tiles, this.contacts, this.surfaceOf);
    this.surfaces = [...new Set(this.surfaceOf)];
    this.tree = new BoxTree(this.surfaces, ({ outline }) => outline);
    this.widthsM = new Map(this.surfaces.map((surface) => [surface, widthOf(surface.outline, surface.sides)]));
  }

  /** Pairs the surfaces that are not yet settled with those within reach, and follows the solids round their corners. */
  settle(reachM: number, isStated: boolean): void {
    const guesses = new Map<Surface, { air: Air; opposite: Opposite }>();
    for (const surface of this.surfaces) {
      const guess = this.air.has(surface) ? undefined : this.guess(surface, reachM);
      if (guess) guesses.set(surface, guess);
    }
    for (const [surface, { air, opposite }] of guesses) {
      if (air === 0) {
        this.air.set(surface, 0);
        continue;
      }
      const behind = this.rowFrom(surface, opposite.point, air === 1 ? -1 : 1, reachM);
      const far = behind.find((each) => guesses.get(each.surface)?.air !== 0);
      const farAir = far && guesses.get(far.surface)?.air;
      if (!far || !farAir || farAir * air * dot(far.surface.plane.normal, surface.plane.normal) > 0) continue;
      this.air.set(surface, air);
      this.depthsM.set(surface, far.gapM);
    }
    for (let latest = [...this.air.keys()]; latest.length > 0;) latest = this.turnCorners(latest, reachM, isStated);
  }

  private guess(surface: Surface, reachM: number): { air: Air; opposite: Opposite } | undefined {
    const [above, below] = this.oppositesOf(surface, reachM);
    if (!above || !below) return above ? { air: -1, opposite: above } : below && { air: 1, opposite: below };
    // Three lines or more: the layers of one wall, or two walls with a gap between them.
    const [up, down] = [this.rowFrom(surface, above.point, 1, reachM), this.rowFrom(surface, below.point, -1, reachM)];
    const spanM = (up.at(-1) ?? above).gapM + (down.at(-1) ?? below).gapM;
    const isEven = (up.length + down.length) % 2 === 1;
    if (spanM <= (isEven ? NEARLY * this.thicknessM : reachM)) return { air: 0, opposite: above };
    const misfit = ({ gapM }: Opposite): number => Math.abs(Math.log(gapM / this.thicknessM));
    const isSolidAbove = isEven ? up.length % 2 === 1 : misfit(above) < misfit(below);
    return isSolidAbove ? { air: -1, opposite: above } : { air: 1, opposite: below };
  }

  /** Two pieces of furniture have air between them, however near they stand. */
  private mayOppose(a: Surface, b: Surface): boolean {
    const areApart = a.isDetail && b.isDetail && this.objects[a.tiles[0].index] !== this.objects[b.tiles[0].index];
    return a !== b && !areApart && Math.abs(dot(a.plane.normal, b.plane.normal)) >= PARALLEL;
  }

  /** Above and below: the surface that backs most of this one, if enough of it is backed on that side. */
  private oppositesOf(surface: Surface, reachM: number): (Opposite | undefined)[] {
    const backings = [0, 1].map((): { totalM2: number; mostM2: number; best?: Opposite } => ({
      totalM2: 0,
      mostM2: 0,
    }));
    const { plane, tiles } = surface;
    for (const other of this.tree.near(boxAround(surface.outline), reachM)) {
      if (!this.mayOppose(surface, other)) continue;
      const widthM = Math.min(this.widthsM.get(surface) ?? 0, this.widthsM.get(other) ?? 0);
      for (const overlap of tiles.flatMap(({ sides }) => other.tiles.map(({ corners }) => clipByAll(corners, sides)))) {
        if (overlap.length < 3) continue;
        const [middle, areaM2] = [centroid(overlap), areaOf(overlap)];
        const height = heightAbove(plane, middle);
        const gapM = Math.abs(height);
        if (gapM <= PLAN_TOLERANCE_M || gapM > reachM + PLAN_TOLERANCE_M || widthM < LEAST_WIDTH * gapM) continue;
        const backing = backings[height > 0 ? 0 : 1];
        backing.totalM2 += areaM2;
        if (areaM2 <= backing.mostM2) continue;
        backing.mostM2 = areaM2;
        backing.best = { surface: other, point: plus(middle, plane.normal, -height), gapM };
      }
    }
    return backings.map(({ totalM2, best }) => (totalM2 >= LEAST_BACKED * surface.areaM2 ? best : undefined));
  }

  /** The parallel surfaces that follow from a point to one side, each within reach of the last. */
  private rowFrom(surface: Surface, point: Vector, side: Side, reachM: number): Opposite[] {
    const lookM = 4 * reachM;
    const end = plus(point, surface.plane.normal, side * lookM);
    const met = this.tree.along(point, end, 0).flatMap((other) => {
      if (!this.mayOppose(surface, other)) return [];
      const share = crossingShare(other.plane, point, end);
      return share > 0 && other.tileAt(between(point, end, share))
        ? { surface: other, point, gapM: share * lookM }
        : [];
    });
    met.sort((a, b) => a.gapM - b.gapM);
    const broken = met.findIndex(({ gapM }, i) => gapM - (i > 0 ? met[i - 1].gapM : 0) > reachM + PLAN_TOLERANCE_M);
    return broken < 0 ? met : met.slice(0, broken);
  }

  /** Settles the surfaces that meet these faces rim to rim, such as the ends of a wall. Returns those that are faces. */
  private turnCorners(faces: readonly Surface[], reachM: number, isStated: boolean): Surface[] {
    const votes = new Map<Surface, Air>();
    for (const face of faces) {
      const outward = times(face.plane.normal, this.air.get(face) ?? 0);
      for (const { index, sides } of this.air.get(face) ? face.tiles : []) {
        for (const [side, touching] of this.contacts[index].entries()) {
          for (const { other, rim, from, to } of touching) {
            const next = this.surfaceOf[other.index];
            if (!rim || this.air.has(next)) continue;
            const isAlone = touching.every(
              (each) => each.other === other || each.to <= from + 1e-3 || each.from >= to - 1e-3,
            );
            const isConvex = dot(rim.normal, outward) < 0;
            const isNarrow = (this.widthsM.get(next) ?? 0) <= reachM + PLAN_TOLERANCE_M;
            if (!(isAlone ? isNarrow || isStated : isNarrow && isConvex)) continue;
            const air = dot(sides[side].normal, next.plane.normal) > 0 === isConvex ? -1 : 1;
            votes.set(next, (votes.get(next) ?? air) === air ? air : 0);
          }
        }
      }
    }
    for (const [surface, air] of votes) this.air.set(surface, air);
    return [...votes.keys()];
  }
}

/** The tiles of one material, with those that bound a solid turned into faces. */
function facesAmong(tiles: Tile[]): Tile[] {
  const { drawn, material } = tiles[0].facet;
  const { thicknessM } = material;
  const found = new Recogniser(tiles, thicknessM);
  found.settle(
    Math.min(MOST_THICKNESSES * thicknessM, Math.max(WIDEST_WALL_M, NEARLY * thicknessM)),
    drawn === 'faces',
  );
  if (drawn === 'faces') found.settle(WIDEST_SOLID_M, true);
  return tiles.flatMap((tile) => {
    const surface = found.surfaceOf[tile.index];
    const [air, depthM] = [found.air.get(surface), found.depthsM.get(surface)];
    if (!air) return air === undefined ? tile : [];
    const front = (air > 0 ? surface.plane : reversed(surface.plane)).normal;
    const isOutward = dot(front, tile.plane.normal) > 0;
    const face = tileOf({ ...tile, isFace: true, depthM, front }, isOutward ? tile.corners : tile.corners.toReversed());
    // Lines leave a low wall open at the top. Each face closes its own half.
    const [fromM, toM] = isOutward ? [-(depthM ?? 0) / 2, 0] : [0, (depthM ?? 0) / 2];
    const caps = found.contacts[tile.index].flatMap((touching, side) =>
      touching.length > 0 ? [] : capOf(tile, side, fromM, toM),
    );
    return [...face, ...caps];
  });
}

/** Turns into faces the tiles that bound a solid, of facets that are drawn so or do not say. */
export function withSolids(tiles: Tile[]): Tile[] {
  const mayBeFace = ({ drawn }: Facet): boolean => drawn === undefined || drawn === 'faces';
  const groups = group(
    tiles.filter(({ facet }) => mayBeFace(facet)),
    ({ facet }) => `${facet.drawn} ${facet.material.name}`,
  );
  const all = [...tiles.filter(({ facet }) => !mayBeFace(facet)), ...[...groups.values()].flatMap(facesAmong)];
  return all.some(({ rank }) => rank === Infinity) ? withoutOverlaps(all) : all;
}

/** Of some sheets, those that have another of their material within its own thickness, as two faces of one wall do. */
export function doubledAmong(sheets: readonly Tile[]): Tile[] {
  return [...group(sheets, ({ facet }) => facet.material)].flatMap(([{ thicknessM }, own]) => {
    const copies = own.flatMap((tile) => tileOf(tile, tile.corners));
    const found = new Recogniser(copies, thicknessM);
    found.settle(NEARLY * thicknessM, false);
    return copies.filter(({ index }) => found.depthsM.has(found.surfaceOf[index]));
  });
}
