import { createHash } from 'node:crypto';

/** Makes names safe as file names on every system, and distinct even where letter case is ignored. */
export function fileNamesFor(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const safe = name.replace(/[^\p{L}\p{N} ._#+-]|^[. ]|[. ]$/gu, '_').slice(0, 100);
    let unique = safe;
    for (let n = 2; taken.has(unique.toLowerCase()); n++) unique = `${safe}-${n}`;
    taken.add(unique.toLowerCase());
    return unique;
  });
}

/** A name that had to be changed gets a mark of its own, so that two names never share a file. */
function safeName(name: string): string {
  const [safe] = fileNamesFor([name]);
  return safe === name ? name : `${safe}-${createHash('sha256').update(name).digest('hex').slice(0, 8)}`;
}

/** Where a position's file goes within an output folder, without its extension. */
export function positionPath(transmitter: string, position: string): string {
  return `${safeName(transmitter)}/${safeName(position)}`;
}
