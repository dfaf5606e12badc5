import { SetupError } from '../input/errors.js';
import { addedFields } from '../present/display/added-fields.js';
import { declarationProblems } from '../present/display/check.js';
import type { Declared, FigureDeclaration } from '../present/display/declaration.js';
import { BUILT_IN_STAGES } from '../stages/built-in.js';
import type { Stage } from '../stages/define.js';

function lastById<Item extends { id: string }>(items: Item[]): Item[] {
  return [...new Map(items.map((item) => [item.id, item])).values()];
}

/** A user's stage may leave out a field that a built-in figure needs. That costs the figure, and not the run. */
function ifDrawable(figure: FigureDeclaration): FigureDeclaration {
  const compute = (subject: never): object | undefined => {
    try {
      return figure.compute ? figure.compute(subject) : {};
    } catch (error) {
      if (error instanceof TypeError) return undefined;
      throw error;
    }
  };
  return { ...figure, compute };
}

/**
 * The tables and figures of a pipeline of these stages. Every built-in one counts, and is drawn if the results fill
 * it, so a user's stage that stands in for a built-in stage keeps its tables. A user's own of the same id wins.
 */
export function declaredBy(stages: Stage[]): Declared {
  const own = [...new Set(stages)].filter((stage) => !BUILT_IN_STAGES.includes(stage));
  const problems = own.flatMap(declarationProblems);
  if (problems.length > 0) throw new SetupError(problems);
  const [builtIn, users] = [BUILT_IN_STAGES, own];
  const tables = [...builtIn, ...users].flatMap((stage) => stage.tables ?? []);
  const figures = builtIn.flatMap((stage) => stage.figures ?? []);
  if (users.length === 0) return { tables: lastById(tables), figures: lastById(figures) };
  return {
    tables: lastById([...tables, ...addedFields(tables)]),
    figures: lastById([...figures.map(ifDrawable), ...users.flatMap((stage) => stage.figures ?? [])]),
  };
}
