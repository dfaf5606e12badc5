import { minus, times, type Vector } from '../vector.js';
import { boxAround, centreOf, type Box } from './box.js';
import type { Plane } from './plane.js';

/** A bounding volume hierarchy. Its queries return every item that may meet a shape, and a few that do not. */
export class BoxTree<Item> {
  /** Each node's centre and half sizes, in depth-first order. */
  private readonly boxes: Float64Array;
  /** The node that follows each node's subtree. */
  private readonly next: Int32Array;
  private readonly leaves: (Item | undefined)[] = [];

  constructor(items: readonly Item[], cornersOf: (item: Item) => readonly Vector[]) {
    const nodes = Math.max(0, 2 * items.length - 1);
    this.boxes = new Float64Array(6 * nodes);
    this.next = new Int32Array(nodes);
    const entries = items.map((item) => {
      const box = boxAround(cornersOf(item));
      return { item, box, centre: centreOf(box) };
    });
    if (nodes > 0) this.add(entries);
  }

  /** The items within `radius` of the segment from `a` to `b`. */
  along(a: Vector, b: Vector, radius: number): Item[] {
    const { boxes, next, leaves } = this;
    const [dx, dy, dz] = [(b[0] - a[0]) / 2, (b[1] - a[1]) / 2, (b[2] - a[2]) / 2];
    const [mx, my, mz] = [a[0] + dx, a[1] + dy, a[2] + dz];
    const [lx, ly, lz] = [Math.abs(dx), Math.abs(dy), Math.abs(dz)];
    const found: Item[] = [];
    for (let node = 0; node < next.length;) {
      const at = 6 * node;
      const x = mx - boxes[at];
      const y = my - boxes[at + 1];
      const z = mz - boxes[at + 2];
      const hx = boxes[at + 3] + radius;
      const hy = boxes[at + 4] + radius;
      const hz = boxes[at + 5] + radius;
      // The six separating axes of a box and a segment.
      const isApart =
        Math.abs(x) > hx + lx ||
        Math.abs(y) > hy + ly ||
        Math.abs(x * dy - y * dx) > hx * ly + hy * lx ||
        Math.abs(z) > hz + lz ||
        Math.abs(y * dz - z * dy) > hy * lz + hz * ly ||
        Math.abs(z * dx - x * dz) > hx * lz + hz * lx;
      const item = leaves[node];
      if (!isApart && item !== undefined) found.push(item);
      node = isApart ? next[node] : node + 1;
    }
    return found;
  }

  /** The items that reach above all the planes. */
  above(planes: readonly Plane[]): Item[] {
    const { boxes, next, leaves } = this;
    const found: Item[] = [];
    for (let node = 0; node < next.length;) {
      const at = 6 * node;
      let isApart = false;
      for (let i = 0; i < planes.length && !isApart; i++) {
        const { normal, offset } = planes[i];
        const centre = normal[0] * boxes[at] + normal[1] * boxes[at + 1] + normal[2] * boxes[at + 2];
        const reach =
          Math.abs(normal[0]) * boxes[at + 3] +
          Math.abs(normal[1]) * boxes[at + 4] +
          Math.abs(normal[2]) * boxes[at + 5];
        isApart = centre + reach < offset;
      }
      const item = leaves[node];
      if (!isApart && item !== undefined) found.push(item);
      node = isApart ? next[node] : node + 1;
    }
    return found;
  }

  private add(entries: { item: Item; box: Box; centre: Vector }[]): void {
    const node = this.leaves.length;
    const whole = boxAround(entries.flatMap(({ box }) => [box.low, box.high]));
    this.boxes.set([...centreOf(whole), ...times(minus(whole.high, whole.low), 0.5)], 6 * node);
    this.leaves.push(entries.length === 1 ? entries[0].item : undefined);
    if (entries.length > 1) {
      // A floor among the walls would swell every box above it, so what spans most of the node goes apart.
      const isLarge = ({ box }: { box: Box }): boolean => faceArea(box) > faceArea(whole) / 2;
      const large = entries.filter(isLarge);
      if (large.length > 0 && large.length < entries.length / 2) {
        this.add(large);
        this.add(entries.filter((entry) => !isLarge(entry)));
      } else {
        const { low, high } = boxAround(entries.map(({ centre }) => centre));
        const spans = minus(high, low);
        const axis = spans.indexOf(Math.max(...spans));
        entries.sort((a, b) => a.centre[axis] - b.centre[axis]);
        this.add(entries.slice(0, entries.length >> 1));
        this.add(entries.slice(entries.length >> 1));
      }
    }
    this.next[node] = this.leaves.length;
  }
}

function faceArea({ low, high }: Box): number {
  const [x, y, z] = minus(high, low);
  return x * y + y * z + z * x;
}
