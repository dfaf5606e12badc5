import { checkSettings } from '../input/check-settings.js';
import { SetupError, type Problem } from '../input/errors.js';
import { suggest } from '../input/suggest.js';
import type { Source } from '../input/yaml.js';
import type { Draft, DraftStep } from './draft.js';
import type { Catalogue } from './modules.js';
import type { Step } from './plan.js';
import type { Stage, Values } from './stage.js';
import { checkPorts, ratesOf, readWires, sortSteps, type RateNames, type WiredStep } from './wiring.js';

export interface CheckRules {
  rateNames: RateNames;
  /** Resolves a file option written in a file of `folder`, or on the command line. It may throw a UserError. */
  resolveFile?: (typed: string, folder?: string) => string;
  checkFormula?: (text: string) => unknown;
}

function stageOf(
  id: string,
  step: DraftStep,
  catalogue: Catalogue<never>,
  problems: Problem[],
): Stage<never> | undefined {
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
export function checkDraft(draft: Draft, catalogue: Catalogue<never>, rules: CheckRules): Step[] {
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
  const sorted = sortSteps(wired, problems);
  const rates = ratesOf(sorted, rules.rateNames, problems);
  if (problems.length > 0) throw new SetupError(problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));

  return sorted.map(({ id, stage, wires }) => ({
    id,
    use: stage.name,
    rate: rates.get(id) ?? 'record',
    from: Object.fromEntries(wires.map(({ port, from }) => [port, from])),
    options: options.get(id) ?? {},
  }));
}

/** Leaves out the steps that do not apply, and those that cannot do without them. */
export function prune<Host>(
  steps: Step[],
  catalogue: Catalogue<Host>,
  applies: (stage: Stage<Host>) => boolean,
): Step[] {
  const kept = new Map<string, Step>();
  for (const step of steps) {
    const stage = catalogue.get(step.use);
    if (!stage || !applies(stage)) continue;
    const wires = Object.entries(step.from);
    const fed = wires.filter(([, from]) => kept.has(from));
    const canWork = wires.every(([port, from]) => kept.has(from) || stage.inputs?.[port].optional);
    if (canWork && (fed.length > 0 || stage.produce)) kept.set(step.id, { ...step, from: Object.fromEntries(fed) });
  }
  return [...kept.values()];
}
