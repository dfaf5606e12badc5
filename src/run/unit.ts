import { join } from 'node:path';
import { digestOf, Files, type Fence } from '../campaign/files.js';
import type { Position } from '../campaign/pairing.js';
import { Transmitter } from '../campaign/transmitter.js';
import { Flow, type RejectedRecord } from '../graph/flow.js';
import { loadCatalogue } from '../graph/modules.js';
import { gatheredSteps } from '../graph/plan.js';
import { Rejection } from '../graph/stage.js';
import { UserError } from '../input/errors.js';
import { sentencesOf } from '../quality/merge.js';
import { recordFault } from '../quality/record-faults.js';
import { findingOf, leftOut } from '../quality/stages.js';
import type { Rejected } from '../results/results.js';
import { BUILT_IN_STAGES } from '../stages/built-in.js';
import type { Host } from '../stages/define.js';
import { encode } from './codec.js';
import type { UnitEvent } from './events.js';
import type { Job, Unit } from './job.js';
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

function describe({ key, rejection }: RejectedRecord, transmitter: string, positions: Position[]): Unit['rejected'][0] {
  const position = positions.at(key.index);
  const file = rejection.file ?? (position?.sweep ?? position?.rays)?.file ?? key.name;
  return { index: key.index, rejected: { file, reason: rejection.reason, transmitter, position: key.name } };
}

/** A bad file that stands for many positions is listed once. */
export function withoutRepeats(all: Rejected[]): Rejected[] {
  const firsts = new Map<string, Rejected>();
  for (const each of all) {
    const same = `${each.file}\n${each.reason}`;
    firsts.set(same, firsts.has(same) ? { ...each, position: undefined } : each);
  }
  return [...firsts.values()];
}

function campaignWideOnly(): never {
  throw new Error('only a campaign-wide stage can ask for the results of the whole run.');
}

/** Streams one transmitter's positions through the steps before the campaign-wide ones. Returns the encoded Unit. */
export async function runUnit(job: Job, { worker, onEvent, signal, fence }: Workplace): Promise<Uint8Array> {
  const { campaign, plan, listing, stagingFolder } = job;
  onEvent({ type: 'unit-started', worker });
  for (const path of plan.modules) await fence?.(path);
  const catalogue = await loadCatalogue(
    BUILT_IN_STAGES,
    plan.modules.map((path) => ({ path })),
    recordFault,
  );
  const transmitter = new Transmitter(campaign.settings, listing, new Files(campaign.root, fence));
  const positions = await transmitter.positions();
  const names = positions.map(({ name }) => name);
  onEvent({ type: 'positions', names });

  const outputs = new Map<string, string>();
  const host: Host = {
    campaign,
    transmitter,
    show: job.isLive ? onEvent : undefined,
    async write(path, content) {
      await fence?.(join(stagingFolder, path));
      outputs.set(stageFile(stagingFolder, path, content), digestOf(content));
    },
    resultsOf: campaignWideOnly,
    declared: campaignWideOnly,
    provenance: campaignWideOnly,
  };
  const onRejected = (record: RejectedRecord): void => {
    if (record.step.rate !== 'record') return;
    const { index, rejected } = describe(record, listing.name, positions);
    if (job.isStrict)
      throw new UserError(`${rejected.file}: ${rejected.reason}\nStopped at this file, because of --strict.`);
    onEvent({ type: 'rejected', index, rejected });
  };

  const steps = plan.steps.filter(({ rate }) => rate !== 'run');
  const flow = new Flow({ steps, catalogue, host, name: listing.name, signal, onRejected });
  const sendCounts = (): void => onEvent({ type: 'counts', steps: flow.counts() });
  const ticker = setInterval(sendCounts, COUNTS_EVERY_MS).unref();
  const wholes = await flow.run().finally(() => clearInterval(ticker));
  sendCounts();

  const wanted = gatheredSteps(plan);
  const rejections = flow.rejected();
  const wholeRejection = rejections.find(({ step }) => step.rate === 'unit')?.rejection;
  const raised = [...flow.warnings(), ...(wholeRejection ? [leftOut(wholeRejection.reason)] : [])];
  const findings = raised.map((warning) => ({ ...findingOf(warning), transmitters: [] }));
  const byPath = (entries: Map<string, string>): [string, string][] =>
    [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
  return encode({
    records: Object.fromEntries(
      [...wholes].filter(([id, value]) => wanted.includes(id) && !(value instanceof Rejection)),
    ),
    positions: names,
    rejected: rejections
      .filter(({ step }) => step.rate === 'record')
      .map((each) => describe(each, listing.name, positions)),
    warnings: findings.flatMap(sentencesOf),
    findings,
    inputs: byPath(transmitter.files.digests),
    outputs: byPath(outputs),
    counts: flow.counts(),
  } satisfies Unit);
}
