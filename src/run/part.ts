import type { Opener } from '../campaign/opener.js';
import type { Part } from '../campaign/parts.js';
import { Transmitter } from '../campaign/transmitter.js';
import type { FlowPart } from '../graph/flow.js';
import type { Job } from './job.js';
import { transmitterFlow, type Workplace } from './transmitter-flow.js';

/** A part of a transmitter to work on. Plain data. */
export interface PartJob extends Omit<Job, 'listing'> {
  transmitter: string;
  part: Part;
  /** The same for the parts of one attempt at a transmitter, which may share the files that a thread has open. */
  attempt: string;
}

export interface FinishedPart extends FlowPart {
  /** The paths that it read, with their digests. */
  inputs: [string, string][];
}

/** Takes a part's positions through the steps that work on single positions. */
export async function runPart(job: PartJob, workplace: Workplace, opener: Opener): Promise<FinishedPart> {
  const { campaign, transmitter: name, part } = job;
  const files = opener.files.withoutDigests();
  const transmitter = new Transmitter(campaign.settings, { name, sweeps: [], rays: [] }, files, { part, opener });
  const { flow, counted } = await transmitterFlow(job, transmitter, workplace);
  return { ...(await counted(flow.runPart())), inputs: [...files.digests] };
}
