// Which columns of a table make up which trace.
import { S_PARAMETER, type Column, type Quantity } from '../text/column-names.js';
import type { ReadColumn } from '../text/column-values.js';
import { quoted } from '../text/lines.js';
import { LEVELS } from '../text/pick-column.js';
import type { Header, Table } from '../text/table.js';
import { byWord, PARAMETER_WORDS } from '../vocabulary.js';
import { parameterIn } from './choose.js';

/** A table of a file that may hold several, or arrays that form one. */
export interface Block extends Header {
  read: (columns: Column[], warnings: string[]) => ReadColumn[];
  /** Its traces carry this where the file needs that to tell them apart. */
  label?: string;
  /** The lines above it, which may name its traces. */
  titles?: () => string[];
  /** Absent for arrays. */
  table?: Table;
}

/** One of the two columns of a trace. */
export interface TracePart extends Column {
  block: Block;
}

export interface Trace {
  /** Empty if the file gives none. */
  name: string;
  /** The other names by which it can be asked for: those of its columns. */
  aliases: string[];
  parts: TracePart[];
}

const SECOND_PARTS: Quantity[] = ['imaginary', 'phase', 'angle'];
const PARTS: Quantity[] = ['real', ...SECOND_PARTS, ...LEVELS];
const PARAMETER_OF = byWord(PARAMETER_WORDS);

export function isWhole({ parts }: Pick<Trace, 'parts'>): boolean {
  const has = (...quantities: Quantity[]): boolean =>
    parts.some(({ quantity }) => quantity && quantities.includes(quantity));
  return (has('real') && has('imaginary')) || (has(...LEVELS) && has('phase', 'angle'));
}

export function tracesOf(blocks: Block[], warnings: string[]): Trace[] {
  const traces = new Map<string, Trace>();
  for (const block of blocks) {
    for (const own of tracesIn(block)) {
      const name = block.label ? `${block.label} ${own.name}` : own.name;
      const trace = traces.get(name) ?? { ...own, name, parts: [] };
      trace.parts.push(...own.parts);
      traces.set(name, trace);
    }
  }
  return withHalvesJoined([...traces.values()], warnings);
}

function tracesIn(block: Block): Trace[] {
  // A bare "S21" is a level in a unit yet to be settled.
  const parts = block.columns
    .map((column) => ({
      ...column,
      block,
      quantity: column.quantity ?? (parameterIn(column.rest) ? 'magnitude' : undefined),
    }))
    .filter(({ quantity }) => quantity && PARTS.includes(quantity));
  const twinsOf = (part: Column): Column[] => parts.filter(({ name, rest }) => rest === '' && name === part.name);
  const byName = new Map<string, TracePart[]>();
  let previous = '';
  for (const part of parts) {
    const twins = twinsOf(part);
    // In "S21 (dB), phase (deg)" the second column belongs to the first.
    if (part.rest !== '' || !SECOND_PARTS.includes(part.quantity ?? 'real')) {
      previous = twins.length > 1 ? `trace ${twins.indexOf(part) + 1}` : tidyName(part.rest);
    }
    byName.set(previous, [...(byName.get(previous) ?? []), part]);
  }
  const traces = [...byName].map(([name, own]) => ({ name, aliases: [name], parts: own }));
  if (traces.length === 0 || traces.some(({ name }) => parameterIn(name))) return traces;
  const listed = parametersInTitles(block.titles?.() ?? [], traces);
  const parameters = traces.map(({ name }, n) => listed?.[n] ?? PARAMETER_OF.get(name.toLowerCase()));
  return traces.map((trace, n) => {
    const isRepeated = parameters.filter((other) => other === parameters[n]).length > 1;
    return parameters[n] ? { ...trace, name: isRepeated ? `Trc${n + 1}_${parameters[n]}` : parameters[n] } : trace;
  });
}

function tidyName(name: string): string {
  return /^s[dcs]*\d+$/i.test(name) ? (parameterIn(name) ?? name) : name;
}

