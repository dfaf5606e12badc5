import { DataError } from '../../input/errors.js';
import { LIMITS } from '../limits.js';
import { sizeOf, valuesOf, type StoredArray, type Values } from './stored-array.js';

/** Counts the variables, fields and cells met in one file, and refuses too many of them or too deep a nest. */
export function arrayCounter(): (depth: number) => void {
  let count = 0;
  return (depth) => {
    if (depth > LIMITS.nesting) {
      throw new DataError(
        `its structs and cells nest deeper than the limit of ${LIMITS.nesting}. Save the data as a plain array.`,
      );
    }
    if (++count > LIMITS.arrays) {
      throw new DataError(
        `it holds more than the limit of ${LIMITS.arrays} variables, fields and cells. Save the data as one matrix.`,
      );
    }
  };
}

export function prefixed(prefix: string, arrays: readonly StoredArray[]): StoredArray[] {
  return arrays.map((array) => ({
    ...array,
    name: prefix + array.name,
    members: array.members && prefixed(prefix, array.members),
  }));
}

/**
 * Names the arrays in each element of a MATLAB cell array, '{}', or struct array, '()'. People keep a position in
 * each element, so what has one shape in all of them is stacked into one array with a further dimension.
 */
export function joinElements(elements: readonly StoredArray[][], [open, close]: '{}' | '()'): StoredArray[] {
  if (elements.length === 1 && open === '(') return elements[0];
  const byName = new Map<string, StoredArray[]>();
  elements.forEach((element, index) => {
    for (const array of element) {
      const members = byName.get(array.name) ?? [];
      members.push(...prefixed(`${open}${index + 1}${close}`, [array]));
      byName.set(array.name, members);
    }
  });
  return [...byName].flatMap(([name, members]) => {
    const { shape } = members[0];
    const areAlike = members.every((member) => member.read && member.shape.join() === shape.join());
    if (members.length < Math.max(2, elements.length) || !areAlike) return members;
    return {
      name: `${open}:${close}${name}`,
      shape: [...shape, members.length],
      kind: members.some((member) => member.kind === 'complex') ? 'complex' : 'real',
      read: () => stack(members),
      members,
    };
  });
}

function stack(members: readonly StoredArray[]): Values {
  const size = sizeOf(members[0].shape);
  const all: Values = { re: new Float64Array(size * members.length) };
  members.forEach((member, index) => {
    const { re, im } = valuesOf(member);
    all.re.set(re, index * size);
    if (im) (all.im ??= new Float64Array(all.re.length)).set(im, index * size);
  });
  return all;
}
