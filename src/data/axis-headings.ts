// Which columns of a table of coordinates hold x, y and z.
import type { DataError } from '../input/errors.js';
import { quoted } from './text/lines.js';
import { byWord, wordsIn } from './vocabulary.js';

export const METRES_PER = new Map<string, number>([
  ...['m', 'metre', 'metres', 'meter', 'meters'].map((unit) => [unit, 1] as const),
  ...['in', 'inch', 'inches'].map((unit) => [unit, 0.0254] as const),
  ...Object.entries({ cm: 0.01, mm: 1e-3, um: 1e-6, µm: 1e-6, μm: 1e-6, ft: 0.3048, feet: 0.3048 }),
]);
export const AXES = ['x', 'y', 'z'] as const;
const LETTER = /^(?:(?:pos(?:ition)?|[rt]x)[ _.]?)?([xyz])(?:[ _/]+(?:in +)?([^\s([]+)|[ _]*[([]\s*(.*?)\s*[)\]])?$/i;
const AXIS_OF = byWord({
  x: 'x xpos posx xcoord east easting este',
  y: 'y ypos posy ycoord north northing norte',
  z: 'z zpos posz zcoord h hgt ht height up alt altitude elevation elev altura hohe hoehe hauteur altezza hoogte 高度',
});
const FILLER =
  /^(pos|position|coord|coords|coordinate|loc|location|axis|[rt]x|receiver|transmitter|ap|ue|ant|antenna|antena|mount|mounting|above|over|floor|ground|agl|of|de|the)$/;
const ELEVATION = /^elev/i;

/** An axis, and the unit that its heading states. */
interface AxisHeading {
  axis: string;
  unit?: string;
  /** "z (m)" counts before "Height". */
  isLetter: boolean;
}

/** Reads a heading such as "x (m)", "Coord_Y" or "Antenna height in cm". */
export function axisIn(name: string): AxisHeading | undefined {
  const letter = LETTER.exec(name);
  const stated = letter?.at(2) ?? letter?.at(3);
  if (letter && !FILLER.test(stated?.toLowerCase() ?? '') && !/^height$/i.test(stated ?? '')) {
    return { axis: letter[1].toLowerCase(), unit: stated, isLetter: true };
  }
  const [, bare, bracketed] = /^(.*?)\s*(?:[([]([^)\]]*)[)\]])?$/s.exec(name.slice(0, 100)) ?? [];
  const words = (AXIS_OF.has(bare) ? [bare] : wordsIn(bare).map(({ word }) => word)).filter(
    (word) => !FILLER.test(word),
  );
  const unit = bracketed?.trim() ?? (METRES_PER.has(words.at(-1) ?? '') ? words.pop() : undefined);
  const axes = new Set(words.filter((word) => word !== 'in').map((word) => AXIS_OF.get(word)));
  const [axis] = axes;
  const isLength = unit === undefined || METRES_PER.has(unit.toLowerCase());
  return axis && axes.size === 1 && isLength && !/\d/.test(bare) ? { axis, unit, isLetter: false } : undefined;
}

/** The column of each axis, or -1, and its unit in metres. `units` are the cells of a row of units, if there is one. */
export function axisColumns(
  names: readonly string[],
  units: readonly string[],
  fault: (cause: string) => DataError,
): { column: number; scale: number }[] {
  const hasAzimuth = names.some((name) => /^az/i.test(name));
  const headed = names.flatMap((name, column) => {
    const heading = axisIn(name);
    const unit = heading?.unit ?? units.at(column) ?? '';
    const isAngle = ELEVATION.test(name) && (unit ? !METRES_PER.has(unit.toLowerCase()) : hasAzimuth);
    return heading && !isAngle ? [{ ...heading, name, column, unit }] : [];
  });
  const found = AXES.map((axis) => {
    const own = headed.filter((heading) => heading.axis === axis);
    const best = own.some(({ isLetter }) => isLetter) ? own.filter(({ isLetter }) => isLetter) : own;
    if (best.length > 1)
      throw fault(`two columns are named ${axis}: ${quoted(best[0].name)} and ${quoted(best[1].name)}. Keep one.`);
    const { column = -1, unit = '', name = '' } = best.at(0) ?? {};
    if (ELEVATION.test(name) && !unit) {
      throw fault(`${quoted(name)} could be a height or an angle. Head it "z (m)" or "elevation (deg)".`);
    }
    const scale = METRES_PER.get(unit.toLowerCase());
    if (unit && !scale) {
      throw fault(`${quoted(unit)} is no unit of length. Head the column "${axis} (m)", or with cm, mm, in or ft.`);
    }
    return { axis, column, scale };
  });
  const bare = found.find(({ column, scale }) => column >= 0 && !scale);
  if (bare && found.some(({ scale }) => scale && scale !== 1)) {
    throw fault(`${bare.axis} states no unit, though another axis does. Give it one, like "${bare.axis} (mm)".`);
  }
  const others = names.filter((_, column) => !found.some((axis) => axis.column === column));
  const unknown = others.find((name) => /^[xyz]\b/i.test(name));
  if (unknown) throw fault(`${quoted(unknown)} is not understood. Head an axis like "x (m)".`);
  if (found[0].column < 0 && others.some((name) => /^lat(itude)?\b/i.test(name))) {
    throw fault('latitude and longitude are not read. Give x and y in metres, from the origin of the plan.');
  }
  return found.map(({ column, scale = 1 }) => ({ column, scale }));
}
