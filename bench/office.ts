import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../src/dsp/random.js';

type Spot = [x: number, y: number];

const [OFFICES, OFFICE_M, DEPTH_M, CORRIDOR_M] = [15, 3.6, 5, 2];

/** Two rows of offices along a corridor, each with a door and a pillar. The corners are a few centimetres out of true. */
function wallsOf(): string[] {
  const random = seededRandom('office');
  const off = (metres: number): number => Number((metres + 0.02 * random.normal()).toFixed(3));
  const walls: string[] = [];
  const add = (material: string, ...spots: Spot[]): void => {
    for (const [i, to] of spots.slice(1).entries())
      walls.push(`  - { from: [${spots[i].join(', ')}], to: [${to.join(', ')}], material: ${material} }`);
  };
  const ends = [1, -1].map((side) => {
    const line = (y: number): Spot[] =>
      Array.from({ length: OFFICES + 1 }, (_, i) => [off(i * OFFICE_M), off(side * y)]);
    const [inner, outer] = [line(CORRIDOR_M / 2), line(CORRIDOR_M / 2 + DEPTH_M)];
    add('concrete', ...outer);
    inner.forEach((spot, i) => add('partition', spot, outer[i]));
    for (const [i, [x, y]] of inner.slice(0, -1).entries()) {
      const door = [1, 1.9].map((along): Spot => [off(x + along), off(y)]);
      add('partition', [x, y], door[0]);
      add('door', ...door);
      add('partition', door[1], inner[i + 1]);
      const pillar = [0, 1, 2, 3].map((n): Spot => [
        off(x + 0.5 + 0.3 * Number(n === 1 || n === 2)),
        off(y + side * (4.2 + 0.3 * (n >> 1))),
      ]);
      add('concrete', ...pillar, pillar[0]);
      add('door', [off(x + 3), off(y + side)], [off(x + 3), off(y + 2.5 * side)], [off(x + 3.4), off(y + 2.5 * side)]);
    }
    return [inner[0], inner[OFFICES]];
  });
  for (const end of [0, 1]) add('concrete', ends[0][end], ends[1][end]);
  return walls;
}

/** Writes a plan with its antennas, and a campaign that traces it. Returns the campaign's file. */
export function planFiles(
  folder: string,
  room: string,
  transmitters: number[][],
  positions: number[][],
  carrier: string,
): string {
  const table = (subject: string, places: number[][]): string =>
    `${subject},x (m),y (m),z (m)\n${places.map((place, i) => `${subject[0]}${i + 1},${place.join()}\n`).join('')}`;
  const files = {
    'room.yaml': room,
    'transmitters.csv': table('transmitter', transmitters),
    'positions.csv': table('position', positions),
    'campaign.yaml': `positions: { file: positions.csv }\ntransmitters: { file: transmitters.csv }\nroom: { file: room.yaml, carrier: ${carrier} }\n`,
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return join(folder, 'campaign.yaml');
}

/** Writes a synthetic office floor of about 340 walls, with 2 transmitters and 6 positions. Returns its campaign file. */
export function writeOffice(folder: string): string {
  const room = `materials:
  concrete: { itu: concrete, thickness: 0.2 }
  partition: { itu: plasterboard, thickness: 0.1 }
  door: { itu: wood, thickness: 0.04 }
floor: { z: 0, material: concrete }
ceiling: { z: 3, material: concrete }
walls:\n${wallsOf().join('\n')}\n`;
  const positions = [2, 3, 4].flatMap((y) => [1.2, 1.5].map((z) => [5.4, y, z]));
  return planFiles(
    folder,
    room,
    [
      [12.5, 0.2, 2],
      [20, -3.4, 1.2],
    ],
    positions,
    '5 GHz',
  );
}
