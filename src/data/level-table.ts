import { group } from 'd3-array';
import { mean } from '../dsp/statistics.js';
import { dbToPower, powerToDb } from '../dsp/units.js';
import { DataError } from '../input/errors.js';
import type { DataFile } from './data-file.js';
import { isNotFinite } from './text/cells.js';
import { ANY_NAME, POSITION, readHeadedTable, TRANSMITTER } from './text/headed-table.js';
import { quoted } from './text/lines.js';

/** One link of a survey. */
export interface Level {
  transmitter?: string;
  position: string;
  /** A level in dBm, or a path gain. */
  db: number;
  line: number;
}

export interface Survey {
  levels: Level[];
  isInDbm: boolean;
  /** The lines that have no level. */
  unheard: number[];
}

const KINDS = {
  loss: /^(path ?loss|pl|loss|attenuation|transmission loss)$/,
  gain: /^(path ?gain|gain|s21)$/,
  level: /^((mean|average|avg|rx|received|signal) )*(level|power|rssi?|rsrp|strength|signal)$/,
};
const UNIT = /^(dbm|dbw|db|[mµun]?w|db[µu]v(\/m)?)$/i;
/** No receiver hears less, and nothing indoors sends more. Some write such a number for what they did not hear. */
const [LOWEST_DB, HIGHEST_DBM] = [-200, 70];

function meaningOf(heading: string): { kind: string; unit?: string } | undefined {
  const words = heading
    .toLowerCase()
    .split(/[\s_()[\],]+|\/(?=d)/)
    .filter((word) => word !== '' && word !== 'in');
  const unit = words.length > 1 && UNIT.test(words[words.length - 1]) ? words.pop() : undefined;
  const kind = Object.entries(KINDS).find(([, names]) => names.test(words.join(' ')))?.[0];
  return kind === undefined ? undefined : { kind, unit };
}

/** Reads a survey: a row for each link. The rows of one link are averaged in power, and one without a level is passed over. */
export function readLevelTable(file: DataFile): Survey {
  const { names, units, rows, fault, requireFit, numberIn } = readHeadedTable(file, {
    isValue: (name) => meaningOf(name) !== undefined,
    isHeader: (all) => all.some(meaningOf) && all.some((name) => POSITION.test(name) || ANY_NAME.test(name)),
    isUnit: (cell) => UNIT.test(cell),
    example: 'transmitter,position,level (dBm)',
    row: 'link',
  });
  const [column, other] = [...names.keys()].filter((i) => meaningOf(names[i]));
  if (other !== undefined)
    throw fault(`both ${quoted(names[column])} and ${quoted(names[other])} could be the level. Keep one of them.`);
  const { kind, unit = units.at(column)?.toLowerCase() } = meaningOf(names[column]) ?? {};
  if (unit && !(kind === 'level' ? ['dbm', 'dbw', 'db'] : ['db']).includes(unit))
    throw fault(
      `${quoted(names[column])} is not in ${kind === 'level' ? 'dBm' : 'dB'}. Convert it, and head it "level (dBm)" or "path loss (dB)".`,
    );
  const whose = names.findIndex((name) => TRANSMITTER.test(name));
  const where = [POSITION, ANY_NAME].map((each) => names.findIndex((name) => each.test(name))).find((i) => i >= 0) ?? 0;

  const unheard: number[] = [];
  const readings = rows.flatMap((row): Level[] => {
    const { line, cells } = row;
    requireFit(row);
    const cell = (cells[column] ?? '').replace(/\s*dBm?$/i, '');
    if (/^[-–—]*$/.test(cell) || isNotFinite(cell)) return (unheard.push(line), []);
    const value = numberIn({ line, cells: [cell] }, 0) + (unit === 'dbw' ? 30 : 0);
    const db = kind === 'loss' ? -value : value;
    if (db > (kind === 'level' ? HIGHEST_DBM : 0) || db < LOWEST_DB) {
      const cure =
        db < LOWEST_DB || kind === 'level'
          ? 'Correct it, or leave the cell empty if nothing was heard.'
          : 'A path loss is positive, and a path gain negative: correct the heading.';
      throw new DataError(`${quoted(cell)} cannot be a value of ${quoted(names[column])}. ${cure}`, line);
    }
    if (!cells[where] || cells[whose] === '') throw new DataError('a name is missing. Fill it in.', line);
    return [{ ...(whose >= 0 && { transmitter: cells[whose] }), position: cells[where], db, line }];
  });
  if (readings.length === 0) throw fault('no row has a level. Check that it is the file you mean.');
  const links = group(readings, ({ transmitter, position }) => JSON.stringify([transmitter, position]));
  return {
    levels: [...links.values()].map((same) => ({
      ...same[0],
      db: same.length > 1 ? powerToDb(mean(same.map(({ db }) => dbToPower(db)))) : same[0].db,
    })),
    isInDbm: kind === 'level',
    unheard,
  };
}
