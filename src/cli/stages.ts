import { describePorts } from '../graph/describe-stage.js';
import { namesOf } from '../graph/modules.js';
import type { Stage } from '../graph/stage.js';
import { describeSettings } from '../input/describe-settings.js';
import { SetupError } from '../input/errors.js';
import { suggest } from '../input/suggest.js';
import { wrap } from '../input/wrap.js';
import { builtInPipelines, loadPipeline, RATE_NAMES } from '../run/pipeline.js';
import { BUILT_IN_STAGES } from '../stages/built-in.js';
import { EXIT } from './exit.js';

function wrapped(text: string): string {
  const withPlainLinks = text.replace(/\[([^\]]+)\]\(([^)]+)\)/g, '$1 ($2)');
  return wrap(withPlainLinks, 100).join('\n');
}

function describe(stage: Stage<never>): string {
  const options = describeSettings(stage.options ?? {}).map(
    ({ name, takes, fallback, summary }) => `  ${name}: ${takes} (default: ${fallback})\n    ${summary}`,
  );
  const prose = [`${stage.name}: ${stage.summary}`, stage.description, describePorts(stage, RATE_NAMES)];
  return [
    ...prose.flatMap((text) => (text ? wrapped(text) : [])),
    ['Options:', ...(options.length ? options : ['  none'])].join('\n'),
  ].join('\n\n');
}

/** The stage that a pipeline calls by this name, as --set does. */
async function stageCalled(id: string, pipeline?: string): Promise<string | undefined> {
  for (const each of pipeline ? [pipeline] : builtInPipelines()) {
    const step = (await loadPipeline(each)).plan.steps.find((step) => step.id === id);
    if (step) return step.use;
  }
  return undefined;
}

export async function stages(name?: string, pipeline?: string): Promise<number> {
  const all = pipeline ? [...new Set((await loadPipeline(pipeline)).catalogue.values())] : BUILT_IN_STAGES;
  const names = all.map((stage) => stage.name);
  if (name === undefined) {
    const width = Math.max(...names.map((each) => each.length));
    for (const stage of all) console.log(`${stage.name.padEnd(width)}  ${stage.summary}`);
    console.error('\n"scatterflow stages NAME" describes one, with its options.');
  } else {
    const known = all.find((each) => namesOf(each).includes(name));
    const use = known?.name ?? (await stageCalled(name, pipeline));
    const stage = all.find((each) => each.name === use);
    if (!stage) throw new SetupError(`There is no stage "${name}". ${suggest(name, names)}`);
    if (builtInPipelines().includes(name))
      console.log(`"scatterflow graph ${name}" shows the pipeline of this name.\n`);
    if (!known) console.log(`"${name}" is the pipeline's name for ${use}.\n`);
    console.log(describe(stage));
  }
  return EXIT.done;
}
