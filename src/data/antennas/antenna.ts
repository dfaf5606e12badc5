import { ONE, ZERO } from '../../dsp/complex-number.js';
import { cross, dot, plus, times, type Vector } from '../../dsp/vector.js';
import { BUILT_IN_PATTERNS } from './built-in.js';
import type { FarField, Pattern } from './pattern.js';

/** The unit vector of theta or of phi, about z. */
export type Polarisation = 'vertical' | 'horizontal';

/** Where a pattern's x axis points, and how far the pattern is turned about it, from y towards z. */
export interface Orientation {
  azimuthDeg: number;
  elevationDeg: number;
  rollDeg: number;
}

/** A pattern as it stands in the room. */
export interface Antenna {
  pattern: Pattern;
  /** The pattern's x, y and z axes. */
  axes: readonly [Vector, Vector, Vector];
}

export interface AntennaPair {
  transmit: Antenna;
  receive: Antenna;
}

export function antennaOf(
  pattern: Pattern,
  { azimuthDeg = 0, elevationDeg = 0, rollDeg = 0 }: Partial<Orientation> = {},
): Antenna {
  const [azimuth, elevation, roll] = [azimuthDeg, elevationDeg, rollDeg].map((degrees) => (degrees * Math.PI) / 180);
  const x: Vector = [
    Math.cos(elevation) * Math.cos(azimuth),
    Math.cos(elevation) * Math.sin(azimuth),
    Math.sin(elevation),
  ];
  const level: Vector = [-Math.sin(azimuth), Math.cos(azimuth), 0];
  const y = plus(times(level, Math.cos(roll)), cross(x, level), Math.sin(roll));
  return { pattern, axes: [x, y, cross(x, y)] };
}

/**
 * An isotropic pattern. The unit vectors of phi at the two ends of a free path are opposite, so a receiver takes the
 * negative: the path then has the factor 1 in either polarisation.
 */
export function isotropic(polarisation: Polarisation, end: keyof AntennaPair): Pattern {
  const vertical = BUILT_IN_PATTERNS.isotropic;
  if (polarisation === 'vertical') return vertical;
  const field: FarField = [ZERO, ONE.scaled(end === 'receive' ? -1 : 1)];
  return { ...vertical, fieldAt: () => field };
}

/** A direction of the room in the pattern's own axes. */
export function inOwnAxes({ axes }: Antenna, direction: Vector): Vector {
  return [dot(direction, axes[0]), dot(direction, axes[1]), dot(direction, axes[2])];
}
