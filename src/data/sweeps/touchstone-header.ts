import type { DataError } from '../../input/errors.js';
import { LIMITS } from '../limits.js';
import { isNumeric, splitsOf } from '../text/cells.js';
import { isComment } from '../text/header.js';
import { errorAt, linesFrom, quoted, refuseLongPreamble, type Line } from '../text/lines.js';
import { holdsNothing } from '../text/table.js';
import { HZ_PER, NS_PER } from '../text/units.js';
import type { PairFormat } from './traces.js';

export type NetworkKind = 'S' | 'Y' | 'Z' | 'H' | 'G';

/** What a Touchstone file says above its data. */
export interface TouchstoneHeader {
  isVersion2: boolean;
  hasOptionLine: boolean;
  hzPerUnit: number;
  kind: NetworkKind;
  format: PairFormat;
  /** One for all ports, or one each; NaN for a complex one. */
  referenceOhms: number[];
  ports?: number;
  points?: number;
  matrix: 'full' | 'lower' | 'upper';
  twoPortOrder?: '12_21' | '21_12';
  mixedModeOrder?: string[];
  comments: string[];
  firstRow: Line;
}

type Draft = Omit<TouchstoneHeader, 'firstRow'>;

const KEPT_COMMENTS = 200;

export function withoutComment(text: string): string {
  const at = text.indexOf('!');
  return (at < 0 ? text : text.slice(0, at)).trim();
}

/** The keyword of a line such as "[Number of Ports] 2", in lower case, and what follows it. */
export function keywordOf(text: string): [string, string] | undefined {
  const close = text.indexOf(']');
  if (!text.startsWith('[') || close < 0) return undefined;
  return [
    text
      .slice(1, close)
      .trim()
      .toLowerCase()
      .replace(/[\s_-]+/g, ' '),
    text.slice(close + 1).trim(),
  ];
}

export function readTouchstoneHeader(bytes: Buffer): TouchstoneHeader {
  const header: Draft = {
    isVersion2: false,
    hasOptionLine: false,
    hzPerUnit: 1e9,
    kind: 'S',
    format: 'MA',
    referenceOhms: [50],
    matrix: 'full',
    comments: [],
  };
  let open: 'reference' | 'begin information' | undefined;
  let lastStart = 0;
  for (const line of linesFrom(bytes, 0)) {
    refuseLongPreamble(bytes, 0, line);
    lastStart = line.start;
    const fail = (cause: string): DataError => errorAt(bytes, line.start, cause);
    // A spreadsheet puts quotes round a comment that holds its separator.
    const text = withoutComment(line.text).replace(/^"(?=[#[])/, '');
    if (line.text.includes('!') && header.comments.length < KEPT_COMMENTS) {
      header.comments.push(line.text.slice(line.text.indexOf('!') + 1).trim());
    }
    const [keyword, argument] = keywordOf(text) ?? [];
    if (open === 'begin information') {
      if (keyword === 'end information') open = undefined;
    } else if (keyword !== undefined) {
      if (keyword === 'end' || keyword === 'noise data') break;
      open = keyword === 'reference' || keyword === 'begin information' ? keyword : undefined;
      applyKeyword(header, keyword, argument ?? '', fail);
    } else if (text.startsWith('#') && isComment(line.text.replace('"', ''))) {
      if (!header.hasOptionLine) applyOptions(header, text, fail);
    } else if (holdsNothing(text)) {
      continue;
    } else if (open === 'reference' && header.referenceOhms.length < (header.ports ?? 0)) {
      header.referenceOhms = header.referenceOhms.concat(wordsOf(text).map(Number));
    } else if (header.hasOptionLine ? !/^"?freq/i.test(text) : isRow(text)) {
      return { firstRow: line, ...header };
    }
  }
  throw errorAt(bytes, lastStart, 'the file holds no data: it ends before the first row of numbers. Export it again.');
}

/** Above the option line, any other line is a title. */
function isRow(text: string): boolean {
  const split = splitsOf(text).at(0);
  return split !== undefined && split.numbers >= 3 && isNumeric(split.cells[0]);
}

function wordsOf(text: string): string[] {
  return text.split(/[\s;"]+/).filter((word) => word !== '');
}

function applyOptions(header: Draft, text: string, fail: (cause: string) => DataError): void {
  // An s is the unit of a time sweep if the parameter follows it.
  const words = wordsOf(
    text
      .slice(1)
      .toUpperCase()
      .replace(/(?<!\d),|,(?!\d)/g, ' '),
  );
  if (NS_PER.has(words[0]?.toLowerCase()) && (words[0] !== 'S' || /^[SYZHG]$/.test(words[1]))) {
    throw fail('the first column is time, not frequency: this is a time sweep. Export a sweep over frequency.');
  }
  if (words[0] === 'DBM') throw fail('the first column is power, not frequency. Export a sweep over frequency.');
  header.hasOptionLine = true;
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    const hzPerUnit = HZ_PER.get(word.toLowerCase());
    if (hzPerUnit) header.hzPerUnit = hzPerUnit;
    else if (/^[SYZHG]$/.test(word)) header.kind = word as NetworkKind;
    else if (word === 'RI' || word === 'MA' || word === 'DB') header.format = word;
    else if (word === 'R') header.referenceOhms = [];
    else if (/^R?[(\d.+-]/.test(word)) {
      if (word.startsWith('R')) header.referenceOhms = [];
      header.referenceOhms.push(Number(word.replace('R', '').replace(',', '.')));
    } else if (!/^OHMS?$/.test(word)) {
      throw fail(
        `the option line holds ${quoted(word)}. It should read like "# GHz S RI R 50"; comments start with !.`,
      );
    }
  }
}

function applyKeyword(header: Draft, keyword: string, argument: string, fail: (cause: string) => DataError): void {
  const words = wordsOf(argument);
  const oneOf = <Word extends string>(...known: Word[]): Word => {
    const word = known.find((candidate) => candidate === words[0]?.toLowerCase());
    if (word === undefined) throw fail(`[${keyword}] must be ${known.join(' or ')}, not ${quoted(argument)}.`);
    return word;
  };
  const count = (limit: number): number => {
    const value = Number(words[0]);
    if (Number.isInteger(value) && value >= 1 && value <= limit) return value;
    throw fail(`[${keyword}] must be a whole number from 1 to the limit of ${limit}, not ${quoted(argument)}.`);
  };
  if (keyword === 'version') header.isVersion2 = !argument.startsWith('1');
  else if (keyword === 'number of ports') header.ports = count(LIMITS.ports);
  else if (keyword === 'number of frequencies') header.points = count(LIMITS.points);
  else if (keyword === 'two port data order') header.twoPortOrder = oneOf('12_21', '21_12');
  else if (keyword === 'matrix format') header.matrix = oneOf('full', 'lower', 'upper');
  else if (keyword === 'mixed mode order') header.mixedModeOrder = words;
  else if (keyword === 'reference') header.referenceOhms = words.map(Number);
  else if (!['network data', 'begin information', 'number of noise frequencies'].includes(keyword)) {
    throw fail(`the keyword ${quoted(keyword)} is not one that scatterflow knows. Export the file as Touchstone 1.x.`);
  }
}
