import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { median, sum } from '../src/dsp/statistics.js';
import { setsOf } from './dense-search.js';
import { amount, ratio, type FigureTable } from './figure.js';
import { planFiles } from './office.js';
import { outputOf, python } from './processes.js';
import { linksOf, processorSeconds } from './tracing.js';
import type { Setup } from './whole-runs.js';

/** A synthetic flat of 20 walls in one outline: a corridor with three rooms on each side, each open to it. */
function writeFlat(folder: string): string {
  const side = [0, 3.1, 6.2].flatMap((x) => [
    [x, 2.9],
    [x, 0],
    [x + 2.95, 0],
    [x + 2.95, 2.9],
  ]);
  const outline = [...side, ...side.map(([x, y]) => [9.15 - x, 7.1 - y])].filter(
    (_, i) => i % 12 !== 0 && i % 12 !== 11,
  );
  const point = ([x, y]: number[]): string => `[${x.toFixed(2)}, ${y.toFixed(2)}]`;
  const room = `materials:
  wall: { itu: brick, thickness: 0.12 }
floor: { z: 0, material: wall }
ceiling: { z: 2.75, material: wall }
walls:
${outline.map((from, i) => `  - { from: ${point(from)}, to: ${point(outline[(i + 1) % outline.length])}, material: wall }`).join('\n')}
`;
  const positions = Array.from({ length: 72 }, (_, i) => [
    0.53 + 1.01 * (i % 9),
    0.47 + 0.87 * Math.floor(i / 9),
    1.13,
  ]);
  return planFiles(
    folder,
    room,
    [
      [1.1, 1.3, 2.1],
      [4.7, 3.6, 2.4],
      [7.9, 6.1, 1.9],
    ],
    positions,
    '2.44 GHz',
  );
}

/** The search for mirror paths alone, against that of pyroomacoustics. Neither's start or reading of files is timed. */
export async function benchMirrorPeer({ folder, rounds }: Setup, given?: string): Promise<FigureTable[]> {
  const [interpreter, ...script] = python('image_source_peer.py');
  if (spawnSync(interpreter, ['-c', 'import pyroomacoustics']).status !== 0) {
    console.error(`${interpreter} has no pyroomacoustics, so it is left out. Name another interpreter in PYTHON.`);
    return [];
  }
  const campaign = given ?? writeFlat(join(folder, 'flat'));
  const { scene, transmitters, positions, settings } = await linksOf(campaign);
  const rows = [3, 4].map((reflections) => {
    const orders = { ...settings, reflections, transmissions: 0, diffractions: 0 };
    const turns = Array.from({ length: reflections > 3 ? 1 : rounds }, () => {
      const [theirPaths, theirs] =
        outputOf([interpreter, ...script, dirname(campaign), String(reflections)]).match(/[\d.]*\d/g) ?? [];
      const [sets, ours] = processorSeconds(() =>
        transmitters.flatMap((from) => setsOf(scene, from, positions, orders)),
      );
      return { theirPaths, theirs: Number(theirs), paths: sum(sets.map(({ paths }) => paths.length)), ours };
    });
    const [ours, theirs] = [median(turns.map((turn) => turn.ours)), median(turns.map((turn) => turn.theirs))];
    return [
      String(reflections),
      String(turns[0].paths),
      String(turns[0].theirPaths),
      amount(ours, 's'),
      amount(theirs, 's'),
      ratio(theirs, ours),
    ];
  });
  return [
    {
      header: ['reflections', 'paths', "pyroomacoustics' paths", 'processor time', 'theirs', 'theirs over ours'],
      rows,
    },
  ];
}
