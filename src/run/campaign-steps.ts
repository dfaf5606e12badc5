import type { Campaign } from '../data/campaign/campaign.js';
import { unpairedFiles } from '../data/checks/files.js';
import { Flow } from '../graph/flow.js';
import { Schedule } from '../graph/passes.js';
import { downstreamOf, gatheredSteps, loopSlot, withUpstream, type Step, type StepCounts } from '../graph/plan.js';
import { Rejection, type Keyed, type Warning } from '../graph/stage.js';
import { UserError } from '../input/errors.js';
import { firstOf } from '../input/some-of.js';
import type { Analysis } from '../results/analysis.js';
import { bandOf, campaignTones } from '../results/band.js';
import type { Finding } from '../results/define-finding.js';
import { mergeFindings, sentencesOf } from '../results/merge-findings.js';
import type { Provenance } from '../results/provenance.js';
import type { Rejected, Results } from '../results/results.js';
import type { Host } from '../stages/define.js';
import { findingOf, notConverged } from '../stages/findings.js';
import type { Ledger, Standing } from './ledger.js';
import type { Pipeline } from './pipeline.js';

export interface Gathering {
  /** In the campaign's order. */
  ledgers: Ledger[];
  /** What listing the files had to say. */
  warnings: string[];
  signal: AbortSignal;
  /** Without these, the sinks are left out: the results are provisional. */
  outputs?: Pick<Host, 'write' | 'provenance'>;
}

export interface Conclusion {
  analysis: Analysis;
  results: Results;
  counts: Record<string, StepCounts>;
}

/** No transmitter got as far as the campaign-wide steps. */
export class NothingUsable extends UserError {
  constructor(readonly results: Results) {
    const causes = [
      ...results.rejected.map(({ file, reason }) => `${file}: ${reason}`),
      ...results.failed.map(({ transmitter, reason }) => `${transmitter}: ${reason}`),
    ];
    const shown = firstOf(causes.length > 0 ? causes : results.warnings, 10);
    super(['None of the data could be used, so no results were written:', ...shown].join('\n  '));
  }
}

/** All that a campaign-wide step did. */
interface Evaluated {
  record: unknown;
  warnings: Warning[];
  counts: StepCounts;
  files: Parameters<Host['write']>[];
}

/** A bad file that stands for many positions is listed once. */
function withoutRepeats(all: Rejected[]): Rejected[] {
  const firsts = new Map<string, Rejected>();
  for (const each of all) {
    const same = `${each.file}\n${each.reason}`;
    firsts.set(same, firsts.has(same) ? { ...each, position: undefined } : each);
  }
  return [...firsts.values()];
}

function notCampaignWide(): never {
  throw new Error('a campaign-wide stage has no single transmitter.');
}

function noOutputsYet(): Provenance {
  throw new Error('only a stage without an output can ask for the provenance.');
}

const isCampaignWide = ({ rate }: Step): boolean => rate === 'run';

/** The campaign-wide steps of one series of passes. Each works once, and again only if a pass has changed its inputs. */
export class CampaignSteps {
  readonly schedule: Schedule;
  private readonly evaluated = new Map<string, Evaluated>();

  constructor(
    private readonly campaign: Campaign,
    private readonly pipeline: Pipeline,
  ) {
    this.schedule = new Schedule(pipeline.plan.steps);
  }

  /** The record of a step that a later pass waits for. */
  async evaluate(step: Step, gathering: Gathering): Promise<unknown> {
    const { evaluated } = await this.run(withUpstream(this.pipeline.plan.steps, [step], isCampaignWide), gathering);
    for (const [id, each] of evaluated) this.evaluated.set(id, each);
    return evaluated.get(step.id)?.record;
  }

  /** Forgets the steps whose inputs change with these slots or steps. A step that has just handed out its own record stands. */
  forget(changed: string[]): void {
    for (const { id } of downstreamOf(this.pipeline.plan.steps, changed)) this.evaluated.delete(id);
  }

  /** Merges the transmitters, in order, through all the campaign-wide steps. */
  async conclude(gathering: Gathering): Promise<Conclusion> {
    const { plan, catalogue } = this.pipeline;
    const steps = plan.steps.filter(isCampaignWide);
    const puts = ({ use }: Step): string | undefined => catalogue.get(use)?.output;
    const { evaluated, resultsOf } = await this.run(gathering.outputs ? steps : steps.filter(puts), gathering);
    for (const { files } of evaluated.values()) for (const file of files) await gathering.outputs?.write(...file);
    const taken = steps.find(({ use }) => catalogue.get(use)?.takesResults)?.from.analysis;
    const last = taken ?? steps.findLast((step) => puts(step) === 'analysis')?.id;
    const analysis = (evaluated.get(last ?? '')?.record as Analysis | undefined) ?? this.empty();
    const counts = Object.fromEntries([...evaluated].map(([id, each]) => [id, each.counts]));
    return { analysis, results: resultsOf(analysis), counts };
  }

