import { powerToDb } from '../../../dsp/units.js';
import { DataError } from '../../../input/errors.js';
import type { DataFile } from '../../data-file.js';
import { faultOfBand, isPlausibleGain } from '../../plausible.js';
import { errorAt, LF, textBytes } from '../../text/lines.js';
import type { Pattern } from '../pattern.js';
import { sampledPattern, type PatternSamples } from '../sampled.js';
import { readCstSource } from './cst-source.js';
import { CUT_SHORT, PATTERN_LIMITS, TOO_MANY_SAMPLES, type Block, type FarFieldFile } from './far-field.js';
import { readFeko } from './feko.js';
import { gridOf, type Grid } from './grid.js';
import { readHfssData } from './hfss-data.js';
import { readNec } from './nec.js';
import { readPlanet } from './planet.js';
import { readRemcom } from './remcom.js';
import { polarisedAlongX, poleOfBeam, rescaleSamples, samplesOf } from './samples.js';
import { headingOfTable, readTable } from './table.js';

export interface PatternFile {
  format: string;
  pattern: Pattern;
  /** At rising frequencies. A frequency that the file does not state is 0. */
  samples: PatternSamples[];
  /** What its levels are, in words. */
  level: string;
  /** What was supplied where the file is silent. Each is a sentence that follows the file's name. */
  assumptions: string[];
  /** Set if it radiates more than it is fed: by how much at the worst, and at which frequency. */
  excess?: { db: number; frequencyHz?: number };
  /** Set if much of the sphere had to be made up. */
  gap?: string;
}

