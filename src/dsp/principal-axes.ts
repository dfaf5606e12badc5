import { centroid, dot, minus, plus, times, type Vector } from './vector.js';

export interface PrincipalAxes {
  centre: Vector;
  /** Unit vectors, that of the widest extent first. The largest component of each is positive. */
  axes: Vector[];
  /** The rms distance of the points from the centre along each. */
  extents: number[];
}

/** The axes along which some points spread most and least, by Jacobi's rotations. */
export function principalAxes(points: readonly Vector[]): PrincipalAxes {
  const centre = centroid(points);
  const offsets = points.map((point) => minus(point, centre));
  const moment = (a: Vector, b: Vector): number =>
    offsets.reduce((total, offset) => total + dot(offset, a) * dot(offset, b), 0) / points.length;
  const axes: Vector[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  for (let turn = 0; turn < 18; turn++) {
    const [i, j] = [turn % 3, (turn + 1) % 3];
    const [a, b] = [axes[i], axes[j]];
    const [aa, ab, bb] = [moment(a, a), moment(a, b), moment(b, b)];
    // Any axes serve a square grid, so it keeps those of the room whatever the rounding of its coordinates.
    if (Math.abs(ab) <= 1e-4 * Math.sqrt(aa * bb)) continue;
    const angle = Math.atan((2 * ab) / (aa - bb)) / 2;
    axes[i] = plus(times(a, Math.cos(angle)), b, Math.sin(angle));
    axes[j] = plus(times(b, Math.cos(angle)), a, -Math.sin(angle));
  }
  const sorted = axes
    .map((axis) => times(axis, Math.sign(axis.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)))))
    .map((axis) => ({ axis, extent: Math.sqrt(moment(axis, axis)) }))
    .sort((a, b) => (Math.abs(a.extent - b.extent) < 1e-4 * a.extent ? 0 : b.extent - a.extent));
  return { centre, axes: sorted.map(({ axis }) => axis), extents: sorted.map(({ extent }) => extent) };
}
