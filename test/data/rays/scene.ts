import fc from 'fast-check';
import { expect } from 'vitest';
import { seededRandom } from '../../../src/dsp/random.js';
import { readRayFile } from '../../../src/data/rays/read.js';
import { SAVINGS } from '../../support/text-file.js';
import { fileOf } from '../arrays/writers.js';

// A scene is a list of links, each a list of paths { delayNs, gainDb, bounceRad }, where bounceRad is the phase
// that the walls add. Each test writes it as its tracer would, and expects the same gains back.
const CARRIER_HZ = 3.5e9;

export const carrierRad = ({ delayNs }) => 2 * Math.PI * CARRIER_HZ * delayNs * 1e-9;
export const wrapped = (rad) => Math.atan2(Math.sin(rad), Math.cos(rad));
export const gainOf = (path) =>
  [Math.cos, Math.sin].map((part) => 10 ** (path.gainDb / 20) * part(path.bounceRad - carrierRad(path)));

export const anyScene = fc.array(
  fc.array(
    fc.record({
      delayNs: fc.double({ min: 1, max: 900, noNaN: true }),
      gainDb: fc.double({ min: -160, max: -100, noNaN: true }),
      bounceRad: fc.double({ min: 0.1, max: 3, noNaN: true }),
    }),
    { maxLength: 5 },
  ),
  { minLength: 1, maxLength: 4 },
);

/** Links with a direct path through free space and two weaker ones. */
export function room(links) {
  const { uniform } = seededRandom('room');
  return Array.from({ length: links }, () =>
    [0, 1, 2].map((order) => {
      const delayNs = 10 + 20 * order + 10 * uniform();
      const freeSpaceDb = -20 * Math.log10(4e-9 * Math.PI * CARRIER_HZ * delayNs);
      return { delayNs, gainDb: freeSpaceDb - 6 * order, bounceRad: order && 0.2 + 2.5 * uniform() };
    }),
  );
}

export const read = (name, content, settings = {}, others = {}) => readRayFile(fileOf(name, content, others), settings);
export const namesOf = ({ links }) => links.map(({ name }) => name);

export function expectScene({ links }, scene) {
  expect(links.map(({ delaysNs }) => delaysNs.length)).toEqual(scene.map(({ length }) => length));
  scene.forEach((paths, link) =>
    paths.forEach((path, n) => {
      const { delaysNs, re, im } = links[link];
      const gain = gainOf(path);
      expect(delaysNs[n]).toBeCloseTo(path.delayNs, 9);
      expect(Math.hypot(re[n] - gain[0], im[n] - gain[1]) / Math.hypot(...gain)).toBeLessThan(1e-9);
    }),
  );
}

const parted = (text, separator) => text.replace(/^(?![#*]).+$/gm, (line) => line.replace(/[ ,]/g, separator));

export const TRACER_SAVINGS = Object.entries({
  ...SAVINGS,
  tabs: (text) => parted(text, '\t'),
  commas: (text) => parted(text, ','),
  'semicolons and decimal commas': (text) => parted(text, ';').replace(/(\d)\.(\d)/g, '$1,$2'),
  'trailing separators': (text) => parted(text, ';').replaceAll('\n', ';;\n'),
  'a title': (text) => `Salón norte, second run\n${text}`,
});