/**
 * The parameter of each trace, where the lines above the header give them: in one row, as Anritsu's
 * "!PARAMETER:,S11,S21" does, with an entry for each trace or each column; or in a line each, as "Trace 2: S21".
 */
function parametersInTitles(titles: string[], traces: Trace[]): (string | undefined)[] | undefined {
  const numberOf = ({ name }: Trace, n: number): number => Number(/\d+$/.exec(name)?.[0] ?? n + 1);
  // A labelled row goes by the traces' numbers, since some of them may be in a format that is not read.
  const row =
    titles
      .find((title) => /^\W*parameters?\W*[:,;\t]/i.test(title))
      ?.split(/[\s,;"]+/)
      .filter(Boolean)
      .slice(1) ?? [];
  if (traces.every(({ name }) => /^\d+$/.test(name) && Number(name) <= row.length)) {
    return traces.map((trace, n) => parameterIn(row[numberOf(trace, n) - 1] ?? ''));
  }
  const every = new RegExp(S_PARAMETER, 'gi');
  const columns = traces.flatMap(({ parts }) => parts.map(({ index }) => index)).sort((a, b) => a - b);
  const named = titles
    .filter((title) => S_PARAMETER.test(title))
    .map((title) => ({
      found: (title.match(every) ?? []).map(parameterIn),
      // The order in a sentence says nothing of the columns.
      isList: /^\W*(\w+([ .]\w+)?)?\W*$/.test(title.replace(every, '')),
      isLabelled: /^\W*(param|meas|tr(ace|c))/i.test(title),
      trace: Number(/\btr(?:ace|c)?\W*(\d+)/i.exec(title)?.[1]),
    }));
  for (const { found, isList, isLabelled } of named.toReversed()) {
    if (!isList || (found.length === 1 && !isLabelled)) continue;
    if (found.length === traces.length && (found.length > 1 || named.length === 1)) return found;
    const byColumn = traces.map(({ parts }) => new Set(parts.map(({ index }) => found[columns.indexOf(index)])));
    if (found.length === columns.length && byColumn.every(({ size }) => size === 1))
      return byColumn.map(([only]) => only);
  }
  const lines = traces.map((trace, n) =>
    named.find((line) => line.found.length === 1 && line.trace === numberOf(trace, n)),
  );
  return lines.every(Boolean) && (traces.length > 1 || named.length === 1)
    ? lines.map((line) => line?.found[0])
    : undefined;
}

/** An analyser shows a magnitude and its phase as two traces. Halves that stay alone give way to whole traces. */
function withHalvesJoined(traces: Trace[], warnings: string[]): Trace[] {
  const joined = (name: string, halves: Trace[]): Trace => ({
    name,
    aliases: halves.flatMap((half) => [half.name, ...half.aliases]),
    parts: halves.flatMap(({ parts }) => parts),
  });
  const byParameter = new Map<string | undefined, Trace[]>();
  for (const trace of traces) {
    const parameter = parameterIn(trace.name);
    byParameter
      .set(parameter, byParameter.get(parameter) ?? [])
      .get(parameter)
      ?.push(trace);
  }
  const kept = [...byParameter].flatMap(([parameter, alike]) => {
    if (parameter === undefined) return alike;
    if (alike.some(isWhole)) return alike.filter(isWhole);
    return alike.length > 1 && isWhole(joined(parameter, alike)) ? [joined(parameter, alike)] : alike;
  });
  if (kept.some(isWhole)) return kept.filter((trace) => isWhole(trace) || parameterIn(trace.name));
  const parameters = kept.flatMap(({ name }) => parameterIn(name) ?? []);
  const both = joined(parameters.at(0) ?? '', kept);
  if (kept.length !== 2 || parameters.length > 1 || !isWhole(both)) return kept;
  if (kept.every(({ name }) => name !== '')) {
    const [first, second] = kept.map(({ parts }) => quoted(parts[0].name));
    warnings.push(
      `${first} and ${second} were read as the two parts of one trace. To confirm it, name them with "columns" in campaign.yaml.`,
    );
  }
  return [both];
}
