import { posix, resolve, sep } from 'node:path';
import escapeRegExp from 'escape-string-regexp';
import { median } from '../../dsp/statistics.js';
import { fieldOf } from '../../input/field.js';
import { foldNumberedName } from '../../input/fold-name.js';
import type { Curves } from '../analysis.js';
import type { ReportedFinding } from '../findings.js';
import type { Results } from '../results.js';
import { readProfiles } from '../stored/read-profiles.js';
import { readStored, type Stored } from '../stored/read-results.js';

/** 30 cm of path: an antenna that was put back by eye. A band's own delay bin counts if it is wider. */
const SAME_ARRIVAL_NS = 1;
/** A few transmitters may have been moved, or have lost their direct path. */
const LEAST_PART_UNMOVED = 0.75;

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

/** Gives `TX01` the spelling `tx1` if an earlier result has that, as a campaign's own files are matched. */
function speltAlike(results: Results, spellings: Map<string, string>): Results {
  const folded = results.transmitters.map(({ name }) => foldNumberedName(name));
  const spelt = (name: string): string => {
    const key = foldNumberedName(name);
    if (folded.indexOf(key) !== folded.lastIndexOf(key)) return name;
    return spellings.get(key) ?? (spellings.set(key, name) && name);
  };
  const respelt = (finding: ReportedFinding): ReportedFinding => ({
    ...finding,
    transmitters: finding.transmitters.map(spelt),
    consequences: finding.consequences?.map(respelt),
  });
  const transmitters = results.transmitters.map((each) => ({ ...each, name: spelt(each.name) }));
  return { ...results, transmitters, findings: results.findings.map(respelt) };
}

export function sidesOf(folders: string[]): Side[] {
  const names = namesOf(folders);
  const spellings = new Map<string, string>();
  return folders.map(readStored).map((stored, i) => ({
    ...stored,
    results: speltAlike(stored.results, spellings),
    name: names[i],
    curves: readProfiles(stored),
    sweepDigests: sweepDigestsOf(stored),
  }));
}

/**
 * Whether transmitters of one name stood in one place, as when a room is measured again. Names alone do not tell, since
 * every room has a tx1. Their first arrivals must agree too, but for a cable that is common to all.
 */
export function shareTransmitters(a: Side, b: Side): boolean {
  const laterNs = new Map(b.results.transmitters.map(({ name, directDelayNs }) => [name, directDelayNs]));
  const stepsNs = a.results.transmitters
    .map(({ name, directDelayNs }) => (laterNs.get(name) ?? NaN) - directDelayNs)
    .filter(Number.isFinite);
  const binsNs = [a, b].map(({ results: { band } }) => (band ? 1e9 / (band.stopHz - band.startHz) : 0));
  const cableNs = median(stepsNs);
  const unmoved = stepsNs.filter((ns) => Math.abs(ns - cableNs) <= Math.max(SAME_ARRIVAL_NS, ...binsNs));
  return unmoved.length >= Math.max(2, LEAST_PART_UNMOVED * stepsNs.length);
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
