import type { Campaign } from '../data/campaign/campaign.js';
import type { Listing } from '../data/campaign/listing.js';
import type { Plan, StepCounts } from '../graph/plan.js';
import { messageOf, SetupError, UserError } from '../input/errors.js';
import type { Finding } from '../results/define-finding.js';
import type { Rejected } from '../results/results.js';
import type { Tracing } from '../results/tracing.js';
import type { UnitEvent } from './events.js';

/** One transmitter to work on. Plain data; its only absolute paths are the root, the modules and the staging folder. */
export interface Job {
  /** The digest of the code, options, settings and file names, but not of what the files hold. */
  key: string;
  campaign: Campaign;
  plan: Plan;
  listing: Listing;
  stagingFolder: string;
  isStrict: boolean;
  /** Whether a monitor wants to see each position. */
  isLive: boolean;
}

/** What a finished transmitter leaves. It travels and is stored encoded, so that where it was made leaves no trace. */
export interface Unit {
  /** The records that campaign-wide steps take, by step; none for a step that rejected the transmitter. */
  records: Record<string, unknown>;
  positions: string[];
  rejected: { index: number; step?: string; rejected: Rejected }[];
  /** The sentences of the findings. The first release stored only these. */
  warnings: string[];
  findings?: Finding[];
  tracing?: Tracing;
  /** Paths with their digests: what it read, from the campaign's folder, and wrote, from the output folder. */
  inputs: [string, string][];
  outputs: [string, string][];
  counts: Record<string, StepCounts>;
}

/** Somewhere to run jobs: this thread, a pool of threads, or a queue. */
export interface Executor {
  /** How many jobs to hand it at a time. */
  concurrency: number;
  /** Resolves with the encoded Unit. */
  run(job: Job, onEvent: (event: UnitEvent) => void, signal: AbortSignal): Promise<Uint8Array>;
  close(): Promise<void>;
}

/** The worker vanished with the job, which may succeed on another. Any other error ends the run. */
export class WorkerDied extends Error {}

/** An error as it crosses to another thread or machine. */
export interface Fault {
  kind: 'setup' | 'user' | 'bug';
  message: string;
  stack?: string;
}

export function faultOf(error: unknown): Fault {
  const kind = error instanceof SetupError ? 'setup' : error instanceof UserError ? 'user' : 'bug';
  return { kind, message: messageOf(error), stack: error instanceof Error ? error.stack : undefined };
}

export function errorOf({ kind, message, stack }: Fault): Error {
  const error =
    kind === 'setup' ? new SetupError(message) : kind === 'user' ? new UserError(message) : new Error(message);
  return Object.assign(error, { stack });
}
