import { group as groupBy } from 'd3-array';
import { posix } from 'node:path';
import { byName } from '../names.js';
import { matchPattern, namesPositions, namesTransmitters, type Match } from '../pattern.js';
import { patternsFor } from './patterns.js';
import { withoutNumbers } from './survey.js';

export const IMPULSE_NAME = /(?<![a-z])(cirs?|impulse|irs?)(?![a-z])/i;
const CALIBRATION_NAME = /(?<![a-z])(cal|calib\w*|thru|through|b2b|back_?to_?back|noise)(?![a-z])/i;

export interface Layout {
  pattern: string;
  matches: Match[];
  /** How many of the matches were not wanted, or were given to the wrong transmitter. */
  strays: number;
}

/** The files that make up the campaign: the largest set of one depth and one extension, without the odd ones out. */
export function mainFiles(paths: string[], kind: 'sweeps' | 'rays'): string[] {
  // The same data is often there twice: InSite's paths beside its cir, impulse responses beside their sweeps.
  const unwanted = kind === 'rays' ? [/\.(paths|toa)\.[^/]*p2m$/i] : [/\.s1p$/i, CALIBRATION_NAME, IMPULSE_NAME];
  const candidates = unwanted.reduce((left, pattern) => {
    const others = left.filter((path) => !pattern.test(path));
    return others.length >= left.length / 4 ? others : left;
  }, paths);
  const alike = groupBy(candidates, (path) => `${path.split('/').length}${posix.extname(path).toLowerCase()}`);
  const [largest] = [...alike.values()].sort((a, b) => b.length - a.length);
  const numbered = [...groupBy(largest, (path) => withoutNumbers(posix.basename(path))).values()]
    .filter(({ length }) => length > 1)
    .flat();
  return numbered.length > (2 / 3) * largest.length ? numbered : largest;
}

/** The ways to write the files as a pattern, the plainest first. */
export function layoutsOf(
  root: string,
  paths: readonly string[],
  holdMany: boolean,
  antennas: readonly string[],
): Layout[] {
  const wanted = new Map(paths.map((path, index) => [path, index]));
  return patternsFor(paths, holdMany)
    .map(({ text: pattern, transmitters }) => {
      const matches = matchPattern(root, pattern).matches.filter(({ file }) => !antennas.includes(file));
      // {transmitter}_{position} parts main_lab_p1 at the wrong place.
      const isMeant = ({ file, transmitter }: Match): boolean => {
        const index = wanted.get(file);
        return index !== undefined && transmitter?.toLowerCase() === transmitters?.[index].normalize().toLowerCase();
      };
      return { pattern, matches, strays: matches.filter((match) => !isMeant(match)).length };
    })
    .filter(({ matches }) => matches.some(({ file }) => wanted.has(file)));
}

export function transmittersOf({ matches }: Layout): string[] {
  return [...new Set(matches.map(({ transmitter = '' }) => transmitter))];
}

/** How many sweep files would find their rays. */
function pairedCount(sweeps: Layout, rays: Layout): number {
  const byTransmitter = namesTransmitters(sweeps.pattern) && namesTransmitters(rays.pattern);
  if (!byTransmitter && Math.max(transmittersOf(sweeps).length, transmittersOf(rays).length) > 1) return 0;
  const byPosition = namesPositions(sweeps.pattern) && namesPositions(rays.pattern);
  const keyOf = (match: Match): string =>
    `${byTransmitter ? match.transmitter : ''}/${byPosition ? match.position : ''}`;
  const raysOf = byName([...new Set(rays.matches.map(keyOf))].map((name) => ({ name })));
  return sweeps.matches.filter((match) => raysOf(keyOf(match)).length > 0).length;
}

export function plainest(layouts: readonly Layout[]): Layout | undefined {
  return layouts.toSorted((a, b) => a.strays - b.strays).at(0);
}

/** The two layouts under which most sweeps find their rays, and the fewest other files are matched. */
export function bestPair(
  sweeps: readonly Layout[],
  rays: readonly Layout[],
): { sweeps: Layout; rays: Layout; paired: number } | undefined {
  return sweeps
    .flatMap((measured) =>
      rays.map((traced) => ({ sweeps: measured, rays: traced, paired: pairedCount(measured, traced) })),
    )
    .filter(({ paired }) => paired > 0)
    .map((pair) => ({ pair, faults: pair.sweeps.strays + pair.rays.strays + pair.sweeps.matches.length - pair.paired }))
    .sort((a, b) => a.faults - b.faults)
    .at(0)?.pair;
}
