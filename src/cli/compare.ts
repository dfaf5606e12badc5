import { join, resolve } from 'node:path';
import { comparisonOf, OPTIONAL_TABLES } from '../present/compare/comparison.js';
import { sidesOf } from '../results/compare/side.js';
import { SetupError } from '../input/errors.js';
import { isFile } from '../input/paths.js';
import { printable } from '../input/printable.js';
import { reportHtml } from '../present/report/page.js';
import { csvFiles, tableCsv } from '../results/csv.js';
import { textTable } from '../present/text-table.js';
import { isSameEntry, realPath } from '../results/folder/disk-entries.js';
import { mendFolder, writeTogether } from '../results/folder/staged-folder.js';
import { outputFolderAt } from '../results/stored/read-results.js';
import { EXIT } from './exit.js';

const IN_TERMINAL = ['compared', 'summary', 'differences'];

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

  const width = (process.stdout.isTTY && process.stdout.columns) || Infinity;
  const tables = view.tables.filter(({ id }) => IN_TERMINAL.includes(id));
  console.log(`${tables.map((table) => textTable(table, width)).join('\n\n')}\n`);
  const closing = `The comparison is in ${out}; open ${join(out, 'report.html')} for the figures.`;
  console.error(printable([...view.cautions.map((caution) => `note: ${caution}`), closing].join('\n')));
  return EXIT.done;
}
