import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { messageOf, SetupError, type Place } from '../input/errors.js';
import type { Setting } from '../input/setting.js';
import { guarded, type RecordCheck } from './own-stage.js';
import type { Catalogue, Declaration, Stage } from './stage.js';

const KINDS_OF_WORK = ['produce', 'map', 'reduce', 'gather'] as const;
const SETTING_TYPES: Setting['type'][] = [
  ...(['quantity', 'number', 'boolean', 'text', 'file', 'formula', 'choice'] as const),
  ...(['list', 'map', 'group', 'either'] as const),
];

/** A user's module is plain JavaScript, so nothing has checked its declarations yet. */
function faultOf(stage: Partial<Stage> | null | undefined): string | undefined {
  if (typeof stage?.name !== 'string' || typeof stage.summary !== 'string') {
    return 'its default export must be a stage with a name and a summary, or a list of them';
  }
  if (KINDS_OF_WORK.filter((kind) => typeof stage[kind] === 'function').length !== 1) {
    return `${stage.name} must have exactly one of the functions ${KINDS_OF_WORK.join(', ')}`;
  }
  const ports = Object.values(stage.inputs ?? {});
  if (ports.some((port) => typeof port?.type !== 'string') || (ports.length === 0 && !stage.produce)) {
    return `${stage.name} must declare inputs like { sweep: { type: 'sweep' } }, unless it has "produce"`;
  }
  for (const [name, option] of Object.entries(stage.options ?? {})) {
    if (['use', 'from', 'after'].includes(name)) return `${stage.name} cannot have an option named "${name}"`;
    if (!SETTING_TYPES.includes(option?.type)) return `the option ${name} needs a type: ${SETTING_TYPES.join(', ')}`;
    if (option.type === 'quantity' && typeof option.unit !== 'string') return `the option ${name} needs a unit`;
    if (/choice|list|map|either/.test(option.type) && !('of' in option)) return `the option ${name} needs "of"`;
    if (option.type === 'group' && !option.keys) return `the option ${name} needs "keys"`;
  }
  return undefined;
}

/** Why a module did not load, and what to do. Node names the line of a syntax error only when it checks the file. */
function loadFault(path: string, error: unknown): string {
  const cause = messageOf(error).split('\n')[0].replace(/\.$/, '');
  if (!path.endsWith('.mjs')) return `${cause}. Name it .mjs, and find the line with: node "${path}"`;
  if (/^(module|exports|require) is not defined/.test(cause)) {
    return `${cause}. Write "export default { ... }" and "import", in place of "module.exports" and "require"`;
  }
  const checked = error instanceof SyntaxError ? spawnSync(process.execPath, ['--check', path]).stderr : '';
  const line = /\.mjs:(\d+)\r?$/m.exec(String(checked))?.[1];
  return line ? `line ${line}: ${cause}` : `${cause}. Find the line with: node "${path}"`;
}

export function namesOf({ name, formerNames = [] }: Declaration): string[] {
  return [name, ...formerNames];
}

/** The built-in stages and those of users' modules. A user's stage wins, so a new built-in one breaks no pipeline. */
export async function loadCatalogue<Kind extends Stage<never>>(
  builtIn: readonly Kind[],
  modules: readonly { path: string; place?: Place }[],
  recordFault: RecordCheck,
): Promise<Catalogue<Kind>> {
  const catalogue = new Map(builtIn.flatMap((stage) => namesOf(stage).map((name) => [name, stage])));
  for (const { path, place } of modules) {
    const refuse = (cause: string): never => {
      throw new SetupError([{ ...place, message: `cannot load ${path}: ${cause}.` }]);
    };
    if (!existsSync(path)) refuse('there is no such file. The path starts from the pipeline file');
    const loaded = (await import(pathToFileURL(path).href).catch((error: unknown) =>
      refuse(loadFault(path, error)),
    )) as { default?: Kind | Kind[] };
    for (const stage of Array.isArray(loaded.default) ? loaded.default : [loaded.default]) {
      const fault = faultOf(stage);
      if (fault) refuse(fault);
      if (!stage) continue;
      // One that was written to replace a built-in stage still does, whatever that is called now.
      const renamed = builtIn.find(({ formerNames }) => formerNames?.includes(stage.name));
      const own = guarded(stage, path, recordFault);
      for (const name of renamed ? namesOf(renamed) : [stage.name]) catalogue.set(name, own);
    }
  }
  return catalogue;
}
