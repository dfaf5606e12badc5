/** A transmitter's sweeps share one grid, and a few excerpts of them have others. */
const MOST_KEPT = 8;

/** Keeps the results for the latest arguments. */
export function rememberLast<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const kept: { key: Key; value: Value }[] = [];
  return (key) => {
    if (kept.length > 0 && kept[0].key === key) return kept[0].value;
    const at = kept.findIndex((each) => each.key === key);
    kept.unshift(at < 0 ? { key, value: compute(key) } : kept.splice(at, 1)[0]);
    kept.length = Math.min(kept.length, MOST_KEPT);
    return kept[0].value;
  };
}
