import type { Campaign } from '../data/campaign/campaign.js';
import type { Listing } from '../data/campaign/listing.js';
import type { Plan, Step, StepCounts } from '../graph/plan.js';
import { messageOf, SetupError, UserError } from '../input/errors.js';
import type { Finding } from '../results/define-finding.js';
import type { Rejected } from '../results/results.js';
import { decode } from './codec.js';
import type { UnitEvent } from './events.js';

export type Written = [path: string, digest: string, step: string];

/** A transmitter's share of one pass. */
export interface Pass {
  /** From 1. */
  number: number;
  steps: string[];
  /** By slot and encoded: its records of earlier passes, and what campaign-wide steps hand it. */
  inputs: Record<string, Uint8Array>;
}

/** One transmitter to work on. Plain data; its only absolute paths are the root, the modules and the staging folder. */
export interface Job {
  /** The digest of the code, options, settings and file names, but not of what the files hold. */
  key: string;
  campaign: Campaign;
  plan: Plan;
  listing: Listing;
  pass: Pass;
  stagingFolder: string;
  isStrict: boolean;
  /** Whether a monitor wants to see each position. */
  isLive: boolean;
}

export function stepsOf({ plan, pass }: Pick<Job, 'plan' | 'pass'>): Step[] {
  return plan.steps.filter(({ id }) => pass.steps.includes(id));
}

/** What a transmitter leaves after a pass. It travels and is stored encoded, so that where it was made leaves no trace. */
export interface Unit {
  /** The records that campaign-wide steps and the results take, by step; none for a step that rejected the transmitter. */
  records: Record<string, unknown>;
  /** The steps that only passed a record on, each with the step that made it. */
  passedOn: Record<string, string>;
  /** The other records that later passes take. */
  carried: Record<string, unknown>;
  positions: string[];
  rejected: { index: number; step?: string; rejected: Rejected }[];
  /** The sentences of the findings. The first release stored only these. */
  warnings: string[];
  findings: (Finding & { step: string })[];
  /** Paths with their digests: what it read, from the campaign's folder, and wrote, from the output folder. */
  inputs: [string, string][];
  outputs: Written[];
  counts: Record<string, StepCounts>;
}

/** A unit without its carried records, which are large and stay in the checkpoint. */
export function unitIn(bytes: Uint8Array): Unit {
  return decode(bytes, 'carried') as Unit;
}

/** Somewhere to run jobs: this thread, a pool of threads, or a queue. */
export interface Executor {
  /** How many jobs to hand it at a time. They are taken in order, so a long one must leave enough for the others. */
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
