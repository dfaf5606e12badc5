// A record of the whole run may feed steps that work on each unit, which makes another pass over the units. A step that
// needs such an input waits for it. One that can do without runs at once, and again only where the input has changed.
import { fieldOf } from '../input/field.js';
import { downstreamOf, loopSlot, wiresOf, withUpstream, type Repeat, type Step } from './plan.js';
import type { Catalogue } from './stage.js';

export const isPerUnit = ({ rate }: Step): boolean => rate !== 'run';

/** The steps of the whole run that other passes wait for. */
function barriersOf(steps: readonly Step[]): Step[] {
  const fed = steps.filter(isPerUnit).flatMap(({ from }) => Object.values(from));
  return steps.filter(({ id, rate, repeat }) => rate === 'run' && (repeat !== undefined || fed.includes(id)));
}

/** For each step, the pass from 1 in which it has all its inputs. A loop counts once. */
export function passNumbers(steps: readonly Step[]): Map<string, number> {
  const barriers = barriersOf(steps).map(({ id }) => id);
  const numbers = new Map<string, number>();
  for (const step of steps) {
    const after = (slot: string): number =>
      (numbers.get(slot) ?? 1) + Number(isPerUnit(step) && barriers.includes(slot));
    numbers.set(step.id, Math.max(1, ...wiresOf(step).map(({ slot }) => after(slot))));
  }
  return numbers;
}

/** By step, the records that later passes take up, each with the fields that none of them reads. */
export function carriedSteps(steps: readonly Step[], catalogue: Catalogue): Map<string, readonly string[]> {
  const carried = new Map<string, readonly string[]>();
  for (const slot of barriersOf(steps).flatMap(({ id }) => [id, loopSlot(id)])) {
    const again = downstreamOf(steps, [slot], isPerUnit);
    const earlier = steps.filter((step) => step.rate === 'unit' && !again.includes(step)).map(({ id }) => id);
    for (const step of again) {
      for (const { port, from } of wiresOf(step).filter(({ from }) => earlier.includes(from))) {
        const ignores = catalogue.get(step.use)?.inputs?.[port].ignores ?? [];
        carried.set(from, carried.get(from)?.filter((field) => ignores.includes(field)) ?? ignores);
      }
    }
  }
  return carried;
}

/** What a unit has to do next: the steps that can run and have not, or whose inputs `changed`, with their streams. */
export function dueSteps(
  steps: readonly Step[],
  catalogue: Catalogue,
  state: { handedOut: { has(slot: string): boolean }; changed: readonly string[]; done: ReadonlySet<string> },
): Step[] {
  const awaited = barriersOf(steps).flatMap(({ id }) => (state.handedOut.has(id) ? [] : id));
  const waits = ({ use, from }: Step): boolean =>
    Object.entries(from).some(([port, id]) => awaited.includes(id) && !catalogue.get(use)?.inputs?.[port].optional);
  const waiting = steps.filter((step) => isPerUnit(step) && waits(step));
  const held = [
    ...waiting,
    ...downstreamOf(
      steps,
      waiting.map(({ id }) => id),
      isPerUnit,
    ),
  ];
  const stale = downstreamOf(steps, state.changed, isPerUnit);
  const due = steps.filter(
    (step) => isPerUnit(step) && !held.includes(step) && (stale.includes(step) || !state.done.has(step.id)),
  );
  // Single records are never stored, so they are made again.
  return withUpstream(steps, due, ({ rate }) => rate === 'record');
}

/** The largest change of any number. Anything else must be equal. */
function changeOf(before: unknown, after: unknown): number {
  if (Object.is(before, after)) return 0;
  if (typeof before === 'number' && typeof after === 'number') return Math.abs(after - before);
  if (typeof before !== 'object' || typeof after !== 'object' || !before || !after) return Infinity;
  const keys = [...new Set([...Object.keys(before), ...Object.keys(after)])];
  return keys.reduce((most, key) => Math.max(most, changeOf(Reflect.get(before, key), Reflect.get(after, key))), 0);
}

/** A loop that used up its rounds. `change` is that of its last, and undefined if it has nothing of the watched name. */
export interface Unsettled extends Repeat {
  id: string;
  change?: number;
}

/** Decides, from the records of the whole run, which passes there are. */
export class Schedule {
  /** By slot, the records that the passes so far were given. */
  readonly handedOut = new Map<string, unknown>();
  readonly unsettled = new Map<string, Unsettled>();

  constructor(private readonly steps: readonly Step[]) {}

  /** Before each pass but the first, the slots that are new. The pass must be over when the next is asked for. */
  async *handouts(evaluate: (step: Step) => Promise<unknown>): AsyncGenerator<string[]> {
    const barriers = barriersOf(this.steps);
    const rounds = new Map<Step, number>();
    let pending = barriers;
    let slots: string[] = [];
    while (pending.length > 0) {
      const [step, ...later] = pending;
      if (downstreamOf(this.steps, slots).includes(step)) {
        yield slots;
        slots = [];
      }
      const record = await evaluate(step);
      const round = (rounds.get(step) ?? 0) + 1;
      const goesRound = this.goesRound(step, record, round);
      const slot = goesRound ? loopSlot(step.id) : step.id;
      rounds.set(step, goesRound ? round : 0);
      this.handedOut.set(slot, record);
      slots.push(slot);
      const again = goesRound ? downstreamOf(this.steps, [slot]) : [];
      pending = barriers.filter((each) => later.includes(each) || again.includes(each));
    }
    if (slots.length > 0) yield slots;
  }

  private goesRound({ id, repeat }: Step, record: unknown, round: number): boolean {
    if (!repeat) return false;
    const [before, after] = [this.handedOut.get(loopSlot(id)), record].map((each) =>
      repeat.watch === undefined ? each : fieldOf(each, repeat.watch),
    );
    const change = after === undefined ? undefined : changeOf(repeat.below === undefined ? before : 0, after);
    this.unsettled.delete(id);
    if (change !== undefined && change <= (repeat.below ?? repeat.tolerance)) return false;
    if (round >= repeat.most) this.unsettled.set(id, { ...repeat, id, change });
    return round < repeat.most;
  }
}
