import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mendFolder, writeTogether } from '../../../src/results/folder/staged-folder.js';
import { contentsOf, FAULTS, withCaseIgnored, withFault, withFileHeld } from '../../support/faulty-disk.js';
import { expectOldOrNew } from '../../support/old-or-new.js';
import { scratch } from '../../support/scratch.js';

// A file becomes a folder, a folder a file, one goes, one comes, and one is the user's.
const OLD = { a: 'old', 'b/1': 'old', 'c.csv': 'old', gone: 'old', 'd/mine': 'mine' };
const NEW = { 'a/1': 'new', b: 'new', 'c.csv': 'new', 'd/1': 'new' };
const replace = (folder, files = NEW, earlier = ['a', 'b/1', 'c.csv', 'gone']) =>
  writeTogether(folder, (write) => Object.entries(files).forEach((file) => write(...file)), earlier);

test('the new files take the place of the earlier ones, and nothing else stays or goes', async () => {
  const folder = scratch(OLD);
  await replace(folder);
  expect(contentsOf(folder)).toEqual({ ...NEW, 'd/mine': 'mine' });
  expect(existsSync(join(folder, '.scatterflow'))).toBe(false);
});

test.each(Object.keys(FAULTS))('%s leaves the old files or the new', async (fault) => {
  const { failures } = await expectOldOrNew(fault, scratch(OLD), replace);
  // Only the lock is not waited for.
  if (fault === 'a file that is held for a moment') expect(failures).toBeLessThan(5);
  else expect(failures).toBeGreaterThan(30);
});

test('a file that is open elsewhere is named, and a held one is waited for', async () => {
  const folder = scratch(OLD);
  await expect(withFileHeld(join(folder, 'c.csv'), () => replace(folder))).rejects.toThrow(
    /^Cannot write .*c\.csv: it is in use\. Earlier results are untouched\. Close any program .* Excel/,
  );
  expect(contentsOf(folder)).toEqual(OLD);
  const { hit, error } = await withFault(folder, FAULTS['a file that is held for a moment'], /^rename .*c\.csv$/, () =>
    replace(folder),
  );
  expect([hit.operation, error, contentsOf(folder)['c.csv']]).toEqual(['rename', undefined, 'new']);
});

test('putting the old files back may itself be killed, at any point', async () => {
  const killed = FAULTS['a killed process'];
  for (let at = 0, hit = true; hit; at += 2) {
    const folder = scratch(OLD);
    await withFault(folder, killed, /^rename .*staged.d.1$/, () => replace(folder));
    expect(Object.values(contentsOf(folder))).toContain('new');
    ({ hit } = await withFault(folder, killed, at, () => mendFolder(folder)));
    await mendFolder(folder);
    expect(contentsOf(folder)).toEqual(OLD);
  }
});

test("a folder of the user's that is in the way is left alone, and a new folder is not left behind", async () => {
  const folder = scratch({ ...OLD, 'b/mine': 'mine' });
  await expect(replace(folder)).rejects.toThrow(/b: a folder of that name is in the way/);
  expect(contentsOf(folder)).toEqual({ ...OLD, 'b/mine': 'mine' });
  await expect(replace(join(folder, 'fresh'), { '../x': '' })).rejects.toThrow('not a path inside');
  expect(readdirSync(folder)).not.toContain('fresh');
});

test('where the disk ignores case, a new spelling replaces the old one, and two of them are refused', async () => {
  const folder = scratch({ 'TX1.csv': 'old' });
  await withCaseIgnored(folder, () => replace(folder, { 'tx1.csv': 'new' }, ['TX1.csv']));
  expect(contentsOf(folder)).toEqual({ 'tx1.csv': 'new' });
  for (const [one, other] of [
    ['a.csv', 'A.csv'],
    ['é', 'é'.normalize('NFD')],
  ]) {
    const twins = () => replace(folder, { [one]: '1', [other]: '2' });
    await expect(withCaseIgnored(folder, twins)).rejects.toThrow(`${one} and ${other} are one file on this disk`);
  }
  expect(contentsOf(folder)).toEqual({ 'tx1.csv': 'new' });
});
