import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { buildFont, FONT_SOURCE } from './build-font.js';
import { buildKernels } from './build-kernels.js';
import { buildWeb, UNUSED_BY_JSPDF } from './build-web.js';
import { noticesFor } from './notices.js';

// Node loads one bundle far sooner than the hundreds of files of mathjs, yaml and zod. Libraries that only some
// commands load, or that bring workers or WebAssembly of their own, stay outside.
const EXTERNAL = ['bullmq', 'h5wasm', 'ioredis', 'mathjs/number', 'piscina', 'prom-client', 'ws'];

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts', thread: 'src/run/thread.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: [...EXTERNAL, ...UNUSED_BY_JSPDF],
  // Bundled CommonJS libraries require Node's own modules.
  banner: {
    js: "import { createRequire as nodeRequire } from 'node:module'; const require = nodeRequire(import.meta.url);",
  },
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 200,
  metafile: true,
});
chmodSync('dist/cli.js', 0o755);
const kernelInputs = await buildKernels();
const webInputs = await buildWeb(await buildFont());

// Contents only: the same sources must give the same digest on every machine, wherever they were checked out.
const digests = [...Object.keys(metafile.inputs), ...kernelInputs]
  .filter((file) => !file.includes(':'))
  .map((file) => createHash('sha256').update(readFileSync(file, 'utf8').replaceAll('\r\n', '\n')).digest('hex'));
writeFileSync('dist/build-digest.txt', createHash('sha256').update(digests.sort().join()).digest('hex'));
writeFileSync(
  'dist/THIRD-PARTY-NOTICES.txt',
  noticesFor([...Object.keys(metafile.inputs), ...kernelInputs, ...webInputs, FONT_SOURCE]),
);

if (process.argv.includes('--release')) {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], {
    stdio: 'inherit',
  });
}
