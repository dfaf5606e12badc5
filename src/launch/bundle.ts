// All that Node loads as a module. The rest of scatterflow is one script, since only a script can come with the
// bytecode that V8 made of it during the build. The command and each thread then start far sooner.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
// Importing these would load every part of them that Node otherwise loads on demand.
const { readFileSync, statSync, writeFileSync } = require('node:fs') as typeof import('node:fs');
const { fileURLToPath } = require('node:url') as typeof import('node:url');
const { Script } = require('node:vm') as typeof import('node:vm');

/** The function that scripts/build-bundle.ts wraps round the sources. Each entry gives its module's exports. */
type Bundle = (
  require: NodeJS.Require,
  importMeta: ImportMeta,
  importModule: (url: string) => Promise<unknown>,
) => Record<'cli' | 'library' | 'thread', () => unknown>;

const SOURCE = fileURLToPath(new URL('bundle.js', import.meta.url));

/** V8 notices another version or other flags, but bytecode from another build of the same version could crash it. */
function bytecodeFile(): string {
  const { version, platform, arch, execPath } = process;
  return fileURLToPath(new URL(`${version}-${platform}-${arch}-${statSync(execPath).size}.bytecode`, import.meta.url));
}

/** Without it, the source is compiled. */
function storedBytecode(): Buffer | undefined {
  try {
    return readFileSync(bytecodeFile());
  } catch {
    return undefined;
  }
}

// The bytecode keeps this name for stack traces, so it is one that holds wherever the package is put.
const script = new Script(readFileSync(SOURCE, 'latin1'), {
  filename: 'scatterflow/dist/bundle.js',
  cachedData: storedBytecode(),
});

export const entries = (script.runInThisContext() as Bundle)(require, import.meta, (url) => import(url));

export const startedFromBytecode = script.cachedDataRejected === false;

/** For the build: stores the bytecode of every function that has run so far. */
export function storeBytecode(): void {
  writeFileSync(bytecodeFile(), script.createCachedData());
}
