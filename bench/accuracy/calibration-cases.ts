// Calibrates on a part of a corpus's campaign, and predicts the rest, which the product never sees.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { Complex } from '../../src/dsp/complex-number.js';
import { meanPower, powerOf, type ComplexArray } from '../../src/dsp/complex.js';
import { inverseDft } from '../../src/dsp/dft.js';
import { mean } from '../../src/dsp/statistics.js';
import { hannTaper } from '../../src/dsp/taper.js';
import { dbToPower, LIGHT_M_PER_NS, powerToDb } from '../../src/dsp/units.js';
import { centroid, distance, type Vector } from '../../src/dsp/vector.js';
import { distanceLaw, interpolation } from '../../src/tracer/calibration/baselines.js';
import type { MeasuredLink } from '../../src/tracer/calibration/measured-links.js';
import { CLI, outputOf, python } from '../processes.js';

/** The gain of the full-wave rooms' short dipoles, which the product divides out at each end. */
const DIPOLE = 1.5;
export const SPLITS = 7;

/** Each is predicted less measured gain, in dB. */
export interface LinkErrors {
  name: string;
  errorDb: number;
  sdDb: number;
  distanceLawDb: number;
  interpolatedDb: number;
}

export interface RoomErrors {
  links: LinkErrors[];
  score: { pathLossDb: number; profileDb: number; spreadPercent: number };
  sidesMm: number[];
  reflectionsDb: number[];
}

