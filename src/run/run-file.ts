import type { Campaign } from '../data/campaign/campaign.js';
import { UNREAD } from '../data/campaign/files.js';
import type { Plan, StepCounts } from '../graph/plan.js';
import { VERSION } from '../input/package.js';
import type { Provenance } from '../results/provenance.js';
import type { Unit } from './job.js';

export function provenanceOf(
  { name, settings }: Campaign,
  plan: Plan,
  units: Pick<Unit, 'inputs'>[],
  startedAt: Date,
): Provenance {
  // Object.fromEntries takes several times as long over thousands of keys.
  const inputs = Object.create(null) as Provenance['inputs'];
  for (const unit of units) {
    unit.inputs.forEach(([path, digest]) => {
      if (!path.endsWith('/') && digest !== UNREAD) inputs[path] = digest;
    });
  }
  return {
    version: VERSION,
    startedAt: startedAt.toISOString(),
    campaign: { name, settings },
    pipeline: {
      name: plan.name,
      stages: plan.steps.map(({ id, use, from, options, repeat }) => ({
        id,
        use,
        from,
        options,
        ...(repeat && { repeat }),
      })),
    },
    inputs: Object.setPrototypeOf(inputs, Object.prototype) as typeof inputs,
  };
}

interface RunFacts {
  /** By unit that was computed, and for the campaign-wide steps. */
  counts: Record<string, StepCounts>[];
  reused: string[];
  outputs: string[];
}

/** The text of run.json: all about a run that may differ between two runs of the same inputs. */
export function runFileText({ inputs, ...provenance }: Provenance, { counts, reused, outputs }: RunFacts): string {
  const busyMs = new Map<string, number>();
  for (const [id, step] of counts.flatMap((steps) => Object.entries(steps)))
    busyMs.set(id, (busyMs.get(id) ?? 0) + step.busyMs);
  const timings = {
    totalMs: Date.now() - Date.parse(provenance.startedAt),
    stageMs: Object.fromEntries([...busyMs].map(([id, ms]) => [id, Math.round(ms)])),
  };
  return `${JSON.stringify({ formatVersion: 1, ...provenance, timings, reused, outputs, inputs }, null, 2)}\n`;
}