/** By what a file starts with, and failing that by its extension. */
const FORMATS: [start: RegExp, extension: RegExp, read: (bytes: Buffer) => FarFieldFile][] = [
  [/^\s*\/\/ *CST Farfield Source/i, /\.ffs$/i, readCstSource],
  [/^\s*##\s*File Type: *Far ?field/i, /\.ffe$/i, readFeko],
  [/^\s*begin_<parameters>/i, /\.uan$/i, readRemcom],
  [/^[ \t]*(HORIZONTAL|VERTICAL)[ \t]+\d+\s+[-\d]/im, /\.(msi|pln)$/i, readPlanet],
  [/NUMERICAL ELECTROMAGNETICS CODE|- RADIATION PATTERNS -/, /\.(nec|nout)$/i, readNec],
  [/^([-\d., \t]+\r?\n){2}\s*Frequencies\b/i, /\.ffd$/i, readHfssData],
];
const HEAD_BYTES = 2 ** 13;
/** A solver's pattern sums to within a few per cent, and a measured one to half a decibel. One from cuts is rougher. */
const TOLERATED_EXCESS_DB = { whole: 0.5, fromCuts: 1.5 };

function readerOf(bytes: Buffer, name: string): ((bytes: Buffer) => FarFieldFile) | undefined {
  const head = bytes.toString('latin1', 0, HEAD_BYTES);
  const format = FORMATS.find(([start]) => start.test(head));
  return (
    format?.[2] ??
    (headingOfTable(bytes) && !/\.ff[se]$/i.test(name)
      ? readTable
      : FORMATS.find(([, extension]) => extension.test(name))?.[2])
  );
}

export function isPatternFile({ name, bytes }: DataFile): boolean {
  return readerOf(textBytes(bytes), name) !== undefined;
}

function refuseOversized(bytes: Buffer): void {
  if (bytes.length > PATTERN_LIMITS.bytes)
    throw new DataError('it is over 200 MB, the limit for a pattern. Export fewer frequencies, or wider steps.');
  let at = 0;
  for (let lines = 0; lines < 1.05 * PATTERN_LIMITS.samples; lines++)
    if ((at = bytes.indexOf(LF, at) + 1) === 0) return;
  throw errorAt(bytes, at, TOO_MANY_SAMPLES);
}

function inOrder(blocks: Block[], bytes: Buffer): Block[] {
  if (blocks.length === 0) throw errorAt(bytes, bytes.length - 1, `the file ends before its far field. ${CUT_SHORT}`);
  const sorted = blocks.toSorted((a, b) => (a.frequencyHz ?? 0) - (b.frequencyHz ?? 0));
  for (const [i, { frequencyHz, offsets }] of sorted.entries()) {
    const fault =
      i > 0 && (frequencyHz === sorted[i - 1].frequencyHz || sorted[i - 1].frequencyHz === undefined)
        ? 'a second pattern starts here, at no frequency of its own. Export one antenna, with one source.'
        : frequencyHz !== undefined && faultOfBand(frequencyHz);
    if (fault) throw errorAt(bytes, offsets.at(0) ?? bytes.length - 1, fault);
  }
  return sorted;
}

function describeGap({ cuts, thetaRangeDeg }: Grid['gaps']): string | undefined {
  const clauses = [
    cuts && `holds only ${cuts === 1 ? 'one cut' : `${cuts} cuts`}, so the other directions are interpolated`,
    thetaRangeDeg && `covers only theta ${thetaRangeDeg.join('° to ')}°, so it radiates nothing elsewhere`,
  ].filter(Boolean);
  return clauses.length > 0 ? `${clauses.join(', and ')}.` : undefined;
}

/** Reads an antenna's far field, in any of the formats. */
export function readPatternFile({ name, bytes: raw }: DataFile): PatternFile {
  const bytes = textBytes(raw);
  refuseOversized(bytes);
  const { format, level, lacks, isFromCuts, ...file } = (readerOf(bytes, name) ?? readTable)(bytes);
  const blocks = inOrder(file.blocks, bytes);
  let count = 0;
  let pole: number | undefined;
  let gaps: Grid['gaps'] = {};
  let excess: PatternFile['excess'];
  const all = blocks.map((block) => {
    const { frequencyHz, efficiency = 1, meanIfLossless = Infinity, offsets } = block;
    const grid = gridOf(block, !lacks, bytes);
    gaps = { cuts: gaps.cuts ?? grid.gaps.cuts, thetaRangeDeg: gaps.thetaRangeDeg ?? grid.gaps.thetaRangeDeg };
    pole ??= lacks === 'polarisation' && !isFromCuts ? poleOfBeam(grid) : 0;
    const { samples, mean } = samplesOf(pole ? polarisedAlongX(grid, pole) : grid, frequencyHz ?? 0);
    if ((count += samples.theta.re.length) > 2 * PATTERN_LIMITS.samples)
      throw errorAt(bytes, offsets[0], TOO_MANY_SAMPLES);
    if (level === 'field') rescaleSamples(samples, efficiency / mean);
    const db = powerToDb(level === 'field' ? Math.max(efficiency, mean / meanIfLossless) : mean);
    if (!isPlausibleGain(db) || !(mean > 0 && mean < Infinity)) {
      throw errorAt(
        bytes,
        offsets[0],
        `the mean gain from here on is ${db.toFixed(0)} dBi, which no antenna has. Check the file's units.`,
      );
    }
    const tolerated = TOLERATED_EXCESS_DB[isFromCuts || gaps.cuts ? 'fromCuts' : 'whole'];
    if (db > (excess?.db ?? tolerated)) excess = { db, frequencyHz };
    return samples;
  });

  const isLossless =
    level === 'directivity' || (level === 'field' && blocks.every(({ efficiency }) => efficiency === undefined));
  const assumptions = [
    isFromCuts && 'holds two cuts, from which the other directions are put together.',
    lacks === 'phase' && 'has no phase, so the field has the same in all directions and both components.',
    lacks === 'polarisation' &&
      `has no phase or polarisation, so the field is taken along ${pole ? 'x' : 'theta'}, with one phase.`,
    isLossless && 'states no gain, so the antenna is taken to have no loss.',
  ].filter((sentence) => typeof sentence === 'string');
  const pattern = sampledPattern(all);
  return {
    format,
    pattern: blocks[0].frequencyHz === undefined ? { ...pattern, frequenciesHz: [] } : pattern,
    samples: all,
    level: isLossless ? 'directivity' : level === 'field' ? 'realised gain' : level,
    assumptions,
    excess,
    gap: describeGap(gaps),
  };
}
