/** The first few items, and then one that counts the rest. */
export function firstOf(items: readonly string[], shown: number, whereElse = ''): string[] {
  return items.length > shown ? [...items.slice(0, shown), `and ${items.length - shown} more${whereElse}`] : [...items];
}

/** The first few of some names, for a message. */
export function someOf(names: readonly string[], shown = 4): string {
  return [names.slice(0, shown).join(', '), ...firstOf(names, shown).slice(shown)].join(' ');
}
