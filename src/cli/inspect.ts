import { once } from 'node:events';
import { openDataFile } from '../data/campaign/files.js';
import { readAntennaTable } from '../data/antenna.js';
import type { DataFile } from '../data/data-file.js';
import { pairOfFiles } from '../data/parts.js';
import { detectRayFormat, readRayFile } from '../data/rays/read.js';
import { RAY_SETTINGS } from '../data/rays/settings.js';
import { isDrawing } from '../data/rooms/drawing-formats.js';
import { ChoiceError } from '../data/sweeps/choose.js';
import { detectTextSweep } from '../data/sweeps/detect.js';
import { holdsArrays, readSweepFile } from '../data/sweeps/read.js';
import { SWEEP_SETTINGS } from '../data/sweeps/settings.js';
import { textBytes } from '../data/text/lines.js';
import { tableKindOf } from '../data/text/table-kind.js';
import { parseSettingsFromFlags } from '../input/assignments.js';
import { codeOf, DataError, dataFault, UserError } from '../input/errors.js';
import { isFolder } from '../input/paths.js';
import { printableLine } from '../input/printable.js';
import type { ValuesOf } from '../input/setting.js';
import { EXIT } from './exit.js';
import {
  antennaContents,
  rayContents,
  siteContents,
  sweepContents,
  type Contents,
  type Fact,
} from './inspect-contents.js';
import { patternContents } from './inspect-pattern.js';

const SETTINGS = { ...SWEEP_SETTINGS, ...RAY_SETTINGS };
type InspectSettings = ValuesOf<typeof SETTINGS>;

interface InspectFlags {
  csv?: boolean;
  parameter?: string;
  carrier?: string;
  set?: string[];
}

/** Says what a file holds, or prints it as CSV. Returns the exit code. */
export async function inspect(path: string, flags: InspectFlags): Promise<number> {
  if (isFolder(path)) {
    throw new UserError(`${path}: it is a folder. Name one file in it, or let "scatterflow check" look at them all.`);
  }
  const assignments = (flags.set ?? []).map((assignment) => assignment.replace(/^(sweeps|rays)\./, ''));
  if (flags.carrier !== undefined) assignments.push(`carrier=${flags.carrier}`);
  const settings = parseSettingsFromFlags(SETTINGS, assignments);
  if (flags.parameter !== undefined) settings.parameter = flags.parameter;
  try {
    const contents = await (isDrawing(path) || /\.ya?ml$/i.test(path)
      ? (await import('./inspect-plan.js')).planContents(path.replaceAll('\\', '/'))
      : (flags.csv ? contentsOf : summaryOf)(await openDataFile(path), settings));
    for (const warning of contents.warnings) process.stderr.write(`warning: ${printableLine(warning)}\n`);
    await print(flags.csv ? contents.csv() : aligned([['file', path], ...contents.facts]));
    return EXIT.done;
  } catch (error) {
    throw new UserError(`${path}: ${dataFault(error).message}`);
  }
}

async function contentsOf(file: DataFile, settings: InspectSettings): Promise<Contents> {
  const placed = holdsArrays(file) ? undefined : (patternContents(file) ?? siteContents(file));
  if (placed) return placed;
  const kind = await kindOf(file, settings);
  if (kind === 'antenna') return antennaContents(readAntennaTable(file));
  if (kind === 'rays') return rayContents(await readRayFile(file, settings));
  return sweepContents(await readSweepFile(file, settings), settings);
}

async function kindOf(file: DataFile, settings: InspectSettings): Promise<'sweep' | 'rays' | 'antenna'> {
  if (holdsArrays(file) && (settings.delayStep ?? settings.variable) !== undefined) return 'sweep';
  if (settings.gains !== undefined || settings.delays !== undefined || (await detectRayFormat(file))) return 'rays';
  if (holdsArrays(file)) return 'sweep';
  const bytes = textBytes(file.bytes);
  if (detectTextSweep(bytes, file.name) !== 'table') return 'sweep';
  // One half of a sweep has as few columns as an antenna table.
  return (await pairOfFiles(file)) && tableKindOf(bytes) !== 'rays' ? 'sweep' : tableKindOf(bytes, settings.columns);
}

/** As `contentsOf`, but a file that leaves the user a choice still shows what there is to choose from. */
async function summaryOf(file: DataFile, settings: InspectSettings): Promise<Contents> {
  const variables = holdsArrays(file) ? await variablesOf(file) : [];
  try {
    const contents = await contentsOf(file, settings);
    return { ...contents, facts: [...contents.facts, ...variables] };
  } catch (error) {
    if (error instanceof ChoiceError && settings.parameter === undefined) {
      const contents = await contentsOf(file, { ...settings, parameter: error.suggested });
      return { ...contents, warnings: [error.message, ...contents.warnings] };
    }
    if (!(error instanceof DataError) || variables.length === 0 || settings.variable !== undefined) throw error;
    return { facts: variables, warnings: [error.message], csv: () => [] };
  }
}

async function variablesOf(file: DataFile): Promise<Fact[]> {
  const arrays = await (await import('../data/arrays/read.js')).listArrays(file);
  return arrays.map(({ name, shape, kind }, n) => [
    n === 0 ? 'variables' : '',
    `${name}: ${shape.join(' x ')} ${kind}`,
  ]);
}

function aligned(facts: Fact[]): string[] {
  const width = facts.reduce((widest, [label]) => Math.max(widest, label.length), 0) + 2;
  return facts.map(([label, text]) => label.padEnd(width) + printableLine(text));
}

/** Writes in chunks and waits for a slow reader, so that a million rows take no more memory than a thousand. */
async function print(lines: Iterable<string>): Promise<void> {
  let chunk = '';
  try {
    for (const line of lines) {
      chunk += `${line}\n`;
      if (chunk.length < 2 ** 16) continue;
      if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
      chunk = '';
    }
    if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
  } catch (error) {
    // A reader such as head has seen enough.
    if (codeOf(error) !== 'EPIPE') throw error;
  }
}
