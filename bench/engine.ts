import { Flow } from '../src/graph/flow.js';
import type { Step } from '../src/graph/plan.js';
import type { Stage } from '../src/graph/stage.js';
import { amount, medianMs, type FigureTable } from './figure.js';

const RECORDS = 5_000;
const STAGES = 8;

const next = (value: number): number => Math.sqrt(value + 1);

const count: Stage = {
  name: 'count',
  summary: 'Counts.',
  output: 'number',
  // eslint-disable-next-line @typescript-eslint/require-await -- a source is asynchronous by contract
  async *produce() {
    for (let index = 0; index < RECORDS; index++) yield { key: { index, name: '' }, value: index };
  },
};
const step: Stage = {
  name: 'step',
  summary: 'Does next to nothing.',
  output: 'number',
  map: ({ x }) => next(x as number),
};

function plainLoop(): number {
  let total = 0;
  for (let index = 0; index < RECORDS; index++) {
    let value = index;
    for (let stage = 1; stage < STAGES; stage++) value = next(value);
    total += value;
  }
  return total;
}

/** What the engine costs: a chain of stages that do next to nothing, against the same in a loop. */
export async function benchEngine(): Promise<FigureTable> {
  const steps = Array.from({ length: STAGES }, (_, i): Step => {
    const from: Step['from'] = i === 0 ? {} : { x: `s${i - 1}` };
    return { id: `s${i}`, use: i === 0 ? 'count' : 'step', rate: 'record', from, options: {} };
  });
  const catalogue = new Map([count, step].map((stage) => [stage.name, stage]));
  const flow = (): Promise<unknown> => new Flow({ name: 'bench', steps, catalogue, hostOf: () => ({}) }).run();
  const [flowUs, loopUs] = (await medianMs([flow, plainLoop], { iterations: 10, warmupIterations: 3 })).map(
    (ms) => (1e3 * ms) / RECORDS / STAGES,
  );
  return {
    header: ['for each record and stage', 'the engine', 'a plain loop'],
    rows: [['time', amount(flowUs, 'µs'), amount(loopUs, 'µs')]],
  };
}
