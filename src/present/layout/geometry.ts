import { clamp } from '../../dsp/clamp.js';
import type { Box, Point } from './drawing.js';

export const isPlaced = ([x, y]: Point): boolean => !Number.isNaN(x + y);

export function isInside([x, y]: Point, { left, top, width, height }: Box): boolean {
  return Math.abs(x - left - width / 2) <= width / 2 + 0.01 && Math.abs(y - top - height / 2) <= height / 2 + 0.01;
}

export function distanceToSegment([x, y]: Point, from: Point, to: Point): number {
  const [across, down] = [to[0] - from[0], to[1] - from[1]];
  const part = clamp(((x - from[0]) * across + (y - from[1]) * down) / (across ** 2 + down ** 2) || 0, 0, 1);
  return Math.hypot(from[0] + part * across - x, from[1] + part * down - y);
}

export function overlap(a: Box, b: Box): boolean {
  const apart = a.left >= b.left + b.width || b.left >= a.left + a.width;
  return !(apart || a.top >= b.top + b.height || b.top >= a.top + a.height);
}

export function grown({ left, top, width, height }: Box, by: number): Box {
  return { left: left - by, top: top - by, width: width + 2 * by, height: height + 2 * by };
}

export function around([left, top]: Point, radius: number): Box {
  return grown({ left, top, width: 0, height: 0 }, radius);
}

/** The part of a segment that lies in a box, if any does (Liang and Barsky, 1984). */
export function clipped(from: Point, to: Point, box: Box): [Point, Point] | undefined {
  if (isInside(from, box) && isInside(to, box)) return [from, to];
  const sides = [
    [box.left, box.width],
    [box.top, box.height],
  ];
  let [enters, leaves] = [0, 1];
  for (const [axis, [start, length]] of sides.entries()) {
    const [near, far] = [start, start + length].map((side) => (side - from[axis]) / (to[axis] - from[axis]));
    [enters, leaves] = [Math.max(enters, Math.min(near, far)), Math.min(leaves, Math.max(near, far))];
  }
  const at = (part: number): Point => [from[0] + part * (to[0] - from[0]), from[1] + part * (to[1] - from[1])];
  return enters <= leaves ? [enters === 0 ? from : at(enters), leaves === 1 ? to : at(leaves)] : undefined;
}

/** The stretches of a line that lie in a box, between the points that have no value. */
export function stretchesIn(box: Box, points: readonly Point[]): Point[][] {
  const lines: Point[][] = [];
  for (let i = 1; i < points.length; i++) {
    const [from, to] = clipped(points[i - 1], points[i], box) ?? [];
    if (!from || !to) continue;
    if (lines.at(-1)?.at(-1) === from) lines[lines.length - 1].push(to);
    else lines.push([from, to]);
  }
  return lines;
}
