import { setMaxListeners } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Campaign } from '../data/campaign/campaign.js';
import { digestOf } from '../data/campaign/files.js';
import type { Listing } from '../data/campaign/listing.js';
import { campaignOf } from '../data/campaign/polarised.js';
import { inRounds, type Round } from '../graph/in-parallel.js';
import { dueSteps, isPerUnit } from '../graph/passes.js';
import { gatheredSteps, wiresOf, type Step } from '../graph/plan.js';
import { withNamesakes } from '../results/file-name.js';
import { CampaignSteps, NothingUsable, type Conclusion, type Gathering } from './campaign-steps.js';
import { Checkpoints } from './checkpoints.js';
import { codeDigest } from './code-digest.js';
import { encode } from './codec.js';
import type { Observer, UnitEvent } from './events.js';
import { unitIn, WorkerDied, type Executor, type Job, type Unit } from './job.js';
import { Ledger } from './ledger.js';
import { RUN_FILE, stageFile, type OutputFolder } from './output-folder.js';
import type { PartStore } from './part-store.js';
import { withoutFiles, type Pipeline } from './pipeline.js';
import { provenanceOf, runFileText } from './run-file.js';

/** Starts an executor for the first jobs that no checkpoint answers. `isCurrent` tells whether a unit made earlier still holds. */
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

/** The jobs of later passes bring records, which take memory while they wait. */
const MOST_WITH_RECORDS = 256;

/** One campaign going through one pipeline into one folder: it takes the transmitters through the passes, and merges them. */
export class CampaignRun {
  readonly checkpoints: Checkpoints;
  private readonly startedAt = new Date();
  private readonly recipe: string;
  private readonly ledgers = new Map<string, Ledger>();
  private campaignSteps: CampaignSteps;

  constructor(
    private readonly campaign: Campaign,
    private readonly pipeline: Pipeline,
    private readonly out: OutputFolder,
  ) {
    const { steps, modules } = pipeline.plan;
    // Options of campaign-wide steps are left out: changing one redoes no transmitter.
    const redoing = [steps.filter(isPerUnit), gatheredSteps(steps)];
    this.recipe = JSON.stringify([codeDigest(modules), campaign.settings, ...redoing]);
    this.checkpoints = new Checkpoints(out);
    this.campaignSteps = new CampaignSteps(campaign, pipeline);
  }

  /** Brings all the transmitters up to date, from their checkpoints or by working on them. Only `due` have new files. */
  async process(all: Listing[], given: Processing, due = all): Promise<void> {
    const stopper = new AbortController();
    const how = { ...given, signal: AbortSignal.any([given.signal, stopper.signal]) };
    const { observe, signal, partsOf } = how;
    setMaxListeners(0, signal);
    const isCurrent = (job: Job, unit: Unit): Promise<boolean> => this.checkpoints.isCurrent(job, unit);
    let executor: Executor | undefined;
    const passes = this.passes(all, due, how);
    async function* rounds(compute: CampaignRun['compute']): AsyncGenerator<Round<Job, void>> {
      for await (const jobs of passes) {
        const started = (executor ??= await how.startExecutor(jobs, { observe, isCurrent, signal, partsOf }));
        const { number } = jobs[0].pass;
        if (number > 1) observe({ type: 'pass', number, transmitters: jobs.map(({ listing }) => listing.name) });
        const atOnce = number > 1 ? Math.min(started.concurrency, MOST_WITH_RECORDS) : started.concurrency;
        // A failure stops the others at once, whatever its place in the order.
        yield {
          items: jobs,
          atOnce,
          work: (job) => compute(job, started, how).catch((error: unknown) => stopper.abort(error)),
        };
      }
    }
    try {
      const done = inRounds(rounds(this.compute.bind(this)));
      while (!(await done.next()).done) if (signal.aborted) await done.return(undefined);
    } finally {
      await executor?.close();
    }
    signal.throwIfAborted();
  }

  /** The results of the transmitters that have ended so far. Nothing is written. */
  preview(listings: Listing[], warnings: string[], signal: AbortSignal): Promise<Conclusion> {
    return this.campaignSteps.conclude(this.gathering(listings, warnings, signal));
  }

  /** Merges the transmitters and writes the output folder. */
  async conclude(
    listings: Listing[],
    warnings: string[],
    signal: AbortSignal,
  ): Promise<Conclusion & { reused: string[] }> {
    const gathering = this.gathering(listings, warnings, signal);
    const units = gathering.ledgers.flatMap((ledger) => ledger.standing() ?? []);
    const provenance = provenanceOf(this.campaign, this.pipeline.plan, units, this.startedAt);
    const written = new Set<string>();
    const write = (path: string, content: string | Uint8Array): Promise<void> => {
      written.add(stageFile(this.out.stagingFolder, path, content));
      return Promise.resolve();
    };
    const conclusion = await this.campaignSteps.conclude({
      ...gathering,
      outputs: { write, provenance: () => provenance },
    });
    const reused = units.flatMap(({ name }) => (this.ledgers.get(name)?.computed.length ? [] : name));
    const outputs = [...new Set([...units.flatMap((unit) => unit.outputs), ...[...written].sort()])];
    const counts = [...gathering.ledgers.flatMap(({ computed }) => computed), conclusion.counts];
    await write(RUN_FILE, runFileText(provenance, { counts, reused, outputs }));
    signal.throwIfAborted();
    this.out.commit([...outputs, RUN_FILE], this.campaign.root, Object.keys(provenance.inputs));
    return { ...conclusion, reused };
  }

  /** The files that the finished transmitters have written. */
  checkpointedFiles(): string[] {
    return [...this.ledgers.values()].flatMap((ledger) => ledger.standing()?.outputs ?? []);
  }

