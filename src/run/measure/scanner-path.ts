import type { Site } from '../../data/coordinate-table.js';
import { describePlace, isAt, type PlaceMm } from '../../data/instruments/instrument.js';
import type { ScannerSettings } from '../../data/instruments/keys.js';
import { boxAround } from '../../dsp/geometry/box.js';
import { clamp } from '../../dsp/clamp.js';

/** Coordinates that differ by less are one, and were rounded. */
const FLAT_M = 1e-5;

function nearestWithin([x, y]: PlaceMm, travel: readonly number[]): PlaceMm {
  const within = (mm: number, axis: number): number => clamp(mm, Math.min(0, travel[axis]), Math.max(0, travel[axis]));
  return [within(x, 0), within(y, 1)];
}

/** For a place that a scanner reports, which may be a motor step off. */
export function standsWithin(place: PlaceMm, travel: readonly number[]): boolean {
  return isAt(place, nearestWithin(place, travel));
}

export function describeTravel([x, y]: readonly number[]): string {
  return `X 0 to ${x} mm, Y 0 to ${y} mm`;
}

/**
 * Where a scanner must go for each site. Its X and Y are the axes of a grid's plane, or those along which a table's sites
 * differ. Moves are straight and the travel is a rectangle, so a path lies within it if its stops do.
 */
export function scannerPlaces(
  sites: readonly Site[],
  plane: string | undefined,
  { centre, travel }: ScannerSettings,
  refuse: (key: string, message: string) => never,
): PlaceMm[] {
  const { low, high } = boxAround(sites.map(({ at }) => at));
  const varying = [0, 1, 2].filter((axis) => high[axis] - low[axis] > FLAT_M);
  const axes = plane ? [...plane].map((letter) => 'xyz'.indexOf(letter)) : varying.slice(0, 2);
  if (varying.some((axis) => !axes.includes(axis))) {
    refuse(
      'positions',
      'a scanner of two axes cannot reach them, since they lie in no plane of two of x, y and z. Measure one such plane, ' +
        'or remove instruments.scanner and move the antenna by hand.',
    );
  }
  return sites.map(({ name, at }) => {
    const [x, y] = centre.map((centreMm, n) => {
      const axis = axes.at(n);
      const offsetM = axis === undefined ? 0 : at[axis] - (low[axis] + high[axis]) / 2;
      return Number((centreMm + 1000 * offsetM).toFixed(3)) + 0;
    });
    if (nearestWithin([x, y], travel).every((mm, n) => mm === [x, y][n])) return [x, y];
    const sign = centre.some((mm, n) => mm * travel[n] < 0) ? ' Where the coordinates are negative, so is travel.' : '';
    return refuse(
      'instruments.scanner.travel',
      `${name} lies at ${describePlace([x, y])}, outside the travel of ${describeTravel(travel)}. Nothing was moved. ` +
        `Correct centre or travel, or make the grid smaller.${sign}`,
    );
  });
}

export function pathLengthMm(places: readonly PlaceMm[]): number {
  return places.slice(1).reduce((sum, [x, y], n) => sum + Math.hypot(x - places[n][0], y - places[n][1]), 0);
}
