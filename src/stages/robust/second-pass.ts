import type { Step } from '../../graph/plan.js';
import { fitTail } from './fit-tail.js';
import { poolTails } from './pool-tails.js';
import { refitTail } from './refit-tail.js';

/** Adds the two steps that a pooled tail takes on its way to `reader`, in a pipeline that names neither. */
export function withSecondPass(steps: Step[], reader: Step): Step[] {
  const feedersOf = ({ from }: Step): Step[] => steps.filter(({ id }) => (from.tail ?? Object.values(from)[0]) === id);
  const chain = feedersOf(reader);
  for (const step of chain)
    if (![fitTail.name, refitTail.name].includes(step.use))
      chain.push(...feedersOf(step).filter((each) => !chain.includes(each)));
  const fit = chain.at(-1);
  if (fit?.use !== fitTail.name || !fit.options.pooled) return steps;

  // No name in a pipeline file has a space.
  const [tail, shared, refitted] = [fit.id, `${fit.id} pooled`, `${fit.id} refitted`];
  const rewired = (step: Step): Step => ({
    ...step,
    from: Object.fromEntries(Object.entries(step.from).map(([port, id]) => [port, id === tail ? refitted : id])),
  });
  return steps.flatMap((step): Step[] =>
    step === fit
      ? [
          fit,
          { id: shared, use: poolTails.name, rate: 'run', from: { tail }, options: {} },
          { id: refitted, use: refitTail.name, rate: 'unit', from: { tail, shared }, options: {} },
        ]
      : [rewired(step)],
  );
}
