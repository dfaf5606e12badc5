import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { seededRandom } from '../src/dsp/random.js';
import type { Results } from '../src/results/results.js';
import { amount, ratio, type FigureTable } from './figure.js';
import { CLI, outputOf, peakMb, race, type Command } from './processes.js';
import { copyOf, variant } from './tracing.js';
import type { Setup } from './whole-runs.js';

const [STEP_M, HEIGHT_M, SCATTERED] = [0.25, 1.2, 8];

function simulated({ folder }: Setup): string {
  outputOf([...CLI, 'simulate', join(folder, 'prediction')]);
  return join(folder, 'prediction', 'from-plan.yaml');
}

/** Calibrates a campaign with sweeps and a plan, maps it at two steps, and traces a few of the map's points. */
export function benchPrediction(setup: Setup, given?: string): FigureTable[] {
  const campaign = given === undefined ? simulated(setup) : copyOf(setup, given);
  const out = (name: string): string => join(setup.folder, 'out', name);
  const command = (name: string, ...args: string[]): Command => [...CLI, ...args, '--fresh', '--out', out(name)];
  const measure = (each: Command): { seconds: number; processorSeconds: number; mb: number } => {
    const { once } = race({ once: each }, 1);
    return { ...once, mb: peakMb(each) };
  };
  const fit = measure(command('fit', 'calibrate', campaign));
  const maps = [STEP_M, STEP_M / Math.sqrt(10)].map((stepM) => {
    const flags = ['--from', out('fit'), '--map', `${HEIGHT_M} m`, '--step', `${stepM} m`];
    const cost = measure(command('map', 'predict', campaign, ...flags));
    const { map } = JSON.parse(readFileSync(join(out('map'), 'results.json'), 'utf8')) as Results;
    if (!map) throw new Error('No map was made.');
    return { ...cost, map, points: map.columns * map.rows };
  });

  const [{ uniform }, { lowM, columns, rows }] = [seededRandom('scattered'), maps[0].map];
  const places = Array.from({ length: SCATTERED }, (_, i) =>
    [`p${i}`, lowM[0] + uniform() * columns * STEP_M, lowM[1] + uniform() * rows * STEP_M, HEIGHT_M].join(),
  );
  writeFileSync(join(dirname(campaign), 'scattered.csv'), `position,x (m),y (m),z (m)\n${places.join('\n')}\n`);
  const { band } = (
    JSON.parse(readFileSync(join(out('fit'), 'model.json'), 'utf8')) as { floor: { band: Record<string, number> } }
  ).floor;
  const scattered = variant(campaign, 'scattered', ({ transmitters, room }) => ({
    transmitters,
    positions: { file: 'scattered.csv' },
    room: { ...room, carrier: `${(band.startHz + band.stopHz) / 2} Hz` },
  }));
  const traced = { ...measure(command('scattered', 'trace', scattered)), points: SCATTERED };

  const rowOf = (name: string, { seconds, processorSeconds, mb }: typeof fit, points?: number): string[] => [
    name,
    points?.toLocaleString('en') ?? '',
    amount(seconds, 's'),
    amount(processorSeconds, 's'),
    points ? ratio(traced.seconds / SCATTERED, seconds / points) : '',
    amount(mb, 'MB'),
  ];
  return [
    {
      header: ['command', 'points', 'elapsed', 'processor time', "a point's speed", 'peak memory'],
      rows: [
        rowOf('`calibrate`', fit),
        rowOf('`trace`, scattered points', traced, SCATTERED),
        ...maps.map((each) => rowOf(`\`predict --map\`, ${each.map.stepM.toFixed(2)} m`, each, each.points)),
      ],
    },
  ];
}
