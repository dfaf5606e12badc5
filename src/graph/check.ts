import { checkSettings } from '../input/check-settings.js';
import { SetupError, type Problem } from '../input/errors.js';
import { suggest } from '../input/suggest.js';
import type { Source } from '../input/yaml.js';
import type { Draft, DraftStep } from './draft.js';
import { wiresOf, type Step } from './plan.js';
import type { Catalogue, Stage, Values } from './stage.js';
import { checkPorts, markLoops, ratesOf, readWires, sortSteps, type RateNames, type WiredStep } from './wiring.js';

export interface CheckRules {
  rateNames: RateNames;
  /** Resolves a file option written in a file of `folder`, or on the command line. It may throw a UserError. */
  resolveFile?: (typed: string, folder?: string) => string;
  checkFormula?: (text: string) => unknown;
}

function stageOf(id: string, step: DraftStep, catalogue: Catalogue, problems: Problem[]): Stage<never> | undefined {
  const use = step.entries.get('use');
  if (typeof use?.value !== 'string') {
    problems.push({ ...step.place, message: `${id} has no "use". Name a stage: "scatterflow stages" lists them.` });
    return undefined;
  }
  const stage = catalogue.get(use.value) ?? catalogue.get(use.value.toLowerCase());
  if (!stage) {
    const message = `${id}: there is no stage "${use.value}". ${suggest(use.value, [...catalogue.keys()])}`;
    problems.push({ ...use.placeOf([]), message });
  }
  return stage;
}

function optionsOf(id: string, step: DraftStep, stage: Stage<never>, rules: CheckRules, problems: Problem[]): Values {
  const given = [...step.entries].filter(([key]) => key !== 'use' && key !== 'from');
  const entryAt = (key: PropertyKey): ReturnType<typeof step.entries.get> =>
    step.entries.get(String(key).toLowerCase());
  const source: Source = {
    value: Object.fromEntries(given.map(([key, { value }]) => [key, value])),
    placeOf: ([key, ...rest], part) => entryAt(key)?.placeOf(rest, part) ?? step.place,
  };
  return (
    checkSettings(stage.options ?? {}, source, problems, {
      prefix: id,
      checkFormula: rules.checkFormula,
      resolveFile: (typed, [key]) => rules.resolveFile?.(typed, entryAt(key)?.folder) ?? typed,
    }) ?? {}
  );
}

/** Turns a draft into steps that are sure to finish, or throws with everything that is wrong with it. */
export function checkDraft(draft: Draft, catalogue: Catalogue, rules: CheckRules): Step[] {
  const problems: Problem[] = [];
  const wired = new Map<string, WiredStep>();
  const options = new Map<string, Values>();
  for (const [id, step] of draft.steps) {
    const stage = stageOf(id, step, catalogue, problems);
    if (!stage) continue;
    wired.set(id, { id, place: step.place, stage, wires: readWires(id, step, stage, problems) });
    options.set(id, optionsOf(id, step, stage, rules, problems));
  }
  checkPorts(wired, [...draft.steps.keys()], problems);
  const looping = [...wired.values()].filter((step) => draft.repeats.has(step.id) && markLoops(step, wired).length > 0);
  const sorted = sortSteps(wired, problems);
  const rates = ratesOf(sorted, rules.rateNames, problems);
  for (const [id, { place }] of draft.repeats) {
    const refuse = (why: string): void => void problems.push({ ...place, message: `repeat: ${why}` });
    if (!draft.steps.has(id)) refuse(`there is no stage "${id}". ${suggest(id, [...draft.steps.keys()])}`);
    else if ((rates.get(id) ?? 'run') !== 'run')
      refuse(`${id} does not work once per ${rules.rateNames.run}. Name the stage of the loop that does.`);
    else if (wired.has(id) && !looping.some((step) => step.id === id))
      refuse(`${id} is in no loop. Let it feed an optional input of a stage before it, or remove this line.`);
  }
  if (problems.length > 0) throw new SetupError(problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));

  return sorted.map(({ id, stage, wires }) => ({
    id,
    use: stage.name,
    rate: rates.get(id) ?? 'record',
    from: Object.fromEntries(wires.map(({ port, from }) => [port, from])),
    options: options.get(id) ?? {},
    ...(wires.some(({ isLoop }) => isLoop) && { loops: wires.flatMap(({ port, isLoop }) => (isLoop ? port : [])) }),
    ...(draft.repeats.has(id) && { repeat: draft.repeats.get(id)?.repeat }),
  }));
}

/** Leaves out the steps that do not apply, and those that cannot do without them. */
export function prune<Kind extends Stage<never>>(
  steps: Step[],
  catalogue: Catalogue<Kind>,
  applies: (stage: Kind) => boolean,
): Step[] {
  const kept = new Set<string>();
  for (const step of steps) {
    const stage = catalogue.get(step.use);
    if (!stage || !applies(stage)) continue;
    const wires = wiresOf(step);
    const canWork = wires.every(({ port, slot }) => kept.has(slot) || stage.inputs?.[port].optional);
    if (canWork && (stage.produce || stage.standsAlone || wires.some(({ slot }) => kept.has(slot)))) kept.add(step.id);
  }
  return steps
    .filter(({ id }) => kept.has(id))
    .map((step) => ({ ...step, from: Object.fromEntries(Object.entries(step.from).filter(([, id]) => kept.has(id))) }));
}
