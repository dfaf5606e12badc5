// qdOutput.json of NIST's Q-D tool: one JSON object a line for each pair of nodes and antenna arrays, with Delay,
// Gain and Phase indexed by time step and path, in any letter case. A link is named from 0, as tx0-rx1-step7; the
// arrays (txarray1-rxarray0) and the step are named only where there are several. qd-run.ts has the phases.
import { asciiCompatible } from '../../input/encoding.js';
import { DataError } from '../../input/errors.js';
import type { DataFile } from '../data-file.js';
import { jsonObjects, type JsonObject } from './json-fields.js';
import { describeQdRun } from './qd-run.js';
import type { RaySettings } from './settings.js';
import { checkRayCounts, LinkCollector, type TracedFile } from './traced-file.js';

const NODE_KEYS = ['tx', 'rx', 'paatx', 'paarx'];
const PATH_KEYS = ['delay', 'gain', 'phase'];
/** In degrees, with the elevations from the zenith. */
const ANGLE_KEYS = ['aodel', 'aodaz', 'aoael', 'aoaaz'];

export function readQdJson(file: DataFile, settings: RaySettings): Promise<TracedFile> {
  const collector = new LinkCollector(settings.needsAngles);
  let [hasArrays, hasSteps] = [false, false];
  for (const object of jsonObjects(asciiCompatible(file.bytes), [...NODE_KEYS, ...PATH_KEYS, ...ANGLE_KEYS])) {
    const [delays, gains, phases] = PATH_KEYS.map((key) => stepsOf(object, key));
    const [tx, rx, txArray, rxArray] = NODE_KEYS.map((key) => indexOf(object, key));
    const fit = (other: number[][]): boolean =>
      other.length === delays.length && other.every((paths, step) => paths.length === delays[step].length);
    if (!fit(gains) || !fit(phases)) {
      throw new DataError('Delay, Gain and Phase differ in length. Export the rays again.', object.line);
    }
    const hasAngles = collector.needsAngles && ANGLE_KEYS.every((key) => object.fields.has(key));
    const angles = hasAngles ? ANGLE_KEYS.map((key) => stepsOf(object, key)) : undefined;
    hasArrays ||= txArray + rxArray > 0;
    hasSteps ||= delays.length > 1;
    delays.forEach((delaysS, step) => {
      collector.startLink(`tx${tx}-rx${rx}-txarray${txArray}-rxarray${rxArray}-step${step}`, object.line);
      delaysS.forEach((delayS, n) => {
        collector.addPolar(delayS * 1e9, gains[step][n], phases[step][n], object.line);
        if (angles) collector.addAngles(angles.map((steps) => steps.at(step)?.at(n) ?? NaN));
      });
    });
  }
  if (collector.links === 0) throw new DataError('the file holds no links. Export the rays again.');
  const links = collector.finish();
  for (const link of links) {
    if (!hasArrays) link.name = link.name.replace('-txarray0-rxarray0', '');
    if (!hasSteps) link.name = link.name.replace('-step0', '');
  }
  return describeQdRun('NIST Q-D JSON', links, file, settings);
}

function parse({ fields, line }: JsonObject, key: string): unknown {
  const field = fields.get(key);
  if (!field) return undefined;
  checkRayCounts(field.commas + 1, field.containers - 1, line);
  try {
    return JSON.parse(new TextDecoder().decode(field.bytes));
  } catch {
    throw new DataError(`"${key}" is not valid JSON. Export the rays again.`, line);
  }
}

function indexOf(object: JsonObject, key: string): number {
  const value = parse(object, key) ?? 0;
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value;
  throw new DataError(`"${key}" is not a whole number. Export the rays again.`, object.line);
}

function stepsOf(object: JsonObject, key: string): number[][] {
  const value = parse(object, key);
  if (value === undefined) {
    throw new DataError(
      `this object has no "${key}". The only JSON that is read is NIST Q-D's, with Delay, Gain and Phase; ` +
        'save other rays as a table of delay, magnitude and phase.',
      object.line,
    );
  }
  const listOf = (item: unknown): unknown[] => (Array.isArray(item) ? item : [item]);
  // MATLAB writes a list of one number as that number, and the tool pads lists with null.
  return listOf(value).map((step) => {
    const paths = listOf(step);
    while (paths.at(-1) === null) paths.pop();
    if (paths.every((path) => typeof path === 'number')) return paths;
    throw new DataError(`"${key}" holds something other than numbers. Export the rays again.`, object.line);
  });
}
