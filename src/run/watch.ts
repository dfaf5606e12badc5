import { setTimeout as sleep } from 'node:timers/promises';
import type { Listing } from '../data/campaign/listing.js';
import type { LoadedCampaign } from '../data/campaign/load.js';
import { byName } from '../data/campaign/names.js';
import { unpairedFiles } from '../data/checks/files.js';
import { UserError } from '../input/errors.js';
import type { Rejected } from '../results/results.js';
import type { CampaignRun, Processing } from './campaign-run.js';
import { NothingUsable, type Conclusion } from './campaign-steps.js';
import type { Observer } from './events.js';
import { FolderPoll, type Poll } from './folder-poll.js';
import type { Job } from './job.js';
import { PartStore } from './part-store.js';
import { announce } from './previews.js';

const POLL_MS = 100;
// Looking may take this part of the time at most, which matters with many files on a slow drive.
const MOST_TIME_LOOKING = 0.25;
// An instrument may pause in the middle of a file. Until it has stood still this long, a bad file is only unfinished.
const PATIENCE_MS = 5_000;

export interface Watching extends Processing {
  /** Ends the watch, so that the results can be written. */
  until: AbortSignal;
  onListed: (listings: Listing[]) => void;
}

function hasLastSweep({ sweeps, rays }: Listing): boolean {
  return byName(sweeps)(rays.at(-1)?.name ?? '').length > 0;
}

/** Works each transmitter out again whenever its files change, so that what it shows is what a plain run would give. */
export async function watch(loaded: LoadedCampaign, run: CampaignRun, how: Watching): Promise<void> {
  const folder = new FolderPoll(loaded);
  const done = new Map<string, string>();
  /** By transmitter, a file whose fault is being held back. */
  const doubted = new Map<string, string>();
  const isUnfinished = ({ file }: Pick<Rejected, 'file'>): boolean => folder.ageMsOf(file) < PATIENCE_MS;
  const observe: Observer = (event) => {
    if (event.type === 'rejected' && isUnfinished(event.rejected)) doubted.set(event.transmitter, event.rejected.file);
    else how.observe(event);
  };
  const stores = new Map<string, PartStore>();
  const partsOf = ({ listing: { name } }: Job): PartStore => {
    const store = stores.get(name) ?? new PartStore((file) => folder.stampOf(file), folder.tables);
    stores.set(name, store);
    return store;
  };
  const preview = async (listings: Listing[], warnings: string[]): Promise<void> => {
    const conclusion = await run.preview(listings, warnings, how.signal).catch((error: unknown): Conclusion => {
      if (!(error instanceof NothingUsable)) throw error;
      return { analysis: { ...error.results, transmitters: [] }, results: error.results, counts: {} };
    });
    const rejected = conclusion.results.rejected.filter((each) => !isUnfinished(each));
    // Until a scan has reached its last position, the sweeps that its rays lack have yet to come.
    const scanned = listings.filter(hasLastSweep).map(({ name }) => name);
    const findings = conclusion.results.findings.filter(
      ({ code, transmitters }) =>
        code !== unpairedFiles.declaration.code || transmitters.some((name) => scanned.includes(name)),
    );
    announce({ ...conclusion, results: { ...conclusion.results, rejected, findings } }, how.observe, false);
  };

  const trouble = (kind: 'folder' | 'analysis', message?: string): void =>
    how.observe({ type: 'trouble', kind, message });
  let hasFailed = false;
  const update = async ({ listings, warnings, stamps }: Poll): Promise<void> => {
    const isDue = ({ name }: Listing): boolean => {
      const file = doubted.get(name);
      return (
        stamps.has(name) && (stamps.get(name) !== done.get(name) || (file !== undefined && !isUnfinished({ file })))
      );
    };
    const gone = [...done.keys()].filter((name) => !listings.some((listing) => listing.name === name));
    if (gone.length === 0 && !listings.some(isDue)) return;
    // A failure leaves others unfinished too.
    const due = listings.filter((listing) => isDue(listing) || (hasFailed && stamps.has(listing.name)));
    for (const name of gone) [done, stores].forEach((each) => each.delete(name));
    for (const { name } of due) {
      done.set(name, stamps.get(name) ?? '');
      doubted.delete(name);
    }
    how.onListed(listings);
    try {
      await run.process(listings, { ...how, observe, isStrict: false, partsOf }, due);
      await preview(listings, warnings);
      hasFailed = false;
      trouble('analysis');
    } catch (error) {
      if (!(error instanceof UserError) || how.signal.aborted) throw error;
      hasFailed = true;
      trouble('analysis', `${error.message}\nThe analysis waits for that.`);
    }
  };

  trouble('analysis');
  while (!how.until.aborted) {
    how.signal.throwIfAborted();
    const start = performance.now();
    const wasSettling = folder.isSettling;
    const poll = folder.look();
    const lookedMs = performance.now() - start;
    // The look that lets a new file in should not wait long.
    const pauseMs =
      folder.isSettling && !wasSettling ? lookedMs + POLL_MS : Math.max(POLL_MS, lookedMs / MOST_TIME_LOOKING);
    // What was shown stays while a drive is away.
    if (typeof poll === 'string') trouble('folder', `${poll} The watch goes on when it is back.`);
    else {
      trouble('folder');
      await update(poll);
    }
    await sleep(Math.max(0, start + pauseMs - performance.now()));
  }
}
