// All that Node loads as a module. The rest of scatterflow is one script, since only a script can come with the
// bytecode that V8 made of it during the build. That halves the time that the command, and each thread, takes to start.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
// Importing these would load every part of them that Node otherwise loads on demand.
const { readFileSync, writeFileSync } = require('node:fs') as typeof import('node:fs');
const { fileURLToPath } = require('node:url') as typeof import('node:url');
const { Script } = require('node:vm') as typeof import('node:vm');

/** The function that scripts/build-bundle.ts wraps round the sources. Each entry gives its module's exports. */
type Bundle = (
  require: NodeJS.Require,
  importMeta: ImportMeta,
  importModule: (url: string) => Promise<unknown>,
) => Record<'cli' | 'library' | 'thread', () => unknown>;

const SOURCE = fileURLToPath(new URL('bundle.js', import.meta.url));
const BYTECODE = fileURLToPath(new URL('bundle.bytecode', import.meta.url));

/** V8 itself passes over the bytecode of another version or other flags, and then compiles the source. */
function storedBytecode(): Buffer | undefined {
  try {
    return readFileSync(BYTECODE);
  } catch {
    return undefined;
  }
}

const script = new Script(readFileSync(SOURCE, 'latin1'), { filename: SOURCE, cachedData: storedBytecode() });

export const entries = (script.runInThisContext() as Bundle)(require, import.meta, (url) => import(url));

export const startedFromBytecode = script.cachedDataRejected === false;

/** For the build: stores the bytecode of every function that has run so far. */
export function storeBytecode(): void {
  writeFileSync(BYTECODE, script.createCachedData());
}
