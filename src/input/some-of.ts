/** The first few of some names, for a message. */
export function someOf(names: readonly string[], shown = 4): string {
  return names.slice(0, shown).join(', ') + (names.length > shown ? ` and ${names.length - shown} more` : '');
}
