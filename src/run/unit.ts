import { Files } from '../data/campaign/files.js';
import { Opener } from '../data/campaign/opener.js';
import { cutIntoRuns } from '../data/campaign/parts.js';
import { Transmitter } from '../data/campaign/transmitter.js';
import { recycle } from '../dsp/spare-buffers.js';
import { worksInParts } from '../graph/flow.js';
import { gatheredSteps } from '../graph/plan.js';
import { Rejection } from '../graph/stage.js';
import { sentencesOf } from '../results/merge-findings.js';
import { findingOf, leftOut } from '../stages/findings.js';
import type { Rejected } from '../results/results.js';
import { encode } from './codec.js';
import type { Job, Unit } from './job.js';
import {
  areBuiltIn,
  catalogueOf,
  describeRejection,
  transmitterFlow,
  unitSteps,
  type Workplace,
} from './transmitter-flow.js';
import { finishParts, type PartHelp } from './unit-parts.js';

/** A bad file that stands for many positions is listed once. */
export function withoutRepeats(all: Rejected[]): Rejected[] {
  const firsts = new Map<string, Rejected>();
  for (const each of all) {
    const same = `${each.file}\n${each.reason}`;
    firsts.set(same, firsts.has(same) ? { ...each, position: undefined } : each);
  }
  return [...firsts.values()];
}

function byPath(digests: Map<string, string>): [string, string][] {
  return [...digests.keys()].sort().map((path) => [path, digests.get(path) ?? '']);
}

/** The sweeps of a position sample are most of what a transmitter leaves behind. */
function recycleSample(record: unknown): void {
  (record as { sweeps?: unknown[] } | undefined)?.sweeps?.forEach(recycle);
}

/**
 * Streams one transmitter's positions through the steps before the campaign-wide ones, and returns the encoded Unit.
 * Many positions are cut into the same parts wherever they run, so that `help` changes only the time that it takes.
 */
export async function runUnit(job: Job, workplace: Workplace, help: PartHelp = {}): Promise<Uint8Array> {
  const { campaign, plan, listing } = job;
  const { worker, onEvent, fence } = workplace;
  onEvent({ type: 'unit-started', worker });
  const catalogue = await catalogueOf(plan, fence);
  const mayCut = worksInParts(unitSteps(plan), catalogue);
  const files = new Files(campaign.root, fence);
  const opener = new Opener(campaign.settings, files);
  const sweepsIn = (file: string): number | undefined => help.store?.sweepsIn(file);
  const transmitter = new Transmitter(campaign.settings, listing, files, { opener, sweepsIn });
  const positions = await transmitter.positions();
  const names = positions.map(({ name }) => name);
  onEvent({ type: 'positions', names });

  const runs = mayCut ? cutIntoRuns(positions) : [positions];
  const parts =
    runs.length > 1 && (await finishParts(job, { runs, tones: await transmitter.tones(), opener }, workplace, help));
  for (const { inputs } of parts || []) files.adopt(inputs);
  const { flow, outputs, kept, counted } = await transmitterFlow(job, transmitter, workplace);
  const wholes = await counted(parts ? flow.runFromParts(parts) : flow.run());

  const wanted = gatheredSteps(plan);
  const rejections = flow.rejected();
  const wholeRejection = rejections.find(({ step }) => step.rate === 'unit')?.rejection;
  const raised = [...flow.warnings(), ...(wholeRejection ? [leftOut(wholeRejection.reason)] : [])];
  const findings = raised.map((warning) => ({ ...findingOf(warning), transmitters: [] }));
  const unit = encode({
    records: Object.fromEntries(
      [...wholes].filter(([id, value]) => wanted.includes(id) && !(value instanceof Rejection)),
    ),
    positions: names,
    rejected: rejections
      .filter(({ step }) => step.rate === 'record')
      .map((each) => describeRejection(each, listing.name, positions)),
    warnings: findings.flatMap(sentencesOf),
    findings,
    ...kept,
    inputs: byPath(files.digests),
    outputs: byPath(outputs),
    counts: flow.counts(),
  } satisfies Unit);
  // Watching keeps parts, and a user's stage may keep what it was given.
  if (!parts && areBuiltIn(unitSteps(plan), catalogue)) wholes.forEach(recycleSample);
  return unit;
}
