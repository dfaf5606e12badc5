/** Does a stage's preparation once for each unit: a step keeps one context for all of its records. */
export function oncePerUnit<Context extends object, Rest extends unknown[], Prepared>(
  prepare: (context: Context, ...rest: Rest) => Prepared,
): (context: Context, ...rest: Rest) => Prepared {
  const prepared = new WeakMap<Context, { value: Prepared }>();
  return (context, ...rest) => {
    const entry = prepared.get(context) ?? { value: prepare(context, ...rest) };
    prepared.set(context, entry);
    return entry.value;
  };
}
