import { realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describeSystemError, SetupError } from '../../input/errors.js';

function realFolder(flag: string, typed: string): string {
  try {
    if (!statSync(typed).isDirectory()) throw new Error('it is not a folder');
    return realpathSync.native(typed);
  } catch (error) {
    throw new SetupError(`${flag}: cannot use ${typed}: ${describeSystemError(error)}. Give a folder on this machine.`);
  }
}

/** One spelling for a folder of the run's machine, which may run Windows. */
function asPrefix(path: string): string {
  return `${/^([a-z]:|\\\\)/i.test(path) ? path.replaceAll('\\', '/') : path}/`.replace(/\/+$/, '/');
}

function parseMapping(text: string): { there: string; here: string } {
  const [, there, here] = /^((?:[/\\]|[a-z]:).*?)=(.+)$/i.exec(text) ?? [];
  if (there) return { there: asPrefix(there), here: realFolder('--map', here) };
  throw new SetupError(
    `--map ${text}: give the full path of a folder where the run is started, then "=", then its path here, such as /mnt/lab=/net/lab.`,
  );
}

/** The storage as one worker sees it. */
export class Mounts {
  /** The real paths of the folders that jobs may use. */
  readonly allowed: string[];
  private readonly mappings: { there: string; here: string }[];

  constructor({ allow, map = [] }: { allow?: string[]; map?: string[] }) {
    this.mappings = map.map(parseMapping).sort((a, b) => b.there.length - a.there.length);
    const folders = allow ?? ['.', ...this.mappings.map(({ here }) => here)];
    this.allowed = [...new Set(folders.map((folder) => realFolder('--allow', folder)))];
  }

  /** The path here of a path on the run's machine. It has yet to pass the fence. */
  localPath(path: string): string {
    const prefix = asPrefix(path);
    const mapping = this.mappings.find(({ there }) => prefix.startsWith(there));
    return resolve(mapping ? join(mapping.here, prefix.slice(mapping.there.length)) : path);
  }
}
