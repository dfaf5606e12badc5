import type { Vector } from '../vector.js';
import type { Box } from './box.js';

/** Planes, as four numbers each: the normal, then the offset. The hottest loops take them so. */
export type FlatPlanes = readonly number[];

/** Moves the entries of a range so that the middle one has none with a greater key before it (Hoare's selection). */
function splitAtMiddle(order: Int32Array, start: number, end: number, keyOf: (item: number) => number): void {
  const middle = (start + end) >> 1;
  for (let [left, right] = [start, end - 1]; left < right;) {
    const pivot = keyOf(order[middle]);
    let [i, j] = [left, right];
    while (i <= j) {
      while (keyOf(order[i]) < pivot) i++;
      while (keyOf(order[j]) > pivot) j--;
      if (i > j) break;
      const swapped = order[i];
      order[i++] = order[j];
      order[j--] = swapped;
    }
    if (j < middle) left = i;
    if (middle < i) right = j;
  }
}

/** A bounding volume hierarchy. Its queries return every item that may meet a shape, and a few that do not. */
export class BoxTree<Item> {
  /** Each node's centre and half sizes, in depth-first order. */
  private readonly boxes: Float64Array;
  /** The node that follows each node's subtree. */
  private readonly next: Int32Array;
  /** The item of each leaf; -1 for the other nodes. */
  private readonly leaves: Int32Array;
  private count = 0;

  constructor(
    private readonly items: readonly Item[],
    cornersOf: (item: Item) => readonly Vector[],
  ) {
    const nodes = Math.max(0, 2 * items.length - 1);
    this.boxes = new Float64Array(6 * nodes);
    this.next = new Int32Array(nodes);
    this.leaves = new Int32Array(nodes).fill(-1);
    // Each item's lowest corner, then its highest.
    const bounds = new Float64Array(6 * items.length);
    for (const [i, item] of items.entries()) {
      bounds.fill(Infinity, 6 * i, 6 * i + 3).fill(-Infinity, 6 * i + 3, 6 * i + 6);
      for (const corner of cornersOf(item)) {
        for (let axis = 0, at = 6 * i; axis < 3; axis++, at++) {
          bounds[at] = Math.min(bounds[at], corner[axis]);
          bounds[at + 3] = Math.max(bounds[at + 3], corner[axis]);
        }
      }
    }
    if (nodes > 0) this.add(bounds, Int32Array.from(items.keys()), 0, items.length);
  }

  /** The items within `radius` of the segment from `a` to `b`. */
  along(a: Vector, b: Vector, radius: number): Item[] {
    const found: Item[] = [];
    this.someAlong(a, b, radius, (item) => found.push(item) < 0);
    return found;
  }

  /** Whether any of those passes a test. It stops at the first. */
  someAlong(a: Vector, b: Vector, radius: number, test: (item: Item) => boolean): boolean {
    const { boxes, next, leaves, items } = this;
    const dx = (b[0] - a[0]) / 2;
    const dy = (b[1] - a[1]) / 2;
    const dz = (b[2] - a[2]) / 2;
    const mx = a[0] + dx;
    const my = a[1] + dy;
    const mz = a[2] + dz;
    const lx = Math.abs(dx);
    const ly = Math.abs(dy);
    const lz = Math.abs(dz);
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
        Math.abs(x * dy - y * dx) > hx * ly + hy * lx ||
        Math.abs(x) > hx + lx ||
        Math.abs(y) > hy + ly ||
        Math.abs(z) > hz + lz ||
        Math.abs(y * dz - z * dy) > hy * lz + hz * ly ||
        Math.abs(z * dx - x * dz) > hx * lz + hz * lx;
      if (!isApart && leaves[node] >= 0 && test(items[leaves[node]])) return true;
      node = isApart ? next[node] : node + 1;
    }
    return false;
  }

  /** The items within `margin` of a box. */
  near({ low, high }: Box, margin: number): Item[] {
    const { boxes, next, leaves, items } = this;
    const found: Item[] = [];
    for (let node = 0; node < next.length;) {
      let isApart = false;
      for (let axis = 0; axis < 3 && !isApart; axis++) {
        const reach = boxes[6 * node + 3 + axis] + margin;
        isApart = boxes[6 * node + axis] + reach < low[axis] || boxes[6 * node + axis] - reach > high[axis];
      }
      if (!isApart && leaves[node] >= 0) found.push(items[leaves[node]]);
      node = isApart ? next[node] : node + 1;
    }
    return found;
  }

  /** The items that reach above all the planes, or to within `margin` of that. */
  above(planes: FlatPlanes, margin = 0): Item[] {
    const { boxes, next, leaves, items } = this;
    const found: Item[] = [];
    for (let node = 0; node < next.length;) {
      const at = 6 * node;
      const x = boxes[at];
      const y = boxes[at + 1];
      const z = boxes[at + 2];
      const hx = boxes[at + 3];
      const hy = boxes[at + 4];
      const hz = boxes[at + 5];
      let isApart = false;
      for (let i = planes.length - 4; i >= 0 && !isApart; i -= 4) {
        const reach = Math.abs(planes[i]) * hx + Math.abs(planes[i + 1]) * hy + Math.abs(planes[i + 2]) * hz;
        isApart = planes[i] * x + planes[i + 1] * y + planes[i + 2] * z + reach + margin < planes[i + 3];
      }
      if (!isApart && leaves[node] >= 0) found.push(items[leaves[node]]);
      node = isApart ? next[node] : node + 1;
    }
    return found;
  }

  private add(bounds: Float64Array, order: Int32Array, start: number, end: number): void {
    const node = this.count++;
    let [widest, widestSpan] = [0, -1];
    for (let axis = 0; axis < 3; axis++) {
      let [low, high, lowestCentre, highestCentre] = [Infinity, -Infinity, Infinity, -Infinity];
      for (let i = start; i < end; i++) {
        const at = 6 * order[i] + axis;
        low = Math.min(low, bounds[at]);
        high = Math.max(high, bounds[at + 3]);
        lowestCentre = Math.min(lowestCentre, bounds[at] + bounds[at + 3]);
        highestCentre = Math.max(highestCentre, bounds[at] + bounds[at + 3]);
      }
      this.boxes[6 * node + axis] = (low + high) / 2;
      this.boxes[6 * node + axis + 3] = (high - low) / 2;
      if (highestCentre - lowestCentre > widestSpan) [widest, widestSpan] = [axis, highestCentre - lowestCentre];
    }
    if (end - start === 1) this.leaves[node] = order[start];
    else {
      // A floor among the walls would swell every box above it, so what spans most of the node goes apart.
      const large = 2 * faceArea(this.boxes[6 * node + 3], this.boxes[6 * node + 4], this.boxes[6 * node + 5]);
      let split = start;
      for (let i = start; i < end; i++) {
        const item = order[i];
        const at = 6 * item;
        if (
          faceArea(bounds[at + 3] - bounds[at], bounds[at + 4] - bounds[at + 1], bounds[at + 5] - bounds[at + 2]) <=
          large
        )
          continue;
        order[i] = order[split];
        order[split++] = item;
      }
      if (split === start || 2 * (split - start) >= end - start) {
        splitAtMiddle(order, start, end, (item) => bounds[6 * item + widest] + bounds[6 * item + widest + 3]);
        split = (start + end) >> 1;
      }
      this.add(bounds, order, start, split);
      this.add(bounds, order, split, end);
    }
    this.next[node] = this.count;
  }
}

function faceArea(x: number, y: number, z: number): number {
  return x * y + y * z + z * x;
}
