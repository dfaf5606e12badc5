// Signs that a plan is not in the unit that it was read in. CAD programs state their default, whatever was drawn.
import { areaOf, planeOf } from '../../dsp/geometry/polygon.js';
import { minus } from '../../dsp/vector.js';
import { boundsOf, SURFACES_OF_A_ROOM, type Facet } from './floor-plan.js';
import { METRES_PER, type LengthUnit } from './keys.js';
import { describeLength } from './shape-faults.js';

// A plan outside these is refused, unless room.yaml states its unit.
const WIDEST_M = 300;
const NARROWEST_M = 0.5;
// What buildings are like. A plan outside these is doubted.
const USUAL_WIDTH_M = { least: 2, middle: 12, most: 120 };
const LARGEST_ROOM_M = 36;
const ROOM_TO_HEIGHT = 12;
const HIGHEST_HALL_M = 20;

export interface WrongScale {
  /** Otherwise it is merely doubtful. */
  isImpossible: boolean;
  /** The facet that reaches furthest. */
  facet: Facet;
  widthM: number;
  /** What else is odd about it, as a clause. */
  sign: string;
  /** The units that would give it a usual size, the likeliest first. */
  units: { unit: LengthUnit; widthM: number }[];
}

function countPlanes(facets: readonly Facet[]): number {
  const keys = facets.map(({ corners }) => {
    const { normal, offset } = planeOf(corners);
    const sign = Math.sign(normal.find((part) => Math.abs(part) > 0.5) ?? 1);
    return [...normal, offset].map((part) => Math.round(part * sign * 1e3) + 0).join();
  });
  return new Set(keys).size;
}

function widthOf(facets: readonly Facet[]): number {
  const { low, high } = boundsOf(facets);
  return Math.max(high[0] - low[0], high[1] - low[1]);
}

/** The side of the square rooms that would have as much wall for their floor. */
function roomSizeOf(facets: readonly Facet[], [x, y, height]: readonly number[]): number {
  const walls = facets.filter(({ corners }) => Math.abs(planeOf(corners).normal[2]) < 0.5);
  const wallArea = walls.reduce((sum, { corners }) => sum + areaOf(corners), 0);
  return Math.min((4 * x * y * height) / wallArea, x, y);
}

/** `storeyM` is the height from floor to ceiling, if the facets are all the walls between those. */
export function wrongScale(facets: readonly Facet[], metresPerUnit: number, storeyM?: number): WrongScale | undefined {
  const { low, high } = boundsOf(facets);
  const size = minus(high, low);
  const [widthM, heightM, roomM] = [Math.max(size[0], size[1]), size[2], roomSizeOf(facets, size)];
  const isImpossible = Math.max(...size) > WIDEST_M || Math.max(...size) < NARROWEST_M;
  const signs = [
    roomM > LARGEST_ROOM_M &&
      (roomM > ROOM_TO_HEIGHT * heightM || heightM > HIGHEST_HALL_M) &&
      `, with rooms some ${describeLength(roomM)} wide and ${describeLength(heightM)} high`,
    storeyM !== undefined &&
      heightM > 2.2 * storeyM &&
      `, and ${describeLength(heightM)} high under a ceiling at ${describeLength(storeyM)}`,
    storeyM !== undefined && widthM < USUAL_WIDTH_M.least && widthM < storeyM / 1.5 && '',
  ];
  const sign = signs.find((each) => each !== false);
  // A screen or a wedge may be vast, to stand for an endless one.
  if ((!isImpossible && sign === undefined) || countPlanes(facets) < SURFACES_OF_A_ROOM) return undefined;

  // Inches and feet are rarer than their sizes alone would suggest.
  const oddity = (width: number, unit: LengthUnit): number =>
    Math.abs(Math.log(width / USUAL_WIDTH_M.middle)) + (unit === 'in' || unit === 'ft' ? 1 : 0);
  const units = (Object.keys(METRES_PER) as LengthUnit[])
    .map((unit) => ({ unit, widthM: (widthM / metresPerUnit) * METRES_PER[unit] }))
    .filter((other) => METRES_PER[other.unit] !== metresPerUnit)
    .sort((a, b) => oddity(a.widthM, a.unit) - oddity(b.widthM, b.unit))
    .filter((other, i) => i === 0 || (other.widthM >= USUAL_WIDTH_M.least && other.widthM <= USUAL_WIDTH_M.most));
  const facet = facets.reduce((widest, each) => (widthOf([each]) > widthOf([widest]) ? each : widest));
  return { isImpossible, facet, widthM, sign: sign ?? '', units };
}

/** Such as: With "unit: mm" it is 8 m across, and with "unit: cm" 80 m. */
export function describeUnits({ units: [first, ...others] }: WrongScale): string {
  const more = others.map(({ unit, widthM }) => `, with "unit: ${unit}" ${describeLength(widthM)}`);
  return `With "unit: ${first.unit}" it is ${describeLength(first.widthM)} across${more.join('')}.`;
}
