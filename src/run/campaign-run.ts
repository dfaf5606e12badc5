import { setMaxListeners } from 'node:events';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Campaign } from '../data/campaign/campaign.js';
import { digestOf } from '../data/campaign/files.js';
import type { Listing } from '../data/campaign/listing.js';
import { gatheredSteps } from '../graph/plan.js';
import type { Results } from '../results/results.js';
import { runCampaignSteps, unitsOf, type Conclusion, type Ending, type Gathering } from './campaign-steps.js';
import { Checkpoints } from './checkpoints.js';
import { codeDigest } from './code-digest.js';
import { decode } from './codec.js';
import type { Observer, UnitEvent } from './events.js';
import { WorkerDied, type Executor, type Job, type Unit } from './job.js';
import { RUN_FILE, stageFile, type OutputFolder } from './output-folder.js';
import type { PartStore } from './part-store.js';
import type { Pipeline } from './pipeline.js';
import { provenanceOf, runFileText } from './run-file.js';

/** Starts an executor for the jobs that no checkpoint answers. `isCurrent` tells whether a unit made earlier still holds. */
export type ExecutorFactory = (
  jobs: Job[],
  run: Pick<Processing, 'observe' | 'signal' | 'partsOf'> & { isCurrent: (job: Job, unit: Unit) => Promise<boolean> },
) => Promise<Executor>;

export interface Processing {
  startExecutor: ExecutorFactory;
  observe: Observer;
  isStrict: boolean;
  isLive: boolean;
  /** While watching: the parts that a transmitter has finished before. */
  partsOf?: (job: Job) => PartStore;
  signal: AbortSignal;
}

/** One campaign going through one pipeline into one folder: it keeps how each transmitter ended, and merges them. */
export class CampaignRun {
  readonly checkpoints: Checkpoints;
  private readonly startedAt = new Date();
  private readonly recipe: string;
  private readonly endings = new Map<string, Ending>();
  private readonly computed = new Set<string>();

  constructor(
    private readonly campaign: Campaign,
    private readonly pipeline: Pipeline,
    private readonly out: OutputFolder,
  ) {
    const { steps, modules } = pipeline.plan;
    // Options of campaign-wide steps are left out: changing one redoes no transmitter.
    const unitSteps = steps.filter(({ rate }) => rate !== 'run');
    this.recipe = JSON.stringify([codeDigest(modules), campaign.settings, unitSteps, gatheredSteps(pipeline.plan)]);
    this.checkpoints = new Checkpoints(out);
  }

  /** Brings these transmitters up to date, from their checkpoints or by working on them. */
  async process(listings: Listing[], how: Processing): Promise<void> {
    const jobs: Job[] = [];
    for (const listing of listings) {
      how.signal.throwIfAborted();
      const job = this.jobFor(listing, how);
      // While watching, a transmitter comes up again only because its files have changed.
      const isStale = how.partsOf !== undefined && this.endings.has(listing.name);
      const unit = isStale ? undefined : await this.checkpoints.load(job);
      if (!unit || (how.isStrict && unit.rejected.length > 0)) jobs.push(job);
      else this.reuse(listing.name, unit, how.observe);
    }
    if (jobs.length === 0) return;

    const stopper = new AbortController();
    const signal = AbortSignal.any([how.signal, stopper.signal]);
    setMaxListeners(0, signal);
    const isCurrent = (job: Job, unit: Unit): Promise<boolean> => this.checkpoints.isCurrent(job, unit);
    const executor = await how.startExecutor(jobs, { observe: how.observe, isCurrent, signal, partsOf: how.partsOf });
    const waiting = jobs.values();
    const lane = async (): Promise<void> => {
      for (const job of waiting) if (!signal.aborted) await this.compute(job, executor, how.observe, signal);
    };
    const lanes = Array.from({ length: Math.min(executor.concurrency, jobs.length) }, lane);
    await Promise.all(lanes.map((each) => each.catch((error: unknown) => stopper.abort(error))));
    await executor.close();
    signal.throwIfAborted();
  }

