// The positions of one transmitter as an antenna array. Inside src/channel/paths, delays are in bins, lengths in the bins that
// light takes to cross them, and directions are cosines along the array's own axes.
import { principalAxes } from '../../dsp/principal-axes.js';
import { median } from '../../dsp/statistics.js';
import { binNsOf, centreHzOf, type Tones } from '../../dsp/tones.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import { cross, distance, dot, norm, minus, plus, times, unit, type Vector } from '../../dsp/vector.js';
import { Complex } from '../../dsp/complex-number.js';
import { sumOf } from '../../dsp/complex.js';

/** An axis tells directions apart if the phase of a path along it varies by this much, in radians rms. */
const LEAST_PHASE_SPREAD = 0.3;
/** Three fix a plane wave, and a fourth checks it. Wider steps give a direction dozens of aliases. */
export const FEWEST_POSITIONS = 4;
export const WIDEST_STEP_WAVELENGTHS = 5;
/** Two directions share a beam while it takes this part of the one's power (-4 dB) from the other. */
export const SAME_BEAM = 0.4;
/** The core's positions are at least so many wavelengths apart, and so near the middle that wavefronts are plane. */
const [CORE_STEP, CORE_RADIUS] = [0.2, 4];
const [SMALLEST_CORE, LARGEST_CORE] = [9, 81];

export interface Aperture {
  /** In the room, in metres. */
  centre: Vector;
  /** The array's axes in the room. The one after its last dimension points to the side on which paths are reported. */
  axes: Vector[];
  /** 1 for a line, 2 for a plane, 3 for a volume. */
  dimensions: number;
  /** Each position's offset along the axes, and its place in the given list. The core comes first. */
  offsets: Vector[];
  order: number[];
  /** Paths are searched for with so many positions and measured with all, which keeps the work linear in their number. */
  core: number;
  /** From the core to all positions: the counts that double the radius. */
  zoom: number[];
  radius: number;
  /** The usual distance from a position to its nearest neighbour. */
  step: number;
  /** The carrier's phase per bin of delay, in radians. */
  carrier: number;
  metresPerBin: number;
}

/** Why some positions are no array. */
export interface NoAperture {
  fault: 'too-few' | 'too-small' | 'too-sparse';
  stepM: number;
  wavelengthM: number;
}

/** The two axes across a line: the first is horizontal, and as near to x or y as can be. */
function acrossLine(along: Vector): Vector[] {
  const nearest: Vector = Math.abs(along[0]) <= Math.abs(along[1]) + 1e-9 ? [1, 0, 0] : [0, 1, 0];
  const side = unit(plus(nearest, along, -dot(nearest, along)));
  return [side, cross(along, side)];
}

function usualStep(points: readonly Vector[], some: readonly number[]): number {
  const nearest = (p: number): number =>
    points.reduce((least, point) => Math.min(least, distance(point, points[p]) || Infinity), Infinity);
  const step = median(some.map(nearest));
  return Number.isFinite(step) ? step : 0;
}

function coreOf(points: readonly Vector[], outward: readonly number[], wavelength: number): number[] {
  const core: number[] = [];
  for (const p of outward) {
    const isOutside = distance(points[p], points[outward[0]]) > CORE_RADIUS * wavelength;
    if (core.length === LARGEST_CORE || (isOutside && core.length >= SMALLEST_CORE)) continue;
    if (core.every((q) => distance(points[p], points[q]) >= CORE_STEP * wavelength)) core.push(p);
  }
  return core.length >= SMALLEST_CORE ? core : outward.slice(0, LARGEST_CORE);
}

