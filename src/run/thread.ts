import { threadId, type MessagePort } from 'node:worker_threads';
import { Files } from '../data/campaign/files.js';
import { Opener } from '../data/campaign/opener.js';
import { runBatch, type Batch, type FinishedPart } from './batch.js';
import { fenced } from './fence.js';
import { faultOf, type Fault, type Job } from './job.js';
import type { Workplace } from './transmitter-flow.js';
import { runUnit } from './unit.js';

export interface Assignment {
  job: Job | Batch;
  events: MessagePort;
  /** The real paths of the only folders that the job may use. */
  allowedFolders?: string[];
}

/** A job's encoded Unit, or the parts of a batch. */
export type Reply = { done: Uint8Array | FinishedPart[] } | { fault: Fault };

let open: { attempt: string; opener: Opener } | undefined;

function openerFor({ attempt, campaign }: Batch, { fence }: Workplace): Opener {
  if (open?.attempt !== attempt)
    open = { attempt, opener: new Opener(campaign.settings, new Files(campaign.root, fence)) };
  return open.opener;
}

/** The entry of a worker thread. It returns errors as values, so that a rejected task means a dead thread. */
export default async function work({ job, events, allowedFolders }: Assignment): Promise<Reply> {
  try {
    const done = await fenced<Uint8Array | FinishedPart[]>(allowedFolders, (fence) => {
      const workplace: Workplace = {
        worker: `thread ${threadId}`,
        onEvent: (event) => events.postMessage(event),
        fence,
      };
      return 'parts' in job ? runBatch(job, workplace, openerFor(job, workplace)) : runUnit(job, workplace);
    });
    return { done };
  } catch (error) {
    return { fault: faultOf(error) };
  }
}
