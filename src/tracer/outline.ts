import { plus } from '../dsp/vector.js';
import type { Scene } from './scene.js';
import type { Surface } from './prepare/surfaces.js';

/** The ends of a stroke on a drawing, in metres. */
export type Stroke = [x1: number, y1: number, x2: number, y2: number];

/** The rims of some surfaces as seen along an axis, each stroke once and to the centimetre. */
function strokesOf(scene: Scene, surfaces: readonly Surface[], up: 1 | 2): Stroke[] {
  const strokes = new Map<string, Stroke>();
  for (const surface of surfaces) {
    const rims = surface.isFilled ? [surface.outline] : surface.tiles.map(({ corners }) => corners);
    for (const rim of rims) {
      const flat = rim.map((corner) => {
        const point = plus(corner, scene.origin);
        return [point[0], point[up]].map((metres) => Math.round(100 * metres) / 100 + 0);
      });
      for (const [i, start] of flat.entries()) {
        const [[x1, y1], [x2, y2]] = [start, flat[(i + 1) % flat.length]].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
        if (x1 !== x2 || y1 !== y2) strokes.set([x1, y1, x2, y2].join(), [x1, y1, x2, y2]);
      }
    }
  }
  return [...strokes.values()];
}

/** The plan from above, in x and y, and from the side, in x and z. Each leaves out the surfaces that would only clutter it. */
export function outlineOf(scene: Scene): { above: Stroke[]; side: Stroke[] } {
  const isLevel = ({ plane }: Surface): boolean => Math.abs(plane.normal[2]) > 0.99;
  const isUpright = ({ plane }: Surface): boolean => Math.abs(plane.normal[2]) < 0.01;
  const { surfaces } = scene;
  const seen = (isClutter: (surface: Surface) => boolean): Surface[] =>
    surfaces.every(isClutter) ? surfaces : surfaces.filter((surface) => !isClutter(surface));
  return { above: strokesOf(scene, seen(isLevel), 1), side: strokesOf(scene, seen(isUpright), 2) };
}
