import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, stringify } from 'yaml';
import { LIGHT_M_PER_NS } from '../../src/dsp/units.js';
import { run } from '../../src/index.js';
import { markdownOf } from '../figure.js';
import { outputOf, python } from '../processes.js';

const ROOMS = ['a-empty', 'c-empty'];
const BOXES = ['a-empty', 'a-furnished'];
/** A path is found within this length, and this much in direction cosines. */
const FOUND = { m: 0.2, cosine: 0.2 };

interface Model {
  antenna: string | { pattern: string };
  /** How the partition is drawn. The outer walls are drawn by their inner faces. */
  drawn: 'sheet' | 'middle';
  room: object;
}

const BARE: Model = { antenna: '1.7609 dBi', drawn: 'sheet', room: {} };

/** Each step keeps what those before it have set; `room` is replaced whole. */
const STEPS: Record<string, Partial<Model>> = {
  'mirrors and sheets, gains at the carrier': {
    room: { diffractions: 0, band: { start: '899 MHz', stop: '901 MHz' } },
  },
  'gains over the band': { room: { diffractions: 0 } },
  "the dipoles' patterns": { antenna: { pattern: 'short-dipole' } },
  "the partition's thickness": { drawn: 'middle' },
  'one edge, with 1 reflection': { room: { diffractions: 1, edgeReflections: 1 } },
  'one edge, with 4 reflections': { room: { diffractions: 1 } },
  'two edges: the defaults': { room: {} },
  '6 reflections': { room: { reflections: 6 } },
};

async function diffuseShare(folder: string, { antenna, drawn, room }: Model): Promise<number> {
  const plan = parse(readFileSync(join(folder, 'true-room.yaml'), 'utf8')) as { walls: Partial<Model>[] };
  const walls = plan.walls.map((wall) => (wall.drawn ? { ...wall, drawn } : wall));
  writeFileSync(join(folder, 'step-room.yaml'), stringify({ ...plan, walls }));
  const campaign = {
    ...(parse(readFileSync(join(folder, 'true.yaml'), 'utf8')) as object),
    antennas: { transmit: antenna, receive: antenna },
    room: { file: 'step-room.yaml', ...room },
  };
  const file = join(folder, 'step.yaml');
  writeFileSync(file, stringify(campaign, { aliasDuplicateObjects: false }));
  const { results } = await run(file, { pipeline: 'classic', out: join(folder, 'out'), workers: 0, fresh: true });
  return results.transmitters[0].diffuse?.share ?? NaN;
}

/** Writes a room's campaigns, and gives the folder of its grid. */
function gridOf(name: string, reference: string, scratch: string): string {
  const [interpreter] = python('');
  const source = join(reference, 'corpus', 'full-wave', `${name}.npz`);
  outputOf([interpreter, '-B', join(reference, 'tools', 'full_wave_campaign.py'), source, join(scratch, name)]);
  return join(scratch, name, 'grid');
}

/** How many of each transmitter's four strongest mirror paths `paths` finds in a box, without a plan. */
export async function strongestFound(name: string, reference: string, scratch: string): Promise<number[]> {
  const truths = JSON.parse(outputOf(python('full_wave_paths.py', reference, name))) as {
    lengthM: number;
    toward: number[];
  }[][];
  const options = { pipeline: 'paths', out: join(scratch, 'out'), workers: 0, fresh: true };
  const { results } = await run(gridOf(name, reference, scratch), options);
  // The grid is a plane across x, and cannot tell the sign of that cosine.
  return results.transmitters.map(
    ({ paths = [] }, t) =>
      truths[t].filter(({ lengthM, toward: [, y, z] }) =>
        paths.some(
          ({ delayNs, toward }) =>
            Math.abs(delayNs * LIGHT_M_PER_NS - lengthM) <= FOUND.m &&
            Math.hypot(toward[1] - y, toward[2] - z) <= FOUND.cosine,
        ),
      ).length,
  );
}

/** What classic calls diffuse in empty rooms that were solved by FDTD, as the tracer's mechanisms are added in turn. */
export async function fullWaveAccuracy(reference: string, scratch: string): Promise<string> {
  const grids = ROOMS.map((name) => gridOf(name, reference, scratch));
  const rows: string[][] = [];
  let model = BARE;
  for (const [step, change] of Object.entries(STEPS)) {
    model = { ...model, ...change };
    const row = [step];
    for (const grid of grids) row.push(`${(100 * (await diffuseShare(grid, model))).toFixed(1)} %`);
    console.error(row.join(', '));
    rows.push(row);
  }
  const found = [];
  for (const name of BOXES) found.push(`${(await strongestFound(name, reference, scratch)).join(', ')} in ${name}`);
  return `${markdownOf({ header: ['with', ...ROOMS], rows })}\n\nOf each transmitter's 4 strongest paths, paths finds ${found.join(', and ')}.`;
}
