// A synthetic survey of an office floor, for trying calibration and maps. Its levels follow the multi-wall model of COST 231,
// which knows nothing of the tracer.
import { seededRandom } from '../../dsp/random.js';
import { sum } from '../../dsp/statistics.js';
import { LIGHT_M_PER_NS, powerToDb } from '../../dsp/units.js';
import type { WriteFile } from '../../results/folder/staged-folder.js';

type Spot = [x: number, y: number];
type Wall = [from: Spot, to: Spot, material: keyof typeof LOSS_DB];

const [LENGTH_M, WIDTH_M, OFFICE_M, CORRIDOR_M, DOOR_M] = [20, 11, 5, [4.5, 6.5], 1];
const [CARRIER_GHZ, SENT_DBM, SHADOWING_DB, SENDER_M, HEIGHT_M] = [2.44, 15, 1.5, 2.2, 1.2];
/** Other than the plan's handbook materials lose, so that there is something to find. */
const LOSS_DB = { concrete: 12, brick: 8, plasterboard: 3 };
/** Echoes keep it under that of free space (3GPP TR 38.901, indoor office in line of sight). */
const EXPONENT = 1.73;
const SENDERS: Spot[] = [
  [2.5, 8.5],
  [9, 5.5],
  [17.5, 2],
];
const [COLUMNS, ROWS] = [8, 4];

function walls(): Wall[] {
  const corners: Spot[] = [
    [0, 0],
    [LENGTH_M, 0],
    [LENGTH_M, WIDTH_M],
    [0, WIDTH_M],
  ];
  const offices = CORRIDOR_M.flatMap((y, side) =>
    Array.from({ length: LENGTH_M / OFFICE_M }, (_, n): Wall[] => {
      const x = n * OFFICE_M;
      const front: Wall = [[x + DOOR_M, y], [x + OFFICE_M, y], 'brick'];
      return n === 0 ? [front] : [front, [[x, y], [x, side * WIDTH_M], n === 2 ? 'concrete' : 'plasterboard']];
    }).flat(),
  );
  return [...corners.map((from, i): Wall => [from, corners[(i + 1) % 4], 'concrete']), ...offices];
}

function crosses(a: Spot, b: Spot, [c, d]: Wall): boolean {
  const side = (p: Spot, q: Spot, r: Spot): number => (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
  return side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
}

const CAMPAIGN = `# A synthetic survey of levels on an office floor.
levels: { file: levels.csv }
positions: { file: positions.csv }
transmitters: { file: transmitters.csv }
room: { file: room.yaml, carrier: ${CARRIER_GHZ} GHz }
`;

const MATERIALS = `# A synthetic office floor, with handbook materials.
materials:
  concrete: { itu: concrete, thickness: 0.2 }
  brick: { itu: brick, thickness: 0.12 }
  plasterboard: { itu: plasterboard, thickness: 0.03 }
floor: { z: 0, material: concrete }
ceiling: { z: 2.8, material: concrete }
`;

export function writeSurvey(seed: number, write: WriteFile): void {
  const [random, all] = [seededRandom('survey', seed), walls()];
  const places = Array.from({ length: COLUMNS * ROWS }, (_, n): Spot => {
    const within = (cell: number, sizeM: number): number =>
      Number(((cell + 0.2 + 0.6 * random.uniform()) * sizeM).toFixed(2));
    const y = within(Math.floor(n / COLUMNS), WIDTH_M / ROWS);
    const isInWall = CORRIDOR_M.some((wallY) => Math.abs(y - wallY) < 0.3);
    return [within(n % COLUMNS, LENGTH_M / COLUMNS), isInWall ? WIDTH_M / 2 : y];
  });
  const levelDbm = (from: Spot, to: Spot): number => {
    const metres = Math.hypot(to[0] - from[0], to[1] - from[1], SENDER_M - HEIGHT_M);
    const wallsDb = sum(all.map((wall) => (crosses(from, to, wall) ? LOSS_DB[wall[2]] : 0)));
    const openDb = 2 * powerToDb((4 * Math.PI * CARRIER_GHZ) / LIGHT_M_PER_NS) + EXPONENT * powerToDb(metres);
    return SENT_DBM - openDb - wallsDb + SHADOWING_DB * random.normal();
  };
  const lines = (head: string, rows: string[]): string => `${[head, ...rows].join('\n')}\n`;
  const files = {
    'campaign.yaml': CAMPAIGN,
    'room.yaml': lines(
      `${MATERIALS}walls:`,
      all.map(([from, to, name]) => `  - { from: [${from.join(', ')}], to: [${to.join(', ')}], material: ${name} }`),
    ),
    'transmitters.csv': lines(
      'transmitter,x (m),y (m),z (m)',
      SENDERS.map((at, t) => `ap${t + 1},${at.join()},${SENDER_M}`),
    ),
    'positions.csv': lines(
      'position,x (m),y (m),z (m)',
      places.map((at, p) => `p${p + 1},${at.join()},${HEIGHT_M}`),
    ),
    'levels.csv': lines(
      'transmitter,position,level (dBm)',
      SENDERS.flatMap((from, t) => places.map((to, p) => `ap${t + 1},p${p + 1},${levelDbm(from, to).toFixed(1)}`)),
    ),
  };
  for (const [name, text] of Object.entries(files)) write(`survey/${name}`, text);
}
