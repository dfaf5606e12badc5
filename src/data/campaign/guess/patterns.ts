import { posix } from 'node:path';

type Role = 'transmitter' | 'position' | 'polarisation';

/** A word of a folder's or a file's name, with what it is in each path. */
interface Word {
  level: number;
  values: string[];
  role?: Role;
}

/** Consecutive words of one role, or a word that never changes. */
type Span = Word;

interface Pattern {
  text: string;
  /** What {transmitter} is meant to match in each path. */
  transmitters?: string[];
}

const LABELS = {
  transmitter: /^(tx?|trans\w*|emisor|sender|bs|ap)$/i,
  position: /^(p|pt|pos\w*|point|punto|rx?|rec\w*|ue)$/i,
};
/** Separators are words too, but for that of V-H. Tx0Rx1 parts after its first number. */
const BETWEEN_WORDS = /((?!(?<=(?<![a-z])[vh])[_-][vh](?![a-z]))[_\-\s.]+)|(?<=\d)(?=\p{L})/iu;

const distinct = (values: readonly string[]): number => new Set(values.map((value) => value.toLowerCase())).size;

/**
 * Patterns that match all of some paths, which have one depth and one extension, from the plainest to the strictest:
 * {position}.s2p, run_{position}.s2p, run_p{position}.s2p. Files that each `holdMany` positions are transmitters.
 */
export function patternsFor(paths: readonly string[], holdMany: boolean): Pattern[] {
  if (paths.length === 1) return [{ text: paths[0] }];
  const extension = posix.extname(paths[0]);
  const names = paths.map((path) => path.slice(0, path.length - extension.length).split('/'));
  const words = names[0].flatMap((_, level) =>
    wordsOf(
      names.map((parts) => parts[level]),
      level,
    ),
  );
  assignRoles(words, holdMany);
  const levels = names[0].map((_, level) => words.filter((word) => word.level === level));
  const patterns = [0, 1, 2].map((strictness) => {
    const spans = levels.flatMap((level) => spansOf(level, strictness));
    const texts = spans.map((span) => textOf(span, spans));
    const text = levels.map((_, level) => texts.filter((_, n) => spans[n].level === level).join('')).join('/');
    return { text: text + extension, transmitters: spans[texts.indexOf('{transmitter}')]?.values };
  });
  return patterns.filter(({ text }, n) => text !== patterns[n - 1]?.text);
}

function wordsOf(names: string[], level: number): Word[] {
  const split = names.map((name) => name.split(BETWEEN_WORDS).filter(Boolean));
  if (split.some(({ length }) => length !== split[0].length)) {
    // Names of unequal form can still share their last words, as "hall_p1" and "main_lab_p1" do.
    const tails = names.map((name) => /^(.+)([_\-\s.])([^_\-\s.]*\d)$/.exec(name));
    if (tails.some((tail) => !tail)) return [{ level, values: names }];
    return [1, 2, 3].map((part) => ({ level, values: tails.map((tail) => tail?.[part] ?? '') }));
  }
  return split[0].map((_, n) => ({ level, values: split.map((parts) => parts[n]) }));
}

function assignRoles(words: Word[], holdMany: boolean): void {
  for (const word of words)
    if (distinct(word.values) > 1 && word.values.every((value) => /^[vh][-_]?[vh]$/i.test(value)))
      word.role = 'polarisation';
  const varying = words.filter(({ role, values }) => !role && (distinct(values) > 1 || /^tx\d+$/i.test(values[0])));
  for (const word of varying) {
    const before = words[words.indexOf(word) - 2];
    const label = /^(\p{L}*)\d+$/u.exec(word.values[0])?.[1] || (before?.level === word.level ? before.values[0] : '');
    if (/\d$/.test(word.values[0]))
      word.role = (['transmitter', 'position'] as const).find((role) => LABELS[role].test(label));
  }
  const hasTransmitter = varying.some(({ role, values }) => role === 'transmitter' && distinct(values) > 1);
  const last = varying.findLast(({ role }) => role !== 'transmitter');
  for (const word of varying.filter(({ role }) => role === undefined)) {
    const isOuter = word !== last && (word.level !== last?.level || (!hasTransmitter && /^\D+$/.test(word.values[0])));
    const isWholeFile = holdMany && !hasTransmitter && varying.every(({ level }) => level === word.level);
    word.role = isOuter || isWholeFile ? 'transmitter' : 'position';
  }
}

/** Joins the words of one name. At strictness 0 a lone placeholder takes the whole name; at 2, only what varies. */
function spansOf(words: Word[], strictness: number): Span[] {
  const roles = new Set(words.flatMap(({ role }) => role ?? []));
  const roleAt = (n: number): Role | undefined => {
    if (strictness === 0 && roles.size === 1) return [...roles][0];
    const [before, after] = [
      words.slice(0, n + 1).findLast(({ role }) => role),
      words.slice(n).find(({ role }) => role),
    ];
    return before?.role === after?.role ? before?.role : undefined;
  };
  const spans: Span[] = [];
  words.forEach(({ level, values }, n) => {
    const [last, role] = [spans.at(-1), roleAt(n)];
    if (role && last?.role === role) last.values = last.values.map((start, path) => start + values[path]);
    else spans.push({ level, values, role });
  });
  return spans.flatMap((span, n) => {
    const prefix = /^\D+(?=\d)/.exec(span.values[0])?.[0].toLowerCase();
    // Two placeholders cannot be told apart without something between them.
    const mustSplit = strictness === 2 || spans[n - 1]?.role !== undefined;
    if (!span.role || !prefix || !mustSplit || !span.values.every((value) => value.toLowerCase().startsWith(prefix)))
      return span;
    return [
      { level: span.level, values: [span.values[0].slice(0, prefix.length)] },
      { ...span, values: span.values.map((value) => value.slice(prefix.length)) },
    ];
  });
}

/** Of the spans with one role, that with the most values is the placeholder. */
function textOf(span: Span, spans: readonly Span[]): string {
  if (!span.role) return span.values[0];
  const main = spans
    .filter(({ role }) => role === span.role)
    .reduce((best, other) => (distinct(other.values) >= distinct(best.values) ? other : best));
  if (span.values.every((value, path) => value.toLowerCase() === main.values[path].toLowerCase()))
    return `{${span.role}}`;
  // A * over two rooms that each have a tx1 would average them as one transmitter, so the first room is named.
  const wouldMerge =
    distinct(span.values.map((value, path) => `${value}/${main.values[path]}`)) > distinct(main.values);
  return span.role === 'transmitter' && wouldMerge ? span.values[0] : '*';
}
