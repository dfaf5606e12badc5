import { isMapping } from './mapping.js';

/** The value at a dotted path, such as `diffuse.betaCi95.0`. A name that meets a list is looked up in each item. */
export function fieldOf(record: unknown, path: string): unknown {
  const step = (part: unknown, key: string): unknown => {
    if (Array.isArray(part)) return /^\d+$/.test(key) ? part[Number(key)] : part.map((item) => step(item, key));
    return isMapping(part) && Object.hasOwn(part, key) ? part[key] : undefined;
  };
  return path.split('.').reduce(step, record);
}
