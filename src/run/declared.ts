import type { Stage } from '../graph/stage.js';
import { SetupError } from '../input/errors.js';
import { addedFields } from '../results/display/added-fields.js';
import { declarationProblems } from '../results/display/check.js';
import type { Declared } from '../results/display/declaration.js';
import { BUILT_IN_STAGES } from '../stages/built-in.js';
import type { Host } from '../stages/define.js';

function lastById<Item extends { id: string }>(items: Item[]): Item[] {
  return [...new Map(items.map((item) => [item.id, item])).values()];
}

/**
 * The tables and figures of a pipeline of these stages. Every built-in one counts, and is drawn if the results fill
 * it, so a user's stage that stands in for a built-in stage keeps its tables. A user's own of the same id wins.
 */
export function declaredBy(stages: Stage<Host>[]): Declared {
  const own = [...new Set(stages)].filter((stage) => !BUILT_IN_STAGES.includes(stage));
  const problems = own.flatMap(declarationProblems);
  if (problems.length > 0) throw new SetupError(problems);
  const all = [...BUILT_IN_STAGES, ...own] as Partial<Declared>[];
  const tables = all.flatMap((stage) => stage.tables ?? []);
  return {
    tables: lastById([...tables, ...(own.length > 0 ? addedFields(tables) : [])]),
    figures: lastById(all.flatMap((stage) => stage.figures ?? [])),
  };
}
