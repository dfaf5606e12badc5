import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { someOf } from '../input/some-of.js';
import { summaryTables } from '../results/tables.js';
import { printable } from '../input/printable.js';
import { isWithin } from '../run/output-folder.js';
import type { RunOutcome } from '../run/run.js';
import { findingLines } from './findings.js';
import { fitTable } from './fit-table.js';

const MOST_LINES = 20;

function labelled(label: string, lines: string[]): string[] {
  const more = lines.length > MOST_LINES ? [`and ${lines.length - MOST_LINES} more, listed in results.json`] : [];
  return [...lines.slice(0, MOST_LINES), ...more].map((line) => `${label}: ${line}`);
}

/** Prints the tables to standard output, and all else to standard error. */
export function printSummary({ results, out, reused }: RunOutcome): void {
  const width = (process.stdout.isTTY && process.stdout.columns) || Infinity;
  const tables = summaryTables(results).map((table) => fitTable(table, width));
  if (tables.length > 0) console.log(`${tables.join('\n\n')}\n`);

  const folder = isWithin('.', out) ? relative('.', out) || '.' : out;
  const report = join(folder, 'report.html');
  const notes = [
    ...findingLines(results.findings),
    ...labelled(
      'rejected',
      results.rejected.map(({ file, reason }) => `${file}: ${reason}`),
    ),
    ...labelled(
      'failed',
      results.failed.map(({ transmitter, reason }) => `${transmitter}: ${reason}`),
    ),
    ...(reused.length > 0 ? [`Reused ${reused.length} unchanged from checkpoints: ${someOf(reused)}.`] : []),
    `Results are in ${folder}${existsSync(report) ? `; open ${report} for the figures` : ''}.`,
  ];
  console.error(printable(notes.join('\n')));
}
