import * as z from 'zod/mini';
import { UserError, type About, type Problem } from './errors.js';
import { parseNumber, parseQuantity } from './quantity.js';
import type { Setting, Settings, ValuesOf } from './setting.js';
import { suggest } from './suggest.js';
import { isMapping } from './mapping.js';
import type { Path, Source } from './yaml.js';

/** Checks that need more than the text. Either may throw a UserError. */
export interface Resolvers {
  /** Turns a path as typed into one that the run can read. `at` is the setting that holds it. */
  resolveFile?: (typed: string, at: Path) => string;
  checkFormula?: (text: string) => unknown;
}

type Schema = z.ZodMiniType;
type Scalar = Exclude<Setting, { type: 'list' | 'map' | 'group' | 'either' }>;

const OUT_OF_RANGE = { kind: 'out-of-range' } as const;

function bounded(value: number, setting: Extract<Setting, { type: 'number' | 'quantity' }>): number {
  const unit = setting.type === 'quantity' ? ` ${setting.unit}` : '';
  if (setting.type === 'number' && setting.integer && !Number.isInteger(value)) {
    throw new UserError('must be a whole number.', OUT_OF_RANGE);
  }
  if (setting.positive && value <= 0) throw new UserError('must be above zero.', OUT_OF_RANGE);
  if (value < (setting.min ?? -Infinity)) throw new UserError(`must be at least ${setting.min}${unit}.`, OUT_OF_RANGE);
  if (value > (setting.max ?? Infinity)) throw new UserError(`must be at most ${setting.max}${unit}.`, OUT_OF_RANGE);
  return value;
}

function convertScalar(text: string, setting: Scalar, path: Path, resolvers: Resolvers): unknown {
  switch (setting.type) {
    case 'quantity':
      return bounded(parseQuantity(text, setting.unit), setting);
    case 'number':
      return bounded(parseNumber(text), setting);
    case 'boolean':
      if (/^(true|yes|on|false|no|off)$/i.test(text)) return /^(true|yes|on)$/i.test(text);
      throw new UserError(`"${text}" is neither true nor false. Write one of those.`);
    case 'choice': {
      const choice = setting.of.find((known) => known.toLowerCase() === text.toLowerCase());
      if (choice === undefined) throw new UserError(`"${text}" is not a choice here. ${suggest(text, setting.of)}`);
      return choice;
    }
    case 'file':
      return resolvers.resolveFile?.(text, path) ?? text;
    case 'formula':
      resolvers.checkFormula?.(text);
      return text;
    case 'text':
      return text;
  }
}

/** An error message for a value of the wrong shape, or none at all. */
function expecting(what: string): { error: (issue: { input?: unknown }) => string } {
  return { error: ({ input }) => (input === undefined ? `is missing. Give ${what}.` : `must be ${what}.`) };
}

function scalarSchema(setting: Scalar, path: Path, resolvers: Resolvers): Schema {
  const what = setting.type === 'quantity' ? `a value in ${setting.unit} or the like` : 'a single value';
  return z.pipe(
    z.union([z.string(), z.number(), z.boolean()], expecting(setting.type === 'file' ? 'the path of a file' : what)),
    z.transform((input, context) => {
      try {
        return convertScalar(String(input).trim(), setting, path, resolvers);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        context.issues.push({ code: 'custom', message: error.message, input, params: { kind: error.kind } });
        return z.NEVER;
      }
    }),
  );
}

/** The cure for an unknown key, which may be a known one that lacks its indent. */
function cureFor(typed: string, keys: Settings, before: string[]): string {
  const parent = before.findLast((name) => {
    const setting = Object.hasOwn(keys, name) ? keys[name] : undefined;
    return (
      setting?.type === 'group' && Object.keys(setting.keys).some((key) => key.toLowerCase() === typed.toLowerCase())
    );
  });
  return parent ? `Indent it, so that it stands under "${parent}:".` : suggest(typed, Object.keys(keys));
}

