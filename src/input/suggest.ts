import { distance } from 'fastest-levenshtein';

/** The sentence that follows "unknown X": the nearest known name, or all of them if none is near. */
export function suggest(typed: string, known: readonly string[]): string {
  if (known.length === 0) return 'There are none.';
  const [nearest] = known
    .map((name) => ({ name, edits: distance(typed.toLowerCase(), name.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  if (nearest.edits <= Math.max(2, typed.length / 3)) return `Did you mean "${nearest.name}"?`;
  // Names carry their unit, which people leave off.
  const longer = known.filter((name) => typed.length > 2 && name.toLowerCase().startsWith(typed.toLowerCase()));
  return longer.length > 0
    ? `Did you mean ${longer.map((name) => `"${name}"`).join(' or ')}?`
    : `Choose from: ${known.join(', ')}.`;
}
