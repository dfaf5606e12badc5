import { build } from 'esbuild';
import { existsSync, rmSync } from 'node:fs';
import { buildWeb } from './build-web.js';

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: Object.fromEntries(
    Object.entries({ cli: 'src/cli/main.ts', index: 'src/index.ts', thread: 'src/run/thread.ts' }).filter(([, file]) =>
      existsSync(file),
    ),
  ),
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: ['bullmq', 'ioredis', 'h5wasm', 'piscina', 'prom-client', 'ws'],
  // Bundled CommonJS libraries require Node's own modules.
  banner: { js: "import { createRequire as nodeRequire } from 'node:module'; const require = nodeRequire(import.meta.url);" },
});
await buildWeb();
