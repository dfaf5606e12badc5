import { readdirSync } from 'node:fs';
import { isAbsolute, join, parse, relative, resolve, sep } from 'node:path';
import type { Campaign } from '../data/campaign/campaign.js';
import { checkDraft, prune } from '../graph/check.js';
import { override, readDraft, type Draft, type PipelineFinder } from '../graph/draft.js';
import { loadCatalogue } from '../graph/modules.js';
import type { Catalogue } from '../graph/stage.js';
import type { LoadedCampaign } from '../data/campaign/load.js';
import type { Plan, Step } from '../graph/plan.js';
import type { RateNames } from '../graph/wiring.js';
import { checkSettings } from '../input/check-settings.js';
import { SetupError, UserError } from '../input/errors.js';
import { packageFile } from '../input/package.js';
import { isFile } from '../input/paths.js';
import { suggest } from '../input/suggest.js';
import type { Finding } from '../results/define-finding.js';
import { recordFault } from '../stages/record-faults.js';
import { unreadStage } from '../stages/findings.js';
import type { Declared } from '../present/display/declaration.js';
import { BUILT_IN_STAGES } from '../stages/built-in.js';
import type { Declarations, Stage } from '../stages/define.js';
import { declaredBy } from './declared.js';

export const RATE_NAMES: RateNames = { record: 'position', unit: 'transmitter', run: 'campaign' };

export interface Pipeline {
  plan: Plan;
  catalogue: Catalogue<Stage>;
  declared: Declared;
  findings: Finding[];
}

export function builtInPipelines(): string[] {
  return readdirSync(packageFile('pipelines')).map((file) => parse(file).name);
}

const findPipeline: PipelineFinder = (nameOrFile, folder, place) => {
  const names = builtInPipelines();
  if (names.includes(nameOrFile.toLowerCase())) return packageFile('pipelines', `${nameOrFile.toLowerCase()}.yaml`);
  const file = isAbsolute(nameOrFile) ? nameOrFile : join(folder, nameOrFile.replaceAll('\\', '/'));
  if (isFile(file)) return file;
  const message = `"${nameOrFile}" is neither a file nor a built-in pipeline. ${suggest(nameOrFile, names)}`;
  throw new SetupError([{ ...place, message }]);
};

/** File options count from the campaign's folder, so that they hold wherever the storage is mounted. */
function resolveFile(root: string, typed: string, folder?: string): string {
  const candidates = [folder ?? '.', root].map((start) => resolve(start, typed.replaceAll('\\', '/')));
  const found = candidates.find(isFile);
  if (!found) {
    const message = `there is no file ${[...new Set(candidates)].join(' or ')}. Give the path of one.`;
    throw new UserError(message, { kind: 'no-such-file' });
  }
  return relative(root, found).replaceAll(sep, '/');
}

function usesFormulas(draft: Draft, catalogue: Catalogue<Stage>): boolean {
  const used = [...draft.steps.values()].map(({ entries }) =>
    catalogue.get(String(entries.get('use')?.value).toLowerCase()),
  );
  return used.some((stage) => JSON.stringify(stage?.options ?? {}).includes('"type":"formula"'));
}

function unreadStages(steps: Step[], catalogue: Catalogue<Stage>): Finding[] {
  const read = new Set(steps.flatMap(({ from }) => Object.values(from)));
  return steps.flatMap(({ id, use }) =>
    catalogue.get(use)?.output === undefined || read.has(id) ? [] : unreadStage(id),
  );
}

/** The steps as the campaign has them run: with the stages that stand in for others, and without those that lack data. */
function fittedTo(campaign: Campaign, steps: Step[], catalogue: Catalogue<Stage>): Step[] {
  const swapped = steps.map((step) => {
    const standIn = BUILT_IN_STAGES.find((stage) => stage.standsInFor?.(campaign) === step.use);
    if (!standIn) return step;
    return {
      ...step,
      use: standIn.name,
      options: checkSettings(standIn.options ?? {}, { value: {}, placeOf: () => ({}) }, []) ?? {},
    };
  });
  return prune(
    swapped,
    catalogue,
    (stage) => (!stage.needs || stage.needs in campaign.settings) && stage.applies?.({ campaign }) !== false,
  );
}

/** The pipeline of a transmitter that lacks some kinds of file, in a campaign whose others have them. */
export function withoutFiles(pipeline: Pipeline, kinds: Stage['needs'][]): Pipeline {
  const { plan, catalogue } = pipeline;
  return { ...pipeline, plan: { ...plan, steps: prune(plan.steps, catalogue, ({ needs }) => !kinds.includes(needs)) } };
}

/** The campaign as the pipeline's stages must have it. */
export async function prepared(given: LoadedCampaign, { plan, catalogue }: Pipeline): Promise<LoadedCampaign> {
  const banded = plan.steps.find(({ use }) => catalogue.get(use)?.band !== undefined);
  const declared: Declarations = {
    // A user's stage that takes a reader's name reads the same files.
    needs: new Set(
      BUILT_IN_STAGES.flatMap(({ name, needs = [] }) => (plan.steps.some(({ use }) => use === name) ? needs : [])),
    ),
    band: async (files) => banded && catalogue.get(banded.use)?.band?.(banded.options, files, given.campaign),
  };
  let loaded = given;
  for (const { use, options } of plan.steps.toReversed())
    loaded = (await catalogue.get(use)?.prepare?.(loaded, declared, options)) ?? loaded;
  return loaded;
}

/** Reads and checks a pipeline. Given a campaign, it also finds its files and leaves out the stages without data. */
export async function loadPipeline(
  nameOrFile: string,
  assignments: readonly string[] = [],
  campaign?: Campaign,
): Promise<Pipeline> {
  const file = findPipeline(nameOrFile, '.', {});
  const draft = await readDraft(file, findPipeline);
  const catalogue = await loadCatalogue(BUILT_IN_STAGES, draft.modules, recordFault);
  for (const assignment of assignments) override(draft, assignment, catalogue);
  const written = checkDraft(draft, catalogue, {
    rateNames: RATE_NAMES,
    resolveFile: campaign && ((typed, folder) => resolveFile(campaign.root, typed, folder)),
    // The formula parser is slow to load, and few pipelines need it.
    checkFormula: usesFormulas(draft, catalogue) ? (await import('../input/formula.js')).compileFormula : undefined,
  });

  const checked = written.reduce((all, step) => catalogue.get(step.use)?.completes?.(all, step) ?? all, written);

  const name = parse(file).name;
  const steps = campaign ? fittedTo(campaign, checked, catalogue) : checked;
  if (campaign && !steps.some(({ use }) => !catalogue.get(use)?.output)) {
    const lacking = campaign.settings.sweeps ? 'rays' : 'sweeps';
    throw new SetupError(
      steps.length < checked.length
        ? `The ${name} pipeline needs ${lacking}, and the campaign has none. Add "${lacking}:" to campaign.yaml, or choose another --pipeline.`
        : `${file} writes nothing. End it with a stage such as write-results.`,
    );
  }
  const plan = { name, modules: draft.modules.map(({ path }) => path), steps };
  const declared = declaredBy(steps.flatMap(({ use }) => catalogue.get(use) ?? []));
  return { plan, catalogue, declared, findings: unreadStages(checked, catalogue) };
}
