import { run, type RunFlags } from './run.js';

export type TraceFlags = Pick<RunFlags, 'out' | 'workers' | 'fresh' | 'queue'>;

/** Tracing alone is a pipeline like the others, with their threads, checkpoints and cluster. */
export function trace(campaign: string, flags: TraceFlags): Promise<number> {
  return run(campaign, { ...flags, pipeline: 'trace' });
}
