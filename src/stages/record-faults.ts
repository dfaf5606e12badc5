import { fieldOf } from '../input/field.js';

/** The fields of the built-in records that a user's stage may make: lists of one length, and single numbers. */
const SHAPES: Record<string, { lists: string[]; numbers: string[] } | undefined> = {
  sweep: { lists: ['re', 'im'], numbers: ['tones.startHz', 'tones.stepHz', 'tones.count'] },
  impulse: { lists: ['re', 'im'], numbers: ['binNs', 'tones.count'] },
  rays: { lists: ['re', 'im', 'delaysNs'], numbers: ['carrierHz'] },
};

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** What is wrong with a record from a user's stage. Unchecked, it would fail in another stage, or give wrong numbers. */
export function recordFault(kind: string, record: unknown): string | undefined {
  const shape = SHAPES[kind];
  if (!shape) return undefined;
  const lacking = shape.numbers.find((path) => !Number.isFinite(fieldOf(record, path)));
  if (lacking) {
    return `its ${kind} has no number in ${lacking}. Take the input as map({ ${kind} }), and return { ...${kind}, re, im }.`;
  }
  let expected = kind === 'sweep' ? { name: 'tones.count', length: fieldOf(record, 'tones.count') } : undefined;
  for (const name of shape.lists) {
    const list = fieldOf(record, name);
    if (!isList(list)) {
      return `${name} of its ${kind} is not an array. JavaScript has no arithmetic on whole arrays: write ${kind}.${name}.map((x) => 2 * x).`;
    }
    expected ??= { name: `that of ${name}`, length: list.length };
    if (list.length !== expected.length) {
      return `${name} of its ${kind} has the length ${list.length}, but ${expected.name} is ${String(expected.length)}. Make them agree.`;
    }
    for (let i = 0; i < list.length; i++) {
      if (Number.isFinite(list[i])) continue;
      return `${name}[${i}] of its ${kind} is ${String(list[i])}. Look for a misspelt name, an index past the end, or a division by zero.`;
    }
  }
  return undefined;
}
