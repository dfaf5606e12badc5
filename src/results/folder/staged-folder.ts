import { existsSync, rmdirSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { UserError } from '../../input/errors.js';
import { isReservedName, nameOnDisk, STATE_FOLDER } from '../file-name.js';
import { cannotWrite, discard, ifPossible, writeAtomically } from './atomic-write.js';
import { entryAt, isSameEntry } from './disk-entries.js';
import { lock } from './lock.js';
import { isOutputPath, isSwapUnfinished, swap, undoSwap } from './swap.js';

export type WriteFile = (path: string, content: string | Uint8Array) => void;

const stagingOf = (folder: string): string => join(folder, STATE_FOLDER, 'staged');

/** Writes a file where it waits for the others, and returns its path from the output folder. */
export function stageFile(stagingFolder: string, typed: string, content: string | Uint8Array): string {
  const path = posix.normalize(typed.replaceAll('\\', '/'));
  if (!isOutputPath(path)) throw new Error(`"${typed}" is not a path inside the output folder.`);
  if (process.platform === 'win32' && path.split('/').some(isReservedName))
    throw new UserError(`Windows allows no file called "${path}". Give it another name.`);
  writeAtomically(join(stagingFolder, path), content);
  return path;
}

/** Holds a folder for one command. Its files are staged, and take the place of the earlier ones all together or not at all. */
export class StagedFolder {
  readonly stagingFolder: string;

  private constructor(
    readonly path: string,
    private readonly unlock: () => Promise<void>,
    private readonly isNew: boolean,
  ) {
    this.stagingFolder = stagingOf(path);
  }

  /** Takes the folder, and gives it back its results if a command was killed while it replaced them. */
  static async open(typed: string): Promise<StagedFolder> {
    const path = resolve(typed);
    let folder: StagedFolder | undefined;
    try {
      const isNew = !entryAt(path);
      folder = new StagedFolder(path, await lock(join(path, STATE_FOLDER, 'lock'), typed), isNew);
      undoSwap(path, folder.stagingFolder);
      return folder;
    } catch (error) {
      await folder?.unlock();
      throw cannotWrite(typed, error);
    }
  }

  /** Puts `files` in place, and removes the rest of the `earlier`. One that is not staged is in place already. */
  commit(files: string[], earlier: string[] = []): void {
    const { path, stagingFolder } = this;
    try {
      const byName = new Map<string, string>();
      for (const file of files) {
        const namesake = byName.get(nameOnDisk(file));
        if (namesake && isSameEntry(join(stagingFolder, namesake), join(stagingFolder, file)))
          throw new UserError(`${namesake} and ${file} are one file on this disk. Give one of them another name.`);
        byName.set(nameOnDisk(file), file);
      }
      const kept = new Set(files);
      const isKept = (file: string, namesake = byName.get(nameOnDisk(file))): boolean =>
        kept.has(file) || (namesake !== undefined && isSameEntry(join(path, file), join(path, namesake)));
      const staged = files.filter((file) => entryAt(join(stagingFolder, file)));
      swap(
        path,
        stagingFolder,
        staged,
        earlier.filter((file) => !isKept(file)),
      );
    } catch (error) {
      throw cannotWrite(path, error);
    }
  }

  /** Clears the staged files away, once `rescue` has taken any that it wants, and gives the folder back. */
  async close(rescue?: () => void): Promise<void> {
    ifPossible(() => {
      // The earlier results are then among them.
      if (isSwapUnfinished(this.stagingFolder)) return;
      if (rescue) ifPossible(rescue);
      discard(this.stagingFolder);
    });
    await this.unlock();
    const state = join(this.path, STATE_FOLDER);
    for (const folder of [join(state, 'lock'), state, ...(this.isNew ? [this.path] : [])])
      ifPossible(() => rmdirSync(folder));
  }
}

/** Gives a folder all the files that `fill` writes, or none. They replace their namesakes, and any of the `earlier`. */
export async function writeTogether(
  typed: string,
  fill: (write: WriteFile) => void | Promise<void>,
  earlier: string[] = [],
): Promise<void> {
  const folder = await StagedFolder.open(typed);
  try {
    const files = new Set<string>();
    await fill((path, content) => void files.add(stageFile(folder.stagingFolder, path, content)));
    folder.commit([...files], earlier);
  } finally {
    await folder.close();
  }
}

/** Before a folder is read: gives it back its files, if a command was killed while it replaced them. */
export async function mendFolder(folder: string): Promise<void> {
  if (existsSync(stagingOf(folder)) && isSwapUnfinished(stagingOf(folder)))
    await (await StagedFolder.open(folder)).close();
}
