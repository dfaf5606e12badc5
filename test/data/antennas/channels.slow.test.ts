import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../../src/index.js';
import { readFigures } from '../../../src/present/stored-figures.js';
import { COMPLEX_PATTERNS, PATTERN_FILES, writeDipoles } from '../../support/patterns.js';
import { scratch, writeFiles } from '../../support/scratch.js';

const ROOM = {
  'room.yaml': `materials: { stone: { itu: concrete, thickness: 0.2 } }
floor: { z: 0, material: stone }
ceiling: { z: 3, material: stone }
walls:
  - { from: [0, 0], to: [8, 0], material: stone }
  - { from: [8, 0], to: [8, 6], material: stone }
  - { from: [8, 6], to: [0, 6], material: stone }
  - { from: [0, 6], to: [0, 0], material: stone }
`,
  'transmitters.csv': 'transmitter,x,y,z\nap,1.1,1.3,2.4\n',
  'positions.csv': 'position,x,y,z\np1,4,5,0.8\np2,7.2,1,1.4\n',
};

async function trace(folder, transmit, receive) {
  writeFiles(folder, {
    ...ROOM,
    'campaign.yaml': `positions: { file: positions.csv }
transmitters: { file: transmitters.csv }
room: { file: room.yaml, carrier: 3.5 GHz, reflections: 3, diffractions: 0 }
antennas: { transmit: { ${transmit} }, receive: { ${receive} } }
`,
  });
  return run(folder, { pipeline: 'trace', out: scratch(), workers: 0 });
}

/** The delay and the complex gain of each ray, for each position. */
async function raysOf(...given) {
  const { out } = await trace(...given);
  return ['p1', 'p2'].map((name) =>
    readFileSync(join(out, 'ap', `${name}.csv`), 'utf8')
      .split('\n')
      .filter((line) => /^\d/.test(line))
      .map((line) => line.split(',').slice(0, 3).map(Number)),
  );
}

/** The channel's size at 41 tones round the carrier. */
const sizesOf = (rays) =>
  Array.from({ length: 41 }, (_, k) => {
    const turn = (delayNs) => -2 * Math.PI * (k - 20) * 0.01 * delayNs;
    const re = rays.reduce(
      (sum, [delayNs, a, b]) => sum + a * Math.cos(turn(delayNs)) - b * Math.sin(turn(delayNs)),
      0,
    );
    const im = rays.reduce(
      (sum, [delayNs, a, b]) => sum + a * Math.sin(turn(delayNs)) + b * Math.cos(turn(delayNs)),
      0,
    );
    return Math.hypot(re, im);
  });

/** The largest difference in dB, at the tones that are not in a fade of 10 dB. */
function differenceDb(found, right) {
  const [sizes, rightSizes] = [found, right].map((positions) => positions.flatMap(sizesOf));
  const rms = Math.hypot(...rightSizes) / Math.sqrt(rightSizes.length);
  return Math.max(
    ...sizes.map((size, k) =>
      rightSizes[k] < rms / Math.sqrt(10) ? 0 : Math.abs(20 * Math.log10(size / rightSizes[k])),
    ),
  );
}

const TURNED = ['azimuth: 40 deg, elevation: 25 deg, roll: -30 deg', 'elevation: -50 deg, roll: 15 deg'];

test.for([
  ['turned in the room', 0, PATTERN_FILES, TURNED, TURNED],
  ['tilted in its file', 40, COMPLEX_PATTERNS, ['', ''], ['elevation: -40 deg', 'elevation: -40 deg']],
])(
  "a dipole in each format, %s, gives the built-in dipole's channel",
  async ([, tiltDeg, names, own, builtIn], context) => {
    const folder = writeDipoles(context, { stepDeg: 5, tiltDeg });
    const right = await raysOf(folder, ...builtIn.map((keys) => `pattern: half-wave-dipole, ${keys}`));
    for (const name of names) {
      const found = await raysOf(folder, ...own.map((keys) => `pattern: ${name}, ${keys}`));
      expect(differenceDb(found, right), name).toBeLessThan(name === 'dipole.out' ? 0.11 : 0.03);
    }
    expect(differenceDb(await raysOf(folder, 'pattern: isotropic', 'pattern: isotropic'), right)).toBeGreaterThan(1);
  },
);

test('the report draws the patterns as they are turned, and a run warns of one that radiates too much', async (context) => {
  const folder = writeDipoles(context, { stepDeg: 15 });
  writeFiles(folder, {
    'strong.msi': readFileSync(join(folder, 'dipole.msi'), 'utf8').replace('GAIN 0 dBd', 'GAIN 2.15'),
  });
  const { out, results } = await trace(
    folder,
    'pattern: { beamwidth: 30 deg }, azimuth: 60 deg, elevation: -20 deg',
    'pattern: strong.msi, roll: 90 deg',
  );
  expect(results.findings.find(({ code }) => code === 'pattern-exceeds-feed').message).toContain(
    'strong.msi radiates 1.64 times',
  );
  const { figures } = readFigures(out, []);
  const levelAt = (id, name, angle) => {
    const { x, y } = figures.find((figure) => figure.id === id).series.find((series) => series.name === name);
    return y[[...x].indexOf(angle)];
  };
  expect(levelAt('patterns-elevation', 'Transmit', -20)).toBeCloseTo(0, 2);
  expect(levelAt('patterns-elevation', 'Transmit', -35)).toBeCloseTo(-3, 1);
  expect(levelAt('patterns-azimuth', 'Receive, horizontal part', 0)).toBeCloseTo(0, 1);
  expect(levelAt('patterns-azimuth', 'Receive', 90)).toBeLessThan(-30);
});
