// What the user knows of each link: whether it has line of sight, its length, and the groups that it is in.
import { DataError } from '../input/errors.js';
import type { Sight } from '../results/statistics.js';
import { axisIn, METRES_PER } from './axis-headings.js';
import type { DataFile } from './data-file.js';
import { ANY_NAME, POSITION, readHeadedTable, TRANSMITTER } from './text/headed-table.js';
import { quoted } from './text/lines.js';

export interface LinkFacts {
  sight?: Sight;
  distanceM?: number;
  groups: Record<string, string>;
}

/** Without a transmitter or a position, it holds for all of them. */
export interface LinkRow extends LinkFacts {
  transmitter?: string;
  position?: string;
  line: number;
}

const SIGHT = /^(sight|n?los|los ?[/_-] ?nlos|line[ _-]of[ _-]sight|visibility|condition)$/i;
const DISTANCE =
  /^(?:(?:tx?-rx?|3d|link)[ _])?(?:distance|dist|range|length|d)(?:[ _]*[([（]?\s*([a-zµ]+)\s*[)\]）]?)?$/i;
const SIGHTS: [RegExp, Sight][] = [
  [/^(los|line[ _-]of[ _-]sight)$/i, 'los'],
  [/^([no]-?los|(no|non)[ _-](los|line[ _-]of[ _-]sight)|obstructed)$/i, 'nlos'],
];
const [YES, NO] = [/^(yes|y|true|1)$/i, /^(no|n|false|0)$/i];

function sightIn(cell: string, heading: string, line: number): Sight {
  const named = SIGHTS.find(([pattern]) => pattern.test(cell))?.[1];
  if (named) return named;
  if (!YES.test(cell) && !NO.test(cell))
    throw new DataError(`${quoted(cell)} is no line of sight. Write LOS or NLOS.`, line);
  return YES.test(cell) === /^nlos$/i.test(heading) ? 'nlos' : 'los';
}

export function readLinkTable(file: DataFile): LinkRow[] {
  const { names, units, rows, fault, requireFit, numberIn } = readHeadedTable(file, {
    isValue: (name) => SIGHT.test(name) || DISTANCE.test(name),
    isHeader: (all) =>
      all.length > 1 && all.some((name) => [TRANSMITTER, POSITION, ANY_NAME].some((kind) => kind.test(name))),
    isUnit: (cell) => METRES_PER.has(cell),
    example: 'transmitter,sight',
    row: 'link',
  });
  const columnOf = (kind: RegExp): number => names.findIndex((name) => kind.test(name));
  const [position, sight, distance] = [POSITION, SIGHT, DISTANCE].map(columnOf);
  const transmitter =
    names.some((name) => TRANSMITTER.test(name)) || position >= 0 ? columnOf(TRANSMITTER) : columnOf(ANY_NAME);
  const unit = DISTANCE.exec(names[distance] ?? '')?.[1] ?? (units[distance] || 'm');
  const metres = METRES_PER.get(unit.toLowerCase());
  if (metres === undefined) throw fault(`${quoted(unit)} is no unit of length. Head the column "distance (m)".`);
  const groupings = [...names.keys()].filter(
    (column) => ![transmitter, position, sight, distance].includes(column) && names[column] && !axisIn(names[column]),
  );
  const firstLines = new Map<string, number>();
  return rows.map((row) => {
    requireFit(row);
    const { cells, line } = row;
    const link = { transmitter: cells[transmitter] || undefined, position: cells[position] || undefined };
    if (!link.transmitter && !link.position) throw new DataError('a name is missing. Fill it in.', line);
    const earlier = firstLines.get(JSON.stringify(link));
    if (earlier) throw new DataError(`this link is on line ${earlier} too. Keep one row for it.`, line);
    firstLines.set(JSON.stringify(link), line);
    const distanceM = cells[distance] ? metres * numberIn(row, distance) : undefined;
    if (distanceM !== undefined && !(distanceM > 0 && distanceM < Infinity))
      throw new DataError(
        `${quoted(cells[distance])} is no distance. Give one above zero, or leave the cell empty.`,
        line,
      );
    return {
      ...link,
      line,
      sight: cells[sight] ? sightIn(cells[sight], names[sight], line) : undefined,
      distanceM,
      groups: Object.fromEntries(
        groupings.flatMap((column) => (cells[column] ? [[names[column], cells[column]]] : [])),
      ),
    };
  });
}
