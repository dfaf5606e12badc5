// The directions of rays in tables and arrays, under the names that tracers give them.
import { DataError } from '../../input/errors.js';
import type { RayAngles } from '../ray-file.js';

const END = [
  /depart|\b[az]?od|\be?od\b|\bdod|^(theta|phi) t\b|\btx\b/,
  /arriv|\b[az]?oa|\be?oa\b|\bdoa|^(theta|phi) r\b|\brx\b/,
];
const ZENITH = /theta|zen|\bzo[ad]\b/;
const ELEVATION = /elev|el\b|\beo[ad]\b|^angleof[a-z]+ ?2$/;
const AZIMUTH = /azim|az\b|phi|^angleof[a-z]+ ?1$|^ao[ad]( (deg|rad))?$/;
/** Sionna's are in radians. */
const SIONNA = /^(theta|phi) [tr]$/;
const DEGREE = Math.PI / 180;

const wordsOf = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^a-z\d°]+/g, ' ')
    .trim();

/** The four that hold the angles, in the order of `RayAngles`, if there are all four. */
export function anglesAmong<Item extends { name: string }>(items: readonly Item[]): Item[] | undefined {
  const found = END.flatMap((end) =>
    [[ZENITH, ELEVATION], [AZIMUTH]].flatMap(
      (kinds) =>
        items.find(({ name }) => end.test(wordsOf(name)) && kinds.some((kind) => kind.test(wordsOf(name)))) ?? [],
    ),
  );
  return new Set(found).size === 4 ? found : undefined;
}

/** In radians, with polar angles from the zenith. A unit that no name states is degrees if any value is over 2 pi. */
export function inRadians(columns: readonly { name: string; values: Float64Array }[]): RayAngles {
  const exceeds = (values: Float64Array, most: number): boolean => values.some((value) => Math.abs(value) > most);
  const areLarge = columns.some(({ values }) => exceeds(values, 2 * Math.PI + 1e-3));
  const radians = columns.map(({ name, values }) => {
    const words = wordsOf(name);
    if (!values.every(Number.isFinite))
      throw new DataError(`"${name}" lacks the angle of a ray. Export the rays again.`);
    const isDegrees = /deg|°|^angleof/.test(words) || (areLarge && !/\brad/.test(words) && !SIONNA.test(words));
    return values.map((value) => (isDegrees ? value * DEGREE : value));
  });
  // Some tracers count their "elevation" from the zenith, and then it passes a right angle at one end or the other.
  const isFromZenith = columns.some(
    ({ name }, i) =>
      i % 2 === 0 && (ZENITH.test(wordsOf(name)) || radians[i].some((angle) => angle > Math.PI / 2 + 1e-3)),
  );
  return radians.map((values, i) =>
    i % 2 === 1 || isFromZenith ? values : values.map((elevation) => Math.PI / 2 - elevation),
  );
}
