import { build } from 'esbuild';
import { writeFileSync } from 'node:fs';
import { UNUSED_BY_JSPDF } from './build-web.js';

// Libraries that only some commands load, or that bring workers or WebAssembly of their own, stay outside.
const EXTERNAL = [
  '@gltf-transform/core',
  'saxes',
  'bullmq',
  'h5wasm',
  'ioredis',
  'mathjs/number',
  'piscina',
  'prom-client',
  'serialport',
  'ws',
];

// Node 22 and later can keep compiled code between runs, but only of the modules that load after this.
const WITH_COMPILE_CACHE = "import module from 'node:module';\nmodule.enableCompileCache?.();\n";

/** Writes the command, the library and a thread's entry, with the chunks that they share. Returns the files that went in. */
export async function buildBundle(): Promise<string[]> {
  const { metafile } = await build({
    entryPoints: { 'chunks/main': 'src/cli/main.ts', 'chunks/work': 'src/run/thread.ts', index: 'src/index.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    platform: 'node',
    target: 'node20',
    format: 'esm',
    bundle: true,
    splitting: true,
    external: [...EXTERNAL, ...UNUSED_BY_JSPDF],
    // For the CommonJS libraries among them.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
    },
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    metafile: true,
  });
  const command = "await (await import('./chunks/main.js')).main(process.argv.slice(2));\n";
  writeFileSync('dist/cli.js', `#!/usr/bin/env node\n${WITH_COMPILE_CACHE}${command}`, { mode: 0o755 });
  writeFileSync('dist/thread.js', `${WITH_COMPILE_CACHE}export default (await import('./chunks/work.js')).default;\n`);
  return Object.keys(metafile.inputs);
}
