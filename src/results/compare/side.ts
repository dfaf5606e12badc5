import { posix, resolve, sep } from 'node:path';
import escapeRegExp from 'escape-string-regexp';
import { fieldOf } from '../../input/field.js';
import type { Curves } from '../analysis.js';
import { readProfiles } from '../stored/read-profiles.js';
import { readStored, type Stored } from '../stored/read-results.js';

/** One of the results that are compared. */
export interface Side extends Stored {
  name: string;
  /** By transmitter. */
  curves: (Curves | undefined)[];
  sweepDigests: Set<string>;
}

/** Each folder's own name, with as many of its parents as tell it from the others. */
function namesOf(folders: string[]): string[] {
  const paths = folders.map((folder) => resolve(folder).split(sep));
  return paths.map((path) => {
    const end = (parts: string[], depth: number): string => parts.slice(-depth).join('/');
    let depth = 1;
    while (depth < path.length && paths.some((other) => other !== path && end(other, depth) === end(path, depth)))
      depth++;
    return end(path, depth);
  });
}

/** The digests of the files that fit the campaign's pattern of sweeps. Two campaigns may well share rays or antennas. */
function sweepDigestsOf({ run }: Stored): Set<string> {
  const pattern = fieldOf(run?.campaign.settings, 'sweeps.files');
  if (!run || typeof pattern !== 'string') return new Set();
  const literals = posix.normalize(pattern.replaceAll('\\', '/').normalize()).split(/\{\w+\}|\*/);
  const sweep = new RegExp(`^${literals.map(escapeRegExp).join('[^/]*')}$`, 'iu');
  return new Set(Object.entries(run.inputs).flatMap(([path, digest]) => (sweep.test(path.normalize()) ? digest : [])));
}

export function sidesOf(folders: string[]): Side[] {
  const names = namesOf(folders);
  return folders.map(readStored).map((stored, i) => ({
    ...stored,
    name: names[i],
    curves: readProfiles(stored),
    sweepDigests: sweepDigestsOf(stored),
  }));
}

export function shareSweeps(a: Side, b: Side): boolean {
  return [...a.sweepDigests].some((digest) => b.sweepDigests.has(digest));
}

/** Bands that only touch have independent fading and noise. One that is not known may overlap. */
export function bandsOverlap({ results: { band: a } }: Side, { results: { band: b } }: Side): boolean {
  if (!a || !b) return true;
  const commonHz = Math.min(a.stopHz, b.stopHz) - Math.max(a.startHz, b.startHz);
  return commonHz > 0.02 * Math.min(a.stopHz - a.startHz, b.stopHz - b.startHz);
}

export function pairsOf<Item>(items: readonly Item[]): [Item, Item][] {
  return items.flatMap((first, i) => items.slice(i + 1).map((second): [Item, Item] => [first, second]));
}

/** The transmitters' names that at least two of the results have. */
export function sharedNames(sides: readonly Side[]): string[] {
  const names = sides.flatMap(({ results }) => results.transmitters.map(({ name }) => name));
  return [...new Set(names.filter((name, i) => names.indexOf(name) < i))];
}
