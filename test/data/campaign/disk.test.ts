import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Disk } from '../../../src/data/campaign/disk.js';
import { scratch } from '../../support/scratch.js';

test('a disk that proves slow is read in the background, to the same bytes, and no file stays open', async () => {
  const folder = scratch({ small: 'abc', large: 'x'.repeat(5000), empty: '', 'folder/a': '' });
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 50));
  onTestFinished(() => clock.mockRestore());
  const openFiles = () => readdirSync('/dev/fd').length;
  const before = openFiles();
  const disk = new Disk();
  const read = async (name) => String(await disk.read(join(folder, name), Buffer.alloc(100)));
  const clockReadings = [];
  for (let round = 0; round < 2; round++) {
    await expect(read('folder')).rejects.toThrow(/is a folder/);
    expect([await read('small'), await read('large'), await read('empty')]).toEqual(['abc', 'x'.repeat(5000), '']);
    clockReadings.push(now);
  }
  // Only blocking reads are timed.
  expect(clockReadings[1]).toBe(clockReadings[0]);
  expect(openFiles()).toBe(before);
});
