import { join } from 'node:path';
import { dbToPower } from '../../dsp/units.js';
import { decodeText } from '../../input/encoding.js';
import { UserError } from '../../input/errors.js';
import type { Curves } from '../analysis.js';
import { fileNamesFor, storedNamesFor } from '../file-name.js';
import { CURVE_HEADERS } from '../profile-csv.js';
import { readIfThere, RUN_AGAIN, type Stored } from './read-results.js';

function readColumns(file: string): Map<string, Float64Array> | undefined {
  const bytes = readIfThere(file);
  if (!bytes) return undefined;
  const [heading, ...lines] = decodeText(bytes).trimEnd().split(/\r?\n/);
  const headers = heading.split(',');
  const fault = (line: number, cause: string): UserError => new UserError(`${file}:${line}: ${cause}. ${RUN_AGAIN}`);
  if (headers[0] !== 'delay_ns' || lines.length < 2) throw fault(1, 'it is not a table of profiles over delay_ns');
  const columns = headers.map(() => new Float64Array(lines.length));
  lines.forEach((line, row) => {
    const cells = line.split(',');
    if (cells.length !== headers.length) throw fault(row + 2, `it has ${cells.length} of ${headers.length} cells`);
    cells.forEach((cell, i) => {
      columns[i][row] = cell.trim() === '' ? NaN : Number(cell);
      if (!Number.isFinite(columns[i][row]) && (cell !== 'NaN' || i === 0))
        throw fault(row + 2, `"${cell.slice(0, 20)}" is not a number`);
    });
  });
  return new Map(headers.map((header, i) => [header, columns[i]]));
}

/** Each transmitter's curves, from profiles/; nothing for one whose file is not there. */
export function readProfiles({ folder, results, run }: Stored): (Curves | undefined)[] {
  const isNormalized = run?.pipeline.stages.some(({ use }) => use === 'normalize') ?? results.method === 'classic';
  const names = results.transmitters.map(({ name }) => name);
  const stored = storedNamesFor(names);
  const read = (name: string): ReturnType<typeof readColumns> => readColumns(join(folder, 'profiles', `${name}.csv`));
  return fileNamesFor(names).map((name, i) => {
    const columns = read(name) ?? (stored[i] === name ? undefined : read(stored[i]));
    const delaysNs = columns?.get('delay_ns');
    if (!columns || !delaysNs) return undefined;
    const count = delaysNs.length;
    const binNs = delaysNs[count - 1] / (count - 1);
    const { noiseDb } = results.transmitters[i];
    const powers = Object.entries(CURVE_HEADERS).map(([key, header]) => [key, columns.get(header)?.map(dbToPower)]);
    return {
      ...(Object.fromEntries(powers) as Partial<Curves>),
      tones: { startHz: results.band?.startHz ?? 0, stepHz: 1e9 / (count * binNs), count },
      binNs,
      isNormalized,
      noise: typeof noiseDb === 'number' ? dbToPower(noiseDb) : undefined,
    };
  });
}