  private empty(): Analysis {
    return { method: this.pipeline.plan.name, transmitters: [], model: null };
  }

  private async run(
    wanted: Step[],
    gathering: Gathering,
  ): Promise<{ evaluated: Map<string, Evaluated>; resultsOf: Host['resultsOf'] }> {
    const { campaign, pipeline, schedule } = this;
    const { signal, outputs } = gathering;
    const evaluated = new Map(this.evaluated);
    const steps = wanted.filter(({ id }) => !evaluated.has(id));
    const units = gathering.ledgers.flatMap((ledger) => ledger.standing() ?? []);
    const fed = gatheredSteps(pipeline.plan.steps, wanted);
    const recordsOf = (id: string): Keyed<unknown>[] =>
      units.map(({ name, records }, index) => ({
        key: { index, name },
        value: records[id] ?? new Rejection('left out'),
      }));
    const resultsOf: Host['resultsOf'] = (analysis) => {
      const now = flow.warnings();
      const warnings = pipeline.plan.steps.flatMap(
        ({ id }) => evaluated.get(id)?.warnings ?? (Object.hasOwn(now, id) ? now[id] : []),
      );
      return this.resultsOf(analysis, units, gathering, warnings);
    };
    const files = new Map(steps.map(({ id }): [string, Evaluated['files']] => [id, []]));
    const hostOf = ({ id }: Step): Host => ({
      campaign,
      get transmitter() {
        return notCampaignWide();
      },
      resultsOf,
      declared: () => pipeline.declared,
      // Until the last pass is over, it is not known whether the files will stand.
      ...(outputs ?? { write: (...file) => Promise.resolve(void files.get(id)?.push(file)), provenance: noOutputsYet }),
    });
    const flow: Flow<Host> = new Flow({
      steps,
      catalogue: pipeline.catalogue,
      hostOf,
      name: campaign.name,
      feeds: new Map(fed.map((id) => [id, recordsOf(id)])),
      known: new Map([
        ...[...schedule.handedOut].filter(([slot]) => pipeline.plan.steps.some(({ id }) => loopSlot(id) === slot)),
        ...[...evaluated].map(([id, { record }]) => [id, record] as const),
      ]),
      signal,
      onRejected({ step, rejection }) {
        throw new UserError(`${step.id}: ${rejection.reason}`);
      },
    });

    if (!units.some(({ records }) => fed.every((id) => id in records)))
      throw new NothingUsable(resultsOf(this.empty()));
    const records = await flow.run();
    const [warnings, counts] = [flow.warnings(), flow.counts()];
    for (const { id } of steps)
      evaluated.set(id, {
        record: records.get(id),
        warnings: warnings[id],
        counts: counts[id],
        files: files.get(id) ?? [],
      });
    return { evaluated, resultsOf };
  }

  private resultsOf(analysis: Analysis, units: Standing[], { ledgers, warnings }: Gathering, own: Warning[]): Results {
    const { plan, catalogue, findings } = this.pipeline;
    const { method, transmitters, model, pathLossLaw, bands, calibrated, floor, floorMap } = analysis;
    const { polarisations, crossPolar, statistics, mimo } = analysis;
    const raised: Finding[] = [
      ...findings,
      ...warnings.map((sentence) => unpairedFiles(sentence)),
      ...units.flatMap(({ name, findings }) => findings.map((finding) => ({ ...finding, transmitters: [name] }))),
      ...[...new Map(own.map((warning) => [JSON.stringify(warning), warning])).values()].map(findingOf),
      ...[...this.schedule.unsettled.values()].map((loop) => notConverged(loop)),
    ];
    const given = plan.steps.flatMap(({ id, use }) =>
      Object.entries(
        catalogue.get(use)?.gives?.(units.flatMap(({ records }) => (id in records ? [records[id]] : []))) ?? {},
      ),
    );
    return {
      formatVersion: 1,
      method,
      band: bandOf(campaignTones(transmitters) ?? (floor?.sweeps && floor.tones)),
      transmitters: transmitters.map(({ result }) => result),
      model,
      ...(pathLossLaw && { pathLossLaw }),
      ...(polarisations && { polarisations }),
      ...(crossPolar && { crossPolar }),
      ...(bands && { bands }),
      ...(calibrated && { calibrated }),
      ...(floorMap && { map: floorMap.summary }),
      ...(statistics && { statistics }),
      ...(mimo && { mimo }),
      ...Object.fromEntries(given.filter(([, value]) => value !== undefined)),
      findings: mergeFindings(raised),
      warnings: raised.flatMap(sentencesOf),
      rejected: withoutRepeats(units.flatMap(({ rejected }) => rejected.map((each) => each.rejected))),
      failed: ledgers.flatMap(({ name, failure }) =>
        failure === undefined ? [] : { transmitter: name, reason: failure },
      ),
    };
  }
}
