import { join, resolve } from 'node:path';
import { comparisonOf, OPTIONAL_TABLES } from '../present/compare/comparison.js';
import { sidesOf } from '../results/compare/side.js';
import { SetupError } from '../input/errors.js';
import { isFile } from '../input/paths.js';
import { printable } from '../input/printable.js';
import { reportHtml } from '../present/report/page.js';
import type { ComparisonView } from '../present/report/report-view.js';
import type { Cell } from '../results/table.js';
import { csvFiles, tableCsv } from '../results/csv.js';
import { textTables } from '../present/text-table.js';
import { isSameEntry, realPath } from '../results/folder/disk-entries.js';
import { mendFolder, writeTogether } from '../results/folder/staged-folder.js';
import { outputFolderAt } from '../results/stored/read-results.js';
import { EXIT } from './exit.js';

const IN_TERMINAL = ['compared', 'summary', 'differences'];
const NAMING_COLUMNS = ['result', 'first', 'second'];
/** Two longer names leave a row no room for its verdict. */
const SHORT_NAME = 9;

/** Among more than two results, every row names two. Long names then give way to numbers, with a key. */
function inTerminal({ compared, verdict, tables }: ComparisonView): string[] {
  const names = compared.map(({ name }) => name);
  const isNumbered = names.length > 2 && names.some(({ length }) => length > SHORT_NAME);
  const numbers = new Map<Cell, string>(isNumbered ? names.map((name, i) => [name, `[${i + 1}]`]) : []);
  const shown = tables
    .filter(({ id }) => IN_TERMINAL.includes(id))
    .map((table) => {
      const brief = (cell: Cell, i: number): Cell =>
        (NAMING_COLUMNS.includes(table.columns[i].key) && numbers.get(cell)) || cell;
      return { ...table, rows: table.rows.map((row) => row.map(brief)) };
    });
  const key = [...numbers].map(([name, number]) => `${number} ${name}`);
  return textTables(shown, process.stdout, [verdict, ...key].join('\n'));
}

function checkFolders(folders: string[], out: string): void {
  if (folders.length < 2) throw new SetupError('Give at least two output folders to compare.');
  const real = folders.map((folder) => realPath(resolve(folder)));
  const twice = folders.find((_, i) => real.slice(0, i).some((earlier) => isSameEntry(earlier, real[i])));
  if (twice !== undefined) throw new SetupError(`${twice} is given twice. Give each output folder once.`);
  const own = ['results.json', 'run.json', 'campaign.yaml'].find((file) => isFile(join(out, file)));
  if (own)
    throw new SetupError(`${out} holds a ${own}, and files that belong with it. Give --out a folder of its own.`);
}

export async function compare(typed: string[], { out }: { out: string }): Promise<number> {
  const folders = typed.map(outputFolderAt);
  for (const folder of [...folders, out]) await mendFolder(folder);
  checkFolders(folders, out);
  const view = comparisonOf(sidesOf(folders));

  const html = await reportHtml(view);
  // Those of an earlier comparison would pass for this one's.
  const ids = [...view.tables.map(({ id }) => id), ...OPTIONAL_TABLES];
  await writeTogether(
    out,
    (write) => {
      for (const table of view.tables) for (const file of csvFiles(`${table.id}.csv`, tableCsv(table))) write(...file);
      write('report.html', html);
    },
    ids.flatMap((id) => [`${id}.csv`, `spreadsheet/${id}.csv`]),
  );

  console.log(`${inTerminal(view).join('\n\n')}\n`);
  const closing = `The comparison is in ${out}; open ${join(out, 'report.html')} for the figures.`;
  console.error(printable([...view.cautions.map((caution) => `note: ${caution}`), closing].join('\n')));
  return EXIT.done;
}