function groupSchema(keys: Settings, path: Path, resolvers: Resolvers): Schema {
  const names = Object.keys(keys);
  const shape = Object.fromEntries(
    Object.entries(keys).map(([name, setting]) => {
      const schema = schemaOf(setting, [...path, name], resolvers);
      if (setting.default !== undefined) return [name, z.prefault(schema, setting.default)];
      return [name, setting.optional ? z.optional(schema) : schema];
    }),
  );
  // Keys count in any letter case, and one with nothing after it counts as absent.
  const tidy = z.transform((input: unknown, context) => {
    if (!isMapping(input)) return input;
    const tidied: Record<string, unknown> = {};
    for (const [typed, value] of Object.entries(input)) {
      const name = names.find((known) => known.toLowerCase() === typed.toLowerCase());
      if (name === undefined || Object.hasOwn(tidied, name)) {
        const before = Object.keys(input).slice(0, Object.keys(input).indexOf(typed));
        const message = name ? 'is given twice. Remove one.' : `is not a known key. ${cureFor(typed, keys, before)}`;
        // This code alone lets zod go on to check the other keys.
        context.issues.push({
          code: 'unrecognized_keys',
          keys: [typed],
          path: [typed],
          message,
          input,
          continue: true,
        });
      } else if (value !== null) tidied[name] = value;
    }
    return tidied;
  });
  return z.pipe(
    tidy,
    z.object(
      shape,
      expecting(`"key: value" lines, indented and with a space after the colon, with keys from: ${names.join(', ')}`),
    ),
  );
}

function schemaOf(setting: Setting, path: Path, resolvers: Resolvers): Schema {
  switch (setting.type) {
    case 'group':
      return groupSchema(setting.keys, path, resolvers);
    case 'map':
      return z.record(z.string(), schemaOf(setting.of, path, resolvers), expecting('"name: value" lines'));
    case 'either':
      return z.union(setting.of.map((form) => schemaOf(form, path, resolvers)));
    case 'list': {
      const list = z.array(schemaOf(setting.of, path, resolvers), expecting('a list, such as [a, b]'));
      return setting.length ? list.check(z.length(setting.length, `must list ${setting.length} values.`)) : list;
    }
    default:
      return scalarSchema(setting, path, resolvers);
  }
}

/** Of an `either`'s complaints, keeps those about the form that the user evidently meant. */
function flatten(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const forms = issue.errors.map((form) => form.flatMap(flatten));
  // A value that is out of range was understood.
  const meant =
    forms.find((form) => form.length > 0 && form.every((each) => kindOf(each) === 'out-of-range')) ??
    forms.findLast((form) =>
      form.some(({ code, path }) => path.length > 0 || !['invalid_type', 'invalid_union'].includes(code)),
    );
  if (meant) return meant.map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] }));
  return [issue.message === 'Invalid input' ? { ...issue, message: issue.errors[0][0].message } : issue];
}

function kindOf(issue: z.core.$ZodIssue): About['kind'] {
  if (issue.code === 'unrecognized_keys') return 'unknown-key';
  if (issue.code === 'custom') return (issue.params as About | undefined)?.kind ?? 'bad-value';
  return issue.input === undefined ? 'missing-key' : 'bad-value';
}

/** Checks and converts a mapping. Its faults go into `problems`, and then there is no value. */
export function checkSettings<S extends Settings>(
  settings: S,
  source: Source,
  problems: Problem[],
  { prefix, ...resolvers }: { prefix?: string } & Resolvers = {},
): ValuesOf<S> | undefined {
  const outcome = groupSchema(settings, [], resolvers).safeParse(source.value ?? {}, { reportInput: true });
  if (outcome.success) return outcome.data as ValuesOf<S>;
  for (const issue of outcome.error.issues.flatMap(flatten)) {
    const { path, code, message } = issue;
    const key = [prefix, ...path.filter((part) => typeof part === 'string')].filter(Boolean).join('.');
    // The other messages go on from the key: "is missing", "must be".
    const isSentence = code === 'custom' && kindOf(issue) !== 'out-of-range';
    problems.push({
      ...source.placeOf(path, code === 'unrecognized_keys' ? 'key' : 'value'),
      kind: kindOf(issue),
      key,
      message: `${key || 'the file'}${isSentence ? ':' : ''} ${message}`,
    });
  }
  return undefined;
}
