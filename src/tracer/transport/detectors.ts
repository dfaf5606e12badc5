import { dot, plus, times, unit, type Vector } from '../../dsp/vector.js';
import { CellGrid } from './cell-grid.js';
import type { RayCaster } from './ray-caster.js';

const SMALLEST_M = 0.05;
const MOST_MOVES = 4;
/** Along the axes, and towards the corners of a cube. */
const PROBES = [-1, 0, 1]
  .flatMap((x) => [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z): Vector => [x, y, z])))
  .filter((direction) => dot(direction, direction) % 2 === 1)
  .map((direction) => Float64Array.from(unit(direction)));

/** A sphere near a place that reaches through no wall: it is moved off them, and shrunk where that is not enough. */
function sphereNear(caster: RayCaster, place: Vector, radiusM: number): [...Vector, number] {
  let centre = place;
  for (let move = 0; ; move++) {
    const point = Float64Array.from(centre);
    let [clearM, away]: [number, Vector] = [radiusM, [0, 0, 0]];
    for (const probe of PROBES) {
      const metres = caster.cast(point, probe, 2 * radiusM);
      if (caster.tile < 0) continue;
      const { normal } = caster.tiles[caster.tile].plane;
      const along = normal[0] * probe[0] + normal[1] * probe[1] + normal[2] * probe[2];
      if (metres * Math.abs(along) < clearM)
        [clearM, away] = [metres * Math.abs(along), times(normal, -Math.sign(along))];
    }
    const byM = clearM < radiusM ? (caster.cast(point, Float64Array.from(away), 2 * radiusM - clearM) - clearM) / 2 : 0;
    if (byM < SMALLEST_M / 10 || move === MOST_MOVES) return [...centre, Math.max(SMALLEST_M, clearM)];
    centre = plus(centre, away, byM);
  }
}

/**
 * Counts the packets that pass near some places. The length of their tracks within a volume, over that volume, is the
 * fluence there.
 */
export class Detectors {
  /** Those that the latest track crossed, with its fluence in each and how far along it each one's place lies. */
  readonly crossed: Int32Array;
  readonly fluences: Float64Array;
  readonly alongM: Float64Array;
  private readonly spheres: Float64Array;
  private readonly places: Float64Array;
  private readonly grid: CellGrid;
  private readonly lastTracks: Int32Array;
  private track = 0;

  constructor(caster: RayCaster, places: readonly Vector[], radiusM: number) {
    const { length } = places;
    [this.spheres, this.places] = [new Float64Array(4 * length), new Float64Array(3 * length)];
    const boxes = places.map((place, i) => {
      const [x, y, z, radius] = sphereNear(caster, place, radiusM);
      this.spheres.set([x, y, z, radius], 4 * i);
      this.places.set(place, 3 * i);
      return { low: plus([x, y, z], [1, 1, 1], -radius), high: plus([x, y, z], [1, 1, 1], radius) };
    });
    this.grid = new CellGrid(caster.box, Math.max(2 * radiusM, Math.cbrt(caster.volumeM3 / length)), boxes);
    [this.crossed, this.lastTracks] = [new Int32Array(length), new Int32Array(length)];
    [this.fluences, this.alongM] = [new Float64Array(length), new Float64Array(length)];
  }

  /** Returns how many a straight track crosses. */
  cross(point: Float64Array, direction: Float64Array, lengthM: number): number {
    const { grid, spheres, places, lastTracks } = this;
    const { starts, items } = grid;
    const x = point[0];
    const y = point[1];
    const z = point[2];
    const ux = direction[0];
    const uy = direction[1];
    const uz = direction[2];
    const track = ++this.track;
    let count = 0;
    grid.enter(point, direction);
    do {
      for (let entry = starts[grid.cell], end = starts[grid.cell + 1]; entry < end; entry++) {
        const i = items[entry];
        if (lastTracks[i] === track) continue;
        lastTracks[i] = track;
        const dx = spheres[4 * i] - x;
        const dy = spheres[4 * i + 1] - y;
        const dz = spheres[4 * i + 2] - z;
        const radius = spheres[4 * i + 3];
        const middle = dx * ux + dy * uy + dz * uz;
        const halfSquared = middle * middle + radius * radius - dx * dx - dy * dy - dz * dz;
        if (halfSquared <= 0) continue;
        const half = Math.sqrt(halfSquared);
        const from = middle > half ? middle - half : 0;
        const to = middle + half < lengthM ? middle + half : lengthM;
        if (to <= from) continue;
        this.crossed[count] = i;
        this.fluences[count] = (to - from) / ((4 / 3) * Math.PI * radius * radius * radius);
        this.alongM[count++] =
          (from + to) / 2 -
          middle +
          (places[3 * i] - x) * ux +
          (places[3 * i + 1] - y) * uy +
          (places[3 * i + 2] - z) * uz;
      }
    } while (grid.exitM < lengthM && grid.advance());
    return count;
  }
}
