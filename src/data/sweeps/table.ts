import { isDeepStrictEqual } from 'node:util';
import { DataError } from '../../input/errors.js';
import type { SweepFile } from '../sweep-file.js';
import type { Column, Quantity } from '../text/column-names.js';
import { complexOf, frequenciesHzOf, readColumns } from '../text/column-values.js';
import { quoted } from '../text/lines.js';
import { LEVELS, namesOf, pickColumn } from '../text/pick-column.js';
import { POINT_LIMIT } from '../text/rows.js';
import { findTable, titlesOf, type Table } from '../text/table.js';
import { chooseTrace } from './choose.js';
import { COLUMNS_KEY, type SweepSettings } from './settings.js';
import { splitPositions, type Sweeps } from './table-positions.js';
import { isWhole, tracesOf, type Block, type Trace, type TracePart } from './table-traces.js';
import { traceFile } from './traces.js';
import { withGuessedParts } from './unnamed-parts.js';

export const ELSEWHERE =
  ', or name the columns under sweeps: in campaign.yaml, as in "columns: [frequency (GHz), magnitude (dB), phase (deg)]"';

/** The tables of a text file. */
export interface Blocks extends Pick<SweepFile, 'format' | 'warnings'> {
  blocks: Block[];
}

export function blockOf(table: Table): Block {
  const { columns, heading, fault } = table;
  return {
    columns,
    heading,
    fault,
    table,
    titles: () => titlesOf(table),
    read: (wanted, warnings) => readColumns(table, wanted, { limit: POINT_LIMIT, warnings }),
  };
}

/** A plain table or an R&S CSV file: a column of frequencies, and two for each trace. */
export function plainBlocks(bytes: Buffer, names: readonly string[] | undefined): Blocks {
  const table = findTable(bytes, { names, key: COLUMNS_KEY });
  const isRohde = table.columns.some(({ name }) => /^\w+:Trc\d/i.test(name));
  return { blocks: [blockOf(table)], format: isRohde ? 'R&S CSV' : 'sweep table', warnings: [] };
}

export function readSweepTable(bytes: Buffer, settings: SweepSettings): SweepFile {
  return readTrace(plainBlocks(bytes, settings.columns), settings);
}

export function readTrace({ blocks, format, warnings }: Blocks, settings: SweepSettings): SweepFile {
  const traces = tracesOf(blocks.length === 1 ? [withGuessedParts(blocks[0], warnings)] : blocks, warnings);
  if (traces.length === 0) {
    const [block] = blocks;
    frequencyColumn(block);
    const lack = 'a sweep needs a magnitude and a phase, or real and imaginary parts';
    throw block.fault(`${namesOf(block)}, and ${lack}. Name them in the header${ELSEWHERE}. ${TWO_FILES}`);
  }
  const available = traces.map(({ name }) => name);
  // A table that names no parameter holds whichever was asked for.
  const isUnnamed = available.length === 1 && available[0] === '';
  const asked = settings.parameter?.trim().toLowerCase();
  const trace = isUnnamed
    ? traces[0]
    : (traces.find(({ name, aliases }) => aliases.some((alias) => alias !== name && alias.toLowerCase() === asked)) ??
      traces[chooseTrace(available, settings.parameter, warnings)]);
  const { frequenciesHz, values, about } = sweepsOf(partsOf(trace), settings, warnings);
  const names = about ?? (isUnnamed ? { selected: 'the trace', available: [] } : { selected: trace.name, available });
  return traceFile({ ...names, format, warnings }, frequenciesHz, values);
}

const TWO_FILES = 'Two files are read as one sweep if their names differ in a word, as p1_mag.csv and p1_phase.csv do.';

function sweepsOf([first, second]: TracePart[], settings: SweepSettings, warnings: string[]): Sweeps {
  const [own, other] = [first, second].map((part) => frequencyColumn(part.block, part));
  const isTogether = first.block === second.block && own === other;
  const [frequency, ...parts] = first.block.read(isTogether ? [own, first, second] : [own, first], warnings);
  if (!isTogether) {
    const [otherFrequency, part] = second.block.read([other, second], first.block === second.block ? [] : warnings);
    if (!isDeepStrictEqual(otherFrequency.values, frequency.values)) {
      throw new DataError('the magnitudes and the phases are on different frequencies. Export them together.');
    }
    parts.push(part);
  }
  frequency.unit ??= settings.frequencyUnit?.toLowerCase();
  const frequenciesHz = frequenciesHzOf(frequency, {
    warnings,
    elsewhere: ', or "frequencyUnit: GHz" under sweeps: in campaign.yaml',
  });
  const all = {
    frequenciesHz,
    values: complexOf(parts[0], parts[1], { warnings, elsewhere: ELSEWHERE, isSweep: true }),
  };
  const { table, columns } = first.block;
  const read = [own, first, ...(first.block === second.block ? [second] : [])];
  return table ? splitPositions({ ...table, columns }, read, all, settings, warnings) : all;
}

/** Where each trace has its own frequencies, they stand to its left. */
function frequencyColumn(block: Block, part?: Column): Column {
  const all = block.columns.filter(({ quantity }) => quantity === 'frequency');
  const own = all
    .filter(({ rest }) => rest === part?.rest || rest === '')
    .findLast(({ index }) => index < (part?.index ?? 0));
  const frequency = own ?? all.at(0);
  if (frequency) return frequency;
  if (block.columns.some(({ quantity }) => quantity === 'delay')) {
    const cause = `${namesOf(block)}: this is a time sweep or a ray table, not a sweep over frequency.`;
    throw block.fault(`${cause} Export the trace over frequency.`);
  }
  throw block.fault(`${namesOf(block)}, and a frequency is needed. Name the columns in a header${ELSEWHERE}.`);
}

function partsOf({ name, parts }: Trace): TracePart[] {
  const pick = (...quantities: Quantity[]): TracePart[] => {
    const picked = pickColumn(parts[0].block, quantities, parts);
    return parts.filter((part) => part === picked);
  };
  const cartesian = [...pick('real'), ...pick('imaginary')];
  if (cartesian.length === 2) return cartesian;
  const level = pick(...LEVELS);
  if (isWhole({ parts })) return [...level, ...pick('phase', 'angle')];
  throw new DataError(
    `${name === '' ? 'the trace' : quoted(name)} has ${level.length > 0 ? 'a magnitude but no phase' : `only ${quoted(parts[0].name)}`}, and no ` +
      `delay profile can be made from that. Export it as real and imaginary parts, or as dB and degrees. ${TWO_FILES}`,
    undefined,
    { kind: 'missing-key', key: COLUMNS_KEY },
  );
}
