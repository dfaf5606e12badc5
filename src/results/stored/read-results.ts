// What an output folder holds, from any release, in today's shape.
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as z from 'zod';
import { stopHzOf } from '../../dsp/tones.js';
import { decodeText } from '../../input/encoding.js';
import { codeOf, describeSystemError, messageOf, SetupError, UserError } from '../../input/errors.js';
import { isFile, isFolder } from '../../input/paths.js';
import type { ReportedFinding } from '../findings.js';
import type { Results } from '../results.js';

export const RUN_AGAIN = 'Run the campaign again to write it anew.';

const pair = z.tuple([z.number(), z.number()]);
const TAIL = z.object({
  alpha: z.number(),
  betaPerNs: z.number().positive(),
  reverberationNs: z.number().positive(),
  windowNs: pair,
  betaCi95: pair.optional(),
  levelCi95: pair.optional(),
  gainCi95: pair.optional(),
});
const VERSIONED = z.object({ formatVersion: z.number() });
const RESULTS = z.object({
  method: z.string(),
  transmitters: z.array(
    z.object({ name: z.string(), directDelayNs: z.number(), rmsDelaySpreadNs: z.number(), diffuse: TAIL.nullable() }),
  ),
  model: TAIL.nullable(),
  warnings: z.array(z.string()),
  findings: z
    .array(z.object({ code: z.string(), transmitters: z.array(z.string()), doubts: z.array(z.string()) }))
    .optional(),
  bands: z.array(z.object({ startHz: z.number(), stopHz: z.number(), reverberationCi95: pair.nullish() })).optional(),
});
const MODEL = z.object({ tones: z.object({ startHz: z.number(), stepHz: z.number(), count: z.number() }).optional() });
const RUN = z.object({
  campaign: z.object({ name: z.string(), settings: z.unknown() }),
  pipeline: z.object({ name: z.string(), stages: z.array(z.object({ use: z.string() })) }),
  inputs: z.record(z.string(), z.string()),
});

export interface Stored {
  folder: string;
  results: Results;
  /** Absent where run.json was not kept. */
  run?: z.infer<typeof RUN>;
}

/** Nothing, where there is no such file. */
export function readIfThere(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw new UserError(`${file} cannot be read: ${describeSystemError(error)}.`);
  }
}

/** The whole of a file, of which the schema checks what is used here. */
function readJson<Shape>(file: string, schema: z.ZodType<Shape>): Shape | undefined {
  const bytes = readIfThere(file);
  if (!bytes) return undefined;
  let content: unknown;
  try {
    content = JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new UserError(`${file} is not JSON (${messageOf(error)}). ${RUN_AGAIN}`);
  }
  const version = VERSIONED.safeParse(content).data?.formatVersion;
  if (version !== undefined && version !== 1) {
    throw new UserError(`${file} has format version ${version}, and this scatterflow reads 1. Update scatterflow.`);
  }
  const fault = schema.safeParse(content).error?.issues[0];
  if (!fault) return content as Shape;
  throw new UserError(
    `${file} is not as scatterflow wrote it (${fault.path.join('.')}: ${fault.message}). ${RUN_AGAIN}`,
  );
}

/** The folder that a user named, or that holds the file that they named. */
export function outputFolderAt(typed: string): string {
  if (isFolder(typed)) return typed;
  if (isFile(typed) && ['results.json', 'report.html'].includes(basename(typed))) return dirname(typed);
  const fault = isFile(typed) ? `${typed} is a file` : `There is no folder ${typed}`;
  throw new SetupError(`${fault}. Give an output folder, as scatterflow run names at its end.`);
}

/** The first release kept only sentences, which do not say what numbers they put in doubt. */
function findingOf(message: string): ReportedFinding {
  const cure = 'Run the campaign again to see which numbers this puts in doubt.';
  return { code: 'earlier-warning', severity: 'warning', transmitters: [], message, cure, doubts: [] };
}

export function readStored(folder: string): Stored {
  const stored = readJson(join(folder, 'results.json'), RESULTS) as
    (Partial<Results> & Pick<Results, 'warnings'>) | undefined;
  if (!stored) {
    throw new SetupError(
      `${folder} holds no results.json. Give an output folder, as scatterflow run names at its end, and not the campaign's.`,
    );
  }
  const tones = stored.band ? undefined : readJson(join(folder, 'model.json'), MODEL)?.tones;
  const band = stored.band ?? (tones ? { startHz: tones.startHz, stopHz: stopHzOf(tones), points: tones.count } : null);
  const results = { ...stored, band, findings: stored.findings ?? stored.warnings.map(findingOf) } as Results;
  return { folder, results, run: readJson(join(folder, 'run.json'), RUN) };
}
