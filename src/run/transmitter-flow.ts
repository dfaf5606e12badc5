import { join } from 'node:path';
import { digestOf, type Fence } from '../data/campaign/files.js';
import type { Position } from '../data/campaign/pairing.js';
import type { Transmitter } from '../data/campaign/transmitter.js';
import { recycle } from '../dsp/spare-buffers.js';
import { Flow, type RejectedRecord } from '../graph/flow.js';
import { loadCatalogue } from '../graph/modules.js';
import { Rejection, type Catalogue } from '../graph/stage.js';
import type { Plan, Step } from '../graph/plan.js';
import { UserError } from '../input/errors.js';
import { recordFault } from '../stages/record-faults.js';
import { BUILT_IN_STAGES } from '../stages/built-in.js';
import type { Host, Stage } from '../stages/define.js';
import type { UnitEvent } from './events.js';
import { decode } from './codec.js';
import { stepsOf, type Job, type Unit, type Written } from './job.js';
import { stageFile } from './output-folder.js';

export interface Workplace {
  /** The name under which the monitor shows this worker. */
  worker: string;
  onEvent: (event: UnitEvent) => void;
  signal?: AbortSignal;
  /** Keeps the job's reads, writes and modules within bounds. */
  fence?: Fence;
}

const COUNTS_EVERY_MS = 150;

export async function catalogueOf({ modules }: Plan, fence?: Fence): Promise<Catalogue<Stage>> {
  for (const path of modules) await fence?.(path);
  return loadCatalogue(
    BUILT_IN_STAGES,
    modules.map((path) => ({ path })),
    recordFault,
  );
}

export function areBuiltIn(steps: readonly Step[], catalogue: Catalogue<Stage>): boolean {
  return steps.every(({ use }) => BUILT_IN_STAGES.some((stage) => stage === catalogue.get(use)));
}

export function describeRejection(
  { step, key, rejection }: RejectedRecord,
  transmitter: string,
  positions: Position[],
): Unit['rejected'][0] {
  const position = positions.at(key.index);
  const file = rejection.file ?? (position?.sweep ?? position?.rays)?.file ?? key.name;
  return {
    index: key.index,
    step: step.id,
    rejected: { file, reason: rejection.reason, transmitter, position: key.name },
  };
}

function campaignWideOnly(): never {
  throw new Error('only a campaign-wide stage can ask for the results of the whole run.');
}

/** A record of the transmitter that the job does not bring was rejected in an earlier pass. */
function knownTo({ plan, pass }: Pick<Job, 'plan' | 'pass'>): Map<string, unknown> {
  return new Map([
    ...plan.steps.filter(({ rate }) => rate === 'unit').map(({ id }) => [id, new Rejection('left out')] as const),
    ...Object.entries(pass.inputs).map(([slot, bytes]) => [slot, decode(bytes)] as const),
  ]);
}

export interface TransmitterFlow {
  flow: Flow<Host>;
  /** By path, the files that its stages have written. */
  outputs: Map<string, Written>;
  /** Sends the flow's counts while it runs, and at its end. */
  counted: <Result>(running: Promise<Result>) => Promise<Result>;
}

/** The flow of a transmitter, or of a part of one. */
export async function transmitterFlow(
  job: Omit<Job, 'listing'>,
  transmitter: Transmitter,
  positions: Position[],
  { onEvent, signal, fence }: Workplace,
): Promise<TransmitterFlow> {
  const { campaign, plan, stagingFolder } = job;
  const outputs = new Map<string, Written>();
  let reported = 0;
  const hostOf = ({ id }: Step): Host => ({
    campaign,
    transmitter,
    show: job.isLive ? onEvent : undefined,
    progress(share) {
      const percent = Math.floor(100 * share);
      if (percent !== reported) onEvent({ type: 'progress', share: (reported = percent) / 100 });
    },
    async write(path, content) {
      await fence?.(join(stagingFolder, path));
      const staged = stageFile(stagingFolder, path, content);
      outputs.set(staged, [staged, digestOf(content), id]);
    },
    resultsOf: campaignWideOnly,
    declared: campaignWideOnly,
    provenance: campaignWideOnly,
  });
  const onRejected = (record: RejectedRecord): void => {
    if (record.step.rate !== 'record') return;
    const described = describeRejection(record, transmitter.name, positions);
    const { rejected } = described;
    if (job.isStrict)
      throw new UserError(`${rejected.file}: ${rejected.reason}\nStopped at this file, because of --strict.`);
    onEvent({ type: 'rejected', ...described });
  };
  const catalogue = await catalogueOf(plan, fence);
  const flow = new Flow({
    steps: stepsOf(job),
    catalogue,
    hostOf,
    known: knownTo(job),
    name: transmitter.name,
    signal,
    onRejected,
    onSpent: recycle,
  });
  const sendCounts = (): void => onEvent({ type: 'counts', steps: flow.counts() });
  const counted: TransmitterFlow['counted'] = async (running) => {
    const ticker = setInterval(sendCounts, COUNTS_EVERY_MS).unref();
    const result = await running.finally(() => clearInterval(ticker));
    sendCounts();
    return result;
  };
  return { flow, outputs, counted };
}
