import type { Campaign } from '../data/campaign/campaign.js';
import { Flow } from '../graph/flow.js';
import { gatheredSteps, type StepCounts } from '../graph/plan.js';
import { Rejection, type Keyed } from '../graph/stage.js';
import { UserError } from '../input/errors.js';
import { firstOf } from '../input/some-of.js';
import { unpairedFiles } from '../data/checks/files.js';
import type { Finding } from '../results/define-finding.js';
import { mergeFindings, sentencesOf } from '../results/merge-findings.js';
import { findingOf } from '../stages/findings.js';
import type { Analysis } from '../results/analysis.js';
import { bandOf } from '../results/band.js';
import type { Provenance } from '../results/provenance.js';
import type { Results } from '../results/results.js';
import { joinTracings } from '../results/tracing.js';
import type { Host } from '../stages/define.js';
import type { Unit } from './job.js';
import type { Pipeline } from './pipeline.js';
import { withoutRepeats } from './unit.js';

/** How a transmitter ended. */
export type Ending = { name: string } & ({ unit: Unit } | { failure: string });

export interface Gathering extends Pipeline {
  campaign: Campaign;
  /** In the campaign's order. */
  endings: Ending[];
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

export function unitsOf(endings: Ending[]): (Unit & { name: string })[] {
  return endings.flatMap((ending) => ('unit' in ending ? [{ ...ending.unit, name: ending.name }] : []));
}

function notCampaignWide(): never {
  throw new Error('a campaign-wide stage has no single transmitter.');
}

function noOutputsYet(): Provenance {
  throw new Error('only a stage without an output can ask for the provenance.');
}

/** Merges the transmitters, in order, through the campaign-wide steps. */
export async function runCampaignSteps(gathering: Gathering): Promise<Conclusion> {
  const { campaign, plan, catalogue, endings, signal, outputs } = gathering;
  const units = unitsOf(endings);
  const steps = plan.steps.filter(({ rate, use }) => rate === 'run' && (outputs || catalogue.get(use)?.output));
  const fed = gatheredSteps(plan);
  const recordsOf = (id: string): Keyed<unknown>[] =>
    units.map(({ name, records }, index) => ({
      key: { index, name },
      value: records[id] ?? new Rejection('left out'),
    }));

  const raised = (): Finding[] => [
    ...gathering.findings,
    ...gathering.warnings.map((sentence) => unpairedFiles(sentence)),
    ...units.flatMap(({ name, warnings, findings = warnings.map(findingOf) }) =>
      findings.map((finding) => ({ ...finding, transmitters: [name] })),
    ),
    ...flow.warnings().map(findingOf),
  ];
  const tracing = joinTracings(units.flatMap((unit) => unit.tracing ?? []));
  const resultsOf = ({ method, transmitters, model, pathLossLaw, bands }: Analysis): Results => ({
    formatVersion: 1,
    method,
    band: bandOf(transmitters),
    transmitters: transmitters.map(({ result }) => result),
    model,
    ...(pathLossLaw && { pathLossLaw }),
    ...(bands && { bands }),
    ...(tracing && { tracing }),
    findings: mergeFindings(raised()),
    warnings: raised().flatMap(sentencesOf),
    rejected: withoutRepeats(units.flatMap(({ rejected }) => rejected.map((each) => each.rejected))),
    failed: endings.flatMap((ending) =>
      'failure' in ending ? [{ transmitter: ending.name, reason: ending.failure }] : [],
    ),
  });
  const host: Host = {
    campaign,
    get transmitter() {
      return notCampaignWide();
    },
    keepTracing: notCampaignWide,
    resultsOf,
    declared: () => gathering.declared,
    ...(outputs ?? { write: () => Promise.resolve(), provenance: noOutputsYet }),
  };
  const flow: Flow<Host> = new Flow({
    steps,
    catalogue,
    host,
    name: campaign.name,
    feeds: new Map(fed.map((id) => [id, recordsOf(id)])),
    signal,
    onRejected({ step, rejection }) {
      throw new UserError(`${step.id}: ${rejection.reason}`);
    },
  });

  const empty: Analysis = { method: plan.name, transmitters: [], model: null };
  if (!units.some(({ records }) => fed.every((id) => id in records))) throw new NothingUsable(resultsOf(empty));
  const wholes = await flow.run();
  const written = plan.steps.find(({ use }) => use === 'write-results')?.from.analysis;
  const last = written ?? steps.findLast(({ use }) => catalogue.get(use)?.output === 'analysis')?.id;
  const analysis = (wholes.get(last ?? '') as Analysis | undefined) ?? empty;
  return { analysis, results: resultsOf(analysis), counts: flow.counts() };
}
