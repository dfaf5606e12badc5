import { readdirSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { followersAmong } from '../parts.js';
import { codeOf, describeSystemError, SetupError, UserError } from '../../input/errors.js';
import escapeRegExp from 'escape-string-regexp';
import { suggest } from '../../input/suggest.js';
import { fileNamesFor, STATE_FOLDER } from '../../results/file-name.js';

/** Names that no wildcard matches. */
export const STRAY =
  /^(\.|~\$)|^(thumbs\.db|desktop\.ini|__macosx|campaign\.ya?ml|truth\.json)$|(~|\.(tmp|bak|part|partial))$/i;

export interface Match {
  /** From the campaign's folder, with forward slashes. */
  file: string;
  transmitter?: string;
  position?: string;
  /** As it is spelt. */
  polarisation?: string;
}

const PLACEHOLDERS = ['transmitter', 'position', 'polarisation'] as const;

function placeholderOf(name: string): (typeof PLACEHOLDERS)[number] | undefined {
  return PLACEHOLDERS.find((each) => each === name.toLowerCase().replace('polariz', 'polaris'));
}

/** What is wrong with a pattern's placeholders, if anything. */
export function patternFault(pattern: string): string | undefined {
  if (pattern.includes('**')) return '"**" is not supported. Write one * for each level of folders.';
  const unknown = [...pattern.matchAll(/\{([^}]*)\}/g)].find(([, name]) => !placeholderOf(name));
  return (
    unknown &&
    `${unknown[0]} is not a placeholder. ${suggest(
      unknown[0],
      PLACEHOLDERS.map((name) => `{${name}}`),
    )}`
  );
}

export function namesPositions(pattern: string): boolean {
  return /\{position\}/i.test(pattern);
}

export function namesTransmitters(pattern: string): boolean {
  return /\{transmitter\}/i.test(pattern);
}

export function namesPolarisations(pattern: string): boolean {
  return /\{polari[sz]ation\}/i.test(pattern);
}

function segmentRegExp(segment: string, bound: Match): RegExp {
  const literal = (text: string): string => escapeRegExp(text.normalize('NFC'));
  const seen = new Set<string>();
  const parts = segment.split(/(\{\w+\}|\*)/).map((part) => {
    const name = placeholderOf(/^\{(\w+)\}$/.exec(part)?.[1] ?? '');
    if (!name) return part === '*' ? '.*' : literal(part);
    const value = bound[name];
    if (value !== undefined) return literal(value);
    if (seen.has(name)) return `\\k<${name}>`;
    seen.add(name);
    return `(?<${name}>${name === 'polarisation' ? '[vh][-_]?[vh]' : '.+?'})`;
  });
  return new RegExp(`^${parts.join('')}$`, 'isu');
}

/** The file that a pattern without * gives these names. It refuses any that would not be found again as they are. */
export function fillPattern(pattern: string, names: Record<'transmitter' | 'position', string>): string {
  const filled = pattern.split(/[\\/]/).map((segment) => {
    const used = Object.entries(names).filter(([key]) => segment.toLowerCase().includes(`{${key}}`));
    const name = used.reduce(
      (text, [key, value]) => text.replace(new RegExp(`\\{${key}\\}`, 'gi'), () => value),
      segment,
    );
    const found = segmentRegExp(segment, { file: '' }).exec(name.normalize('NFC'))?.groups;
    for (const [key, value] of used) {
      if (fileNamesFor([value])[0] === value && !STRAY.test(name) && found?.[key] === value.normalize('NFC')) continue;
      throw new SetupError(
        `The ${key} ${JSON.stringify(value)} cannot be part of a file's name in "${pattern}". Name it with letters and digits.`,
      );
    }
    return name;
  });
  return filled.join('/');
}

function namesIn(root: string, folder: string): string[] {
  try {
    return readdirSync(resolve(root, folder));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '')) return [];
    throw new UserError(`The folder ${resolve(root, folder)} cannot be listed: ${describeSystemError(error)}.`);
  }
}

export interface Matches {
  matches: Match[];
  /** Where the search ran dry, for the message when nothing matches. */
  deadEnd?: { folder: string; wanted: string; names: string[] };
}

/** The files that fit a pattern of placeholders and *, in any letter case and with either slash. Of a sweep or rays in several files, only the first part counts. */
export function matchPattern(root: string, pattern: string): Matches {
  const path = pattern.replaceAll('\\', '/');
  const start = /^([a-z]:\/|\/\/[^/]+\/[^/]+\/|\/)?/i.exec(path)?.[0] ?? '';
  let matches: Match[] = [{ file: start }];
  let isChosenFolder = true;
  for (const segment of path.slice(start.length).split('/').filter(Boolean)) {
    const isLiteral = !/[{*]/.test(segment);
    let deadEnd: Matches['deadEnd'];
    matches = matches.flatMap((bound): Match[] => {
      const within = (name: string): string => (bound.file === start ? start + name : `${bound.file}/${name}`);
      if (segment === '.') return [bound];
      if (segment === '..') return [{ ...bound, file: posix.normalize(within('..')) }];
      const all = namesIn(root, bound.file);
      if (!isChosenFolder && all.includes(STATE_FOLDER)) return [];
      if (isLiteral && all.includes(segment)) return [{ ...bound, file: within(segment) }];
      const names = all.filter((name) => !STRAY.test(name));
      if (!deadEnd?.names.length) deadEnd = { folder: bound.file || '.', wanted: segment, names };
      const regExp = segmentRegExp(segment, bound);
      const fitting: Match[] = [];
      for (const name of names) {
        const found = regExp.exec(name.normalize('NFC'));
        if (!found) continue;
        fitting.push({ ...bound, file: within(name), ...found.groups });
      }
      return fitting;
    });
    if (matches.length === 0) return { matches, deadEnd };
    isChosenFolder = isLiteral;
  }
  const followers = followersAmong(matches.map(({ file }) => file));
  return {
    matches: withDistinctPositions(
      matches.filter(({ file }) => !followers.has(file)),
      path,
    ),
  };
}

/** Where a * leaves several files with one position's name, each takes the parts of its path that vary: rx_0/1. */
function withDistinctPositions(matches: Match[], pattern: string): Match[] {
  if (!pattern.includes('*')) return matches;
  const bare = (file: string): string => file.replace(/\.[^./]*$/, '');
  const count = (keyOf: (match: Match) => string): number => new Set(matches.map(keyOf)).size;
  const named = count(
    ({ file, transmitter, polarisation, position = posix.basename(bare(file)) }) =>
      `${transmitter}/${polarisation}/${position}`,
  );
  // Files that differ in their extension alone are one position, saved twice.
  if (named === count(({ file }) => bare(file))) return matches;
  const segments = pattern.split('/').filter((segment) => segment !== '' && segment !== '.');
  const varying = [...segments.keys()]
    .filter((n) => /\*|\{position\}/i.test(segments[n]))
    .map((n) => n - segments.length);
  return matches.map((match) => ({
    ...match,
    position: varying.map((n) => bare(match.file).split('/').at(n)).join('/'),
  }));
}
