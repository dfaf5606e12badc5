import { DataError } from '../../input/errors.js';
import { LIMITS } from '../limits.js';
import { errorAt, lineFrom, type Line } from '../text/lines.js';
import { findTable } from '../text/table.js';
import { findEnd } from './block-end.js';
import { COLUMNS_KEY } from './settings.js';
import type { Block } from './table-traces.js';
import { blockOf, type Blocks } from './table.js';

/** The CSV file of a PNA or a FieldFox: tables between BEGIN and END. */
export function keysightBlocks(bytes: Buffer, columns: readonly string[] | undefined): Blocks {
  const blocks: Block[] = [];
  const warnings: string[] = [];
  // A FieldFox has no header row: comments name the traces and the units.
  const stated = { traces: '', unit: '', frequencyUnit: '' };
  let line: Line | undefined;
  for (let at = 0; (line = lineFrom(bytes, at));) {
    at = line.next;
    const [, key, value] = /^!\s*(DATA UNIT|FREQ UNIT|DATA)\s(.*)/i.exec(line.text) ?? [];
    if (key) stated[/^freq/i.test(key) ? 'frequencyUnit' : /unit/i.test(key) ? 'unit' : 'traces'] = value.trim();
    const begin = /^[\s"]*BEGIN\b\s*(\w*)/i.exec(line.text);
    if (!begin) continue;
    if (blocks.length >= LIMITS.blocks) {
      throw errorAt(bytes, line.start, `the file holds more than the limit of ${LIMITS.blocks} blocks. Export fewer.`);
    }
    const end = findEnd(bytes, line.next);
    if (!end) warnings.push('the data has no END line: check that the file was not cut short.');
    const names = columns ?? (begin[1] === '' && stated.unit ? fieldFoxNames(stated) : undefined);
    blocks.push({
      ...blockOf(findTable(bytes.subarray(0, end?.start), { names, key: COLUMNS_KEY }, line.next)),
      label: begin[1],
    });
    at = end?.next ?? bytes.length;
  }
  if (blocks.length === 0) throw new DataError('the file holds no data: it has no BEGIN line. Export it again.');
  const names = blocks.flatMap((block) => block.columns.slice(1).map(({ name }) => name));
  const isRepeated = blocks.length > 1 && new Set(names).size < names.length;
  return {
    blocks: isRepeated ? blocks : blocks.map((block) => ({ ...block, label: undefined })),
    format: 'Keysight CSV',
    warnings,
  };
}

function fieldFoxNames({ traces, unit, frequencyUnit }: Record<'traces' | 'unit' | 'frequencyUnit', string>): string[] {
  const [, ...names] = traces ? traces.split(',') : ['', ''];
  const units = unit.split(',');
  // One unit for several traces is that of the first, and says nothing of a phase.
  const unitOf = (name: string, n: number): string => units.at(n) ?? (/phase/i.test(name) ? 'deg' : units[0]);
  return [`frequency ${frequencyUnit}`, ...names.map((name, n) => `${name} (${unitOf(name, n).trim()})`)];
}
