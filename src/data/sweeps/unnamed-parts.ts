import { guessParts, unnamedColumns } from '../text/column-values.js';
import { LEVELS } from '../text/pick-column.js';
import { parameterIn } from './choose.js';
import type { Block } from './table-traces.js';

/** Names the two columns beside the frequency by their values, where they have no header or one that says nothing. */
export function withGuessedParts(block: Block, warnings: string[]): Block {
  const isHeadless = block.columns.length === 0 && block.table?.width === 3;
  const columns = isHeadless ? unnamedColumns('frequency', 3) : block.columns;
  const frequency = columns.find(({ quantity }) => quantity === 'frequency');
  const twins = columns.filter((column) => columns.some((other) => other !== column && other.name === column.name));
  // Two columns of one name are a pair wherever they stand; otherwise what precedes the frequency counts the points.
  const others = twins.length === 2 ? twins : columns.slice((frequency?.index ?? 0) + 1);
  const isNamed = columns.some((column) => column.quantity && column !== frequency && !others.includes(column));
  if (!frequency || isNamed || others.length !== 2 || others.some(({ name }) => name === '-')) return block;
  const [first, second] = others;
  const [parameter, otherParameter] = others.map(({ rest }) => parameterIn(rest));
  const isLevel = first.quantity !== undefined && LEVELS.includes(first.quantity);
  if (second.quantity || second.unit || (first.quantity && !isLevel) || (otherParameter ?? parameter) !== parameter)
    return block;
  const read = block.read(others, []);
  const own: string[] = [];
  const parts = guessParts(read, own);
  if (!parts) return block;
  // Under a header, an SWR or a second level is as likely as a phase, which must show itself by wrapping.
  if (parts[1].quantity === 'phase' ? first.name !== '' && !wraps(read[1].values) : isLevel) return block;
  warnings.push(...own);
  return {
    ...block,
    columns: [frequency, isLevel ? first : parts[0], parts[1]].map((column, n) =>
      n > 0 ? { ...column, rest: parameter ?? '' } : column,
    ),
  };
}

/** Whether values jump by nearly a whole turn somewhere, in degrees or in radians. */
function wraps(values: Float64Array): boolean {
  const half = values.some((value) => Math.abs(value) > 2 * Math.PI) ? 180 : Math.PI;
  return values.some((value, n) => n > 0 && Math.abs(value - values[n - 1]) > half);
}