/** `facing` chooses the side of a plane or a line; by default it is that of the positive axis. */
export function apertureOf(points: readonly Vector[], tones: Tones, facing?: Vector): Aperture | NoAperture {
  const metresPerBin = binNsOf(tones) * LIGHT_M_PER_NS;
  const wavelengthM = (1e9 * LIGHT_M_PER_NS) / centreHzOf(tones);
  if (points.length < FEWEST_POSITIONS) return { fault: 'too-few', stepM: 0, wavelengthM };
  const { centre, axes: principal, extents } = principalAxes(points);
  const radii = points.map((point) => distance(point, centre));
  const outward = [...points.keys()].sort((a, b) => radii[a] - radii[b]);
  const stepM = usualStep(points, outward.slice(0, LARGEST_CORE));
  const dimensions = extents.filter((extent) => (2 * Math.PI * extent) / wavelengthM > LEAST_PHASE_SPREAD).length;
  if (dimensions === 0) return { fault: 'too-small', stepM, wavelengthM };
  // To a tenth, as the refusal prints it.
  if (Number((stepM / wavelengthM).toFixed(1)) > WIDEST_STEP_WAVELENGTHS)
    return { fault: 'too-sparse', stepM, wavelengthM };

  const axes = dimensions === 1 ? [principal[0], ...acrossLine(principal[0])] : principal;
  if (facing && dimensions < 3 && dot(facing, axes[dimensions]) < 0) axes[dimensions] = times(axes[dimensions], -1);
  const core = new Set(coreOf(points, outward, wavelengthM));
  const order = [...core, ...outward.filter((p) => !core.has(p))];
  const offsets = order.map((p) => times(alongAxes(axes, minus(points[p], centre)), 1 / metresPerBin));
  const zoom = [core.size];
  for (let reach = 2 * Math.max(...[...core].map((p) => radii[p])); zoom[zoom.length - 1] < order.length; reach *= 2) {
    zoom.push(order.filter((p) => radii[p] <= reach).length);
  }
  const radius = radii[outward[outward.length - 1]] / metresPerBin;
  const carrier = (2 * Math.PI * metresPerBin) / wavelengthM;
  const step = stepM / metresPerBin;
  return { centre, axes, dimensions, offsets, order, core: core.size, zoom, radius, step, carrier, metresPerBin };
}

export function alongAxes(axes: readonly Vector[], vector: Vector): Vector {
  return [dot(axes[0], vector), dot(axes[1], vector), dot(axes[2], vector)];
}

/** The part of a vector, given along the array's axes, that lies within its line or plane. */
export function within([a, b, c]: Vector, dimensions: number): Vector {
  return [a, dimensions > 1 ? b : 0, dimensions > 2 ? c : 0];
}

/** What the array sees of a direction in the room. */
export function cosinesOf({ axes, dimensions }: Aperture, toward: Vector): Vector {
  return within(alongAxes(axes, toward), dimensions);
}

/** The direction in the room that has these cosines, on the stated side. */
export function towardOf({ axes, dimensions }: Aperture, cosines: Vector): Vector {
  const whole = [...cosines];
  if (dimensions < 3) whole[dimensions] = Math.sqrt(Math.max(0, 1 - norm(cosines) ** 2));
  return unit(axes.reduce((total, axis, i) => plus(total, axis, whole[i]), [0, 0, 0]));
}

/** The rms offset along each axis, of the first so many positions. */
export function extentsOf({ offsets }: Aperture, count: number): Vector {
  const some = offsets.slice(0, count);
  const extent = (i: number): number => {
    const middle = some.reduce((total, offset) => total + offset[i], 0) / count;
    return Math.sqrt(some.reduce((total, offset) => total + (offset[i] - middle) ** 2, 0) / count);
  };
  return [extent(0), extent(1), extent(2)];
}

/** The power that a beam towards `a` takes from a path from `b`: 1 where they are the same. */
export function beamOverlap({ offsets, carrier }: Aperture, a: Vector, b: Vector, count = offsets.length): number {
  const apart = times(minus(a, b), carrier);
  return sumOf(0, count, (p) => Complex.polar(1 / count, dot(apart, offsets[p]))).power();
}
