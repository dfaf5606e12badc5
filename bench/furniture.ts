import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../src/dsp/random.js';
import { planFiles } from './office.js';

const [LENGTH_M, WIDTH_M] = [40, 25];
const BOX_FACES = ['4 3 2 1', '5 6 7 8', '1 2 6 5', '2 3 7 6', '3 4 8 7', '4 1 5 8'];

/** Boxes of 0.3 to 0.9 m at random places and angles, one in three of metal. They may overlap. */
function boxesOf(count: number): string {
  const random = seededRandom('furniture');
  const within = (low: number, high: number): number => low + (high - low) * random.uniform();
  return Array.from({ length: count }, (_, i) => {
    const [x, y, turn, bottom] = [within(1, LENGTH_M - 1), within(1, WIDTH_M - 1), within(0, Math.PI), within(0, 0.4)];
    const [a, b, top] = [within(0.15, 0.4), within(0.15, 0.4), bottom + within(0.3, 0.9)];
    const corners = [bottom, top].flatMap((z) =>
      [
        [-a, -b],
        [a, -b],
        [a, b],
        [-a, b],
      ].map(([u, v]) => [x + u * Math.cos(turn) - v * Math.sin(turn), y + u * Math.sin(turn) + v * Math.cos(turn), z]),
    );
    return [
      `usemtl ${i % 3 === 0 ? 'metal' : 'wood'}`,
      ...corners.map((corner) => `v ${corner.map((metres) => metres.toFixed(4)).join(' ')}`),
      ...BOX_FACES.map((face) => `f ${face.replace(/\d/g, (corner) => String(Number(corner) - 9))}`),
    ].join('\n');
  }).join('\n');
}

/** Writes a synthetic hall with so many facets of furniture, 1 transmitter and 4 positions. Returns its campaign file. */
export function writeHall(folder: string, facets: number): string {
  const corners = [
    [0, 0],
    [LENGTH_M, 0],
    [LENGTH_M, WIDTH_M],
    [0, WIDTH_M],
  ].map((corner) => `[${corner.join(', ')}]`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'furniture.obj'), `${boxesOf(Math.round(facets / 6))}\n`);
  const room = `materials:
  concrete: { itu: concrete, thickness: 0.2 }
  wood: { itu: wood, thickness: 0.02 }
  metal: { itu: metal, thickness: 0.002 }
floor: { z: 0, material: concrete }
ceiling: { z: 3, material: concrete }
walls:
${corners.map((from, i) => `  - { from: ${from}, to: ${corners[(i + 1) % 4]}, material: concrete }`).join('\n')}
drawings:
  - { file: furniture.obj, up: z, layers: { wood: wood, metal: metal } }
`;
  return planFiles(
    folder,
    room,
    [[12, 10, 2.2]],
    [
      [24, 14, 1.5],
      [8, 6, 1.5],
      [33, 4, 1.4],
      [15, 20, 1.6],
    ],
    '3.5 GHz',
  );
}
