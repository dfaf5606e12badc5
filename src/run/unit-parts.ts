import { randomUUID } from 'node:crypto';
import type { Opener } from '../data/campaign/opener.js';
import type { Position } from '../data/campaign/pairing.js';
import { intoBatches, type Part } from '../data/campaign/parts.js';
import type { Tones } from '../dsp/tones.js';
import { inParallel } from '../graph/in-parallel.js';
import { runBatch, type Batch, type FinishedPart } from './batch.js';
import type { UnitEvent } from './events.js';
import type { Job } from './job.js';
import { PartEvents, shifted } from './part-events.js';
import type { PartStore } from './part-store.js';
import { describeRejection, type Workplace } from './transmitter-flow.js';

/** Where a transmitter's parts may run or be found, other than on the thread that merges them. */
export interface PartHelp {
  threads?: {
    count: number;
    /** `here` runs the batch on the thread that asks, should it be that thread's turn. */
    run(
      batch: Batch,
      onEvent: (event: UnitEvent) => void,
      signal: AbortSignal,
      here: () => Promise<FinishedPart[]>,
    ): Promise<FinishedPart[]>;
  };
  store?: PartStore;
}

/** So few are done sooner than a thread starts. */
const MOST_WITHOUT_THREADS = 2;
/** Batches are taken in order, so several wait for each thread, lest a long one idle the others. */
const WAITING_PER_THREAD = 4;

/** Runs or finds every part of a transmitter. Of several errors, the earliest part's is thrown, whatever the timing. */
export async function finishParts(
  { listing, ...job }: Job,
  { runs, tones, opener }: { runs: Position[][]; tones: Tones | undefined; opener: Opener },
  workplace: Workplace,
  { threads, store }: PartHelp,
): Promise<(FinishedPart & { offset: number })[]> {
  const paired = runs.flat().filter(({ unpaired }) => unpaired === undefined).length;
  const parts = runs.map((positions): Part => ({ positions, tones, paired }));
  const offsetOf = ({ positions }: Part): number => positions[0].index;
  const finished = store?.renew(parts) ?? new Map<Part, FinishedPart>();
  for (const [part, { rejected }] of finished) {
    for (const each of rejected) {
      const described = describeRejection(each, listing.name, part.positions);
      workplace.onEvent(shifted({ type: 'rejected', ...described }, offsetOf(part)));
    }
  }

  const missing = parts.filter((part) => !finished.has(part));
  const helpers = store && missing.length <= MOST_WITHOUT_THREADS ? undefined : threads;
  const events = new PartEvents(workplace.onEvent);
  const { signal = new AbortController().signal } = workplace;
  const attempt = randomUUID();
  const finish = async (some: Part[]): Promise<[Part, FinishedPart][]> => {
    const batch: Batch = { ...job, transmitter: listing.name, parts: some, attempt };
    const onEvent = (event: UnitEvent): void => events.observe(offsetOf(some[0]), event);
    const here = (): Promise<FinishedPart[]> => runBatch(batch, { ...workplace, onEvent }, opener);
    const made = await (helpers ? helpers.run(batch, onEvent, signal, here) : here());
    return some.map((part, at) => [part, made[at]]);
  };
  const batches = intoBatches(missing, helpers?.count ?? 1);
  for await (const batch of inParallel(batches, helpers ? WAITING_PER_THREAD * helpers.count : 1, finish)) {
    for (const [part, made] of batch) {
      finished.set(part, made);
      store?.keep(part, made);
    }
  }
  return parts.flatMap((part) => {
    const made = finished.get(part);
    return made ? { ...made, offset: offsetOf(part) } : [];
  });
}
