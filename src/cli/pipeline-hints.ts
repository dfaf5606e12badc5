import { CAMPAIGN_KEYS } from '../data/campaign/campaign.js';
import { SetupError } from '../input/errors.js';
import { packageFile } from '../input/package.js';

/** The key of campaign.yaml that is spelt like this, in any letter case. */
function campaignKey(typed = ''): string | undefined {
  return Object.entries(CAMPAIGN_KEYS)
    .flatMap(([section, { keys }]) => Object.keys(keys).map((name) => `${section}.${name}`))
    .find((known) => known.toLowerCase() === typed.toLowerCase());
}

/** Puts an error about the pipeline into the terms of the flags that caused it. */
export function inTermsOfFlags(error: unknown, model?: string): unknown {
  if (!(error instanceof SetupError)) return error;
  for (const { kind, key, file } of error.problems) {
    if (key === 'model.file' && kind === 'unknown-stage' && model !== undefined) {
      return new SetupError('--model is for the pipeline that applies a model. Add --pipeline enhance.');
    }
    if (key === 'model.file' && kind === 'no-such-file' && file === packageFile('pipelines', 'enhance.yaml')) {
      return new SetupError('The enhance pipeline needs a model. Give --model the model.json of an earlier run.');
    }
    if (key === 'split-bands.count' && kind === 'unknown-stage') {
      return new SetupError(
        '--bands needs a pipeline with the stage split-bands, such as robust. For another, make a campaign file for each "band" under sweeps:.',
      );
    }
    const meant = (kind === 'unknown-key' || kind === 'unknown-stage') && file?.startsWith('--set') && campaignKey(key);
    if (meant) {
      return new SetupError(
        `--set changes the pipeline, but ${meant} belongs to the campaign. Write it in campaign.yaml; ` +
          '"scatterflow init" makes one.',
      );
    }
  }
  return error;
}
