// No system replaces several files at once. So all the old ones leave before the first new one arrives, and a journal
// says how to put them back. At no moment does the folder hold both old and new, even if the process is killed.
import { rmdirSync, rmSync, unlinkSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fieldOf } from '../../input/field.js';
import { cannotWrite, ifPossible, move, patiently, writeAtomically } from './atomic-write.js';
import { entryAt, textAt } from './disk-entries.js';

/** Both are in the staging folder, where no output has a name that starts with a dot. */
const [JOURNAL, ASIDE] = ['.journal.json', '.earlier'];

export function isOutputPath(path: unknown): path is string {
  return typeof path === 'string' && !/^([a-z]:|\/|$)|(^|\/)\.|\\/i.test(path);
}

function pathsIn(journal: string, key: string): string[] {
  const paths = fieldOf(JSON.parse(journal), key);
  if (Array.isArray(paths) && paths.every(isOutputPath)) return paths;
  throw new Error('it is not as scatterflow wrote it');
}

function foldersOf(files: readonly string[]): string[] {
  const folders = new Set<string>();
  for (const file of files) for (let at = posix.dirname(file); at !== '.'; at = posix.dirname(at)) folders.add(at);
  return [...folders];
}

/**
 * Removes the folders that the files which have `left` leave empty, but for those that others are `coming` to: Windows
 * cannot make a folder again while a window still shows it.
 */
function removeEmptied(root: string, left: readonly string[], coming: readonly string[]): void {
  const needed = new Set(foldersOf(coming));
  const emptied = foldersOf(left).filter((folder) => !needed.has(folder));
  for (const folder of emptied.sort((a, b) => b.length - a.length)) ifPossible(() => rmdirSync(join(root, folder)));
}

export function isSwapUnfinished(staging: string): boolean {
  return entryAt(join(staging, JOURNAL)) !== undefined;
}

/** Gives a folder back the files that it had before an unfinished swap. It may itself be cut short, and done again. */
export function undoSwap(folder: string, staging: string): void {
  const journal = join(staging, JOURNAL);
  let at = journal;
  try {
    const text = textAt(journal);
    if (text === undefined) return;
    const [leaving, arriving] = [pathsIn(text, 'leaving'), pathsIn(text, 'arriving')];
    for (const file of arriving.toReversed()) {
      const staged = join(staging, file);
      if (!entryAt(staged) && entryAt((at = join(folder, file)))) move(at, staged);
    }
    const returning = leaving
      .map((file, n) => ({ file, aside: join(staging, ASIDE, String(n)) }))
      .filter(({ aside }) => entryAt(aside));
    removeEmptied(
      folder,
      arriving,
      returning.map(({ file }) => file),
    );
    for (const { file, aside } of returning.reverse()) move(aside, (at = join(folder, file)));
    at = journal;
    patiently(() => unlinkSync(journal));
  } catch (error) {
    throw cannotWrite(at, error, `The earlier results are safe in ${staging}, and the next run puts them back.`);
  }
}

/**
 * Moves staged files into a folder, in place of their namesakes and of the `outdated`, or else changes nothing. The last
 * to arrive is the first to leave, so that it is there only while the others are.
 */
export function swap(folder: string, staging: string, arriving: string[], outdated: string[]): void {
  const leaving = [...arriving.toReversed(), ...outdated];
  let at = folder;
  try {
    // An earlier swap that was killed as it cleared up has left files under the same numbers.
    patiently(() => rmSync(join(staging, ASIDE), { recursive: true, force: true }));
    writeAtomically(join(staging, JOURNAL), JSON.stringify({ leaving, arriving }), { flush: true });
    for (const [n, file] of leaving.entries()) {
      if (entryAt((at = join(folder, file)))?.isDirectory() === false) move(at, join(staging, ASIDE, String(n)));
    }
    removeEmptied(folder, outdated, arriving);
    for (const file of arriving) {
      if (entryAt((at = join(folder, file)))) throw new Error('a folder of that name is in the way');
      move(join(staging, file), at);
    }
    at = folder;
    patiently(() => unlinkSync(join(staging, JOURNAL)));
  } catch (error) {
    undoSwap(folder, staging);
    throw cannotWrite(at, error);
  }
}