  /** The results of the transmitters that have ended so far. Nothing is written. */
  preview(listings: Listing[], warnings: string[], signal: AbortSignal): Promise<Conclusion> {
    return runCampaignSteps(this.gathering(listings, warnings, signal));
  }

  /** Merges the transmitters and writes the output folder. */
  async conclude(
    listings: Listing[],
    warnings: string[],
    signal: AbortSignal,
  ): Promise<Conclusion & { reused: string[] }> {
    const gathering = this.gathering(listings, warnings, signal);
    const units = unitsOf(gathering.endings);
    const provenance = provenanceOf(this.campaign, this.pipeline.plan, units, this.startedAt);
    const written = new Set<string>();
    const write = (path: string, content: string | Uint8Array): Promise<void> => {
      written.add(stageFile(this.out.stagingFolder, path, content));
      return Promise.resolve();
    };
    try {
      const conclusion = await runCampaignSteps({ ...gathering, outputs: { write, provenance: () => provenance } });
      const reused = units.map(({ name }) => name).filter((name) => !this.computed.has(name));
      const outputs = [
        ...new Set([...units.flatMap((unit) => unit.outputs.map(([path]) => path)), ...[...written].sort()]),
      ];
      const counts = [
        ...units.filter(({ name }) => this.computed.has(name)).map((unit) => unit.counts),
        conclusion.counts,
      ];
      await write(RUN_FILE, runFileText(provenance, { counts, reused, outputs }));
      signal.throwIfAborted();
      await this.out.commit([...outputs, RUN_FILE], this.campaign.root, Object.keys(provenance.inputs));
      return { ...conclusion, reused };
    } catch (error) {
      for (const path of written) await rm(join(this.out.stagingFolder, path), { force: true });
      throw error;
    }
  }

  private gathering(listings: Listing[], warnings: Results['warnings'], signal: AbortSignal): Gathering {
    const endings = listings.flatMap(({ name }) => this.endings.get(name) ?? []);
    return { ...this.pipeline, campaign: this.campaign, endings, warnings, signal };
  }

  private jobFor(listing: Listing, { isStrict, isLive }: Processing): Job {
    const key = digestOf(this.recipe + JSON.stringify(listing));
    return {
      key,
      campaign: this.campaign,
      plan: this.pipeline.plan,
      listing,
      stagingFolder: this.out.stagingFolder,
      isStrict,
      isLive,
    };
  }

  private reuse(transmitter: string, unit: Unit, observe: Observer): void {
    this.endings.set(transmitter, { name: transmitter, unit });
    observe({ type: 'positions', transmitter, names: unit.positions });
    for (const each of unit.rejected) observe({ type: 'rejected', transmitter, ...each });
    observe({ type: 'unit-done', transmitter, outcome: 'reused' });
  }

  private async compute(job: Job, executor: Executor, observe: Observer, signal: AbortSignal): Promise<void> {
    const { name } = job.listing;
    const attempt = (): Promise<Uint8Array | WorkerDied> =>
      executor
        .run(job, (event: UnitEvent) => observe({ ...event, transmitter: name }), signal)
        .catch((error: unknown) => {
          if (error instanceof WorkerDied) return error;
          throw error;
        });
    let outcome = await attempt();
    if (outcome instanceof WorkerDied) {
      observe({ type: 'notice', message: `The worker on ${name} died (${outcome.message}). Trying once more.` });
      outcome = await attempt();
    }
    if (outcome instanceof WorkerDied) {
      this.endings.set(name, { name, failure: `its worker died twice: ${outcome.message}` });
    } else {
      // The worker's next job goes first.
      await nextTurn();
      this.checkpoints.save(job, outcome);
      this.endings.set(name, { name, unit: decode(outcome) as Unit });
      this.computed.add(name);
    }
    observe({ type: 'unit-done', transmitter: name, outcome: outcome instanceof WorkerDied ? 'failed' : 'computed' });
  }
}
