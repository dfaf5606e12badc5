import { build, type BuildOptions, type Metafile, type Plugin } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../src/input/errors.js';
import { UNUSED_BY_JSPDF } from './build-web.js';

// Libraries that only some commands load, or that bring workers or WebAssembly of their own, stay outside.
const EXTERNAL = ['bullmq', 'h5wasm', 'ioredis', 'mathjs/number', 'piscina', 'prom-client', 'ws'];
const ENTRIES = { cli: 'src/cli/main.ts', library: 'src/index.ts', thread: 'src/run/thread.ts' };
const LAUNCHER = 'src/launch/bundle.ts';
const CHUNKS = 'dist/chunks';
const FOR_NODE = {
  platform: 'node',
  target: 'node20',
  bundle: true,
  external: [...EXTERNAL, ...UNUSED_BY_JSPDF],
} satisfies BuildOptions;

const launchersImport: Plugin = {
  name: 'launchers-import',
  setup: (build) =>
    build.onLoad({ filter: /src[\\/]input[\\/]import-module\.ts$/ }, () => ({
      contents: 'export const importModule = launchersImport;',
    })),
};

/**
 * Modules that load on demand keep, in a single file, all that they import: the whole of mathjs, for one. So the sources
 * are first cut into chunks, which drops what is unused.
 */
async function buildChunks(): Promise<Metafile> {
  const { metafile } = await build({
    ...FOR_NODE,
    entryPoints: ENTRIES,
    outdir: CHUNKS,
    splitting: true,
    format: 'esm',
    plugins: [launchersImport],
    metafile: true,
  });
  return metafile;
}

async function scriptOfChunks(): Promise<string> {
  const entries = Object.keys(ENTRIES).map((name) => `${name}: () => require('./${name}.js')`);
  const { outputFiles } = await build({
    ...FOR_NODE,
    stdin: { contents: `module.exports = { ${entries.join()} };`, resolveDir: CHUNKS },
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { 'import.meta': 'importMeta' },
    banner: { js: "(function (require, importMeta, launchersImport) { 'use strict'; const module = {};" },
    footer: { js: 'return module.exports; })' },
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    write: false,
  });
  // One character beyond ASCII, as in a regular expression, would make V8 hold the whole text in two bytes each.
  return outputFiles[0].text.replace(
    /[\u0080-\uffff]/g,
    (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Writes the script that src/launch runs, and a module for each of its entries. Returns the files that went in. */
export async function buildBundle(): Promise<string[]> {
  const { inputs, outputs } = await buildChunks();
  writeFileSync('dist/bundle.js', await scriptOfChunks());
  rmSync(CHUNKS, { recursive: true });
  await build({ ...FOR_NODE, entryPoints: [LAUNCHER], outfile: 'dist/launch.js', format: 'esm' });
  const launch = "import { entries } from './launch.js';\n";
  const promised = outputs[`${CHUNKS}/library.js`].exports.join(', ');
  writeFileSync('dist/cli.js', `#!/usr/bin/env node\n${launch}await entries.cli().main(process.argv.slice(2));\n`, {
    mode: 0o755,
  });
  writeFileSync('dist/index.js', `${launch}export const { ${promised} } = entries.library();\n`);
  writeFileSync('dist/thread.js', `${launch}export default entries.thread().default;\n`);
  return [LAUNCHER, ...Object.keys(inputs)];
}

/** Needs all the rest of dist/. It has a process of its own, which has V8's flags as a user's has them. */
export function buildBytecode(): void {
  const folder = mkdtempSync(join(tmpdir(), 'scatterflow-build-'));
  try {
    execFileSync(process.execPath, ['scripts/rehearse.mjs', folder], {
      stdio: ['ignore', 'ignore', 'pipe'],
      encoding: 'utf8',
    });
  } catch (error) {
    console.warn(`scatterflow will start more slowly, since its trial run failed.\n${messageOf(error)}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
