import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { digestOf } from '../data/campaign/files.js';
import { packageFile } from '../input/package.js';
import { isFile } from '../input/paths.js';

/** Tells one build of scatterflow from another, even where their version is the same. */
export function buildDigest(): string {
  return readFileSync(packageFile('dist', 'build-digest.txt'), 'utf8');
}

/** The digest of scatterflow, of users' modules, and of every file that those name by a relative path. */
export function codeDigest(modules: readonly string[]): string {
  const files = new Set(modules);
  const digests = [buildDigest()];
  for (const file of files) {
    const bytes = readFileSync(file);
    digests.push(digestOf(bytes));
    if (!/\.[cm]?js$/i.test(file)) continue;
    for (const [, path] of bytes.toString().matchAll(/['"`](\.\.?\/[^'"`\n\0]+)['"`]/g)) {
      const named = [path, `${path}.js`].map((each) => resolve(dirname(file), each));
      named.filter(isFile).forEach((each) => files.add(each));
    }
  }
  return digestOf(digests.join());
}
