import { existsSync } from 'node:fs';
import type { Place } from '../input/errors.js';
import { loadDefault, optionsFault, refuseModule } from '../input/own-module.js';
import { guarded, type RecordCheck } from './own-stage.js';
import type { Catalogue, Declaration, Stage } from './stage.js';

const KINDS_OF_WORK = ['produce', 'map', 'reduce', 'gather'] as const;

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
  const reserved = Object.keys(stage.options ?? {}).find((name) => ['use', 'from', 'after'].includes(name));
  return reserved ? `${stage.name} cannot have an option named "${reserved}"` : optionsFault(stage.options);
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
    if (!existsSync(path)) refuseModule(path, 'there is no such file. The path starts from the pipeline file', place);
    const loaded = (await loadDefault(path, place)) as Kind | Kind[] | undefined;
    for (const stage of Array.isArray(loaded) ? loaded : [loaded]) {
      const fault = faultOf(stage);
      if (fault) refuseModule(path, fault, place);
      if (!stage) continue;
      // One that was written to replace a built-in stage still does, whatever that is called now.
      const renamed = builtIn.find(({ formerNames }) => formerNames?.includes(stage.name));
      const own = guarded(stage, path, recordFault);
      for (const name of renamed ? namesOf(renamed) : [stage.name]) catalogue.set(name, own);
    }
  }
  return catalogue;
}
