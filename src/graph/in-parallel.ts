import highland from 'highland';
import { Readable } from 'node:stream';

/**
 * Runs `work` on a few items at a time, and yields the results in the items' order.
 *
 * This is the one place that touches highland, which ends a stream at a null, and neither destroys its source nor
 * waits for its work when stopped. So outcomes are boxed, and the clean-up is done here.
 */
export async function* inParallel<Item, Result>(
  items: readonly Item[],
  atOnce: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  type Outcome = PromiseSettledResult<Awaited<Result>>;
  const running = new Set<Promise<Outcome>>();
  const source = Readable.from(items.keys());
  let isStopped = false;
  const begin = (index: number): Highland.Stream<Outcome> => {
    if (isStopped) return highland<Outcome>([]);
    const outcome = Promise.allSettled([work(items[index])]).then(([settled]) => {
      running.delete(outcome);
      return settled;
    });
    running.add(outcome);
    return highland(outcome);
  };
  const outcomes = highland<number>(source)
    .map(begin)
    .parallel(atOnce)
    .toNodeStream({ objectMode: true, highWaterMark: 1 });
  try {
    for await (const outcome of outcomes as AsyncIterable<unknown> as AsyncIterable<Outcome>) {
      if (outcome.status === 'rejected') throw outcome.reason;
      yield outcome.value;
    }
  } finally {
    isStopped = true;
    source.destroy();
    await Promise.all(running);
  }
}

/** As `inParallel`, but one item at a time until it `isWorthIt`: overlapping quick work costs more than it saves. */
export async function* inTurnUntil<Item, Result>(
  isWorthIt: () => boolean,
  items: readonly Item[],
  atOnce: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  let at = 0;
  for (; at < items.length && !isWorthIt(); at++) yield await work(items[at]);
  if (at < items.length) yield* inParallel(items.slice(at), atOnce, work);
}
