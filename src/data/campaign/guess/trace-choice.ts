// Which of a file's traces or arrays is the channel, where no name says so.
import type { DataFile } from '../../data-file.js';
import type { SweepFile } from '../../sweep-file.js';
import { readSweepFile } from '../../sweeps/read.js';
import { areReciprocal, looksLike } from '../../sweeps/reflection.js';
import type { SweepSettings } from '../../sweeps/settings.js';
import { dataFault } from '../../../input/errors.js';

const MOST_TRIED = 16;

/** Those of the names, given as `key`, whose values could be a channel. One that is measured both ways counts once. */
export async function channelsAmong(
  file: DataFile,
  key: 'parameter' | 'variable',
  names: readonly string[],
  known: SweepSettings,
): Promise<string[]> {
  if (names.length > MOST_TRIED) return [...names];
  const channels: { name: string; sweeps: SweepFile }[] = [];
  for (const name of names) {
    const sweeps = await readSweepFile(file, { ...known, [key]: name }).catch(dataFault);
    if (sweeps instanceof Error || looksLike(sweeps) !== 'channel') continue;
    if (!channels.some((other) => areReciprocal(other.sweeps, sweeps))) channels.push({ name, sweeps });
  }
  return channels.map(({ name }) => name);
}
