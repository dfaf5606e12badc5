import { group as groupBy } from 'd3-array';
import { posix } from 'node:path';
import { SetupError } from '../../../input/errors.js';
import { loadCoordinates } from '../coordinates.js';
import type { Files } from '../files.js';
import { ONLY_TRANSMITTER } from '../listing.js';
import { Draft } from './draft.js';
import type { Layout } from './layout.js';

const MOST_TRIED = 8;

/** Whether a file is a table of coordinates with a row for each of these positions. */
async function placesAll(files: Files, file: string, positions: Map<string, { name: string }[]>): Promise<boolean> {
  try {
    const coordinates = await loadCoordinates(files, { file });
    return [...positions].every(([transmitter, own]) =>
      // A lone file may hold many positions, which are then numbered.
      own.length === 1
        ? coordinates.sitesOf(transmitter).length > 0
        : !coordinates.whyUnplaced(
            transmitter,
            own.map(({ name }) => name),
          ),
    );
  } catch (error) {
    if (error instanceof SetupError) return false;
    throw error;
  }
}

/** The keys of `positions`: the table among `paths` that places the layout's positions, or else an example. */
export async function guessPositionKeys(
  files: Files,
  paths: readonly string[],
  layout?: Layout,
): Promise<{ keys: Draft; file?: string }> {
  const keys = new Draft();
  const named = (layout?.matches ?? []).map(({ transmitter, position, file }) => ({
    transmitter,
    name: position ?? posix.parse(file).name,
  }));
  const positions = groupBy(named, ({ transmitter }) => transmitter ?? ONLY_TRANSMITTER);
  const tables = paths.filter(
    (path) => /\.(csv|tsv|txt|dat)$/i.test(path) && !/transmit|(?<![a-z])tx[^/]*$/i.test(posix.basename(path)),
  );
  const isNamedSo = (path: string): number => Number(/pos|coord|grid|receiv/i.test(posix.basename(path)));
  for (const file of tables.sort((a, b) => isNamedSo(b) - isNamedSo(a)).slice(0, MOST_TRIED)) {
    if (!(await placesAll(files, file, positions))) continue;
    keys.say(
      `Assumed: ${file} has the coordinates of the positions. With them, "--pipeline paths" measures each path.`,
    );
    keys.set('file', file);
    return { keys, file };
  }
  const count = Math.max(0, ...[...positions.values()].map(({ length }) => length));
  const side = count > 1 && Number.isInteger(Math.sqrt(count)) ? Math.sqrt(count) : 7;
  keys.lines.push(
    '## For "--pipeline paths": correct this grid, or give "file: positions.csv" in its place.',
    `grid: { columns: ${side}, rows: ${side}, step: 21.4 mm, plane: yz, order: rows }`,
  );
  return { keys };
}
