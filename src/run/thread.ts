import { threadId, type MessagePort } from 'node:worker_threads';
import { faultOf, type Fault, type Job } from './job.js';
import { runUnit } from './unit.js';

export interface Assignment {
  job: Job;
  events: MessagePort;
}

export type Reply = { unit: Uint8Array } | { fault: Fault };

/** The entry of a worker thread. It returns errors as values, so that a rejected task means a dead thread. */
export default async function work({ job, events }: Assignment): Promise<Reply> {
  try {
    return {
      unit: await runUnit(job, { worker: `thread ${threadId}`, onEvent: (event) => events.postMessage(event) }),
    };
  } catch (error) {
    return { fault: faultOf(error) };
  }
}
