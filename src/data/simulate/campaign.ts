import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { complexArray, meanPower } from '../../dsp/complex.js';
import { seededRandom, type Random } from '../../dsp/random.js';
import { sumRays } from '../../dsp/ray-sum.js';
import { binNsOf, type Tones } from '../../dsp/tones.js';
import { dbToPower, LIGHT_M_PER_NS, powerToDb } from '../../dsp/units.js';
import { rayTableText } from '../rays/write-table.js';
import { touchstoneText } from '../sweeps/write-touchstone.js';
import { describeSystemError, SetupError, UserError } from '../../input/errors.js';
import { diffuseField } from './diffuse-field.js';
import { floorPlanText, FROM_PLAN, transmittersText } from './floor-plan.js';
import { imagesOf, raysTo, type Point, type Room } from './room.js';

export interface Simulation {
  transmitters: number;
  grid: number;
  points: number;
  reflections: number;
  wallErrorMm: number;
  seed: number;
  paceMs: number;
}

const ROOM: Room = [
  { lowM: 0, highM: 13, reflection: -0.6 },
  { lowM: 0, highM: 7.5, reflection: -0.5 },
  { lowM: 0, highM: 3.1, reflection: -0.35 },
];
const GRID_CENTRE: Point = [1.7, 3.1, 1.35];
const [START_HZ, STOP_HZ, CARRIER_HZ] = [3e9, 4e9, 3.5e9];
const SPACING_M = LIGHT_M_PER_NS / (CARRIER_HZ / 1e9) / 4;
const REVERBERATION_NS = 45;
const DIFFUSE_DB_PER_NS = -78;
const NOISE_DB_PER_BIN = -122;
const ANTENNA_DBI = { start: 1.5, stop: 3 };

type Write = (path: string, text: string) => void;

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

/** It takes the first draw of the transmitter's random numbers. */
function placeOf(number: number, transmitters: number, random: Random): { distanceM: number; source: Point } {
  const distanceM = 4 + (6 * (number - 1)) / Math.max(1, transmitters - 1);
  const bearing = 0.5 * (random.uniform() - 0.4);
  const source: Point = [
    GRID_CENTRE[0] + distanceM * Math.cos(bearing),
    GRID_CENTRE[1] + distanceM * Math.sin(bearing),
    GRID_CENTRE[2],
  ];
  return { distanceM, source };
}

/** Writes one transmitter's sweeps and rays, and returns its true values. */
async function writeTransmitter(number: number, tracedRoom: Room, options: Simulation, write: Write): Promise<object> {
  const { grid, points, reflections, transmitters } = options;
  const name = `tx${number}`;
  const random = seededRandom('transmitter', options.seed, number);
  const tones: Tones = { startHz: START_HZ, stepHz: (STOP_HZ - START_HZ) / (points - 1), count: points };
  const { distanceM, source } = placeOf(number, transmitters, random);
  const [real, traced] = [ROOM, tracedRoom].map((room) => imagesOf(source, room, reflections));
  const directNs = distanceM / LIGHT_M_PER_NS;
  const powerPerNs = dbToPower(DIFFUSE_DB_PER_NS) * Math.exp(-directNs / REVERBERATION_NS);
  const wavesAt = diffuseField({ directNs, powerPerNs, reverberationNs: REVERBERATION_NS }, CARRIER_HZ, random);
  const noise = Math.sqrt((dbToPower(NOISE_DB_PER_BIN) * points) / 2);

  let [diffusePower, totalPower] = [0, 0];
  for (const { position, receiver, offset } of positionsOf(grid)) {
    const specular = sumRays(raysTo(receiver, real, CARRIER_HZ), tones);
    const diffuse = sumRays(wavesAt(offset), tones);
    const s21 = complexArray(points);
    for (let k = 0; k < points; k++) {
      const [re, im] = [specular.re[k] + diffuse.re[k], specular.im[k] + diffuse.im[k]];
      const antennas = dbToPower(ANTENNA_DBI.start + ((ANTENNA_DBI.stop - ANTENNA_DBI.start) * k) / (points - 1));
      totalPower += (re * re + im * im) / points;
      s21.re[k] = antennas * (re + noise * random.normal());
      s21.im[k] = antennas * (im + noise * random.normal());
    }
    diffusePower += meanPower(diffuse);
    write(`traced/${name}/${position}.txt`, rayTableText(raysTo(receiver, traced, CARRIER_HZ)));
    write(
      `measured/${name}/${position}.s2p`,
      touchstoneText({ tones, ...s21 }, ['Synthetic sweep from scatterflow simulate']),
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

function campaignText({ transmitters, grid, points, reflections, wallErrorMm, seed }: Simulation): string {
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

/** Returns false if the folder already holds this very campaign. It never overwrites anything. */
export async function writeSyntheticCampaign(folder: string, options: Simulation): Promise<boolean> {
  const campaign = campaignText(options);
  try {
    const names = existsSync(folder) ? readdirSync(folder) : [];
    const isComplete = names.includes('truth.json') && names.includes('campaign.yaml');
    if (isComplete && readFileSync(join(folder, 'campaign.yaml'), 'utf8') === campaign) return false;
    if (names.length > 0)
      throw new SetupError(`${folder} is not empty. Give a new folder, so that nothing is overwritten.`);

    const write: Write = (path, text) => {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    };
    write(
      'antenna.csv',
      `frequency (Hz),gain (dBi)\n${START_HZ},${ANTENNA_DBI.start}\n${STOP_HZ},${ANTENNA_DBI.stop}\n`,
    );
    write('positions.csv', positionsText(options.grid));
    write('campaign.yaml', campaign);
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
    const transmitters: object[] = [];
    for (let number = 1; number <= options.transmitters; number++) {
      transmitters.push(await writeTransmitter(number, tracedRoom, options, write));
    }
    write('truth.json', `${JSON.stringify({ transmitters }, null, 2)}\n`);
    return true;
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new UserError(`Cannot write to ${folder}: ${describeSystemError(error)}. Give another folder.`);
  }
}
