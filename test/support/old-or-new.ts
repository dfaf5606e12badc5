import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import { UserError } from '../../src/input/errors.js';
import { mendFolder } from '../../src/results/folder/staged-folder.js';
import { contentsOf, FAULTS, withFault } from './faulty-disk.js';
import { scratch } from './scratch.js';

const isPartOf = (part, whole) => Object.entries(part).every(([path, text]) => whole[path] === text);

/**
 * Runs `write(folder)` on a copy of `before`, once for each of its file operations, with that one failing. The folder must
 * then hold what it had, or all that a run without a fault gives it. `steady` removes what differs from run to run.
 */
export async function expectOldOrNew(fault, before, write, steady = (text) => text) {
  const folder = join(scratch(), 'out');
  const isKilled = fault === 'a killed process';
  const look = () =>
    Object.fromEntries(
      Object.entries(contentsOf(folder)).flatMap(([path, text]) =>
        isKilled && path.endsWith('.partial') ? [] : [[path, steady(text, path)]],
      ),
    );
  const reset = () => {
    rmSync(folder, { recursive: true, force: true });
    cpSync(before, folder, { recursive: true });
  };
  reset();
  const old = look();
  await write(folder);
  const wanted = look();
  expect(wanted).not.toEqual(old);

  let failures = 0;
  for (let at = 0; ; at++) {
    reset();
    const { hit, error } = await withFault(folder, FAULTS[fault], at, () => write(folder));
    if (!hit) return { operations: at, failures };
    const where = `${hit.key}: ${error?.stack}`;
    if (isKilled) {
      const left = look();
      expect(isPartOf(left, old) || isPartOf(left, wanted), where).toBe(true);
      await mendFolder(folder);
    }
    expect(isDeepStrictEqual(look(), error ? old : wanted), where).toBe(true);
    if (!error) continue;
    failures++;
    expect(error, where).toBeInstanceOf(UserError);
    // A journal that cannot be removed stays, with its folder.
    if (!isKilled && !hit.key.includes('.journal'))
      expect(existsSync(join(folder, '.scatterflow/staged')), where).toBe(false);
  }
}
