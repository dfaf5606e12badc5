import { antennaOf, isotropic } from '../../src/data/antennas/antenna.js';
import { Complex } from '../../src/dsp/complex-number.js';
import { fieldsOf } from '../../src/tracer/fields/fields.js';
import { Media } from '../../src/tracer/fields/media.js';
import { ITU_MEDIA } from '../../src/data/rooms/materials.js';
import { buildScene } from '../../src/tracer/scene.js';
import { findPaths } from '../../src/tracer/trace.js';

export const METAL = { name: 'metal', thicknessM: 0.01, ...ITU_MEDIA.metal };
export const CONCRETE = { name: 'concrete', thicknessM: 0.2, ...ITU_MEDIA.concrete };
export const BOARD = { name: 'board', thicknessM: 0.025, ...ITU_MEDIA.plasterboard };
export const GLASS = { name: 'glass', thicknessM: 0.006, ...ITU_MEDIA.glass };

export const SETTINGS = {
  reflections: 4,
  transmissions: 8,
  diffractions: 2,
  edgeReflections: 1,
  carrierHz: 3.5e9,
  transmit: 'vertical',
  receive: 'vertical',
  dynamicRangeDb: 300,
};
export const WAVELENGTH = 299792458 / SETTINGS.carrierHz;

export const facet = (corners, material) => ({ corners, material, drawn: 'sheet', file: 'room.yaml', line: 1 });

export const wall = (from, to, [bottom, top], material) =>
  facet(
    [
      [...from, bottom],
      [...to, bottom],
      [...to, top],
      [...from, top],
    ],
    material,
  );

export const level = (z, [west, south], [east, north], material) =>
  facet(
    [
      [west, south, z],
      [east, south, z],
      [east, north, z],
      [west, north, z],
    ],
    material,
  );

/** The faces of a box from the origin, in the order x = 0, x = size, y = 0 and so on. */
export const box = ([x, y, z], materials) => [
  wall([0, 0], [0, y], [0, z], materials[0]),
  wall([x, 0], [x, y], [0, z], materials[1]),
  wall([0, 0], [x, 0], [0, z], materials[2]),
  wall([0, y], [x, y], [0, z], materials[3]),
  level(0, [0, 0], [x, y], materials[4]),
  level(z, [0, 0], [x, y], materials[5]),
];

export const triangles = ({ corners: [a, b, c, d], material }) => [
  facet([a, b, c], material),
  facet([c, d, a], material),
];

export const moved = (facets, move) => facets.map((each) => ({ ...each, corners: each.corners.map(move) }));

/** Turns about x, then y, then z. */
export const turning = (angles) => (point) =>
  angles.reduce((turned, angle, axis) => {
    const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
    const next = [...turned];
    next[i] = turned[i] * Math.cos(angle) - turned[j] * Math.sin(angle);
    next[j] = turned[i] * Math.sin(angle) + turned[j] * Math.cos(angle);
    return next;
  }, point);

export const drawnAs = (drawn, facets) => facets.map((each) => ({ ...each, drawn }));

export const setsOf = (facets, from, positions, settings = {}) =>
  [...findPaths(buildScene(facets), from, positions, { ...SETTINGS, ...settings })].filter(Boolean);

/** A set's paths with their delays, and their gains at the carrier with the phase of the delay. Antennas may be polarisations. */
export function withGains(set, settings = {}, media = undefined) {
  const { carrierHz, ...ends } = { ...SETTINGS, ...settings };
  const [transmit, receive] = ['transmit', 'receive'].map((end) =>
    typeof ends[end] === 'string' ? antennaOf(isotropic(ends[end], end)) : ends[end],
  );
  const { delaysNs, re, im } = fieldsOf(set, media ?? new Media([carrierHz], carrierHz), { transmit, receive });
  return set.paths.map((path, i) => ({
    ...path,
    delayNs: delaysNs[i],
    ...new Complex(re[i], im[i]).times(Complex.polar(1, (-2 * Math.PI * carrierHz * delaysNs[i]) / 1e9)),
  }));
}

export function linksOf(facets, from, positions, settings = {}) {
  const { carrierHz } = { ...SETTINGS, ...settings };
  const media = new Media([carrierHz], carrierHz);
  return setsOf(facets, from, positions, settings).map((set) => ({ paths: withGains(set, settings, media) }));
}

export const pathsOf = (facets, from, to, settings = {}) => linksOf(facets, from, [to], settings)[0].paths;

export const totalOf = (paths) =>
  paths.reduce((sum, { re, im }) => ({ re: sum.re + re, im: sum.im + im }), { re: 0, im: 0 });
export const sizeOf = ({ re, im }) => Math.hypot(re, im);
export const differenceOf = (a, b) => Math.hypot(a.re - b.re, a.im - b.im);

/** The expected paths that have no partner of their own among those found, and those found that are left over. */
export function unmatched(found, expected, { delayNs = 1e-6, share = 1e-3 } = {}) {
  const extra = [...found];
  const missing = expected.filter((path) => {
    // A path that all but cancels between the polarisations is judged by what it would be without that.
    const allowed = share * Math.max(sizeOf(path), 0.1 * (path.bothPolarisations ?? 0));
    const at = extra.findIndex(
      (other) => Math.abs(other.delayNs - path.delayNs) < delayNs && differenceOf(other, path) <= allowed,
    );
    if (at >= 0) extra.splice(at, 1);
    return at < 0;
  });
  const brief = ({ delayNs, re, im }) => ({ delayNs, re, im });
  return { missing: missing.map(brief), extra: extra.map(brief) };
}
export const ALL_MATCHED = { missing: [], extra: [] };