  private gathering(listings: Listing[], warnings: string[], signal: AbortSignal): Gathering {
    return { ledgers: listings.flatMap(({ name }) => this.ledgers.get(name) ?? []), warnings, signal };
  }

  /** For each pass in turn, the jobs that no checkpoint answers, if there are any. */
  private async *passes(all: Listing[], due: Listing[], how: Processing): AsyncGenerator<Job[]> {
    const steps = (this.campaignSteps = new CampaignSteps(this.campaign, this.pipeline));
    // While watching, a transmitter comes up again only because its files have changed.
    const stale = new Set(how.partsOf ? this.ledgers.keys() : []);
    for (const listing of due) this.ledgers.set(listing.name, new Ledger(listing.name, this.pipelineOf(listing)));
    const gathering = this.gathering(all, [], how.signal);
    for (const ledger of gathering.ledgers) ledger.rewind();
    const namesakes = new Map(withNamesakes(all).flatMap((each) => (each.isNamesake ? [[each.name, each]] : [])));
    yield* this.unanswered(
      due.map((listing) => this.firstJob(namesakes.get(listing.name) ?? listing, how)),
      how,
      stale,
    );

    const evaluate = (step: Step): Promise<unknown> => steps.evaluate(step, gathering);
    let number = 1;
    try {
      for await (const slots of steps.schedule.handouts(evaluate)) {
        const sharesOf = this.sharing(slots, steps.schedule.handedOut);
        const jobs = gathering.ledgers.flatMap(
          (ledger) => ledger.next(number + 1, sharesOf(ledger.name), steps.schedule.handedOut) ?? [],
        );
        steps.forget(slots);
        if (jobs.length > 0) number++;
        yield* this.unanswered(
          jobs.map((job) => ({ ...job, isStrict: how.isStrict })),
          how,
        );
      }
    } catch (error) {
      // The conclusion says so, with all the causes.
      if (!(error instanceof NothingUsable)) throw error;
    }
  }

  /** Gives each transmitter its encoded share of the records that go out in these slots. */
  private sharing(
    slots: string[],
    records: Map<string, unknown>,
  ): (transmitter: string) => Map<string, Uint8Array | undefined> {
    const { plan, catalogue } = this.pipeline;
    const wires = plan.steps.filter(isPerUnit).flatMap(wiresOf);
    const sharers = slots.flatMap((slot) => {
      const maker = plan.steps.find(({ id }) => id === wires.find((wire) => wire.slot === slot)?.from);
      const stage = maker && catalogue.get(maker.use);
      return stage ? { slot, stage, whole: stage.scatter ? undefined : encode(records.get(slot)) } : [];
    });
    return (transmitter) =>
      new Map(
        sharers.map(({ slot, stage, whole }) => {
          const share = stage.scatter?.(records.get(slot), transmitter);
          return [slot, share === undefined ? whole : encode(share)];
        }),
      );
  }

  private pipelineOf({ planned, lacksRays }: Listing): Pipeline {
    if (planned !== undefined) return withoutFiles(this.pipeline, ['sweeps', 'rays']);
    return lacksRays ? withoutFiles(this.pipeline, ['rays']) : this.pipeline;
  }

  private firstJob(listing: Listing, { isStrict, isLive }: Processing): Job {
    const { plan, catalogue } = this.pipelineOf(listing);
    const steps = dueSteps(plan.steps, catalogue, { handedOut: new Set(), changed: [], done: new Set() });
    return {
      key: digestOf(this.recipe + JSON.stringify(listing)),
      campaign: campaignOf(this.campaign, listing),
      plan,
      listing,
      pass: { number: 1, steps: steps.map(({ id }) => id), inputs: {} },
      stagingFolder: this.out.stagingFolder,
      isStrict,
      isLive,
    };
  }

  private async *unanswered(
    jobs: Job[],
    { observe, signal, isStrict }: Processing,
    stale = new Set<string>(),
  ): AsyncGenerator<Job[]> {
    const open: Job[] = [];
    for (const job of jobs) {
      signal.throwIfAborted();
      const transmitter = job.listing.name;
      const unit = stale.has(transmitter) ? undefined : await this.checkpoints.load(job);
      if (!unit || (isStrict && unit.rejected.length > 0)) {
        open.push(job);
        continue;
      }
      this.ledgers.get(transmitter)?.enter(job, unit, false);
      if (job.pass.number === 1) observe({ type: 'positions', transmitter, names: unit.positions });
      for (const each of unit.rejected) observe({ type: 'rejected', transmitter, ...each });
      if (job.pass.number === 1) observe({ type: 'unit-done', transmitter, outcome: 'reused' });
    }
    if (open.length > 0) yield open;
  }

  private async compute(job: Job, executor: Executor, { observe, signal }: Processing): Promise<void> {
    const { name } = job.listing;
    const ledger = this.ledgers.get(name);
    if (!ledger || signal.aborted) return;
    const whole = await ledger.withRecords(job, (earlier) => this.checkpoints.carriedBy(earlier));
    const attempt = (): Promise<Uint8Array | WorkerDied> =>
      executor
        .run(whole, (event: UnitEvent) => observe({ ...event, transmitter: name }), signal)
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
      ledger.fail(job, `its worker died twice: ${outcome.message}`);
    } else {
      // The worker's next job goes first.
      await nextTurn();
      this.checkpoints.save(job, outcome);
      ledger.enter(job, unitIn(outcome), true);
    }
    observe({ type: 'unit-done', transmitter: name, outcome: outcome instanceof WorkerDied ? 'failed' : 'computed' });
  }
}
