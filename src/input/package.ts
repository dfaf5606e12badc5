import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// This module runs from src/input in tests, and from dist once bundled.
let root = dirname(fileURLToPath(import.meta.url));
while (!existsSync(join(root, 'package.json')) && root !== dirname(root)) root = dirname(root);

/** The path of a file that ships with scatterflow. */
export function packageFile(...path: string[]): string {
  return join(root, ...path);
}

export const VERSION = (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string }).version;
