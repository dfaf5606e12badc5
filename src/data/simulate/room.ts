import { complexArray } from '../../dsp/complex.js';
import type { Rays } from '../../dsp/ray-sum.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';

export type Point = readonly [number, number, number];

/** A box, as the place of the two walls across each axis, in metres, and their reflection coefficient. */
export type Room = readonly { lowM: number; highM: number; reflection: number }[];

export interface Image {
  place: Point;
  gain: number;
}

/** The source and its mirror images in the walls, fewest reflections first. */
export function imagesOf(source: Point, room: Room, mostReflections: number): Image[] {
  const [xs, ys, zs] = room.map(({ lowM, highM, reflection }, axis) =>
    Array.from({ length: 2 * mostReflections + 1 }, (_, i) => {
      const cell = i - mostReflections;
      const withinM = cell % 2 === 0 ? source[axis] : lowM + highM - source[axis];
      return { atM: withinM + cell * (highM - lowM), bounces: Math.abs(cell), gain: reflection ** Math.abs(cell) };
    }),
  );
  return xs
    .flatMap((x) => ys.flatMap((y) => zs.map((z) => ({ x, y, z, bounces: x.bounces + y.bounces + z.bounces }))))
    .filter(({ bounces }) => bounces <= mostReflections)
    .sort((a, b) => a.bounces - b.bounces)
    .map(({ x, y, z }) => ({ place: [x.atM, y.atM, z.atM], gain: x.gain * y.gain * z.gain }));
}

/** The specular paths to a receiver, with free-space loss between isotropic antennas. */
export function raysTo([x, y, z]: Point, images: Image[], carrierHz: number): Rays {
  const rays = { carrierHz, delaysNs: new Float64Array(images.length), ...complexArray(images.length) };
  for (const [i, { place, gain }] of images.entries()) {
    rays.delaysNs[i] = Math.hypot(place[0] - x, place[1] - y, place[2] - z) / LIGHT_M_PER_NS;
    const phase = (2 * Math.PI * carrierHz * rays.delaysNs[i]) / 1e9;
    rays.re[i] = (gain * Math.cos(phase)) / (2 * phase);
    rays.im[i] = (-gain * Math.sin(phase)) / (2 * phase);
  }
  return rays;
}
