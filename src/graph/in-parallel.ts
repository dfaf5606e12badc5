import highland from 'highland';

/** Items to work on, a few at a time. */
export interface Round<Item, Result> {
  items: readonly Item[];
  atOnce: number;
  work: (item: Item) => Promise<Result>;
}

/**
 * Yields the results of one round after another, each in its items' order. A round is asked for only when all the work
 * of the one before is over, so it may depend on that.
 *
 * This is the one place that touches highland, which ends a stream at a null, and neither closes its source nor
 * waits for its work when stopped. So outcomes are boxed, and the clean-up is done here.
 */
export async function* inRounds<Item, Result>(
  rounds: Iterator<Round<Item, Result>> | AsyncIterator<Round<Item, Result>>,
): AsyncGenerator<Result> {
  type Outcome = PromiseSettledResult<Result>;
  const running = new Set<Promise<unknown>>();
  let isStopped = false;
  const settled = async <Value>(work: () => Value | Promise<Value>): Promise<PromiseSettledResult<Value>> => {
    const outcome = Promise.allSettled([(async () => work())()]);
    running.add(outcome);
    const [result] = await outcome;
    running.delete(outcome);
    isStopped ||= result.status === 'rejected';
    return result;
  };
  const outcomesOf = ({ items, atOnce, work }: Round<Item, Result>): Highland.Stream<Outcome> =>
    highland([...items.keys()])
      .map((index) => (isStopped ? highland<Outcome>([]) : highland(settled(() => work(items[index])))))
      .parallel(atOnce);
  const outcomes = highland<Highland.Stream<Outcome>>((push, next) => {
    if (isStopped) return push(null, highland.nil);
    void settled(() => rounds.next()).then((round) => {
      if (round.status === 'rejected') push(null, highland<Outcome>([round]));
      else if (round.value.done) return push(null, highland.nil);
      else push(null, outcomesOf(round.value.value));
      next();
    });
  })
    .sequence()
    .toNodeStream({ objectMode: true, highWaterMark: 1 });
  try {
    for await (const outcome of outcomes as AsyncIterable<unknown> as AsyncIterable<Outcome>) {
      if (outcome.status === 'rejected') throw outcome.reason;
      yield outcome.value;
    }
  } finally {
    isStopped = true;
    await Promise.all(running);
    await rounds.return?.();
  }
}

/** Runs `work` on a few items at a time, and yields the results in the items' order. */
export function inParallel<Item, Result>(
  items: readonly Item[],
  atOnce: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  return inRounds([{ items, atOnce, work }].values());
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
