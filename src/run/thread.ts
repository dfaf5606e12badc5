import { threadId, type MessagePort } from 'node:worker_threads';
import { fenced } from './fence.js';
import { faultOf, type Fault, type Job } from './job.js';
import { runUnit, type Workplace } from './unit.js';

export interface Assignment {
  job: Job;
  events: MessagePort;
  /** The real paths of the only folders that the job may use. */
  allowedFolders?: string[];
}

export type Reply = { unit: Uint8Array } | { fault: Fault };

/** The entry of a worker thread. It returns errors as values, so that a rejected task means a dead thread. */
export default async function work({ job, events, allowedFolders }: Assignment): Promise<Reply> {
  const workplace: Workplace = { worker: `thread ${threadId}`, onEvent: (event) => events.postMessage(event) };
  try {
    return { unit: await fenced(allowedFolders, (fence) => runUnit(job, { ...workplace, fence })) };
  } catch (error) {
    return { fault: faultOf(error) };
  }
}
