import { setTimeout as sleep } from 'node:timers/promises';
import { campaignFileIn, loadCampaign } from '../data/campaign/load.js';
import { UserError } from '../input/errors.js';
import { isFolder } from '../input/paths.js';
import type { RunEvent } from './events.js';
import { runCampaign, type Attachments, type RunOptions, type RunOutcome } from './run.js';

const GUESS_EVERY_MS = 500;
// Guessing reads files, so in a large folder it rests this many times as long as it took.
const REST_FACTOR = 20;

/** The campaign's settings as text, or nothing while the folder holds no usable file. */
async function guessOf(folder: string): Promise<string | undefined> {
  try {
    return JSON.stringify((await loadCampaign(folder)).campaign.settings);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** Resolves once the folder gives another guess than `known`, or when `stop` is aborted. */
async function untilGuessChanges(folder: string, known: string | undefined, stop: AbortSignal): Promise<void> {
  for (let tookMs = 0; ;) {
    await sleep(Math.max(GUESS_EVERY_MS, REST_FACTOR * tookMs), undefined, { signal: stop }).catch(() => undefined);
    if (stop.aborted) return;
    const start = performance.now();
    if (((await guessOf(folder)) ?? known) !== known) return;
    tookMs = performance.now() - start;
  }
}

/**
 * Watches a campaign. Without a campaign.yaml, the first files tell little of the layout, and a pattern guessed from
 * them would pass over later ones, so the run starts over whenever the guess changes.
 */
export async function watchCampaign(
  folder: string,
  options: RunOptions & { signal: AbortSignal },
  attached: Attachments & Required<Pick<Attachments, 'observe' | 'watchUntil'>>,
): Promise<RunOutcome> {
  if (!isFolder(folder) || campaignFileIn(folder) !== undefined) return runCampaign(folder, options, attached);
  const finishing = AbortSignal.any([attached.watchUntil, options.signal]);
  const isFinishing = (): boolean => finishing.aborted;
  // Only the last run's end is the end.
  let ended: RunEvent | undefined;
  const observe = (event: RunEvent): void => {
    if (event.type === 'ended') ended = event;
    else attached.observe(event);
  };
  try {
    while (!isFinishing()) {
      const guess = await guessOf(folder);
      if (guess === undefined) {
        observe({ type: 'notice', message: `Waiting for the first sweep in ${folder}.` });
        await untilGuessChanges(folder, guess, finishing);
        continue;
      }
      const over = new AbortController();
      const signal = AbortSignal.any([options.signal, over.signal]);
      const run = runCampaign(folder, { ...options, signal }, { ...attached, observe });
      await Promise.race([run, untilGuessChanges(folder, guess, AbortSignal.any([finishing, over.signal]))])
        .then(async () => (isFinishing() && (await guessOf(folder)) === guess ? run : undefined))
        .finally(() => over.abort());
      const outcome = await run.catch(() => undefined);
      if (outcome && (await guessOf(folder)) === guess) return outcome;
    }
    return await runCampaign(folder, options, { ...attached, observe, watchUntil: undefined });
  } finally {
    if (ended) attached.observe(ended);
  }
}