const rowsOf = (...path: string[]): string[][] =>
  readFileSync(join(...path), 'utf8')
    .trim()
    .split(/\r?\n/)
    .filter((line) => !/^[!#]/.test(line))
    .map((line) => line.split(/,|(?<=\d) +(?=[-\d])/));
const placeIn = (row: string[]): Vector => row.slice(-3).map(Number) as [number, number, number];
const placesIn = (...path: string[]): Map<string, Vector> =>
  new Map(rowsOf(...path).map((row) => [row[0], placeIn(row)]));
const sweepIn = (rows: string[][], column: number): ComplexArray => ({
  re: Float64Array.from(rows, (row) => Number(row[column])),
  im: Float64Array.from(rows, (row) => Number(row[column + 1])),
});

function linkOf(transmitter: string, spot: string, from: Vector, to: Vector, gainDb: number): MeasuredLink {
  return { transmitter, spot, from, to, gainDb, positions: [] };
}

/** Runs both commands. A link without a spot is compared with the mean power over all its transmitter's positions. */
function errorsAt(
  train: string,
  test: string,
  out: string,
  known: MeasuredLink[],
  wanted: MeasuredLink[],
): LinkErrors[] {
  outputOf([...CLI, 'calibrate', train, '--out', join(out, 'fit')]);
  outputOf([...CLI, 'predict', test, '--from', join(out, 'fit'), '--out', join(out, 'predicted')]);
  const [head, ...rows] = rowsOf(out, 'predicted', 'coverage.csv');
  const isSurvey = head.includes('level_dbm');
  const [law, interpolated] = [distanceLaw, interpolation].map((baseline) => baseline(known, () => isSurvey));
  return wanted.map((link) => {
    const own = rows.filter((row) => row[0] === link.transmitter && [row[1], ''].includes(link.spot));
    const column = (name: string): number[] => own.map((row) => Number(row[head.indexOf(name)]));
    const gainsDb = isSurvey ? column('level_dbm') : column('path_loss_db').map((db) => -db);
    return {
      name: `${link.transmitter} ${link.spot}`.trim(),
      errorDb: powerToDb(mean(gainsDb.map(dbToPower))) - link.gainDb,
      sdDb: mean(column('path_loss_sd_db')),
      distanceLawDb: law(link) - link.gainDb,
      interpolatedDb: interpolated(link) - link.gainDb,
    };
  });
}

interface Slab {
  permittivity: number;
  conductivity: number;
  thickness: number;
}

/** Head-on, as a mean of the power over the full-wave rooms' band. */
function reflectionDbOf({ permittivity, conductivity, thickness }: Slab): number {
  const one = new Complex(1);
  const powers = Array.from({ length: 61 }, (_, i) => 0.6 + 0.01 * i).map((ghz) => {
    const index = new Complex(permittivity, (-17.98 * conductivity) / ghz).sqrt();
    const face = one.minus(index).over(one.plus(index));
    const angle = (4 * Math.PI * ghz * thickness) / LIGHT_M_PER_NS;
    const echo = Complex.polar(Math.exp(angle * index.im), -angle * index.re);
    return face
      .times(one.minus(echo))
      .over(one.minus(face.times(face).times(echo)))
      .power();
  });
  return powerToDb(mean(powers));
}

interface Box {
  materials: Record<string, Slab>;
  floor: { z: number };
  ceiling: { z: number };
  walls: { from: number[] }[];
}

/** From spots 1 to 8 and a guessed plan, to spots 9 to 16. */
export function fullWaveRoom(reference: string, name: string, scratch: string): RoomErrors {
  const [root, [interpreter]] = [join(scratch, name), python('')];
  const tool = (script: string, ...args: string[]): string =>
    outputOf([interpreter, '-B', join(reference, 'tools', script), ...args]);
  tool('full_wave_campaign.py', join(reference, 'corpus', 'full-wave', `${name}.npz`), root);
  const [known, wanted] = ['train', 'test'].map((part) =>
    [...placesIn(root, part, 'transmitters.csv')].slice(1).map(([link, from]) => {
      const own = rowsOf(root, part, 'positions.csv').filter((row) => row[0] === link);
      const powers = own.map((row) => meanPower(sweepIn(rowsOf(root, part, 'measured', link, `${row[1]}.s2p`), 3)));
      return linkOf(link, '', from, centroid(own.map(placeIn)), powerToDb(mean(powers) / DIPOLE ** 2));
    }),
  );
  const links = errorsAt(join(root, 'train', 'guessed.yaml'), join(root, 'test', 'guessed.yaml'), root, known, wanted);
  const [fitted, truth] = [join('fit', 'room.yaml'), join('train', 'true-room.yaml')].map(
    (file) => parse(readFileSync(join(root, file), 'utf8')) as Box,
  );
  const sidesOf = ({ walls, floor, ceiling }: Box): number[] => [
    ...walls.slice(0, 4).map(({ from }, i) => from[i >> 1]),
    floor.z,
    ceiling.z,
  ];
  return {
    links,
    score: parse(tool('prediction_score.py', join(root, 'predicted'), join(root, 'test'))) as RoomErrors['score'],
    sidesMm: sidesOf(fitted).map((metres, i) => 1000 * (metres - sidesOf(truth)[i])),
    reflectionsDb: Object.keys(truth.materials).map(
      (side) => reflectionDbOf(fitted.materials[side]) - reflectionDbOf(truth.materials[side]),
    ),
  };
}

/** From three of WHERE1's links to the fourth. The noise, read before the arrival, is taken off each measured power. */
export function where1(reference: string, leftOut: string, scratch: string): LinkErrors[] {
  const [source, root] = [join(reference, 'corpus', 'measured', 'where1'), join(scratch, `where1-${leftOut}`)];
  const to = centroid([...placesIn(source, 'positions.csv').values()].slice(1));
  const links = [...placesIn(source, 'transmitters.csv')].slice(1).map(([name, from]) => {
    const powers = readdirSync(join(source, 'measured', name)).map((file) => {
      const rows = rowsOf(source, 'measured', name, file).filter(([hz]) => Number(hz) >= 3e9 && Number(hz) <= 7e9);
      const [sweep, binsPerM] = [sweepIn(rows, 1), 4 / LIGHT_M_PER_NS];
      const profile = powerOf(inverseDft(sweep, hannTaper(rows.length)));
      return meanPower(sweep) - rows.length * mean(profile.subarray(2 * binsPerM, (distance(from, to) - 2) * binsPerM));
    });
    return linkOf(name, '', from, to, powerToDb(mean(powers)));
  });
  const [known, wanted] = [false, true].map((isOut) =>
    links.filter((link) => (link.transmitter === leftOut) === isOut),
  );
  for (const [part, own] of Object.entries({ train: known, test: wanted })) {
    for (const file of ['from-plan.yaml', 'room.yaml', 'positions.csv'])
      cpSync(join(source, file), join(root, part, file));
    const sites = own.map(({ transmitter, from }) => `${transmitter},${from.join()}\n`);
    writeFileSync(join(root, part, 'transmitters.csv'), `transmitter,x (m),y (m),z (m)\n${sites.join('')}`);
  }
  for (const { transmitter } of known)
    cpSync(join(source, 'measured', transmitter), join(root, 'train', 'measured', transmitter), { recursive: true });
  return errorsAt(join(root, 'train', 'from-plan.yaml'), join(root, 'test', 'from-plan.yaml'), root, known, wanted);
}

/** From every seventh of the flat's places to the others. */
export function flatBle(reference: string, split: number, scratch: string): LinkErrors[] {
  const [source, root] = [join(reference, 'corpus', 'measured', 'flat-ble'), join(scratch, `flat-ble-${split}`)];
  const [sites, places] = ['transmitters.csv', 'positions.csv'].map((file) => placesIn(source, file));
  const kept = [...places.keys()].slice(1).filter((_, i) => i % SPLITS === split);
  const nowhere: Vector = [NaN, NaN, NaN];
  const links = rowsOf(source, 'levels.csv')
    .slice(1)
    .map(([name, spot, dbm]) =>
      linkOf(name, spot, sites.get(name) ?? nowhere, places.get(spot) ?? nowhere, Number(dbm)),
    );
  const [known, wanted] = [true, false].map((isKept) => links.filter(({ spot }) => kept.includes(spot) === isKept));
  mkdirSync(root, { recursive: true });
  for (const file of ['campaign.yaml', 'room.yaml', 'positions.csv', 'transmitters.csv'])
    cpSync(join(source, file), join(root, file));
  const levels = known.map(({ transmitter, spot, gainDb }) => `${transmitter},${spot},${gainDb}\n`);
  writeFileSync(join(root, 'levels.csv'), `transmitter,position,level (dBm)\n${levels.join('')}`);
  return errorsAt(root, root, root, known, wanted);
}
