import type { Rate, Values } from './stage.js';

/** One use of a stage in a checked pipeline. */
export interface Step {
  id: string;
  use: string;
  rate: Rate;
  /** The step that feeds each port. */
  from: Record<string, string>;
  /** Checked, with defaults filled in and quantities converted to numbers. */
  options: Values;
}

/** A checked pipeline as plain data, so that it can be digested and sent to a thread or another machine. */
export interface Plan {
  name: string;
  /** Absolute paths of the modules that bring users' stages. */
  modules: string[];
  /** Each comes after all that feed it. */
  steps: Step[];
}

/** The ids of the per-unit steps that feed the steps of the whole run. */
export function gatheredSteps({ steps }: Plan): string[] {
  const feeders = steps.flatMap(({ rate, from }) => (rate === 'run' ? Object.values(from) : []));
  return steps.filter(({ id, rate }) => rate === 'unit' && feeders.includes(id)).map(({ id }) => id);
}

/** What a step has done so far in one unit. */
export interface StepCounts {
  records: number;
  rejected: number;
  /** Time in the stage's own work. */
  busyMs: number;
  /** Time held up by a full queue downstream. */
  blockedMs: number;
  /** Records waiting on its inputs now, and the most that can. */
  queued: number;
  capacity: number;
}

export function addCounts(total: StepCounts, more: StepCounts): void {
  for (const key of ['records', 'rejected', 'busyMs', 'blockedMs', 'queued'] as const) total[key] += more[key];
}
