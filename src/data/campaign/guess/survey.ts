import { group as groupBy } from 'd3-array';
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { followersAmong } from '../../parts.js';
import { describeSystemError, SetupError } from '../../../input/errors.js';
import type { Files } from '../files.js';
import { sortNaturally } from '../names.js';
import { STATE_FOLDER } from '../../../results/file-name.js';
import { STRAY } from '../pattern.js';
import { kindOf, type Kind } from './kind.js';

const DEEPEST = 6;
const MOST_ENTRIES = 1_000_000;
/** Files whose paths differ only in their numbers are of one kind; more than one is opened in case the first is bad. */
const TRIES = 3;
const DATA_EXTENSION = /\.([syzhg](\d+|n)p|ts|csv|tsv|dat|txt|asc|prn|citi?|cti|mat|np[yz]|h5|hdf5|p2m|str|jsonl?)$/i;
const NOT_DATA = /^(readme|licen[cs]e|notes?|source|changelog|paracfg\w*)([\W_]|$)|^node_modules$|\p{Cc}/iu;

export interface Survey extends Record<Kind, string[]> {
  /** Files that might have been data, but hold nothing known. */
  unknown: string[];
}

export function withoutNumbers(path: string): string {
  return path.toLowerCase().replace(/\d+/g, '#');
}

/** Sorts the data files under a folder by what they hold. Paths are from that folder, in natural order. */
export async function surveyFolder(root: string, files: Files): Promise<Survey> {
  const all = sortNaturally(dataFilesUnder(root), (path) => path);
  const followers = followersAmong(all);
  const paths = all.filter((path) => !followers.has(path));
  const families = [...groupBy(paths, withoutNumbers).values()];
  const survey: Survey = { sweeps: [], rays: [], antenna: [], unknown: [] };
  for (const family of families) {
    let kind: Kind | undefined;
    for (const path of samplesOf(family)) kind ??= await kindOf(path, files);
    for (const path of family) survey[kind ?? 'unknown'].push(path);
  }
  return survey;
}

/** A few files from all over a list. */
export function samplesOf(paths: readonly string[]): string[] {
  return [...new Set(Array.from({ length: TRIES }, (_, n) => paths[Math.floor((n * paths.length) / TRIES)]))];
}

function dataFilesUnder(root: string): string[] {
  const found: string[] = [];
  const visited = new Set<string>();
  let entries = 0;
  const visit = (folder: string, depth: number): void => {
    const listing = readdirSync(join(root, folder), { withFileTypes: true });
    const real = realpathSync(join(root, folder));
    if (visited.has(real) || (depth > 0 && listing.some(({ name }) => name === STATE_FOLDER))) return;
    visited.add(real);
    if ((entries += listing.length) > MOST_ENTRIES) {
      throw new SetupError(`${root} holds more than ${MOST_ENTRIES} files. Give the folder of one campaign.`);
    }
    for (const entry of listing.filter(({ name }) => !STRAY.test(name) && !NOT_DATA.test(name))) {
      const path = posix.join(folder, entry.name);
      try {
        const isFolder = entry.isSymbolicLink() ? statSync(join(root, path)).isDirectory() : entry.isDirectory();
        if (isFolder && depth < DEEPEST) visit(path, depth + 1);
        else if (!isFolder && DATA_EXTENSION.test(entry.name)) found.push(path);
      } catch (error) {
        // A broken link or a closed folder holds nothing that a run could read.
        if (error instanceof SetupError) throw error;
      }
    }
  };
  try {
    visit('', 0);
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(
      `The folder ${root} cannot be listed: ${describeSystemError(error)}. Give the folder of your data.`,
    );
  }
  return found;
}
