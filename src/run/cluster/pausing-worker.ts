import { Worker, type Job } from 'bullmq';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Reply } from './protocol.js';

const PAUSE_MS = 500;

/** BullMQ's worker, but for one thing: when Redis refuses it the next job, it pauses before it asks again. */
export class PausingWorker extends Worker<unknown, Reply> {
  protected override async moveToActive(token: string, name?: string): Promise<Job<unknown, Reply>> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      await sleep(PAUSE_MS);
      throw error;
    }
  }
}
