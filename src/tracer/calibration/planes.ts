// The planes of a plan, each of which moves as one, and takes the rims of its neighbours along.
import { PLAN_TOLERANCE_M, type Facet } from '../../data/rooms/floor-plan.js';
import { choleskySolver } from '../../dsp/cholesky.js';
import { boxAround, isInBox, type Box } from '../../dsp/geometry/box.js';
import { BoxTree } from '../../dsp/geometry/box-tree.js';
import { heightAbove, type Plane } from '../../dsp/geometry/plane.js';
import { areaOf, planeOf } from '../../dsp/geometry/polygon.js';
import { dot, plus, times, type Vector } from '../../dsp/vector.js';

/** Facets that touch, and are this near to one plane, are one wall. */
const [FLAT_M, PARALLEL] = [0.02, Math.cos((3 * Math.PI) / 180)];
const TOUCHING_M = 5 * PLAN_TOLERANCE_M;

export interface PlanPlane extends Plane {
  /** After the first of its facets in room.yaml, such as "floor" or "wall 3". */
  name: string;
  /** Indices into the plan's facets. */
  facets: number[];
}

function nameOf({ entry = [], file, line }: Facet): string {
  const [key, index] = entry;
  if (key === 'walls' || key === 'facets') return `${key.slice(0, -1)} ${Number(index) + 1}`;
  return key === 'floor' || key === 'ceiling' ? key : `${file}:${line}`;
}

export class PlanPlanes {
  readonly planes: PlanPlane[] = [];
  /** By facet: its plane, and 1 or -1 as their normals agree or not. */
  readonly ofFacet: { plane: number; sign: number }[] = [];
  private readonly own: Plane[];
  private readonly boxes: Box[];
  private readonly tree: BoxTree<number>;

  constructor(readonly facets: readonly Facet[]) {
    this.own = facets.map(({ corners }) => planeOf(corners));
    this.boxes = facets.map(({ corners }) => boxAround(corners));
    this.tree = new BoxTree([...facets.keys()], (i) => facets[i].corners);
    const areas = facets.map(({ corners }) => areaOf(corners));
    const free = new Set([...facets.keys()].sort((a, b) => areas[b] - areas[a]));
    const names = new Map<string, number>();
    for (const seed of free) {
      // A normal that points along a positive axis makes a shift easy to read.
      const sign = Math.sign(this.own[seed].normal.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
      const plane = { normal: times(this.own[seed].normal, sign), offset: sign * this.own[seed].offset };
      const liesInIt = (i: number): boolean =>
        Math.abs(dot(this.own[i].normal, plane.normal)) > PARALLEL &&
        facets[i].corners.every((corner) => Math.abs(heightAbove(plane, corner)) < FLAT_M);
      const members = [seed];
      free.delete(seed);
      for (const member of members) {
        this.ofFacet[member] = {
          plane: this.planes.length,
          sign: Math.sign(dot(this.own[member].normal, plane.normal)),
        };
        for (const other of this.tree.near(this.boxes[member], TOUCHING_M))
          if (free.has(other) && liesInIt(other) && free.delete(other)) members.push(other);
      }
      const name = nameOf(facets[members.sort((a, b) => a - b)[0]]);
      const namesakes = names.get(name) ?? 0;
      names.set(name, namesakes + 1);
      this.planes.push({ ...plane, name: namesakes > 0 ? `${name} (${namesakes + 1})` : name, facets: members });
    }
  }

  /** The facets with each plane moved along its normal. A corner stays on all the planes that it was on. */
  moved(shiftsM: ReadonlyMap<number, number>): Facet[] {
    const movedCorner = (corner: Vector, own: number): Vector => {
      const touched = this.tree
        .near({ low: corner, high: corner }, TOUCHING_M)
        .filter(
          (i) => isInBox(this.boxes[i], corner, TOUCHING_M) && Math.abs(heightAbove(this.own[i], corner)) < TOUCHING_M,
        );
      const planes = [...new Set([own, ...touched.map((i) => this.ofFacet[i].plane)])];
      if (!planes.some((plane) => shiftsM.get(plane))) return corner;
      // The ridge keeps a corner from running far along two planes that are nearly parallel.
      const [matrix, right] = [Float64Array.of(1e-3, 0, 0, 0, 1e-3, 0, 0, 0, 1e-3), new Float64Array(3)];
      for (const plane of planes) {
        const { normal } = this.planes[plane];
        for (let a = 0; a < 3; a++) {
          right[a] += normal[a] * (shiftsM.get(plane) ?? 0);
          for (let b = 0; b < 3; b++) matrix[3 * a + b] += normal[a] * normal[b];
        }
      }
      const [x, y, z] = choleskySolver(matrix, 3)(right);
      const { normal } = this.planes[own];
      return plus(plus(corner, [x, y, z]), normal, (shiftsM.get(own) ?? 0) - dot(normal, [x, y, z]));
    };
    return this.facets.map((facet, i) => ({
      ...facet,
      corners: facet.corners.map((corner) => movedCorner(corner, this.ofFacet[i].plane)),
    }));
  }
}
