import * as z from 'zod/mini';
import { VERSION } from '../../input/package.js';
import { buildDigest } from '../code-digest.js';
import { decode, encode } from '../codec.js';
import type { UnitEvent } from '../events.js';
import type { Job } from '../job.js';

// The queue's name, an envelope's version and build, and a reply with a fault are how two versions tell that they
// differ, so they never change. All else passes only between equal builds.
export const QUEUE = { prefix: 'scatterflow', name: 'units' };

/** Carries the ids of jobs that their run no longer wants. */
export const WITHDRAWALS = 'scatterflow:withdrawals';

/** A job's id is OWNER-WORK-ATTEMPT: the output folder that it is for, what is to be done, and a random part. */
export const ownerOf = (id: string): string => id.split('-')[0];

/** Carries News to the run that holds an output folder. */
export const newsChannel = (owner: string): string => `scatterflow:news:${owner}`;

export interface News {
  id: string;
  worker: string;
  events: UnitEvent[];
  hasEnded?: boolean;
}

/** Undefined for what a worker of another version may send with its refusal. */
export function readNews(bytes: Uint8Array): News | undefined {
  try {
    const news = decode(bytes) as News;
    return typeof news.id === 'string' && Array.isArray(news.events) ? news : undefined;
  } catch {
    return undefined;
  }
}

/** Where a job writes, from the staging folder. Its files are staged only once the run has accepted its unit. */
export const scratchOf = (id: string): string => `.queue/${id}`;

const namedFiles = z.array(z.object({ name: z.string(), file: z.string() }));
const values = z.record(z.string(), z.unknown());
const step = z.object({
  id: z.string(),
  use: z.string(),
  rate: z.enum(['record', 'unit', 'run']),
  from: z.record(z.string(), z.string()),
  options: values,
});
const ORDER = z.object({
  session: z.string(),
  code: z.string(),
  job: z.object({
    key: z.string(),
    campaign: z.object({ name: z.string(), root: z.string(), settings: z.record(z.string(), values) }),
    plan: z.object({ name: z.string(), modules: z.array(z.string()), steps: z.array(step) }),
    listing: z.object({
      name: z.string(),
      sweeps: namedFiles,
      rays: namedFiles,
      planned: z.optional(z.number()),
      isNamesake: z.optional(z.boolean()),
    }),
    pass: z.object({
      number: z.number(),
      steps: z.array(z.string()),
      inputs: z.record(z.string(), z.instanceof(Uint8Array)),
    }),
    stagingFolder: z.string(),
    isStrict: z.boolean(),
    isLive: z.boolean(),
  }),
});

export interface Order {
  /** Names the process of `run` that placed it. */
  session: string;
  /** The `codeDigest` of its modules, as the run loaded them. */
  code: string;
  job: Job;
}

/** BullMQ stores JSON, so MessagePack travels in it as base64. */
export const ENVELOPE = z.object({ version: z.string(), build: z.string(), order: z.optional(z.unknown()) });
export type Envelope = z.infer<typeof ENVELOPE>;

// Read once: a worker that outlives an upgrade still runs the old code.
export const THIS_BUILD = { version: VERSION, build: buildDigest() };

export function seal(order: Order): Envelope {
  return { ...THIS_BUILD, order: Buffer.from(encode(order)).toString('base64') };
}

/** The order in an envelope, if it has the right shape. */
export function unseal({ order }: Envelope): Order | undefined {
  try {
    const content = decode(Buffer.from(z.string().parse(order), 'base64'));
    return ORDER.safeParse(content).success ? (content as Order) : undefined;
  } catch {
    return undefined;
  }
}

export const REPLY = z.union([
  z.object({ worker: z.string(), unit: z.string(), stamp: z.string() }),
  z.object({ died: z.string() }),
  z.object({
    fault: z.object({ kind: z.enum(['setup', 'user', 'bug']), message: z.string(), stack: z.optional(z.string()) }),
  }),
]);
export type Reply = z.infer<typeof REPLY>;
