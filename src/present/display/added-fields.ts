import { fieldOf } from '../../input/field.js';
import { isMapping } from '../../input/mapping.js';
import type { TableDeclaration } from './declaration.js';

/** Built-in fields that are shown by other means than a column's `value`, or need no showing. */
const OTHERWISE_SHOWN = [
  'name',
  'noDiffuseReason',
  'columns',
  'overPositions',
  'tracer.used',
  'diffuseField',
  'angularSpread',
  'array',
  'tracedPaths',
];

function fieldsIn(record: unknown, path: string[] = []): string[] {
  if (OTHERWISE_SHOWN.includes(path.join('.'))) return [];
  if (typeof record !== 'object') return [path.join('.')];
  if (!isMapping(record) || ArrayBuffer.isView(record)) return [];
  return Object.entries(record).flatMap(([key, value]) => fieldsIn(value, [...path, key]));
}

/** Tables of the single values that users' stages have added to the results, and that no table of `declared` shows. */
export function addedFields(declared: readonly TableDeclaration[]): TableDeclaration[] {
  return [undefined, 'model'].map((rows) => ({
    id: rows ? 'added-to-model' : 'added-fields',
    title: rows ? 'Added to the model' : 'Added fields',
    rows,
    compute({ results }) {
      const shown = declared.flatMap((table) => (table.rows === rows ? Object.values(table.columns ?? {}) : []));
      const fields = [fieldOf(results, rows ?? 'transmitters')].flat().flatMap((row) => fieldsIn(row));
      const added = fields.filter((field) => !shown.some(({ value }) => value === field));
      return { columns: Object.fromEntries(added.map((value) => [value, { value }])) };
    },
  }));
}
