import { existsSync, rmSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { group } from 'd3-array';
import { SetupError } from '../input/errors.js';
import { fieldOf } from '../input/field.js';
import { nameOnDisk, STATE_FOLDER } from '../results/file-name.js';
import { cannotWrite, discard, move, patiently } from '../results/folder/atomic-write.js';
import { entryAt, isInside, isSameEntry, realPath, textAt } from '../results/folder/disk-entries.js';
import { StagedFolder } from '../results/folder/staged-folder.js';
import { isOutputPath } from '../results/folder/swap.js';

export { stageFile } from '../results/folder/staged-folder.js';

export const RUN_FILE = 'run.json';

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

function lastName(path: string): string {
  return nameOnDisk(path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1));
}

function outputsIn(runFile = ''): string[] {
  try {
    return [fieldOf(JSON.parse(runFile), 'outputs')].flat().filter(isOutputPath);
  } catch {
    return [];
  }
}

/** The folder of one run: it keeps the outputs off the inputs, and the finished work of a run that fails. */
export class OutputFolder {
  readonly path: string;
  readonly stagingFolder: string;
  readonly checkpointFolder: string;
  /** The files of transmitters that were finished when a run failed, without which their checkpoints would not hold. */
  private readonly keptFolder: string;

  private constructor(private readonly folder: StagedFolder) {
    ({ path: this.path, stagingFolder: this.stagingFolder } = folder);
    this.checkpointFolder = join(this.path, STATE_FOLDER, 'checkpoints');
    this.keptFolder = join(this.path, STATE_FOLDER, 'checkpointed-files');
  }

  /** `dataFiles` are relative to `root`. Results among them would be taken for data by the next run. */
  static async open(typed: string, root: string, dataFiles: string[]): Promise<OutputFolder> {
    const [real, realRoot] = [realPath(resolve(typed)), realPath(root)];
    const dataFolders = [...new Set(dataFiles.map(dirname))].map((folder) => realPath(resolve(root, folder)));
    const holds = isInside(realRoot, real) ? isInside : isSameEntry;
    if (isSameEntry(real, realRoot) || dataFolders.some((folder) => holds(real, folder))) {
      throw new SetupError(
        `${typed} holds the campaign's own files. Give --out a folder of its own, such as ${join(typed, 'results')}.`,
      );
    }
    return new OutputFolder(await StagedFolder.open(typed));
  }

  /** Forgets the files of runs that did not end. */
  clearUnfinished(): void {
    for (const folder of [this.stagingFolder, this.keptFolder])
      patiently(() => rmSync(folder, { recursive: true, force: true }));
  }

  /** Where a file of an unfinished or a finished run now is. */
  locate(output: string): string {
    const unfinished = [this.stagingFolder, this.keptFolder].map((folder) => join(folder, output));
    return unfinished.find(existsSync) ?? join(this.path, output);
  }

  /**
   * Moves the outputs into place, and removes what an earlier run wrote and this one did not. `inputs`, which count
   * from `root`, are never touched.
   */
  commit(outputs: string[], root: string, inputs: string[]): void {
    let at = join(this.path, RUN_FILE);
    try {
      const earlier = outputsIn(textAt(at));
      at = this.path;
      const isInput = this.inputTest([...outputs, ...earlier], root, inputs);
      const clash = outputs.find(isInput);
      if (clash)
        throw new SetupError(`The run would overwrite its own input ${join(this.path, clash)}. Choose another --out.`);
      for (const output of entryAt(this.keptFolder) ? outputs : []) {
        const [kept, staged] = [join(this.keptFolder, output), join(this.stagingFolder, output)];
        if (entryAt(kept) && !entryAt(staged)) move(kept, staged);
      }
      this.folder.commit(
        outputs,
        earlier.filter((output) => !isInput(output)),
      );
    } catch (error) {
      throw cannotWrite(at, error);
    }
    discard(this.keptFolder);
  }

  /** Gives the folder back. Those of the `checkpointed` files that have not been committed are kept for the next run. */
  close(checkpointed: readonly string[] = []): Promise<void> {
    return this.folder.close(() => {
      for (const output of checkpointed) {
        if (existsSync(join(this.stagingFolder, output)))
          move(join(this.stagingFolder, output), join(this.keptFolder, output));
      }
    });
  }

  private inputTest(outputs: string[], root: string, inputs: string[]): (output: string) => boolean {
    // Resolving every one of thousands of inputs would take longer than all the rest.
    const names = new Set(outputs.map(lastName));
    const namesakes = inputs.filter((path) => names.has(lastName(path))).map((path) => resolve(root, path));
    const folders = new Map([...new Set(namesakes.map(dirname))].map((folder) => [folder, realPath(folder)]));
    const real = namesakes.map((path) => join(folders.get(dirname(path)) ?? '', basename(path)));
    const untouchable = group([...namesakes, ...real], nameOnDisk);
    const spellings = [this.path, realPath(this.path)];
    return (output) =>
      spellings
        .map((folder) => join(folder, output))
        .some((path) => untouchable.get(nameOnDisk(path))?.some((input) => isSameEntry(input, path)));
  }
}
