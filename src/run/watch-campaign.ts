import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sharedFilesOf } from '../data/campaign/campaign.js';
import { campaignFileIn, loadCampaign, type LoadedCampaign } from '../data/campaign/load.js';
import { UserError } from '../input/errors.js';
import { isFolder } from '../input/paths.js';
import type { Observer, RunEvent } from './events.js';
import { fileStamp } from './file-stamp.js';
import { Outlook } from './outlook.js';
import { runCampaign, type Attachments, type RunOptions, type RunOutcome } from './run.js';

const LOOK_EVERY_MS = 500;
// Guessing reads files, so in a large folder it rests this many times as long as it took.
const REST_FACTOR = 20;
/** After a start has failed. The cause may lie in a file that is not known yet, such as a plan's drawing. */
const RETRY_MS = 3000;

interface SetUp {
  loaded: LoadedCampaign;
  /** It differs whenever the settings or a table do. */
  stamp: string;
}

async function setUpOf(path: string): Promise<SetUp | UserError> {
  try {
    const loaded = await loadCampaign(path);
    const { root, settings } = loaded.campaign;
    const tables = sharedFilesOf(settings).map((file) => statSync(resolve(root, file), { throwIfNoEntry: false }));
    return { loaded, stamp: JSON.stringify([settings, tables.map((stats) => stats && fileStamp(stats))]) };
  } catch (error) {
    if (error instanceof UserError) return error;
    throw error;
  }
}

interface WatchAttachments extends Attachments {
  observe: Observer;
  watchUntil: AbortSignal;
  /** The transmitters that are being measured, if that is known. By default all that the campaign lists. */
  awaited?: string[];
}

/**
 * Watches a campaign, and starts over whenever its set-up changes: campaign.yaml, a table that it names, or the layout
 * that is guessed without it, of which the first files tell little. Once it has begun, no mistake in those ends it.
 */
export async function watchCampaign(
  path: string,
  options: RunOptions & { signal: AbortSignal },
  attached: WatchAttachments,
): Promise<RunOutcome> {
  const finishing = AbortSignal.any([attached.watchUntil, options.signal]);
  const isFinishing = (): boolean => finishing.aborted;
  const isGuessed = (): boolean => isFolder(path) && campaignFileIn(path) === undefined;
  const outlook = new Outlook(attached.observe, attached.awaited);
  const hasBegun = (): boolean => outlook.hasBegun;
  // Only the last run's end is the end.
  let ended: RunEvent | undefined;
  const observe = (event: RunEvent): void => {
    if (event.type === 'ended') ended = event;
    else outlook.observe(event);
  };

  /** Resolves once there is a usable set-up other than `known`, or when `stop` is aborted. */
  async function untilChanged(known: SetUp | undefined, stop: AbortSignal): Promise<void> {
    for (let tookMs = 0; ;) {
      await sleep(Math.max(LOOK_EVERY_MS, REST_FACTOR * tookMs), undefined, { signal: stop }).catch(() => undefined);
      if (stop.aborted) return;
      const start = performance.now();
      const now = await setUpOf(path);
      const fault = now instanceof UserError && existsSync(path) && !isGuessed() ? now.message : undefined;
      observe({ type: 'trouble', kind: 'settings', message: fault && `${fault}\nUntil then, the last settings hold.` });
      tookMs = performance.now() - start;
      if (now instanceof UserError || now.stamp === known?.stamp) continue;
      // A campaign file that an editor is just replacing is not one that was never there.
      if (now.loaded.guesses.length === 0 || known?.loaded.guesses.length !== 0) return;
    }
  }

  /** The outcome, if the watch was ended while this set-up held. */
  async function watchWith(setUp: SetUp): Promise<RunOutcome | undefined> {
    const over = new AbortController();
    const holds = (): Promise<boolean> => setUpOf(path).then((now) => 'stamp' in now && now.stamp === setUp.stamp);
    await outlook.expect(setUp.loaded);
    const own = {
      ...options,
      fresh: options.fresh && !hasBegun(),
      signal: AbortSignal.any([options.signal, over.signal]),
    };
    const run = runCampaign(path, own, { ...attached, observe });
    await Promise.race([run, untilChanged(setUp, AbortSignal.any([finishing, over.signal]))])
      .then(async () => (isFinishing() && (await holds()) ? run : undefined))
      .finally(() => over.abort());
    const outcome = await run.catch(() => undefined);
    return outcome && (await holds()) ? outcome : undefined;
  }

  try {
    while (!isFinishing()) {
      const setUp = await setUpOf(path);
      if (setUp instanceof UserError) {
        if (!hasBegun() && !isGuessed()) break;
        if (isGuessed()) observe({ type: 'notice', message: `Waiting for the first sweep in ${path}.` });
        await untilChanged(undefined, finishing);
        continue;
      }
      try {
        const outcome = await watchWith(setUp);
        if (outcome) return outcome;
      } catch (error) {
        if (!(error instanceof UserError) || !hasBegun() || isFinishing()) throw error;
        observe({ type: 'trouble', kind: 'analysis', message: `${error.message}\nThe analysis waits for that.` });
        await sleep(RETRY_MS, undefined, { signal: finishing }).catch(() => undefined);
      }
    }
    return await runCampaign(path, options, { ...attached, observe, watchUntil: undefined });
  } finally {
    outlook.close();
    if (ended) attached.observe(ended);
  }
}
