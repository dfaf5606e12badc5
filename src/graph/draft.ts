import { dirname, resolve } from 'node:path';
import { assigned, parseAssignment } from '../input/assignments.js';
import { checkSettings } from '../input/check-settings.js';
import { SetupError, type Place, type Problem } from '../input/errors.js';
import type { Settings } from '../input/setting.js';
import { suggest } from '../input/suggest.js';
import { isMapping } from '../input/mapping.js';
import { readYaml, type Source } from '../input/yaml.js';
import type { Repeat } from './plan.js';
import type { Catalogue } from './stage.js';

/** The keys of a pipeline file beside `stages`. */
export const PIPELINE_KEYS = {
  summary: { type: 'text', optional: true, summary: 'What the pipeline is for.' },
  extends: { type: 'text', optional: true, summary: 'A pipeline, by name or file, whose stages this one starts from.' },
  modules: { type: 'list', of: { type: 'text' }, default: [], summary: 'JavaScript files with stages of your own.' },
  repeat: {
    type: 'map',
    optional: true,
    summary: 'The campaign-wide stages that feed their own feeders, each with the end of its loop.',
    of: {
      type: 'group',
      keys: {
        most: { type: 'number', integer: true, min: 2, max: 100, summary: 'The most rounds.' },
        watch: { type: 'text', optional: true, summary: 'The field of its record that must settle. By default, all.' },
        tolerance: { type: 'number', min: 0, default: 0, summary: 'The change in a round that counts as settled.' },
        below: { type: 'number', optional: true, summary: 'In its place: the size of the watched number that does.' },
      },
    },
  },
} as const satisfies Settings;

/** One key of a step, with where it was written: a file, the file that it extends, or a --set flag. */
export interface Entry extends Source {
  /** What a relative path in it starts from; undefined for the working folder. */
  folder?: string;
}

export interface DraftStep {
  place: Place;
  entries: Map<string, Entry>;
}

/** A pipeline as written, before any stage is looked up. */
export interface Draft {
  modules: { path: string; place: Place }[];
  steps: Map<string, DraftStep>;
  repeats: Map<string, { repeat: Repeat; place: Place }>;
}

/** Finds the file of a pipeline from its name or path; `place` is where that was written. */
export type PipelineFinder = (nameOrFile: string, folder: string, place: Place) => string;

const MAX_EXTENSIONS = 16;

/** Carries out `after: X`: the step reads from X, and the steps so far that read from X now read from it. */
function splice(draft: Draft, id: string, entries: DraftStep['entries']): Problem[] {
  const after = entries.get('after');
  if (!after) return [];
  if (typeof after.value !== 'string' || entries.has('from')) {
    return [
      { ...after.placeOf([], 'key'), message: `${id}: "after" takes one stage's name, and stands in place of "from".` },
    ];
  }
  entries.delete('after');
  entries.set('from', after);
  const displaced = after.value.toLowerCase();
  const rewire = (feeder: unknown): unknown => (String(feeder).toLowerCase() === displaced ? id : feeder);
  for (const step of draft.steps.values()) {
    const from = step.entries.get('from');
    if (!from) continue;
    const value = isMapping(from.value)
      ? Object.fromEntries(Object.entries(from.value).map(([port, feeder]) => [port, rewire(feeder)]))
      : rewire(from.value);
    step.entries.set('from', { ...from, value });
  }
  return [];
}

