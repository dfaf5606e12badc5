import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, stringify } from 'yaml';
import { run } from '../../src/index.js';
import { markdownOf } from '../figure.js';
import { outputOf, python } from '../processes.js';

const ROOMS = ['a-empty', 'c-empty'];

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

/** What classic calls diffuse in empty rooms that were solved by FDTD, as the tracer's mechanisms are added in turn. */
export async function fullWaveAccuracy(reference: string, scratch: string): Promise<string> {
  const [interpreter] = python('');
  for (const name of ROOMS) {
    const source = join(reference, 'corpus', 'full-wave', `${name}.npz`);
    outputOf([interpreter, '-B', join(reference, 'tools', 'full_wave_campaign.py'), source, join(scratch, name)]);
  }
  const rows: string[][] = [];
  let model = BARE;
  for (const [step, change] of Object.entries(STEPS)) {
    model = { ...model, ...change };
    const row = [step];
    for (const name of ROOMS)
      row.push(`${(100 * (await diffuseShare(join(scratch, name, 'grid'), model))).toFixed(1)} %`);
    console.error(row.join(', '));
    rows.push(row);
  }
  return markdownOf({ header: ['with', ...ROOMS], rows });
}
