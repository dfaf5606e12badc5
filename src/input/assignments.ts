import { checkSettings } from './check-settings.js';
import { SetupError, type Problem } from './errors.js';
import type { Settings, ValuesOf } from './setting.js';
import { isMapping } from './mapping.js';
import { parseYaml } from './yaml.js';

/** Splits the text of a --set flag into the dotted key and its value, which may be a YAML list or mapping. */
export function parseAssignment(text: string): { path: string[]; value: unknown } {
  const match = /^([^=]+)=(.*)$/s.exec(text);
  if (!match) throw new SetupError(`--set ${text}: write it as key=value, in quotes if it holds a space.`);
  const value = match[2].trim();
  return {
    path: match[1].trim().split('.'),
    value: /^[[{'"]/.test(value) ? parseYaml(value, `--set ${text}`).value : value || null,
  };
}

/** A copy of `tree` with the value at `path` replaced. */
export function assigned(tree: unknown, [key, ...rest]: readonly string[], value: unknown): Record<string, unknown> {
  const mapping = isMapping(tree) ? tree : {};
  return { ...mapping, [key]: rest.length > 0 ? assigned(mapping[key], rest, value) : value };
}

export function parseSettingsFromFlags<S extends Settings>(settings: S, assignments: string[]): ValuesOf<S> {
  const tree = assignments.map(parseAssignment).reduce((sofar, { path, value }) => assigned(sofar, path, value), {});
  return checkValues(settings, tree);
}

/** Checks values that come from no file. */
export function checkValues<S extends Settings>(settings: S, value: unknown): ValuesOf<S> {
  const problems: Problem[] = [];
  const values = checkSettings(settings, { value, placeOf: () => ({}) }, problems);
  if (!values) throw new SetupError(problems);
  return values;
}