function addSteps(draft: Draft, source: Source, stages: Record<string, unknown>, folder: string): Problem[] {
  const problems: Problem[] = [];
  for (const [id, keys] of Object.entries(stages)) {
    const place = source.placeOf(['stages', id], 'key');
    if (!/^[\p{L}_][\p{L}\p{N}_-]*$/u.test(id)) {
      problems.push({
        ...place,
        message: `"${id}" cannot name a stage. Start with a letter; use letters, digits, - and _.`,
      });
    } else if (Object.keys(stages).find((other) => other.toLowerCase() === id.toLowerCase()) !== id) {
      problems.push({ ...place, message: `${id} is given twice, in different letter case. Rename one.` });
    } else if (!isMapping(keys)) {
      problems.push({ ...place, message: `${id} must say which stage it uses, such as "${id}: { use: ifft }".` });
    } else {
      // Without `use`, it changes the step that it inherits.
      const isNew = Object.keys(keys).some((key) => key.toLowerCase() === 'use');
      const entries = new Map(isNew ? [] : draft.steps.get(id.toLowerCase())?.entries);
      for (const [key, value] of Object.entries(keys)) {
        const placeOf: Source['placeOf'] = (path, part) => source.placeOf(['stages', id, key, ...path], part);
        entries.set(key.toLowerCase(), { value, placeOf, folder });
      }
      problems.push(...splice(draft, id.toLowerCase(), entries));
      draft.steps.set(id.toLowerCase(), { place, entries });
    }
  }
  return problems;
}

export async function readDraft(file: string, find: PipelineFinder, depth = 0): Promise<Draft> {
  const source = await readYaml(file);
  const top = Object.entries(isMapping(source.value) ? source.value : {});
  const stages = top.find(([key]) => key.toLowerCase() === 'stages')?.[1];
  const others = Object.fromEntries(top.filter(([, value]) => !isMapping(stages) || value !== stages));
  const problems: Problem[] = [];
  const known = { ...PIPELINE_KEYS, stages: { type: 'map', of: { type: 'text' }, optional: true } } as const;
  const keys = checkSettings(known, { ...source, value: others }, problems);
  if (!keys) throw new SetupError(problems);

  const folder = dirname(file);
  let draft: Draft = { modules: [], steps: new Map(), repeats: new Map() };
  if (keys.extends !== undefined) {
    const place = source.placeOf(['extends']);
    if (depth > MAX_EXTENSIONS) throw new SetupError([{ ...place, message: 'extends itself. Remove this line.' }]);
    draft = await readDraft(find(keys.extends, folder, place), find, depth + 1);
  }
  for (const [i, path] of keys.modules.entries()) {
    draft.modules.push({ path: resolve(folder, path.replaceAll('\\', '/')), place: source.placeOf(['modules', i]) });
  }
  for (const [id, repeat] of Object.entries(keys.repeat ?? {}))
    draft.repeats.set(id.toLowerCase(), { repeat, place: source.placeOf(['repeat', id], 'key') });
  if (isMapping(stages)) problems.push(...addSteps(draft, source, stages, folder));
  if (draft.steps.size === 0 && problems.length === 0) {
    problems.push({ ...source.placeOf([]), message: 'has no stages. List them under "stages:".' });
  }
  if (problems.length > 0) throw new SetupError(problems);
  return draft;
}

/** Applies one --set stage.option=value. */
export function override(draft: Draft, assignment: string, catalogue: Catalogue): void {
  const file = `--set ${assignment}`;
  const { path, value } = parseAssignment(assignment);
  if (path.length < 2) throw new SetupError([{ file, message: 'write it as stage.option=value.' }]);
  const [name, key] = path.map((part) => part.toLowerCase());

  // A stage's own name will do in place of the step's, and then means every step that uses it.
  const named = draft.steps.get(name);
  const stage = catalogue.get(name);
  const usesIt = ({ entries }: DraftStep): boolean => {
    const use = String(entries.get('use')?.value).toLowerCase();
    return use === name || (stage !== undefined && catalogue.get(use) === stage);
  };
  const steps = named ? [named] : [...draft.steps.values()].filter(usesIt);
  if (steps.length === 0) {
    const message = `the pipeline has no stage "${name}". ${suggest(name, [...draft.steps.keys()])}`;
    throw new SetupError([{ file, message, kind: 'unknown-stage', key: `${name}.${key}` }]);
  }
  for (const { entries } of steps) {
    const whole = path.length > 2 ? assigned(entries.get(key)?.value, path.slice(2), value) : value;
    entries.set(key, { value: whole, placeOf: () => ({ file }) });
  }
}
