import type { TransmitterView } from '../report/view.js';
import type { Rejected, Results } from '../../results/results.js';
import { plainTable, type Cell, type Table } from '../../results/table.js';

/** Every reject, suspect position and failed transmitter, with its reason. */
export function problemsTable(transmitters: TransmitterView[], results?: Results): Table {
  const rows = new Map<string, Cell[]>();
  function add(kind: string, { transmitter, position, file, reason }: Partial<Rejected>): void {
    // A bad file that stands for many positions is listed once.
    const key = JSON.stringify([kind, file ?? [transmitter, position], reason]);
    if (!rows.has(key)) rows.set(key, [kind, ...[transmitter, position, file, reason].map((cell) => cell ?? null)]);
  }
  for (const failure of results?.failed ?? []) add('failed', failure);
  for (const rejected of results?.rejected ?? []) add('rejected', rejected);
  for (const { name: transmitter, positions } of transmitters) {
    for (const { name: position, rejected, suspect } of positions) {
      if (rejected) add('rejected', rejected);
      if (suspect !== undefined) add('suspect', { transmitter, position, reason: suspect });
    }
  }
  const keys = ['kind', 'transmitter', 'position', 'file', 'reason'];
  const note = 'Rejected files are left out of the results. Suspect positions are still in the averages.';
  return plainTable('problems', 'Rejected and suspect', keys, [...rows.values()], note);
}
