import { expect, test } from 'vitest';
import { readRayTable } from '../../../src/data/rays/table.js';
import { readSweepTable } from '../../../src/data/sweeps/table.js';

const sweepWith = (unit, phaseOf) => {
  const rows = Array.from({ length: 40 }, (_, k) => `${3000 + k},-60,${phaseOf(k)}\n`);
  return readSweepTable(Buffer.from(`frequency (MHz),magnitude (dB),phase (${unit})\n${rows.join('')}`), {});
};
const degrees = (k) => ((k * 47) % 360) - 180;
const radians = (k) => (degrees(k) * Math.PI) / 180;
const raysOf = (text) => readRayTable({ name: 'rays.csv', bytes: Buffer.from(text) }, {});

test('phases that wrap as the other unit does are warned of', () => {
  expect(sweepWith('deg', radians).warnings).toEqual([expect.stringContaining('write "phase (rad)"')]);
  expect(sweepWith('rad', degrees).warnings).toEqual([expect.stringContaining('write "phase (deg)"')]);
});

test('phases in their stated unit are not, wrapped or unwrapped', () => {
  const sound = [sweepWith('deg', degrees), sweepWith('rad', radians), sweepWith('rad', (k) => 9 * k)];
  expect(sound.flatMap(({ warnings }) => warnings)).toEqual([]);
});

test.each(['2.6e-03+2.3e-03i', '(0.0026-0.0023j)'])('a cell such as %s is refused as a complex number', (cell) => {
  const text = `freq_hz,s21\n3e9,${cell}\n4e9,${cell}\n`;
  expect(() => readSweepTable(Buffer.from(text), {})).toThrow(/whole complex numbers.*two columns/);
});

test('a path length in metres gives the delay, unless a column states the delay itself', () => {
  expect(raysOf('path length (m),re,im\n2.99792458,1e-3,0\n').links[0].delaysNs[0]).toBeCloseTo(10, 9);
  expect(raysOf('length_m,time of arrival (ns),re,im\n3,12,1e-3,0\n').links[0].delaysNs[0]).toBe(12);
});
