import { listCampaign } from '../src/data/campaign/listing.js';
import { loadCampaign } from '../src/data/campaign/load.js';
import { Files, openDataFile } from '../src/data/campaign/files.js';
import { Transmitter } from '../src/data/campaign/transmitter.js';
import { seededRandom } from '../src/dsp/random.js';
import { readRayFile } from '../src/data/rays/read.js';
import { readSweepFile } from '../src/data/sweeps/read.js';
import { Flow } from '../src/graph/flow.js';
import type { Stage, Values } from '../src/graph/stage.js';
import { loadPipeline } from '../src/run/pipeline.js';
import type { Context, Host } from '../src/stages/define.js';
import { amount, medianMs, type FigureTable } from './figure.js';

type Replay = (inputs?: Values) => unknown;

/** Runs a transmitter through a pipeline, and returns for each map stage a function that repeats its first call. */
async function replays(folder: string, pipeline: string): Promise<Map<string, Replay>> {
  const loaded = await loadCampaign(folder);
  const { campaign } = loaded;
  const { plan, catalogue } = await loadPipeline(pipeline, [], campaign);
  const found = new Map<string, Replay>();
  const spy = (stage: Stage<Host>): Stage<Host> => ({
    ...stage,
    map:
      stage.map &&
      ((first, options, context: Context, key) => {
        const replay: Replay = (inputs = first) => stage.map?.(inputs, options, context, key);
        if (!found.has(stage.name)) found.set(stage.name, replay);
        return replay();
      }),
  });
  const transmitter = new Transmitter(campaign.settings, listCampaign(loaded).listings[0], new Files(campaign.root));
  await new Flow({
    name: transmitter.name,
    steps: plan.steps.filter(({ rate }) => rate !== 'run'),
    catalogue: new Map([...catalogue].map(([name, stage]) => [name, spy(stage)])),
    hostOf: () => ({ campaign, transmitter }) as Host,
  }).run();
  return found;
}

async function parsing(folder: string): Promise<string[][]> {
  const sweep = await openDataFile(`${folder}/measured/tx1/p01.s2p`);
  const rays = await openDataFile(`${folder}/traced/tx1/p01.txt`);
  const [sweepMs, raysMs] = await medianMs([
    () => readSweepFile(sweep, {}),
    () => readRayFile(rays, { carrier: 3.5e9 }),
  ]);
  return [
    ['parsing Touchstone', amount(sweep.bytes.length / 1e3 / sweepMs, 'MB/s')],
    ['parsing a ray table', amount(rays.bytes.length / 1e3 / raysMs, 'MB/s')],
  ];
}

function noiseSweep(count: number): Values {
  const { normal } = seededRandom(count);
  const part = (): Float64Array => Float64Array.from({ length: count }, normal);
  return { sweep: { tones: { startHz: 3e9, stepHz: 1e6, count }, re: part(), im: part() } };
}

/** The core stages, each on a record of the campaign in `folder`. */
export async function benchStages(folder: string): Promise<FigureTable> {
  const stages = new Map([...(await replays(folder, 'robust')), ...(await replays(folder, 'classic'))]);
  const cases: [name: string, stage: string, inputs?: Values][] = [
    ['de-embed', 'de-embed'],
    ...[801, 1601, 40_000].map((count): [string, string, Values] => [
      `IFFT, ${count} points`,
      'ifft',
      noiseSweep(count),
    ]),
    ['ray sum', 'sample-rays'],
    ['subtract', 'subtract'],
    ['classic fit, six windows', 'fit'],
    ['robust fit', 'fit-tail'],
  ];
  const times = await medianMs(
    cases.map(([, stage, inputs]) => {
      const replay = stages.get(stage);
      if (!replay) throw new Error(`No pipeline has a map stage named ${stage}.`);
      return () => replay(inputs);
    }),
  );
  const rows = cases.map(([name], i) => [name, amount(1e3 * times[i], 'µs')]);
  return { header: ['stage', 'speed'], rows: [...(await parsing(folder)), ...rows] };
}
