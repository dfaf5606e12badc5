import { randomUUID } from 'node:crypto';
import type { Opener } from '../campaign/opener.js';
import type { Position } from '../campaign/pairing.js';
import type { Tones } from '../dsp/tones.js';
import { inParallel } from '../graph/in-parallel.js';
import type { UnitEvent } from './events.js';
import type { Job } from './job.js';
import { PartEvents } from './part-events.js';
import type { PartStore } from './part-store.js';
import { runPart, type FinishedPart, type PartJob } from './part.js';
import { describeRejection, type Workplace } from './transmitter-flow.js';

/** Where a transmitter's parts may run or be found, other than on the thread that merges them. */
export interface PartHelp {
  threads?: {
    count: number;
    /** `here` runs the part on the thread that asks, should it be that thread's turn. */
    run(
      job: PartJob,
      onEvent: (event: UnitEvent) => void,
      signal: AbortSignal,
      here: () => Promise<FinishedPart>,
    ): Promise<FinishedPart>;
  };
  store?: PartStore;
}

/** So few are done sooner than a thread starts. */
const MOST_WITHOUT_THREADS = 2;
/** Parts are taken in order, so several wait for each thread, lest a long one idle the others. */
const WAITING_PER_THREAD = 4;

/** Runs or finds every part of a transmitter. Of several errors, the earliest part's is thrown, whatever the timing. */
export async function finishParts(
  { listing, ...job }: Job,
  { runs, tones, opener }: { runs: Position[][]; tones: Tones | undefined; opener: Opener },
  workplace: Workplace,
  { threads, store }: PartHelp,
): Promise<(FinishedPart & { offset: number })[]> {
  const paired = runs.flat().filter(({ unpaired }) => unpaired === undefined).length;
  const parts = runs.map((run) => ({
    positions: run.map((position, index) => Object.assign({}, position, { index })),
    tones,
    paired,
  }));
  const stored = store?.renew(parts);
  const missing = stored?.filter(({ kept }) => !kept).length ?? parts.length;
  const helpers = store && missing <= MOST_WITHOUT_THREADS ? undefined : threads;
  const events = new PartEvents(workplace.onEvent);
  const { signal = new AbortController().signal } = workplace;
  const attempt = randomUUID();

  const finish = async (at: number): Promise<FinishedPart & { offset: number }> => {
    const offset = runs[at][0].index;
    const onEvent = (event: UnitEvent): void => events.observe(offset, event);
    const kept = stored?.[at].kept;
    if (kept) {
      for (const each of kept.rejected)
        onEvent({ type: 'rejected', ...describeRejection(each, listing.name, parts[at].positions) });
      return { ...kept, offset };
    }
    const partJob: PartJob = { ...job, transmitter: listing.name, part: parts[at], attempt };
    const here = (): Promise<FinishedPart> => runPart(partJob, { ...workplace, onEvent }, opener);
    const finished = await (helpers ? helpers.run(partJob, onEvent, signal, here) : here());
    // Reusing it will be no work, and is not counted as any.
    stored?.[at].keep({ ...finished, counts: {} });
    return { ...finished, offset };
  };

  const finished = [];
  for await (const part of inParallel([...parts.keys()], helpers ? WAITING_PER_THREAD * helpers.count : 1, finish))
    finished.push(part);
  return finished;
}
