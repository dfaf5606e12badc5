import { isMapping } from './mapping.js';

function step(part: unknown, key: string): unknown {
  if (Array.isArray(part)) return /^\d+$/.test(key) ? part[Number(key)] : part.map((item) => step(item, key));
  return isMapping(part) && Object.hasOwn(part, key) ? part[key] : undefined;
}

/** Gives the value at a dotted path, such as `diffuse.betaCi95.0`. A name that meets a list is looked up in each item. */
export function fieldAt(path: string): (record: unknown) => unknown {
  const keys = path.split('.');
  return (record) => keys.reduce(step, record);
}

export function fieldOf(record: unknown, path: string): unknown {
  return fieldAt(path)(record);
}
