import type { Place, Problem } from '../input/errors.js';
import { suggest } from '../input/suggest.js';
import { isMapping } from '../input/mapping.js';
import type { DraftStep } from './draft.js';
import type { Rate, Stage } from './stage.js';

interface WrittenWire {
  port: string;
  from: string;
  place: Place;
  isLoop?: boolean;
}

export interface WiredStep {
  id: string;
  place: Place;
  stage: Stage<never>;
  wires: WrittenWire[];
}

/** What the application calls one record, one unit and the whole run, for messages. */
export type RateNames = Record<Rate, string>;

/** Reads a step's `from`: one step for the first port, or a step for each port by name. */
export function readWires(id: string, step: DraftStep, stage: Stage<never>, problems: Problem[]): WrittenWire[] {
  const ports = Object.keys(stage.inputs ?? {});
  const entry = step.entries.get('from');
  const wires: WrittenWire[] = [];
  const before = problems.length;
  if (entry && entry.value !== null) {
    const byPort = isMapping(entry.value) ? Object.entries(entry.value) : undefined;
    for (const [typed, from] of byPort ?? [[ports[0], entry.value]]) {
      const path = byPort ? [typed] : [];
      const port = ports.find((known) => known.toLowerCase() === typed.toLowerCase());
      if (ports.length === 0) {
        problems.push({ ...entry.placeOf([], 'key'), message: `${id}: ${stage.name} takes no input. Remove "from".` });
      } else if (port === undefined) {
        const message = `${id}: ${stage.name} has no input "${typed}". ${suggest(typed, ports)}`;
        problems.push({ ...entry.placeOf(path, 'key'), message });
      } else if (typeof from !== 'string') {
        const message = `${id}: name one stage for each input, like "from: { ${port}: NAME }".`;
        problems.push({ ...entry.placeOf(path), message });
      } else wires.push({ port, from: from.toLowerCase(), place: entry.placeOf(path) });
    }
  }
  const needed = ports.filter((port) => !stage.inputs?.[port].optional);
  const missing = (
    needed.length + wires.length > 0 || stage.produce || stage.standsAlone ? needed : ports.slice(0, 1)
  ).filter((port) => !wires.some((wire) => wire.port === port));
  if (missing.length > 0 && problems.length === before) {
    const example = missing.map((port) => `${port}: NAME`).join(', ');
    problems.push({
      ...step.place,
      message: `${id}: nothing feeds ${missing.join(', ')}. Add "from: { ${example} }".`,
    });
  }
  return wires;
}

/** Reports wires that lead nowhere, or carry another kind of record than their port takes. */
export function checkPorts(steps: Map<string, WiredStep>, ids: string[], problems: Problem[]): void {
  for (const { id, stage, wires } of steps.values()) {
    for (const { port, from, place } of wires) {
      const feeder = steps.get(from)?.stage;
      const wanted = stage.inputs?.[port].type;
      if (!ids.includes(from)) {
        problems.push({ ...place, message: `${id}: there is no stage "${from}" to read from. ${suggest(from, ids)}` });
      } else if (feeder && feeder.output !== wanted) {
        const fitting = [...steps.values()].filter((other) => other.stage.output === wanted && other.id !== id);
        const cure = fitting.length
          ? `These would fit: ${fitting.map((other) => other.id).join(', ')}.`
          : `Add a stage that puts out ${wanted}.`;
        const message = `${id}: its input "${port}" takes ${wanted}, but ${from} puts out ${feeder.output ?? 'nothing'}.`;
        problems.push({ ...place, message: `${message} ${cure}` });
      }
    }
  }
}

function isFedBy(step: WiredStep, feeder: WiredStep, steps: Map<string, WiredStep>): boolean {
  const upstream = new Set([step]);
  for (const { wires } of upstream)
    for (const { from, isLoop } of wires) if (!isLoop) upstream.add(steps.get(from) ?? step);
  return upstream.has(feeder);
}

/** Marks the wires by which a repeated step feeds its own feeders, and returns them. */
export function markLoops(repeated: WiredStep, steps: Map<string, WiredStep>): WrittenWire[] {
  const closing = [...steps.values()].flatMap((step) =>
    step.wires.filter(
      ({ from, port }) => from === repeated.id && step.stage.inputs?.[port].optional && isFedBy(repeated, step, steps),
    ),
  );
  for (const wire of closing) wire.isLoop = true;
  return closing;
}

/** The steps with each after all that feed it, otherwise as written. Reports cycles. */
export function sortSteps(steps: Map<string, WiredStep>, problems: Problem[]): WiredStep[] {
  const sorted = new Set<WiredStep>();
  const visit = (step: WiredStep, trail: string[]): void => {
    if (sorted.has(step)) return;
    for (const { from, place } of step.wires.filter(({ isLoop }) => !isLoop)) {
      const feeder = steps.get(from);
      if (trail.includes(from)) {
        const cycle = [from, ...trail.slice(trail.indexOf(from)).reverse()].join(' -> ');
        problems.push({
          ...place,
          message: `${step.id}: the stages form a cycle (${cycle}). Feed it from an earlier stage. For a loop, feed an optional input from a campaign-wide stage, and list that under "repeat:".`,
        });
      } else if (feeder) visit(feeder, [...trail, from]);
    }
    sorted.add(step);
  };
  for (const step of steps.values()) visit(step, [step.id]);
  return [...sorted];
}

/**
 * Works out each step's rate, and reports wiring that would deadlock. Only a join of different rates can: its slow
 * input waits for the end of a stream that its fast input has blocked. Joins of one rate always advance, since every
 * stream rises in key and a dropped record still travels, as a rejection. A record of the whole run joins any, in a later pass.
 */
export function ratesOf(sorted: WiredStep[], names: RateNames, problems: Problem[]): Map<string, Rate> {
  const rates = new Map<string, Rate>();
  for (const { id, stage, wires } of sorted) {
    const all = wires.flatMap((wire) => {
      const rate = rates.get(wire.from);
      return rate && !wire.isLoop ? [{ ...wire, rate }] : [];
    });
    const fed = all.filter(({ rate }) => rate !== 'run');
    const first = fed.at(0) ?? all.at(0);
    const odd = fed.find(({ rate }) => rate !== first?.rate);
    const needed = stage.reduce ? 'record' : stage.gather ? 'unit' : stage.produce ? 'run' : stage.rate;
    const isSpread = first?.rate === 'run' && stage.map !== undefined && needed === 'unit';
    if (first && odd) {
      const message =
        `${id} would deadlock: ${first.from} puts out one record per ${names[first.rate]} and ${odd.from} one per ` +
        `${names[odd.rate]}, so one would wait for the other with its queue full. Join stages of the same rate.`;
      problems.push({ ...odd.place, message });
    } else if (first && needed && first.rate !== needed && !isSpread) {
      const message = `${id}: ${stage.name} takes one record per ${names[needed]}, but ${first.from} puts out one per ${names[first.rate]}. Feed it from another stage.`;
      problems.push({ ...first.place, message });
    }
    const rate = stage.produce
      ? 'record'
      : stage.reduce || isSpread
        ? 'unit'
        : stage.gather
          ? 'run'
          : (first?.rate ?? stage.rate);
    if (rate) rates.set(id, rate);
  }
  return rates;
}
