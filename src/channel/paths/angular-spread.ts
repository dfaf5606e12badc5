import { anglesOf, norm, plus, type Vector } from '../../dsp/vector.js';
import type { AngularSpread } from '../../results/path-results.js';
import type { Aperture } from './aperture.js';

/** An axis within 8° of the horizontal or the vertical counts as that. */
const [LEVEL, UPRIGHT] = [0.14, 0.99];

/** The angles of a path that an array cannot tell from those of its mirror images. */
export function foldedBy({ axes, dimensions }: Aperture): NonNullable<AngularSpread['folded']> {
  const unseen = axes.slice(dimensions).map((axis) => Math.abs(axis[2]));
  return [
    ...(unseen.some((rise) => rise < UPRIGHT) ? (['azimuth'] as const) : []),
    ...(unseen.some((rise) => rise > LEVEL) ? (['elevation'] as const) : []),
  ];
}

export function angularSpreadOf(paths: readonly { toward: Vector; power: number }[]): AngularSpread {
  const total = paths.reduce((sum, { power }) => sum + power, 0);
  const meanDirection = paths.reduce<Vector>((sum, { toward, power }) => plus(sum, toward, power / total), [0, 0, 0]);
  const rmsOf = (key: 'azimuthDeg' | 'elevationDeg'): number => {
    const turns = paths.map(({ toward }) => anglesOf(toward)[key] - anglesOf(meanDirection)[key]);
    const moment = (order: number): number =>
      turns.reduce(
        (sum, turn, i) => sum + (paths[i].power / total) * (turn - 360 * Math.round(turn / 360)) ** order,
        0,
      );
    return Math.sqrt(Math.max(0, moment(2) - moment(1) ** 2));
  };
  return {
    azimuthDeg: rmsOf('azimuthDeg'),
    elevationDeg: rmsOf('elevationDeg'),
    direction: Math.sqrt(Math.max(0, 1 - norm(meanDirection) ** 2)),
  };
}
