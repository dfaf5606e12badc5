import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';

// Once a memory has grown, V8 checks every use of any typed array. 16 MB, mostly untouched, holds 60,000 tones.
const FLAGS = [
  '-O3',
  '--initialMemory',
  '256',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--noAssert',
  '--uncheckedBehavior',
  'always',
  '--use',
  'abort=',
];
const CACHE = 'node_modules/.cache/scatterflow';

/** Compiles assembly/ into dist/kernels.wasm, and returns the files that decide the result. */
export async function buildKernels(): Promise<string[]> {
  const own = readdirSync('src/dsp/assembly').map((name) => `src/dsp/assembly/${name}`);
  const inputs = [...own, 'node_modules/assemblyscript/package.json'];
  // The compiler takes seconds to load, and every test run builds.
  const digest = createHash('sha256').update(JSON.stringify([FLAGS, inputs.map((file) => readFileSync(file, 'utf8'))]));
  const cached = `${CACHE}/${digest.digest('hex')}.wasm`;
  if (!existsSync(cached)) {
    mkdirSync(CACHE, { recursive: true });
    const { main } = await import('assemblyscript/asc');
    const partial = `${cached}.${process.pid}.wasm`;
    const { error } = await main(['src/dsp/assembly/index.ts', ...FLAGS, '--outFile', partial], {
      stderr: process.stderr,
    });
    if (error) throw error;
    renameSync(partial, cached);
  }
  copyFileSync(cached, 'dist/kernels.wasm');
  return inputs;
}
