import { existsSync, realpathSync, renameSync, statSync } from 'node:fs';
import { mkdir, readFile, rm, rmdir } from 'node:fs/promises';
import { dirname, isAbsolute, join, posix, relative, resolve, sep } from 'node:path';
import { STATE_FOLDER } from '../data/campaign/pattern.js';
import { SetupError, UserError } from '../input/errors.js';
import { cannotWrite, writeAtomically } from './atomic-write.js';
import { lock } from './lock.js';

export const RUN_FILE = 'run.json';

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** A path with its links resolved, as far as it exists. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), relative(dirname(path), path));
}

function lastName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

function isOutputPath(path: unknown): path is string {
  return typeof path === 'string' && !/^([a-z]:|\/|$)|(^|\/)\.|\\/i.test(path);
}

/** Writes a file where it waits for the run to complete, and returns its path from the output folder. */
export function stageFile(stagingFolder: string, typed: string, content: string | Uint8Array): string {
  const path = posix.normalize(typed.replaceAll('\\', '/'));
  if (!isOutputPath(path)) throw new Error(`"${typed}" is not a path inside the output folder.`);
  writeAtomically(join(stagingFolder, path), content);
  return path;
}

/** Holds the folder for one run. Outputs are staged, and take the place of the earlier ones only when all are ready. */
export class OutputFolder {
  readonly stagingFolder: string;
  readonly checkpointFolder: string;

  private constructor(
    readonly path: string,
    readonly close: () => Promise<void>,
  ) {
    this.stagingFolder = join(path, STATE_FOLDER, 'staged');
    this.checkpointFolder = join(path, STATE_FOLDER, 'checkpoints');
  }

  /** `dataFiles` are relative to `root`. Results among them would be taken for data by the next run. */
  static async open(typed: string, root: string, dataFiles: string[]): Promise<OutputFolder> {
    const path = resolve(typed);
    const [real, realRoot] = [realPath(path), realPath(root)];
    const dataFolders = [...new Set(dataFiles.map(dirname))].map((folder) => realPath(resolve(root, folder)));
    const isInCampaign = isWithin(realRoot, real);
    if (
      real === realRoot ||
      dataFolders.some((folder) => folder === real || (isInCampaign && isWithin(real, folder)))
    ) {
      throw new SetupError(
        `${typed} holds the campaign's own files. Give --out a folder of its own, such as ${join(typed, 'results')}.`,
      );
    }
    const unlock = await lock(join(path, STATE_FOLDER, 'lock'), typed).catch((error: unknown) => {
      throw error instanceof UserError ? error : cannotWrite(typed, error);
    });
    return new OutputFolder(path, unlock);
  }

  /** Where a file of an unfinished or a finished run now is. */
  locate(output: string): string {
    const staged = join(this.stagingFolder, output);
    return existsSync(staged) ? staged : join(this.path, output);
  }

  /**
   * Moves the staged files into place, and removes what an earlier run wrote and this one did not. `inputs`, which
   * count from `root`, are never touched.
   */
  async commit(outputs: string[], root: string, inputs: string[]): Promise<void> {
    const earlier = await this.earlierOutputs();
    // Resolving every one of thousands of inputs would take longer than all the rest.
    const names = new Set([...outputs, ...earlier].map(lastName));
    const namesakes = inputs.filter((path) => names.has(lastName(path)));
    const untouchable = new Set([root, realPath(root)].flatMap((from) => namesakes.map((path) => resolve(from, path))));
    const isInput = (output: string): boolean =>
      [this.path, realFolder].some((folder) => untouchable.has(join(folder, output)));
    const realFolder = realPath(this.path);
    const clash = outputs.find(isInput);
    if (clash)
      throw new SetupError(`The run would overwrite its own input ${join(this.path, clash)}. Choose another --out.`);

    const kept = new Set(outputs);
    const outdated = earlier.filter((output) => !kept.has(output) && !isInput(output));
    const staged = outputs.filter((output) => existsSync(join(this.stagingFolder, output)));
    let target = this.path;
    try {
      // All that can fail for lack of space or a name in the way comes before the first file is replaced.
      for (target of new Set(staged.map((output) => dirname(join(this.path, output)))))
        await mkdir(target, { recursive: true });
      for (target of staged.map((output) => join(this.path, output))) {
        if (statSync(target, { throwIfNoEntry: false })?.isDirectory())
          throw new Error('a folder of that name is in the way');
      }
      for (const output of staged) renameSync(join(this.stagingFolder, output), (target = join(this.path, output)));
      for (const output of outdated) await rm((target = join(this.path, output)), { force: true });
    } catch (error) {
      throw cannotWrite(target, error);
    }
    for (const folder of new Set(outdated.map(dirname))) await rmdir(join(this.path, folder)).catch(() => undefined);
    await rm(this.stagingFolder, { recursive: true, force: true });
  }

  private async earlierOutputs(): Promise<string[]> {
    try {
      const { outputs } = JSON.parse(await readFile(join(this.path, RUN_FILE), 'utf8')) as { outputs: unknown[] };
      return outputs.filter(isOutputPath);
    } catch {
      return [];
    }
  }
}
