// From a file's grid to the samples of a pattern: a polarisation where it has none, and its true level.
import { bracket } from '../../../dsp/bracket.js';
import { Complex } from '../../../dsp/complex-number.js';
import type { ComplexArray } from '../../../dsp/complex.js';
import type { FarField } from '../pattern.js';
import type { PatternSamples } from '../sampled.js';
import { radians } from './far-field.js';
import { powerOf, type Grid } from './grid.js';

/** A beam points along z if it is this many times as strong there as anywhere on the horizon. */
const ALONG_Z = 1.5;

/** Whether the pattern is a beam along +z or -z, as horns and patches are modelled: 1, -1, or else 0. */
export function poleOfBeam({ thetasDeg, phisDeg, fieldAt }: Grid): number {
  const strongestNear = (wantedDeg: number): number => {
    const thetaDeg = thetasDeg.reduce((a, b) => (Math.abs(b - wantedDeg) < Math.abs(a - wantedDeg) ? b : a));
    return phisDeg.reduce((most, phiDeg) => Math.max(most, powerOf(fieldAt(thetaDeg, phiDeg))), 0);
  };
  const [up, level, down] = [0, 90, 180].map(strongestNear);
  return Math.max(up, down) <= ALONG_Z * level ? 0 : up >= down ? 1 : -1;
}

/** Along theta, a beam on the pole would have no one direction of field. This gives it x, by Ludwig's third definition. */
export function polarisedAlongX(grid: Grid, pole: number): Grid {
  const phisDeg = Array.from({ length: 72 }, (_, i) => 5 * i);
  const sizeAt = (thetaDeg: number, phiDeg: number): number => {
    const [left, right, share] = bracket(
      [...grid.phisDeg, grid.phisDeg[0] + 360],
      phiDeg < grid.phisDeg[0] ? phiDeg + 360 : phiDeg,
    );
    const [a, b] = [left, right].map((i) =>
      Math.sqrt(powerOf(grid.fieldAt(thetaDeg, grid.phisDeg[i % grid.phisDeg.length]))),
    );
    return a + share * (b - a);
  };
  const fieldAt = (thetaDeg: number, phiDeg: number): FarField => {
    const size = sizeAt(thetaDeg, phiDeg);
    return [new Complex(pole * size * Math.cos(radians(phiDeg))), new Complex(-size * Math.sin(radians(phiDeg)))];
  };
  return { ...grid, phisDeg: grid.phisDeg.length > phisDeg.length ? grid.phisDeg : phisDeg, fieldAt };
}

/** The samples, and the mean of their power over the sphere: each stands for the cell round it. */
export function samplesOf(
  { thetasDeg, phisDeg, fieldAt }: Grid,
  frequencyHz: number,
): { samples: PatternSamples; mean: number } {
  const size = thetasDeg.length * phisDeg.length;
  const parts = [0, 1].map((): ComplexArray => ({ re: new Float64Array(size), im: new Float64Array(size) }));
  const edgeAfter = (i: number): number =>
    i < 0 ? 1 : i === thetasDeg.length - 1 ? -1 : Math.cos(radians((thetasDeg[i] + thetasDeg[i + 1]) / 2));
  const turn = [phisDeg[phisDeg.length - 1] - 360, ...phisDeg, phisDeg[0] + 360];
  let mean = 0;
  for (const [i, thetaDeg] of thetasDeg.entries()) {
    const ring = (edgeAfter(i - 1) - edgeAfter(i)) / 2;
    for (const [j, phiDeg] of phisDeg.entries()) {
      const field = fieldAt(thetaDeg, phiDeg);
      for (const n of [0, 1])
        [parts[n].re[i * phisDeg.length + j], parts[n].im[i * phisDeg.length + j]] = [field[n].re, field[n].im];
      mean += (powerOf(field) * ring * (turn[j + 2] - turn[j])) / 720;
    }
  }
  return { samples: { frequencyHz, thetasDeg, phisDeg, theta: parts[0], phi: parts[1] }, mean };
}

export function rescaleSamples({ theta, phi }: PatternSamples, powerFactor: number): void {
  for (const part of [theta.re, theta.im, phi.re, phi.im])
    for (let i = 0; i < part.length; i++) part[i] *= Math.sqrt(powerFactor);
}
