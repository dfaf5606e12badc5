import type { Column, Quantity } from './column-names.js';
import { quoted } from './lines.js';
import type { Header } from './table.js';

export const LEVELS: Quantity[] = ['magnitude', 'gain', 'power', 'loss'];

/**
 * The column that holds one of the quantities, earlier ones first. A plain name beats a qualified one, such as
 * "delay" beside "delay spread"; a tie is refused.
 */
export function pickColumn(table: Header, quantities: Quantity[], among = table.columns): Column | undefined {
  const all = among.filter(({ quantity }) => quantity && quantities.includes(quantity));
  const plain = all.filter(({ rest }) => rest === '');
  const candidates = plain.length > 0 ? plain : all;
  const best = quantities.find((quantity) => candidates.some((column) => column.quantity === quantity));
  const [first, ...others] = candidates.filter(({ quantity }) => quantity === best);
  // The same thing in two units is no tie.
  const rival = others.find(({ rest, unit }) => rest !== first.rest || unit === first.unit);
  if (rival) {
    const names = `${quoted(first.name)} and ${quoted(rival.name)}`;
    throw table.fault(
      `the columns ${names} could both be the ${best}. Rename one of them, or say which it is with "columns" in campaign.yaml.`,
    );
  }
  return first;
}

/** What the table's columns are called, to open a message about one that is missing. */
export function namesOf({ columns, heading }: Header): string {
  if (columns.length > 0) return `the columns are ${quoted(columns.map(({ name }) => name).join(', '))}`;
  return heading ? `the line ${quoted(heading.text)} names no known columns` : 'the table has no header';
}
