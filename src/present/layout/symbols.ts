import type { Mark, Paint, Point } from './drawing.js';

/** The corners of a symbol of about the area of a circle of radius 1, at these distances from its middle in turn. */
function corners(count: number, startDeg: number, ...radii: number[]): Point[] {
  return Array.from({ length: count }, (_, i) => {
    const [angle, radius] = [Math.PI * (startDeg / 180 + (2 * i) / count), radii[i % radii.length]];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
}

const OUTLINES = {
  triangle: corners(3, 0, 1.35),
  square: corners(4, 45, 1.25),
  diamond: corners(4, 0, 1.35, 1.05),
  wedge: corners(3, 180, 1.35),
  cross: corners(12, 30, 1.25, 1.25, 0.45),
  plus: corners(12, -15, 1.25, 1.25, 0.45),
  star: corners(10, 0, 1.45, 0.6),
};

export type SymbolName = 'circle' | keyof typeof OUTLINES;
export const SYMBOLS = ['circle', ...Object.keys(OUTLINES)] as SymbolName[];

export function symbolAt(at: Point, name: SymbolName, radius: number, paint: Paint): Mark {
  if (name === 'circle') return { kind: 'circle', at, radius, ...paint };
  const outline = OUTLINES[name].map(([x, y]): Point => [at[0] + radius * x, at[1] + radius * y]);
  return { kind: 'lines', lines: [outline], isClosed: true, ...paint };
}
