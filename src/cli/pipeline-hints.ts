import { CAMPAIGN_KEYS } from '../campaign/campaign.js';
import { SetupError } from '../input/errors.js';
import type { Pipeline } from '../run/pipeline.js';

/** Warnings about stages whose work changes no result, as when "from" was written for "after". */
export function unreadStages({ plan, catalogue }: Pipeline): string[] {
  const read = new Set(plan.steps.flatMap(({ from }) => Object.values(from)));
  return plan.steps
    .filter(({ id, use }) => catalogue.get(use)?.output !== undefined && !read.has(id))
    .map(
      ({ id }) =>
        `warning: no stage reads what "${id}" puts out, so the results do not include it. ` +
        'To put it into the chain, write "after" in place of "from".',
    );
}

function isCampaignKey(section: string, key: string): boolean {
  const keys = Object.entries(CAMPAIGN_KEYS).find(([name]) => name === section)?.[1].keys ?? {};
  return Object.keys(keys).some((name) => name.toLowerCase() === key);
}

/** Puts an error about the pipeline into the terms of the flags that caused it. */
export function inTermsOfFlags(error: unknown, model?: string): unknown {
  if (!(error instanceof SetupError)) return error;
  if (model !== undefined && /^--set model\.file=.*has no stage "model"/.test(error.message)) {
    return new SetupError('--model is for the pipeline that applies a model. Add --pipeline enhance.');
  }
  if (model === undefined && /enhance\.yaml:\d+:\d+: model\.file: there is no file/.test(error.message)) {
    return new SetupError('The enhance pipeline needs a model. Give --model the model.json of an earlier run.');
  }
  const [, section = '', key = ''] = /^--set (\w+)\.(\w+).*(?:not a known key|has no stage)/.exec(error.message) ?? [];
  if (!isCampaignKey(section.toLowerCase(), key.toLowerCase())) return error;
  return new SetupError(
    `--set changes the pipeline, but ${section}.${key} belongs to the campaign. Write it in campaign.yaml; ` +
      '"scatterflow init" makes one.',
  );
}
