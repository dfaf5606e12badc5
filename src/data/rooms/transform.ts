import { cross, dot, minus, plus, times, type Vector } from '../../dsp/vector.js';

/** From the coordinates of a block, a node or a shape to those that it is placed in. */
export type Transform = (point: Vector) => Vector;

export const IN_PLACE: Transform = (point) => point;

/** The transform that takes the origin to `origin`, and the unit vectors along `x`, `y` and `z`. */
export function byAxes(x: Vector, y: Vector, z: Vector, origin: Vector = [0, 0, 0]): Transform {
  return (point) => plus(plus(plus(origin, x, point[0]), y, point[1]), z, point[2]);
}

/** From the first three rows of a 4 x 4 matrix, row after row. */
export function byRows(matrix: readonly number[]): Transform {
  const column = (i: number): Vector => [matrix[i], matrix[4 + i], matrix[8 + i]];
  return byAxes(column(0), column(1), column(2), column(3));
}

/** One transform that does the work of `first` and then `second`, in the time of one. */
export function combined(first: Transform, second: Transform): Transform {
  return byAxes(...axesOf((point) => second(first(point))));
}

function axesOf(transform: Transform): [x: Vector, y: Vector, z: Vector, origin: Vector] {
  const origin = transform([0, 0, 0]);
  const along = (axis: Vector): Vector => minus(transform(axis), origin);
  return [along([1, 0, 0]), along([0, 1, 0]), along([0, 0, 1]), origin];
}

export function inverseOf(transform: Transform): Transform {
  const [x, y, z, origin] = axesOf(transform);
  const [first, second, third] = [cross(y, z), cross(z, x), cross(x, y)].map((row) =>
    times(row, 1 / dot(x, cross(y, z))),
  );
  return (point) => {
    const own = minus(point, origin);
    return [dot(first, own), dot(second, own), dot(third, own)];
  };
}
