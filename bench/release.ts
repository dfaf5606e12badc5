import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packageFile } from '../src/input/package.js';
import type { Command } from './processes.js';

/** The command of an earlier version: that of a built checkout, or of a commit, which is built in `folder`. */
export function releaseCli(commitOrCheckout: string, folder: string): Command {
  const cliIn = (checkout: string): string => resolve(checkout, 'dist', 'cli.js');
  if (existsSync(cliIn(commitOrCheckout))) return [process.execPath, cliIn(commitOrCheckout)];
  const checkout = resolve(folder, `release-${commitOrCheckout}`);
  if (!existsSync(cliIn(checkout))) {
    console.error(`Building ${commitOrCheckout} in ${checkout}`);
    mkdirSync(checkout, { recursive: true });
    const archive = join(checkout, 'source.tar');
    execFileSync('git', ['archive', '--output', archive, commitOrCheckout], { cwd: packageFile() });
    execFileSync('tar', ['-xf', archive], { cwd: checkout });
    execFileSync('npm', ['ci'], { cwd: checkout, stdio: 'pipe' });
  }
  return [process.execPath, cliIn(checkout)];
}
