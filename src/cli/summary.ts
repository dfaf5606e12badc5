import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { firstOf, someOf } from '../input/some-of.js';
import { describeBand } from '../results/band.js';
import type { Declared, Subject } from '../present/display/declaration.js';
import { drawTables } from '../present/display/draw-tables.js';
import { printable } from '../input/printable.js';
import type { RunEvent } from '../run/events.js';
import { isWithin } from '../run/output-folder.js';
import type { RunOutcome } from '../run/run.js';
import { findingLines } from './findings.js';
import { textTables } from '../present/text-table.js';

const MOST_LINES = 20;

function labelled(label: string, items: { file?: string; transmitter?: string; reason: string }[]): string[] {
  const lines = items.map(({ file, transmitter, reason }) => `${file ?? transmitter}: ${reason}`);
  return firstOf(lines, MOST_LINES, ', listed in results.json').map((line) => `${label}: ${line}`);
}

/** What the terminal says at the end of a run. */
export class Summary {
  private declared?: Declared;
  private subject?: Subject;

  observe(event: RunEvent): void {
    if (event.type === 'started') this.declared = event.declared;
    if (event.type === 'analysis') this.subject = event;
  }

  /** Prints the tables to standard output, and all else to standard error. */
  print({ results, out, reused }: RunOutcome): void {
    const drawn = this.declared && this.subject ? drawTables(this.declared, this.subject, 'terminal') : [];
    const tables = textTables(drawn, process.stdout);
    const band = results.band ? [`Band: ${describeBand(results.band)}`] : [];
    if (tables.length > 0) console.log(`${[...band, ...tables].join('\n\n')}\n`);

    const folder = isWithin('.', out) ? relative('.', out) || '.' : out;
    const report = join(folder, 'report.html');
    const notes = [
      ...findingLines(results.findings),
      ...labelled('rejected', results.rejected),
      ...labelled('failed', results.failed),
      ...(reused.length > 0 ? [`Reused ${reused.length} unchanged from checkpoints: ${someOf(reused)}.`] : []),
      `Results are in ${folder}${existsSync(report) ? `; open ${report} for the figures` : ''}.`,
    ];
    console.error(printable(notes.join('\n')));
  }
}
