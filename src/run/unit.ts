import { Files } from '../data/campaign/files.js';
import { Opener } from '../data/campaign/opener.js';
import { cutIntoRuns } from '../data/campaign/parts.js';
import { Transmitter } from '../data/campaign/transmitter.js';
import { canBeCut } from '../graph/flow.js';
import { carriedSteps } from '../graph/passes.js';
import { gatheredSteps, type Step } from '../graph/plan.js';
import { Rejection, type Catalogue } from '../graph/stage.js';
import { isMapping } from '../input/mapping.js';
import { sentencesOf } from '../results/merge-findings.js';
import type { Stage } from '../stages/define.js';
import { findingOf, leftOut } from '../stages/findings.js';
import { encode } from './codec.js';
import { stepsOf, type Job, type Unit } from './job.js';
import { areBuiltIn, catalogueOf, describeRejection, transmitterFlow, type Workplace } from './transmitter-flow.js';
import { finishParts, type PartHelp } from './unit-parts.js';

function byPath<Entry extends [string, ...string[]]>(entries: Iterable<Entry>): Entry[] {
  return [...entries].sort(([a], [b]) => Number(a > b) - Number(a < b));
}

/** Sorts what the steps made by who takes it later. */
function keptOf(
  wholes: Map<string, unknown>,
  steps: Step[],
  catalogue: Catalogue<Stage>,
): Pick<Unit, 'records' | 'passedOn' | 'carried'> {
  const wanted = [...gatheredSteps(steps), ...steps.flatMap(({ id, use }) => (catalogue.get(use)?.gives ? id : []))];
  const carried = carriedSteps(steps, catalogue);
  const kept: ReturnType<typeof keptOf> = { records: {}, passedOn: {}, carried: {} };
  for (const [id, record] of wholes) {
    if (record instanceof Rejection) continue;
    const maker = Object.keys(kept.records).find((other) => kept.records[other] === record);
    const ignored = carried.get(id)?.map((field) => [field, undefined] as const);
    if (wanted.includes(id) && maker !== undefined) kept.passedOn[id] = maker;
    else if (wanted.includes(id)) kept.records[id] = record;
    else if (ignored)
      kept.carried[id] =
        ignored.length > 0 && isMapping(record) ? { ...record, ...Object.fromEntries(ignored) } : record;
  }
  return kept;
}

/**
 * Takes one transmitter through the steps of one pass, and returns the encoded Unit. Many positions are cut into the
 * same parts wherever they run, so that `help` changes only the time that it takes.
 */
export async function runUnit(job: Job, workplace: Workplace, help: PartHelp = {}): Promise<Uint8Array> {
  const { campaign, plan, listing } = job;
  const { worker, onEvent, fence } = workplace;
  workplace.signal?.throwIfAborted();
  onEvent({ type: 'unit-started', worker });
  const [steps, catalogue] = [stepsOf(job), await catalogueOf(plan, fence)];
  const files = new Files(campaign.root, fence);
  const opener = new Opener(campaign.settings, files);
  const sweepsIn = (file: string): number | undefined => help.store?.sweepsIn(file);
  const transmitter = new Transmitter(campaign.settings, listing, files, { opener, sweepsIn });
  const streams = steps.some(({ rate }) => rate === 'record');
  const positions = streams ? await transmitter.positions() : [];
  const names = positions.map(({ name }) => name);
  if (streams) onEvent({ type: 'positions', names });

  const runs = canBeCut(steps, catalogue) ? cutIntoRuns(positions) : [positions];
  const parts =
    runs.length > 1 ? await finishParts(job, { runs, tones: await transmitter.tones(), opener }, workplace, help) : [];
  const { flow, outputs, counted } = await transmitterFlow(job, transmitter, positions, workplace);
  for (const part of parts) {
    files.adopt(part.inputs);
    for (const written of part.outputs) outputs.set(written[0], written);
  }
  const wholes = await counted(parts.length > 0 ? flow.runFromParts(parts) : flow.run());

  const rejections = flow.rejected();
  const refusals = rejections.filter(({ step }) => step.rate === 'unit').slice(0, 1);
  const findings = [
    ...Object.entries(flow.warnings()).flatMap(([step, warnings]) =>
      warnings.map((each) => ({ ...findingOf(each), step })),
    ),
    ...refusals.map(({ step, rejection }) => ({ ...leftOut(rejection.reason), step: step.id })),
  ].map((finding) => ({ ...finding, transmitters: [] }));
  const unit = encode({
    ...keptOf(wholes, plan.steps, catalogue),
    positions: names,
    rejected: rejections
      .filter(({ step }) => step.rate === 'record')
      .map((each) => describeRejection(each, listing.name, positions)),
    warnings: findings.flatMap(sentencesOf),
    findings,
    inputs: byPath(files.digests),
    outputs: byPath(outputs.values()),
    counts: flow.counts(),
  } satisfies Unit);
  // Watching keeps parts, and a user's stage may keep what it was given.
  if (parts.length === 0 && areBuiltIn(steps, catalogue)) {
    for (const { id, use } of steps)
      if (!(wholes.get(id) instanceof Rejection)) catalogue.get(use)?.release?.(wholes.get(id));
  }
  return unit;
}
