// Every CSV file that scatterflow writes, with its columns as they are declared.
import { comparedTable, differencesTable, summaryTable, transmittersTable } from '../src/present/compare/tables.js';
import { RAY_TABLE_COLUMNS } from '../src/data/rays/write-table.js';
import { TRACED_COLUMNS } from '../src/data/rays/write-traced.js';
import { PLACES, type Declared, type Subject, type TableDeclaration } from '../src/present/display/declaration.js';
import { NAME_COLUMN } from '../src/present/display/draw-tables.js';
import { COVERAGE_COLUMNS } from '../src/results/coverage-csv.js';
import { PROFILE_COLUMNS } from '../src/results/profile-csv.js';
import type { Table } from '../src/results/table.js';
import { BUILT_IN_STAGES } from '../src/stages/built-in.js';

const OF_STATISTICS = ['summarise-links', 'mimo'];
const OF_FLOORS = ['report-calibration', 'collect-maps'];

interface FileReference {
  file: string;
  title: string;
  /** `field` is its place in results.json, where it has one. */
  columns: { key: string; meaning?: string; field?: string }[];
}

/** Stands in for the results, in a table that has a column for each transmitter or formula. */
const PLACEHOLDERS = {
  results: { transmitters: [{ name: 'TRANSMITTER', columns: { NAME: 0 } }] },
} as unknown as Subject;

function ofDeclared(table: TableDeclaration): FileReference {
  const { id, title, rows, columns = table.compute?.(PLACEHOLDERS)?.columns ?? {} } = table;
  const isOfTransmitters = rows === undefined && !('transmitter' in columns);
  const parent = isOfTransmitters ? 'transmitters' : rows;
  return {
    file: `${id}.csv`,
    title: typeof parent === 'string' ? `${title}. The fields are those of \`${parent}\`` : title,
    columns: Object.entries({ ...(isOfTransmitters && NAME_COLUMN), ...columns }).map(
      ([key, { meaning, value, scale }]) => ({
        key,
        meaning,
        field: parent && typeof value === 'string' ? `\`${value}\`${scale ? ` x ${scale}` : ''}` : undefined,
      }),
    ),
  };
}

function ofTable({ id, title, columns }: Table): FileReference {
  return { file: `DIR/${id}.csv`, title, columns };
}

function ofMeanings(file: string, title: string, meanings: Record<string, string>): FileReference {
  return { file, title, columns: Object.entries(meanings).map(([key, meaning]) => ({ key, meaning })) };
}

function tablesOf(isWanted: (stage: string) => boolean): TableDeclaration[] {
  const stages = BUILT_IN_STAGES.filter(({ name }) => isWanted(name)) as Partial<Declared>[];
  const tables = [...new Set(stages.flatMap((stage) => stage.tables ?? []))];
  return PLACES.flatMap((each) => tables.filter(({ place = 'terminal' }) => place === each));
}

/** By the heading under which the reference lists them. */
export function writtenFiles(): Record<string, FileReference[]> {
  const ofRoom = tablesOf((name) => name === 'room-model');
  const isShared = (table: TableDeclaration): boolean => ofRoom.includes(table);
  const others = tablesOf((name) => !['aggregate', 'find-paths', ...OF_FLOORS, ...OF_STATISTICS].includes(name)).filter(
    (table) => !isShared(table),
  );
  return {
    'A run': [
      ...[...ofRoom, ...others].map(ofDeclared),
      ofMeanings(
        'profiles/TRANSMITTER.csv',
        "Power delay profiles, in dB and NaN where there is no power. Classic's are relative to each response's peak; the others' are absolute",
        PROFILE_COLUMNS,
      ),
    ],
    'The classic pipeline': tablesOf((name) => name === 'aggregate')
      .filter((table) => !isShared(table))
      .map(ofDeclared),
    'The statistics pipeline': tablesOf((name) => OF_STATISTICS.includes(name)).map(ofDeclared),
    'The paths pipeline': tablesOf((name) => name === 'find-paths').map(ofDeclared),
    'Calibrate and predict': [
      ...tablesOf((name) => OF_FLOORS.includes(name)).map(ofDeclared),
      ofMeanings('coverage.csv', 'From `predict`: a row for each transmitter and place', COVERAGE_COLUMNS),
    ],
    Rays: [
      ofMeanings('DIR/TRANSMITTER/POSITION.csv', 'From `trace`: a row for each ray, in order of delay', TRACED_COLUMNS),
      ofMeanings(
        'rays/TRANSMITTER/POSITION.txt',
        'From the paths and enhance pipelines, with blanks between the columns',
        RAY_TABLE_COLUMNS,
      ),
    ],
    'A comparison': [
      comparedTable([]),
      summaryTable([], []),
      differencesTable(
        'differences',
        "Differences. transmitter-differences.csv starts with the transmitter's name instead",
        [],
      ),
      transmittersTable([]),
    ].map(ofTable),
  };
}

export function columnBlocks(): string[] {
  return Object.entries(writtenFiles()).flatMap(([heading, files]) => [
    `## ${heading}`,
    ...files.flatMap(({ file, title, columns }) => {
      const width = columns.some(({ field }) => field) ? 3 : 2;
      const rows = columns.map(({ key, meaning = '', field = '' }) => [
        `\`${key}\``,
        meaning.replaceAll('|', '\\|'),
        field,
      ]);
      const lines = [['column', 'meaning', 'field'], ['---', '---', '---'], ...rows];
      return [
        `### ${file}`,
        `${title}.`.replace('?.', '?'),
        lines.map((cells) => `| ${cells.slice(0, width).join(' | ')} |`).join('\n'),
      ];
    }),
  ]);
}
