// statistics.tex. It needs no package, so that each table can be copied into any journal's class.
import { describeHz } from '../dsp/units.js';
import { doubtsOn } from '../results/findings.js';
import type { Mimo } from '../results/mimo.js';
import type { Results } from '../results/results.js';
import { hasValue, type ChannelStatistics, type LinkSet, type Statistic } from '../results/statistics.js';
import { showCell } from '../results/table.js';
import { describeArray, meanIn, mimoRowsOf, SOURCES } from './display/mimo.js';
import { describeThresholds, doubtsOf, filledRows, SIGHT_NAMES, subsetsOf } from './display/statistics-rows.js';

const SPECIAL: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  $: '$\\$$',
  '°': '$^\\circ$',
};
/** The accents that LaTeX's default fonts can set, as combining characters. */
const ACCENTS: Record<string, string> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0308': '"',
  '\u030a': 'r',
  '\u030c': 'v',
  '\u0327': 'c',
};

/** A user's text stays text. A letter that the default fonts lack is given by its code point. */
function escaped(text: string): string {
  return text
    .normalize('NFD')
    .replace(/([a-z])(\p{M})|[^\w ,.:;()/+=?!@*'-]|_/giu, (found, letter?: string, accent?: string) => {
      if (letter && accent) return ACCENTS[accent] ? `\\${ACCENTS[accent]}{${letter}}` : letter;
      if (/[#%&_{}]/.test(found)) return `\\${found}`;
      if (/[[\]"`]/.test(found)) return `{${found.replace('"', "''")}}`;
      return SPECIAL[found] ?? (/\s/.test(found) ? ' ' : `U+${found.codePointAt(0)?.toString(16).toUpperCase()}`);
    });
}

const digits = (value: number, decimals: number): string => showCell(value, { decimals });
const plain = (value: number | undefined, decimals: number): string =>
  value === undefined ? '--' : `$${digits(value, decimals)}$`;

function withInterval(statistic: Statistic | undefined, decimals: number): string {
  if (!hasValue(statistic)) return '--';
  const { value, ci95 } = statistic;
  const [under, over] = [value - ci95[0], ci95[1] - value].map((margin) => digits(margin, decimals));
  return `$${digits(value, decimals)}${under === over ? ` \\pm ${over}` : `^{+${over}}_{-${under}}`}$`;
}

/** Marks the cells that are in doubt, and then says why. */
function doubtMarks(): { mark: (cell: string, doubts: string[]) => string; note: () => string } {
  const codes = new Set<string>();
  return {
    mark(cell, doubts) {
      const found = cell === '--' ? [] : doubts;
      found.forEach((code) => codes.add(code));
      return found.length > 0 ? `${cell}\\,$^?$` : cell;
    },
    note: () => (codes.size > 0 ? ` $^?$In doubt: ${escaped([...codes].join(', '))}.` : ''),
  };
}

function table(label: string, caption: string, texts: number, head: string[], blocks: string[][][]): string {
  const line = (cells: string[]): string => `${cells.join(' & ')} \\\\`;
  return [
    '\\begin{table*}[p]',
    `\\caption{${caption}}`,
    `\\label{tab:${label}}`,
    '\\medskip\\centering\\footnotesize\\renewcommand{\\arraystretch}{1.25}',
    `\\begin{tabular}{${'l'.repeat(texts)}${'c'.repeat(head.length - texts)}}`,
    ...[[head], ...blocks].flatMap((rows) => ['\\hline\\noalign{\\smallskip}', ...rows.map(line)]),
    '\\hline',
    '\\end{tabular}',
    '\\end{table*}',
    '\\clearpage',
  ].join('\n');
}

function setTable(set: LinkSet, number: number, statistics: ChannelStatistics, results: Results): string {
  const { mark, note } = doubtMarks();
  const [subsets, rows] = [subsetsOf(set), filledRows(set)];
  const standards = set.standard ? (['los', 'nlos'] as const) : [];
  const parameters = [...new Set(rows.map(({ parameter }) => parameter))];
  const blocks = parameters.map((parameter) =>
    rows
      .filter((row) => row.parameter === parameter)
      .map((row, r) => [
        r === 0 ? (parameter[1] ?? escaped(parameter[0])) : '',
        row.part[1] ?? escaped(row.part[0]),
        ...subsets.map((subset) =>
          mark(withInterval(set[subset]?.[row.key], row.decimals), doubtsOf(results, set, subset, row.key)),
        ),
        ...standards.map((sight) => plain(set.standard?.[sight][row.key], row.decimals)),
      ]),
  );
  const counts = ['Links', '', ...subsets.map((subset) => String(set.links[subset])), ...standards.map(() => '')];
  const caption = [
    `Channel statistics: ${set.name}${set.startHz > 0 ? `, ${describeHz(set.startHz)} to ${describeHz(set.stopHz)}` : ''}, with 95 % intervals.`,
    describeThresholds(statistics),
    statistics.links.some(({ sightFrom }) => sightFrom !== 'table') && 'Line of sight was inferred.',
    set.standard &&
      '3GPP is the indoor office of TR 38.901 V16.1.0, Tables 7.4.1-1 and 7.5-6, at the middle of the band.',
  ];
  const head = [
    'Parameter',
    '',
    ...subsets.map((subset) => SIGHT_NAMES[subset]),
    ...standards.map((sight) => `3GPP ${SIGHT_NAMES[sight]}`),
  ];
  return table(`statistics-${number}`, escaped(caption.filter(Boolean).join(' ')) + note(), 2, head, [
    [counts],
    ...blocks,
  ]);
}

function mimoTable(mimo: Mimo, results: Results): string {
  const { mark, note } = doubtMarks();
  const sources = (Object.keys(SOURCES) as (keyof typeof SOURCES)[]).filter((source) => mimo[source]);
  const rows = mimoRowsOf(mimo).map(({ key, label, unit, decimals }) => [
    unit ? `${label} (${unit})` : label,
    ...sources.map((source) => {
      const { doubt } = SOURCES[source];
      return mark(plain(meanIn(mimo[source], key), decimals), doubt ? doubtsOn(results, doubt) : []);
    }),
  ]);
  const caption = `MIMO with ${describeArray(mimo)}: means over ${mimo.tones} tones.${note()}`;
  return table('mimo', caption, 1, ['', ...sources.map((source) => SOURCES[source].name)], [rows]);
}

export function statisticsLatex(results: Results): string {
  const { statistics, mimo } = results;
  return [
    '% Written by scatterflow. Each table can be copied into a paper as it is.',
    '\\documentclass[a4paper]{article}',
    '\\setlength{\\textwidth}{18cm}\\setlength{\\oddsidemargin}{-1cm}\\setlength{\\textheight}{27cm}\\setlength{\\topmargin}{-2.5cm}',
    '\\pagestyle{empty}',
    '\\begin{document}',
    ...(statistics?.sets.map((set, i) => setTable(set, i + 1, statistics, results)) ?? []),
    ...(mimo ? [mimoTable(mimo, results)] : []),
    '\\end{document}\n',
  ].join('\n');
}
