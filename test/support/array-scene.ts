// Synthetic sweeps over an array, from sources at their true distances.
import { seededRandom } from '../../src/dsp/random.js';
import { sumRays } from '../../src/dsp/ray-sum.js';
import { apertureOf } from '../../src/channel/paths/aperture.js';
import { separatePaths } from '../../src/channel/paths/separate.js';

export const C = 0.299792458;
export const WAVELENGTH = C / 3.5;
export const TONES = { startHz: 3e9, stepHz: 1e9 / 255, count: 256 };

export function toward(azimuthDeg, elevationDeg = 0) {
  const [azimuth, elevation] = [azimuthDeg, elevationDeg].map((degrees) => (degrees * Math.PI) / 180);
  return [Math.cos(azimuth) * Math.cos(elevation), Math.sin(azimuth) * Math.cos(elevation), Math.sin(elevation)];
}

export const degreesBetween = (a, b) =>
  (Math.acos(Math.min(1, a[0] * b[0] + a[1] * b[1] + a[2] * b[2])) * 180) / Math.PI;

/** Counts along x, y and z, with the step in wavelengths. y changes fastest. */
export function lattice([nx, ny, nz], step = 0.25) {
  const at = (i, count) => (i - (count - 1) / 2) * step * WAVELENGTH;
  return Array.from({ length: nx * ny * nz }, (_, i) => [
    at(Math.floor(i / ny / nz), nx),
    at(i % ny, ny),
    at(Math.floor(i / ny) % nz, nz),
  ]);
}

/** Delay in ns, gain in dB, azimuth, elevation and phase in degrees. */
export const path = (delayNs, gainDb, azimuth, elevation = 0, phaseDeg = 0) => ({
  delayNs,
  gainDb,
  toward: toward(azimuth, elevation),
  phaseDeg,
});

export const ROOM = [
  path(15.3, 0, 20, 0, 30),
  path(17.1, -9, 20, 30, -100),
  path(24.6, -7, -50, 0, 170),
  path(25.2, -10, 45, -10, 60),
  path(33.9, -8, 5, 0, -20),
  path(41.4, -12, -30, 25, 90),
  path(52.75, -13, 60, 5, 0),
  path(70.2, -17, -10, -35, -150),
];

/** The rays of some paths at a point, with their gains at the middle of the band. */
export function raysAt(paths, point, tones = TONES) {
  const carrierHz = tones.startHz + (tones.stepHz * (tones.count - 1)) / 2;
  const delaysNs = Float64Array.from(paths, ({ delayNs, toward: u, isPlane }) =>
    isPlane
      ? delayNs - (u[0] * point[0] + u[1] * point[1] + u[2] * point[2]) / C
      : Math.hypot(...point.map((part, axis) => delayNs * C * u[axis] - part)) / C,
  );
  const part = (trig) =>
    delaysNs.map(
      (ns, i) =>
        10 ** (paths[i].gainDb / 20) *
        trig((paths[i].phaseDeg * Math.PI) / 180 - (2 * Math.PI * carrierHz * (ns - paths[i].delayNs)) / 1e9),
    );
  return { delaysNs, re: part(Math.cos), im: part(Math.sin), carrierHz };
}

/** Plane waves under an exponential profile from 15 ns on, gathered about a direction if `kappa` is given. */
export function diffuseWaves({ levelDb = -22, decayNs = 30, kappa = 0, about = [1, 0, 0], seed = 1 } = {}) {
  const random = seededRandom('waves', seed);
  const perNs = 24;
  return Array.from({ length: 6 * decayNs * perNs }, (_, i) => {
    const excessNs = (i + random.uniform()) / perNs;
    const u = toward(360 * random.uniform(), (Math.asin(2 * random.uniform() - 1) * 180) / Math.PI);
    const gathered = kappa
      ? (kappa / Math.sinh(kappa)) * Math.exp(kappa * u.reduce((dot, part, axis) => dot + part * about[axis], 0))
      : 1;
    const gainDb = levelDb + 10 * Math.log10((gathered * Math.exp(-excessNs / decayNs)) / perNs);
    return { delayNs: 15.3 + excessNs, gainDb, toward: u, phaseDeg: 360 * random.uniform(), isPlane: true };
  });
}

export function sweepsOf(paths, points, { noiseDb = -55, tones = TONES, seed = 1 } = {}) {
  const random = seededRandom('noise', seed);
  const sigma = Math.sqrt((10 ** (noiseDb / 10) * tones.count) / 2);
  return points.map((point) => {
    const { re, im } = sumRays(raysAt(paths, point, tones), tones);
    return {
      re: re.map((part) => part + sigma * random.normal()),
      im: im.map((part) => part + sigma * random.normal()),
    };
  });
}

/** Each sweep times a factor [re, im] of its index and the frequency in GHz. */
export const filtered = (sweeps, factor, tones = TONES) =>
  sweeps.map(({ re, im }, p) => {
    const at = (k) => factor(p, (tones.startHz + k * tones.stepHz) / 1e9);
    return {
      re: re.map((_, k) => re[k] * at(k)[0] - im[k] * at(k)[1]),
      im: im.map((_, k) => im[k] * at(k)[0] + re[k] * at(k)[1]),
    };
  });

/** Separates sweeps whose first arrival is at 15.3 ns: { request, ...the separation, ...its result }. */
export function separate(sweeps, points, { tones = TONES, facing, rays, cable, ...changes } = {}) {
  const binsOf = (ns) => (ns * tones.count * tones.stepHz) / 1e9;
  const aperture = apertureOf(points, tones, facing);
  const start = Math.round(binsOf(15.3)) - 3;
  const stop = Math.min(start + tones.count, Math.max(start + 64, Math.round(binsOf(190))));
  const request = {
    sweeps,
    tones,
    aperture,
    arrival: binsOf(15.3),
    origin: 0,
    start,
    stop,
    decayBins: binsOf(30),
    noise: 10 ** -5.5,
    threshold: 28,
    most: 300,
    takesOutDrift: true,
    ...changes,
  };
  const separation = separatePaths(request, { rays, cable });
  return { request, ...separation, ...separation.result };
}

/** The found path that is nearest to a true one. */
export function nearest(found, { delayNs, toward: u }) {
  const apart = (each) => Math.abs(each.delayNs - delayNs) + degreesBetween(each.toward, u) / 40;
  return found.reduce((best, each) => (apart(each) < apart(best) ? each : best));
}
