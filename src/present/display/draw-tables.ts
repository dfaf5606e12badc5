import { fieldAt, fieldOf } from '../../input/field.js';
import { doubtedCells, doubtsOn } from '../../results/findings.js';
import type { Cell, Table } from '../../results/table.js';
import { absenceNote } from './absences.js';
import { openingOf } from './openings.js';
import { drawing, PLACES, type Columns, type Declared, type Subject, type TableDeclaration } from './declaration.js';

export const NAME_COLUMN: Columns<never, string> = {
  transmitter: { value: 'name', meaning: "The transmitter's name." },
};

function cellOf(value: unknown, scale = 1): Cell {
  if (typeof value === 'number') return scale * value;
  return value === undefined || value === null ? null : typeof value === 'string' ? value : JSON.stringify(value);
}

function drawTable(declared: TableDeclaration, subject: Subject): Table | undefined {
  const { results } = subject;
  const computed = declared.compute ? declared.compute(subject) : {};
  if (!computed) return undefined;
  const {
    id,
    title,
    place,
    isAnswer,
    rowDecimals,
    rows: source,
    needs,
    columns = {},
    ...rest
  } = { ...declared, ...computed };
  const all = typeof source === 'object' ? source : [fieldOf(results, source ?? 'transmitters') ?? []].flat();
  const rows = all.filter((row) => needs === undefined || fieldOf(row, needs) !== undefined) as never[];
  const filled = [...Object.entries(source ? {} : NAME_COLUMN), ...Object.entries(columns)]
    .map(([key, { value, scale, label = key, ...rest }]) => {
      const valueIn = typeof value === 'string' ? fieldAt(value) : value;
      return { ...rest, key, label, cells: rows.map((row) => cellOf(valueIn(row, results), scale)) };
    })
    // A column that no row fills would only be in a reader's way; a program wants it there.
    .filter(({ cells }) => place === 'csv' || cells.some((cell) => cell !== null));
  if (filled.length <= (source ? 0 : 1)) return undefined;
  const note =
    [rest.note, !source && absenceNote(new Set(filled[0].cells), results)].filter(Boolean).join(' ') || undefined;
  const leading = rest.leading && [...(source ? [] : Object.keys(NAME_COLUMN)), ...rest.leading];

  const mayDoubt = filled.some(({ doubt, doubtedBy }) => doubt ?? doubtedBy) && results.findings.length > 0;
  const doubts = (mayDoubt ? rows : []).map((row, r) =>
    filled.map(({ doubt, doubtedBy, cells }) => {
      const name = filled[0].key === 'transmitter' ? String(filled[0].cells[r]) : undefined;
      if (cells[r] === null) return [];
      return doubt
        ? doubtsOn(results, typeof doubt === 'string' ? doubt : doubt(row), name)
        : (doubtedBy?.(row, results) ?? []);
    }),
  );
  return {
    ...{ id, title, note },
    ...(leading && { leading }),
    ...(isAnswer && { isAnswer }),
    ...(rowDecimals && { rowDecimals }),
    columns: filled.map(({ key, label, meaning, unit, decimals }) => ({ key, label, meaning, unit, decimals })),
    rows: rows.map((_, r) => filled.map(({ cells }) => cells[r])),
    ...doubtedCells(doubts, note),
  };
}

/** The tables that belong in a place and that these results fill, the most prominent first. */
export function drawTables({ tables }: Declared, subject: Subject, where: (typeof PLACES)[number]): Table[] {
  const drawn = PLACES.slice(0, PLACES.indexOf(where) + 1)
    .flatMap((each) => tables.filter(({ place = 'terminal' }) => place === each))
    .flatMap((table) => drawing(`table "${table.id}"`, () => drawTable(table, subject)) ?? []);
  if (where !== 'terminal') return drawn;
  const opening = openingOf<Table, never>(subject.results, drawn);
  const others = opening.some(({ isAnswer }) => isAnswer) ? [] : drawn.filter((table) => !opening.includes(table));
  return [...opening, ...others];
}
