import type { Opener } from '../data/campaign/opener.js';
import type { Part } from '../data/campaign/parts.js';
import { Transmitter } from '../data/campaign/transmitter.js';
import type { FlowPart } from '../graph/flow.js';
import type { UnitEvent } from './events.js';
import type { Job, Written } from './job.js';
import { PartEvents, shifted } from './part-events.js';
import { transmitterFlow, type Workplace } from './transmitter-flow.js';

/** Some parts of a transmitter, for one thread to work on in turn. Plain data. */
export interface Batch extends Omit<Job, 'listing'> {
  transmitter: string;
  /** Their positions have the indices that they have in the whole transmitter. */
  parts: Part[];
  /** The same for the batches of one attempt at a transmitter, which may share the files that a thread has open. */
  attempt: string;
}

export interface FinishedPart extends FlowPart {
  /** The paths that it read, with their digests. */
  inputs: [string, string][];
  outputs: Written[];
}

/** Its indices count from 0 here, so that what it leaves still holds once a position has been added before it. */
async function runPart(batch: Batch, given: Part, workplace: Workplace, opener: Opener): Promise<FinishedPart> {
  const { campaign, transmitter: name } = batch;
  const part = { ...given, positions: given.positions.map((each, index) => Object.assign({}, each, { index })) };
  const files = opener.files.withoutDigests();
  const transmitter = new Transmitter(campaign.settings, { name, sweeps: [], rays: [] }, files, { part, opener });
  const { flow, outputs, counted } = await transmitterFlow(batch, transmitter, part.positions, workplace);
  return { ...(await counted(flow.runPart())), inputs: [...files.digests], outputs: [...outputs.values()] };
}

/** Takes each part's positions through the steps that work on single positions. */
export async function runBatch(batch: Batch, workplace: Workplace, opener: Opener): Promise<FinishedPart[]> {
  const events = new PartEvents(workplace.onEvent);
  const finished = [];
  for (const part of batch.parts) {
    const offset = part.positions[0].index;
    const onEvent = (event: UnitEvent): void => events.observe(offset, shifted(event, offset));
    finished.push(await runPart(batch, part, { ...workplace, onEvent }, opener));
  }
  events.sendTotals();
  return finished;
}
