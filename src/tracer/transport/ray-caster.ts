import { boxAround, type Box } from '../../dsp/geometry/box.js';
import { heightAbove } from '../../dsp/geometry/plane.js';
import { minus, plus, type Vector } from '../../dsp/vector.js';
import type { Tile } from '../prepare/tiles.js';
import type { Scene } from '../scene.js';
import { CellGrid } from './cell-grid.js';

/** A ray does not meet again what it has just left, and does not slip through a seam. */
const LEAST_M = 1e-6;
const MARGIN_M = 1e-3;
const CELLS_PER_TILE = 3;

/** Finds the nearest tile along a ray. All its coordinates are the scene's. */
export class RayCaster {
  /** Round the plan and the antennas. A ray that leaves it never returns. */
  readonly box: Box;
  readonly tiles: readonly Tile[];
  /** What the latest ray met: an index into `tiles`, or -1. */
  tile = -1;
  private readonly grid: CellGrid;
  /** For each tile, from its start on: its plane, and then those of its sides, as four numbers each. */
  private readonly planes: Float64Array;
  private readonly starts: Int32Array;

  constructor({ tiles, bounds, origin }: Scene, around: readonly Vector[]) {
    const { low, high } = boxAround([minus(bounds.low, origin), minus(bounds.high, origin), ...around]);
    const box = (this.box = { low: plus(low, [1, 1, 1], -MARGIN_M), high: plus(high, [1, 1, 1], MARGIN_M) });
    this.tiles = tiles;
    const rows = tiles.map(({ plane, sides, overhangs }) => [
      ...plane.normal,
      plane.offset,
      ...sides.flatMap(({ normal, offset }, side) => [...normal, offset - overhangs[side] - LEAST_M]),
    ]);
    let start = 0;
    this.starts = Int32Array.from([0, ...rows.map(({ length }) => (start += length))]);
    this.planes = Float64Array.from(rows.flat());
    const sizeM = Math.cbrt(this.volumeM3 / (CELLS_PER_TILE * (tiles.length + 1)));
    this.grid = new CellGrid(
      box,
      sizeM,
      tiles.map((tile) => tile.box),
      (tile, centre, radiusM) => Math.abs(heightAbove(tiles[tile].plane, centre)) <= radiusM,
    );
  }

  get volumeM3(): number {
    return minus(this.box.high, this.box.low).reduce((a, b) => a * b);
  }

  /** How far a ray gets, up to `reachM`. If it leaves the box, that is all the way. */
  cast(point: Float64Array, direction: Float64Array, reachM: number): number {
    const { grid, planes, starts } = this;
    const x = point[0];
    const y = point[1];
    const z = point[2];
    this.tile = -1;
    grid.enter(point, direction);
    do {
      for (let entry = grid.starts[grid.cell]; entry < grid.starts[grid.cell + 1]; entry++) {
        const tile = grid.items[entry];
        let at = starts[tile];
        const along = planes[at] * direction[0] + planes[at + 1] * direction[1] + planes[at + 2] * direction[2];
        const metres = (planes[at + 3] - planes[at] * x - planes[at + 1] * y - planes[at + 2] * z) / along;
        if (!(metres > LEAST_M && metres < reachM)) continue;
        const hitX = x + metres * direction[0];
        const hitY = y + metres * direction[1];
        const hitZ = z + metres * direction[2];
        do at += 4;
        while (
          at < starts[tile + 1] &&
          planes[at] * hitX + planes[at + 1] * hitY + planes[at + 2] * hitZ >= planes[at + 3]
        );
        if (at < starts[tile + 1]) continue;
        reachM = metres;
        this.tile = tile;
      }
    } while (grid.exitM < reachM && grid.advance());
    return reachM;
  }

  /** How far a ray goes before it leaves the box. */
  exitM(point: Float64Array, direction: Float64Array): number {
    let metres = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const end = direction[axis] > 0 ? this.box.high[axis] : this.box.low[axis];
      if (direction[axis] !== 0) metres = Math.min(metres, (end - point[axis]) / direction[axis]);
    }
    return metres;
  }
}
