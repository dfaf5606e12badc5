import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { seededRandom } from '../../dsp/random.js';
import { binNsOf, type Tones } from '../../dsp/tones.js';
import { powerToDb } from '../../dsp/units.js';
import { rayTableText } from '../rays/write-table.js';
import { touchstoneText } from '../sweeps/write-touchstone.js';
import { SetupError } from '../../input/errors.js';
import { STATE_FOLDER } from '../../results/file-name.js';
import { discard, writeAtomically } from '../../results/folder/atomic-write.js';
import { mendFolder, writeTogether, type WriteFile } from '../../results/folder/staged-folder.js';
import { floorPlanText, FROM_PLAN, transmittersText } from './floor-plan.js';
import {
  ANTENNA_DBI,
  CARRIER_HZ,
  GRID_CENTRE,
  placeOf,
  REVERBERATION_NS,
  ROOM,
  SPACING_M,
  START_HZ,
  STOP_HZ,
  SyntheticLink,
} from './link.js';
import { imagesOf, raysTo, type Point, type Room } from './room.js';
import { writeSurvey } from './survey.js';

export interface Simulation {
  transmitters: number;
  grid: number;
  points: number;
  reflections: number;
  wallErrorMm: number;
  seed: number;
  paceMs: number;
}

function positionsOf(grid: number): { position: string; receiver: Point; offset: Point }[] {
  return Array.from({ length: grid ** 2 }, (_, index) => {
    const [across, up] = [index % grid, Math.floor(index / grid)].map((step) => (step - (grid - 1) / 2) * SPACING_M);
    const receiver: Point = [GRID_CENTRE[0], GRID_CENTRE[1] + across, GRID_CENTRE[2] + up];
    return { position: `p${String(index + 1).padStart(2, '0')}`, receiver, offset: [0, across, up] };
  });
}

function positionsText(grid: number): string {
  const rows = positionsOf(grid).map(
    ({ position, receiver }) => `${position},${receiver.map((m) => m.toFixed(6)).join(',')}\n`,
  );
  return `position,x (m),y (m),z (m)\n${rows.join('')}`;
}

/** Writes one transmitter's sweeps and rays, and returns its true values. */
async function writeTransmitter(
  number: number,
  tracedRoom: Room,
  options: Simulation,
  write: WriteFile,
): Promise<object> {
  const { grid, points, reflections } = options;
  const name = `tx${number}`;
  const tones: Tones = { startHz: START_HZ, stepHz: (STOP_HZ - START_HZ) / (points - 1), count: points };
  const link = new SyntheticLink(number, options);
  const { distanceM, directNs, powerPerNs } = link;
  const traced = imagesOf(link.source, tracedRoom, reflections);

  let [diffusePower, totalPower] = [0, 0];
  for (const { position, receiver, offset } of positionsOf(grid)) {
    const swept = link.sweepAt(offset, tones, link.random);
    totalPower += swept.totalPower;
    diffusePower += swept.diffusePower;
    write(`traced/${name}/${position}.txt`, rayTableText(raysTo(receiver, traced, CARRIER_HZ)));
    write(
      `measured/${name}/${position}.s2p`,
      touchstoneText({ tones, ...swept.s21 }, ['Synthetic sweep from scatterflow simulate']),
    );
    if (options.paceMs > 0) await sleep(options.paceMs);
  }
  return {
    name,
    distanceM,
    directDelayNs: directNs,
    betaPerNs: 1 / REVERBERATION_NS,
    levelDb: powerToDb(powerPerNs * binNsOf(tones)),
    share: diffusePower / totalPower,
    pathLossDb: -powerToDb(totalPower / grid ** 2),
  };
}

export function campaignText({ transmitters, grid, points, reflections, wallErrorMm, seed }: Simulation): string {
  return `# A synthetic campaign, from: scatterflow simulate --transmitters ${transmitters} --grid ${grid} --points ${points}
#   --reflections ${reflections} --wall-error-mm ${wallErrorMm} --seed ${seed}
sweeps:
  files: measured/{transmitter}/{position}.s2p
  parameter: S21
rays:
  files: traced/{transmitter}/{position}.txt
  carrier: ${CARRIER_HZ / 1e9} GHz
positions:
  file: positions.csv
antennas:
  transmit: antenna.csv
  receive: antenna.csv
`;
}

/** Writes a campaign's files, and truth.json last. */
export async function writeSyntheticFiles(options: Simulation, write: WriteFile): Promise<void> {
  write('antenna.csv', `frequency (Hz),gain (dBi)\n${START_HZ},${ANTENNA_DBI.start}\n${STOP_HZ},${ANTENNA_DBI.stop}\n`);
  write('positions.csv', positionsText(options.grid));
  write('campaign.yaml', campaignText(options));
  const random = seededRandom('walls', options.seed);
  const misplace = (atM: number): number => atM + (random.normal() * options.wallErrorMm) / 1000;
  const tracedRoom = ROOM.map((walls) => ({ ...walls, lowM: misplace(walls.lowM), highM: misplace(walls.highM) }));
  const places = Array.from(
    { length: options.transmitters },
    (_, i) => placeOf(i + 1, options.transmitters, seededRandom('transmitter', options.seed, i + 1)).source,
  );
  write('room.yaml', floorPlanText(tracedRoom));
  write('from-plan.yaml', FROM_PLAN);
  write('transmitters.csv', transmittersText(places));
  writeSurvey(options.seed, write);
  const transmitters: object[] = [];
  for (let number = 1; number <= options.transmitters; number++) {
    transmitters.push(await writeTransmitter(number, tracedRoom, options, write));
  }
  write('truth.json', `${JSON.stringify({ transmitters }, null, 2)}\n`);
}

/** The names of the files in a folder, once it is rid of what a killed command had begun to put there. */
export async function settledNamesIn(folder: string): Promise<string[]> {
  await mendFolder(folder);
  return existsSync(folder) ? readdirSync(folder).filter((name) => name !== STATE_FOLDER) : [];
}

/** The files appear one by one, as in a measurement. After a failure they are taken away again. */
async function writeAtPace(folder: string, options: Simulation): Promise<void> {
  const made = new Set<string>();
  await writeSyntheticFiles(options, (path, content) => {
    made.add(path.split('/')[0]);
    writeAtomically(join(folder, path), content);
  }).catch((error: unknown) => {
    for (const name of made) discard(join(folder, name));
    throw error;
  });
}

/** Returns false if the folder already holds this very campaign. It never overwrites anything. */
export async function writeSyntheticCampaign(folder: string, options: Simulation): Promise<boolean> {
  const names = await settledNamesIn(folder);
  const isComplete = names.includes('truth.json') && names.includes('campaign.yaml');
  if (isComplete && readFileSync(join(folder, 'campaign.yaml'), 'utf8') === campaignText(options)) return false;
  if (names.length > 0)
    throw new SetupError(`${folder} is not empty. Give a new folder, so that nothing is overwritten.`);
  if (options.paceMs > 0) await writeAtPace(folder, options);
  else await writeTogether(folder, (write) => writeSyntheticFiles(options, write));
  return true;
}
