import type { Figure, Range } from '../../results/figure.js';

/** Keeps the outermost lines off the axes. */
const MARGIN = 1.08;

/** A figure with the ranges at which it is to scale in a frame of some size. Any other figure is left as it is. */
export function inFrame(figure: Figure, width: number, height: number): Figure {
  if (!figure.isToScale || !(width > 0 && height > 0)) return figure;
  const [x, y] = (['x', 'y'] as const).map((axis): Range => {
    const values = Float64Array.from(
      figure.series.flatMap((series) => [...series[axis]]).filter(Number.isFinite),
    ).sort();
    return [values.at(0) ?? 0, values.at(-1) ?? 0];
  });
  const unitsPerDot = MARGIN * Math.max((x[1] - x[0]) / width, (y[1] - y[0]) / height) || 1 / width;
  const about = ([from, to]: Range, dots: number): Range => [
    (from + to - dots * unitsPerDot) / 2,
    (from + to + dots * unitsPerDot) / 2,
  ];
  return { ...figure, x: { ...figure.x, range: about(x, width) }, y: { ...figure.y, range: about(y, height) } };
}
