/** Stops waiting when the signal is aborted. A command to an absent Redis waits until Redis is back. */
export function unlessAborted<Value>(pending: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    pending.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

const TIDYING_MS = 2_000;

/** Gives tidying up a moment. Whatever it leaves undone, expiring locks and the next run put right. */
export async function briefly(tidy: (deadline: AbortSignal) => Promise<unknown>): Promise<void> {
  const deadline = AbortSignal.timeout(TIDYING_MS);
  await unlessAborted(tidy(deadline), deadline).catch(() => undefined);
}
