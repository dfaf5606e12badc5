import { dirname } from 'node:path';
import { coordinatesOf } from '../data/campaign/coordinates.js';
import { filesOf, listCampaign, type Listing } from '../data/campaign/listing.js';
import { loadCampaign, type LoadedCampaign } from '../data/campaign/load.js';
import { messageOf } from '../input/errors.js';
import { isFile } from '../input/paths.js';
import { mendFolder } from '../results/folder/staged-folder.js';
import type { Results } from '../results/results.js';
import { CampaignRun, type ExecutorFactory, type Processing } from './campaign-run.js';
import { claimFolder, defaultFolder } from './default-folder.js';
import type { Observer } from './events.js';
import { earlyCrew, localExecutor } from './local-executor.js';
import { OutputFolder } from './output-folder.js';
import { loadPipeline, prepared } from './pipeline.js';
import { announce, Previews } from './previews.js';
import { watch } from './watch.js';

export interface RunOptions {
  /** The name of a built-in pipeline, or a file. By default "robust". */
  pipeline?: string;
  /** The output folder. By default results/CAMPAIGN-PIPELINE in the working folder. */
  out?: string;
  /** Overrides, each like "windows.floor=-50 dB". */
  set?: readonly string[];
  /** Stop at the first bad file instead of leaving it out. */
  strict?: boolean;
  /** How many threads; 0 for none. By default, from the cores and the amount of work. */
  workers?: number;
  /** Ignore the checkpoints of earlier runs. */
  fresh?: boolean;
  /** Stops the run. Finished transmitters stay checkpointed, and earlier results stay whole. */
  signal?: AbortSignal;
}

export interface RunOutcome {
  results: Results;
  /** The absolute path of the output folder. */
  out: string;
  /** The transmitters that came from checkpoints. */
  reused: string[];
}

/** What the command line adds to a run. */
export interface Attachments {
  observe?: Observer;
  /** Whether the observer wants each position and provisional results. */
  isLive?: boolean;
  /** Follow the folder until this is aborted, and then write the results. */
  watchUntil?: AbortSignal;
  /** In place of this machine's threads. */
  startExecutor?: ExecutorFactory;
}

async function carryOut(
  path: string,
  options: RunOptions,
  attached: Attachments & Required<Pick<Attachments, 'observe' | 'startExecutor'>>,
): Promise<RunOutcome> {
  const { signal = new AbortController().signal } = options;
  const { observe, startExecutor, watchUntil, isLive = false } = attached;
  // It may be what another command wrote.
  await mendFolder(isFile(path) ? dirname(path) : path);
  const given = await loadCampaign(path);
  for (const message of given.guesses) observe({ type: 'notice', message });
  const pipeline = await loadPipeline(options.pipeline ?? 'robust', options.set, given.campaign);
  const { plan, declared } = pipeline;
  const prepare = (): Promise<LoadedCampaign> => prepared(given, pipeline);
  const loaded = await prepare();
  const { campaign } = loaded;
  let { listings, warnings } = listCampaign(loaded, watchUntil !== undefined);
  const coordinates = await coordinatesOf(campaign);
  const onListed = (listed: Listing[], isWatching = true): void => {
    const transmitters = listed.map(({ name, sweeps, rays, planned }) => ({
      name,
      positions: planned ?? (sweeps.length || rays.length),
    }));
    observe({ type: 'started', campaign: campaign.name, plan, declared, isWatching, coordinates, transmitters });
  };

  const dataFiles = listings.flatMap(filesOf);
  // The run writes a positions.csv of its own.
  if (campaign.settings.positions?.file) dataFiles.push(campaign.settings.positions.file);
  const outPath = options.out ?? defaultFolder(campaign.name, plan.name, loaded.source);
  const out = await OutputFolder.open(outPath, campaign.root, dataFiles);
  let checkpointedFiles = (): string[] => [];
  try {
    if (options.out === undefined) claimFolder(out.path, loaded.source);
    const run = new CampaignRun(campaign, pipeline, out);
    checkpointedFiles = () => run.checkpointedFiles();
    run.checkpoints.tidy(options.fresh ?? false);
    const how: Processing = { startExecutor, observe, isStrict: options.strict ?? false, isLive, signal };
    if (watchUntil) {
      onListed(listings);
      await watch(loaded, run, { ...how, until: watchUntil, onListed });
      ({ listings, warnings } = listCampaign(await prepare()));
    }

    onListed(listings, false);
    const previews = new Previews(() => run.preview(listings, warnings, signal), observe);
    const observeAndPreview: Observer = (event) => {
      observe(event);
      if (isLive && event.type === 'unit-done') previews.request();
    };
    await run.process(listings, { ...how, observe: observeAndPreview }).finally(() => previews.stop());
    const conclusion = await run.conclude(listings, warnings, signal);
    announce(conclusion, observe, true);
    return { results: conclusion.results, out: out.path, reused: conclusion.reused };
  } finally {
    await out.close(checkpointedFiles());
  }
}

/** Runs a campaign, given as its folder or its campaign.yaml, and writes the output folder. */
export async function runCampaign(
  path: string,
  options: RunOptions = {},
  attached: Attachments = {},
): Promise<RunOutcome> {
  const { observe = () => undefined } = attached;
  const { workers } = options;
  const early = attached.startExecutor || attached.watchUntil ? undefined : earlyCrew(workers);
  const { startExecutor = (jobs, { partsOf }) => localExecutor(jobs, { workers, storeOf: partsOf, early }) } = attached;
  try {
    const outcome = await carryOut(path, options, { ...attached, observe, startExecutor });
    observe({ type: 'ended', outcome: 'done', out: outcome.out });
    return outcome;
  } catch (error) {
    observe(
      options.signal?.aborted
        ? { type: 'ended', outcome: 'cancelled' }
        : { type: 'ended', outcome: 'failed', message: messageOf(error) },
    );
    throw error;
  } finally {
    await early?.close();
  }
}
