import type { DataError } from '../../input/errors.js';
import { quoted } from '../text/lines.js';
import type { Orientation } from './antenna.js';

const HEADINGS: [keyof Orientation, RegExp][] = [
  ['azimuthDeg', /^(?:azimuth|azim|az)(?![a-z])(.*)/is],
  ['elevationDeg', /^(?:elevation|elev|el)(?![a-z])(.*)/is],
  ['rollDeg', /^roll(?![a-z])(.*)/is],
];

/** The columns of a table of coordinates that turn each antenna. A bare angle is in degrees. `taken` are those of the axes. */
export function orientationColumns(
  names: readonly string[],
  units: readonly string[],
  taken: readonly number[],
  fault: (cause: string) => DataError,
): { key: keyof Orientation; column: number; degreesPer: number }[] {
  return HEADINGS.flatMap(([key, heading]) => {
    const found = names.flatMap((name, column) => {
      const rest = taken.includes(column)
        ? undefined
        : heading.exec(name)?.[1].replace(/angle|\bin\b|[\s_/()[\]]/gi, '');
      const unit = rest === '' ? (units.at(column) ?? '') : rest;
      const degreesPer = /^(deg(rees?)?|[°º])?$/i.test(unit ?? '?')
        ? 1
        : /^rad(ians?)?$/i.test(unit ?? '')
          ? 180 / Math.PI
          : 0;
      return degreesPer ? { key, column, degreesPer } : [];
    });
    if (found.length < 2) return found;
    throw fault(
      `${quoted(names[found[0].column])} and ${quoted(names[found[1].column])} are the same angle. Keep one.`,
    );
  });
}
