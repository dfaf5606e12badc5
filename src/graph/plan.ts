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
  /** The ports that close a loop. They get what their feeder made in the round before, and at first nothing. */
  loops?: string[];
  repeat?: Repeat;
}

/** How long a step of the whole run sends the units round its loop. */
export interface Repeat {
  most: number;
  /** The field of its record that must settle; by default all of it. */
  watch?: string;
  tolerance: number;
  /** With this, it is the watched number itself that must be small, and not its change. */
  below?: number;
}

/** A checked pipeline as plain data, so that it can be digested and sent to a thread or another machine. */
export interface Plan {
  name: string;
  /** Absolute paths of the modules that bring users' stages. */
  modules: string[];
  /** Each comes after all that feed it, but for loops. */
  steps: Step[];
}

export interface Wire {
  port: string;
  from: string;
  isLoop: boolean;
  /** Names what travels on it: the feeder's record, or that of its round before. */
  slot: string;
}

export const loopSlot = (id: string): string => `${id} before`;

export function wiresOf({ from: feeders, loops = [] }: Pick<Step, 'from' | 'loops'>): Wire[] {
  return Object.entries(feeders).map(([port, from]) => {
    const isLoop = loops.includes(port);
    return { port, from, isLoop, slot: isLoop ? loopSlot(from) : from };
  });
}

/** The steps that follow from some slots, through steps that `mayPass`. */
export function downstreamOf(
  steps: readonly Step[],
  slots: Iterable<string>,
  mayPass: (step: Step) => boolean = () => true,
): Step[] {
  const reached = new Set(slots);
  return steps.filter(
    (step) => mayPass(step) && wiresOf(step).some(({ slot }) => reached.has(slot)) && reached.add(step.id),
  );
}

/** Some steps with all that they follow from, through steps that `mayPass`. */
export function withUpstream(steps: readonly Step[], some: readonly Step[], mayPass: (step: Step) => boolean): Step[] {
  const needed = new Set<string>();
  const isNeeded = (step: Step): boolean => {
    if (!some.includes(step) && !(needed.has(step.id) && mayPass(step))) return false;
    for (const { slot } of wiresOf(step)) needed.add(slot);
    return true;
  };
  return steps.toReversed().filter(isNeeded).reverse();
}

/** The ids of the per-unit steps that feed some steps of the whole run. */
export function gatheredSteps(steps: readonly Step[], gatherers = steps): string[] {
  const feeders = gatherers.flatMap(({ rate, from }) => (rate === 'run' ? Object.values(from) : []));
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
