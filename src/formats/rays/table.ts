import { DataError } from '../../input/errors.js';
import type { DataFile } from '../data-file.js';
import { LIMITS } from '../limits.js';
import type { RayFile, RayLink } from '../ray-file.js';
import { S_PARAMETER, type Column } from '../text/column-names.js';
import { complexOf, delaysNsOf, guessColumns, isAbsolutePower, readColumns } from '../text/column-values.js';
import { quoted, textBytes } from '../text/lines.js';
import { LEVELS, namesOf, pickColumn } from '../text/pick-column.js';
import { RAY_LIMIT } from '../text/rows.js';
import { findTable, headerError, type Table } from '../text/table.js';
import { applyPhaseConvention } from './convention.js';
import type { RaySettings } from './settings.js';

const ELSEWHERE =
  ', or name the columns under rays: in campaign.yaml, as in "columns: [delay (ns), magnitude, phase (deg)]"';

/** The rows from `start` to the next run belong to one link. */
interface Run {
  start: number;
  link: number;
}

/** Reads a table with a row for each path: its delay and complex gain, and perhaps its link. */
export function readRayTable(file: DataFile, settings: RaySettings): RayFile {
  const warnings: string[] = [];
  const request = { limit: RAY_LIMIT, warnings };
  const table = findTable(textBytes(file.bytes), settings.columns);
  if (table.columns.length === 0) table.columns = guessColumns(table, 'delay', request);
  const wanted = pathColumns(table);
  const ends = [pickColumn(table, ['transmitter']), pickColumn(table, ['receiver'])].filter((end) => end !== undefined);

  const names = new Map<string, number>();
  const runs: Run[] = [];
  const onRow = (start: number, labels: string[]): void => {
    const name = linkName(labels);
    const link = names.get(name) ?? names.size;
    if (link >= LIMITS.links)
      throw new DataError(`the file holds more than the limit of ${LIMITS.links} links. Split it.`);
    names.set(name, link);
    if (runs.at(-1)?.link !== link) runs.push({ start, link });
  };
  const labels = ends.length > 0 ? { columns: ends.map(({ index }) => index), onRow } : undefined;
  const [delay, first, second] = readColumns(table, wanted, { ...request, labels });

  const reading = { warnings, elsewhere: ELSEWHERE };
  const isMatlab = /^phase_?shift$/i.test(second.name) && first.quantity === 'loss';
  if (isMatlab) {
    delay.unit ??= /^propagation_?delay$/i.test(delay.name) ? 's' : undefined;
    first.unit ??= 'db';
    second.unit ??= 'rad';
    if (!settings.phase) {
      warnings.push(
        "the columns are named as in MATLAB's comm.Ray, so PhaseShift was negated. " +
          'Write "phase: negated" under rays: to confirm that, or "phase: with-carrier" to undo it.',
      );
    }
  }
  if (isAbsolutePower(first) && settings.transmitPower === undefined) {
    warnings.push(
      `the column ${quoted(first.name)} is a received power, and 0 dBm was taken as transmitted. ` +
        'Write the true figure under rays:, as in "transmitPower: 10 dBm".',
    );
  }
  const delaysNs = delaysNsOf(delay, reading);
  for (let row = 0; row < delaysNs.length; row++) {
    if (delaysNs[row] < 0) throw delay.rows.errorIn(row, 'the delay is negative. Remove the rows that are no paths.');
  }
  const all = { name: '1', delaysNs, ...complexOf(first, second, reading, settings.transmitPower) };
  const phase = settings.phase ?? (isMatlab ? 'negated' : undefined);
  const paths = applyPhaseConvention(all, phase, settings.carrier);
  const links = labels ? splitLinks(paths, [...names.keys()], runs) : [paths];
  return { format: 'ray table', carrierHz: settings.carrier, links, warnings };
}

/** The delay, and the two columns of the complex gain. */
function pathColumns(table: Table): Column[] {
  if (table.columns.some(({ rest }) => S_PARAMETER.test(rest))) {
    throw headerError(table, `${namesOf(table)}: this is a measured sweep, not rays. Check "files" under rays:.`);
  }
  const times = table.columns.filter(({ quantity, unit }) => quantity === 'delay' && unit !== 'length');
  const clock = times.find(({ name }) => /^(time|t|tiempo)(?![a-z]| of| de)/i.test(name));
  if (clock && times.length > 1) {
    const cause = `${quoted(clock.name)} stands beside another delay. If it counts snapshots, call it "link"`;
    throw headerError(table, `${cause} in the header${ELSEWHERE}.`);
  }
  // A path's length stands in for a delay that is not stated.
  const delay = pickColumn(table, ['delay'], times) ?? pickColumn(table, ['delay']);
  const [real, imaginary] = [pickColumn(table, ['real']), pickColumn(table, ['imaginary'])];
  if (delay && real && imaginary) return [delay, real, imaginary];
  // Beside a path, an angle is a direction unless nothing else can be meant.
  const angles = table.width === 3 ? table.columns.filter(({ rest }) => rest === '') : [];
  const level = pickColumn(table, LEVELS);
  const phase = pickColumn(table, ['phase']) ?? pickColumn(table, ['angle'], angles);
  if (delay && level && phase) return [delay, level, phase];
  const lack = !delay ? 'the delay' : level ? 'the phase' : 'the magnitude and phase, or real and imaginary parts,';
  throw headerError(table, `${namesOf(table)}, and ${lack} of each ray is needed. Name it in the header${ELSEWHERE}.`);
}

function linkName(labels: string[]): string {
  // `inspect --csv` shields a name from spreadsheets with an apostrophe.
  if (labels.length === 1) return labels[0].replace(/^'(?=[=+\-@])/, '');
  return labels.map((label, end) => (/^\d/.test(label) ? ['tx', 'rx'][end] + label : label)).join('-');
}

function splitLinks(paths: RayLink, names: string[], runs: Run[]): RayLink[] {
  const total = paths.delaysNs.length;
  const lengthOf = (run: number): number => (runs.at(run + 1)?.start ?? total) - runs[run].start;
  const starts = new Uint32Array(names.length + 1);
  runs.forEach(({ link }, run) => (starts[link + 1] += lengthOf(run)));
  for (let link = 0; link < names.length; link++) starts[link + 1] += starts[link];
  const grouped = (values: Float64Array): Float64Array => {
    if (runs.length === names.length) return values;
    const [out, next] = [new Float64Array(total), starts.slice()];
    runs.forEach(({ start, link }, run) => {
      for (let row = start; row < start + lengthOf(run); row++) out[next[link]++] = values[row];
    });
    return out;
  };
  const [delaysNs, re, im] = [paths.delaysNs, paths.re, paths.im].map(grouped);
  return names.map((name, link) => {
    const part = (values: Float64Array): Float64Array => values.subarray(starts[link], starts[link + 1]);
    return { name, delaysNs: part(delaysNs), re: part(re), im: part(im) };
  });
}
