import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { buildBundle } from './build-bundle.js';
import { buildFont, FONT_SOURCE } from './build-font.js';
import { buildKernels } from './build-kernels.js';
import { buildWeb } from './build-web.js';
import { noticesFor } from './notices.js';

rmSync('dist', { recursive: true, force: true });
const inputs = [...(await buildBundle()), ...(await buildKernels())];
const webInputs = await buildWeb(await buildFont());

// Contents only: the same sources must give the same digest on every machine, wherever they were checked out.
const digests = inputs
  .filter((file) => !file.includes(':'))
  .map((file) => createHash('sha256').update(readFileSync(file, 'utf8').replaceAll('\r\n', '\n')).digest('hex'));
writeFileSync('dist/build-digest.txt', createHash('sha256').update(digests.sort().join()).digest('hex'));
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesFor([...inputs, ...webInputs, FONT_SOURCE]));

if (process.argv.includes('--release')) {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], {
    stdio: 'inherit',
  });
}
