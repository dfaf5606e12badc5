/**
 * Does a stage's preparation once for each unit: a step keeps one context for all of its records. Once a promise is
 * fulfilled, its value takes its place.
 */
export function oncePerUnit<Context extends object, Rest extends unknown[], Prepared>(
  prepare: (context: Context, ...rest: Rest) => Prepared,
): (context: Context, ...rest: Rest) => Prepared | Awaited<Prepared> {
  const prepared = new WeakMap<Context, { value: Prepared | Awaited<Prepared> }>();
  return (context, ...rest) => {
    const known = prepared.get(context);
    if (known) return known.value;
    const value = prepare(context, ...rest);
    prepared.set(context, { value });
    // Its failure is the caller's to hear of.
    if (value instanceof Promise)
      value.then(
        (ready: Awaited<Prepared>) => prepared.set(context, { value: ready }),
        () => undefined,
      );
    return value;
  };
}
