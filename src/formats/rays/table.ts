import type { DataFile } from '../data-file.js';
import { faultOfPath, isPlausiblePath } from '../plausible.js';
import type { RayFile } from '../ray-file.js';
import { cellNumber } from '../text/cells.js';
import { isClock, S_PARAMETER, type Column } from '../text/column-names.js';
import { guessParts, readColumns, unnamedColumns, type ReadColumn } from '../text/column-values.js';
import { quoted, textBytes } from '../text/lines.js';
import { LEVELS, namesOf, pickColumn } from '../text/pick-column.js';
import { splitRows, valuesByGroup, type RowGroups } from '../text/row-groups.js';
import { formsGroups, rowLabelsOf, type RowLabels } from '../text/row-labels.js';
import { RAY_LIMIT } from '../text/rows.js';
import { sampleRows } from '../text/table-rows.js';
import { findTable, type Table } from '../text/table.js';
import { HZ_PER } from '../text/units.js';
import { applyPhaseConvention } from './convention.js';
import { withoutPadding } from './padding.js';
import { ELSEWHERE, pathsOf, type Paths } from './path-columns.js';
import type { RaySettings } from './settings.js';
import { carrierOf } from './side-files.js';

/** Reads a table with a row for each path: its delay and complex gain, and perhaps its link. */
export function readRayTable(file: DataFile, settings: RaySettings): RayFile {
  const warnings: string[] = [];
  const table = findTable(textBytes(file.bytes), { names: settings.columns, key: 'rays.columns' });
  if (table.columns.length === 0 && table.width === 3) table.columns = guessColumns(table, warnings);
  const wanted = pathColumns(table);
  const labels = rowLabelsOf(table, wanted, { splitBy: settings.splitBy, section: 'rays' });
  const request = { limit: RAY_LIMIT, warnings, labels: labels?.request, padding: [0, 0, 0] };
  const columns = withoutPadding(readColumns(table, wanted, request), labels?.runs ?? []);

  const usualPhase = takeCommRayUnits(columns, settings, warnings);
  const { assumesTransmitPower, ...written } = pathsOf(columns, settings, warnings);
  refuseImplausible(written, columns[0]);
  const carrierHz = carrierOf(settings.carrier, carrierColumn(table), warnings);
  const paths = applyPhaseConvention({ name: '1', ...written }, settings.phase ?? usualPhase, carrierHz);
  const about = { format: 'ray table', carrierHz, warnings, ...(assumesTransmitPower && { assumesTransmitPower }) };
  if (!labels) return { ...about, links: [paths] };

  const groups = linksOf(labels, paths, settings, warnings);
  const [delaysNs, re, im] = [paths.delaysNs, paths.re, paths.im].map((values) => valuesByGroup(values, groups));
  return { ...about, links: groups.names.map((name, n) => ({ name, delaysNs: delaysNs[n], re: re[n], im: im[n] })) };
}

function guessColumns(table: Table, warnings: string[]): Column[] {
  const [delay, ...others] = unnamedColumns('delay', 3);
  const parts = guessParts(readColumns(table, others, { limit: RAY_LIMIT, warnings: [], padding: [0, 0] }), warnings);
  return parts ? [delay, ...parts] : [];
}

/** The delay, and the two columns of the complex gain. */
function pathColumns(table: Table): Column[] {
  if (table.columns.some(({ rest }) => S_PARAMETER.test(rest))) {
    throw table.fault(`${namesOf(table)}: this is a measured sweep, not rays. Check "files" under rays:.`);
  }
  // A path's length stands in for a delay that is not stated.
  const delay = pickColumn(table, ['delay'], delayColumns(table)) ?? pickColumn(table, ['delay']);
  const [real, imaginary] = [pickColumn(table, ['real']), pickColumn(table, ['imaginary'])];
  if (delay && real && imaginary) return [delay, real, imaginary];
  // Beside a path, an angle is a direction unless nothing else can be meant.
  const angles = table.width === 3 ? table.columns.filter(({ rest }) => rest === '') : [];
  const level = pickColumn(table, LEVELS);
  const phase = pickColumn(table, ['phase']) ?? pickColumn(table, ['angle'], angles);
  if (delay && level && phase) return [delay, level, phase];
  const lack = !delay ? 'the delay' : level ? 'the phase' : 'the magnitude and phase, or real and imaginary parts,';
  throw table.fault(`${namesOf(table)}, and ${lack} of each ray is needed. Name it in the header${ELSEWHERE}.`);
}

/** Beside another delay, a "time" that several rows share counts snapshots. One that they do not could be either. */
function delayColumns(table: Table): Column[] {
  const times = table.columns.filter(
    ({ quantity, unit, rest }) => quantity === 'delay' && unit !== 'length' && !/spread/i.test(rest),
  );
  const clock = times.find(isClock);
  if (!clock || times.every(isClock)) return times;
  const sample = sampleRows(table);
  if (formsGroups(sample, clock) || sample.every((cells) => cells[clock.index] === sample[0][clock.index])) {
    return times.filter((column) => !isClock(column));
  }
  const cause = `${quoted(clock.name)} stands beside another delay. If it counts snapshots, call it "link"`;
  throw table.fault(`${cause} in the header${ELSEWHERE}.`);
}

/** Gives the properties of MATLAB's comm.Ray their units, and returns the convention of their phases. */
function takeCommRayUnits(
  [delay, level, phase]: ReadColumn[],
  settings: RaySettings,
  warnings: string[],
): 'negated' | undefined {
  if (!/^phase_?shift$/i.test(phase.name) || level.quantity !== 'loss') return undefined;
  delay.unit ??= /^propagation_?delay$/i.test(delay.name) ? 's' : undefined;
  level.unit ??= 'db';
  phase.unit ??= 'rad';
  if (!settings.phase) {
    warnings.push(
      "the columns are named as in MATLAB's comm.Ray, so PhaseShift was negated. " +
        'Write "phase: negated" under rays: to confirm that, or "phase: with-carrier" to undo it.',
    );
  }
  return 'negated';
}

function refuseImplausible({ delaysNs, re, im }: Omit<Paths, 'assumesTransmitPower'>, { errorIn }: ReadColumn): void {
  for (let row = 0; row < re.length; row++) {
    if (isPlausiblePath(delaysNs[row], re[row], im[row])) continue;
    throw errorIn(row, `the path has ${faultOfPath(delaysNs[row], re[row], im[row])}`);
  }
}

/** A column that repeats one radio frequency, as comm.Ray's does. */
function carrierColumn(table: Table): { name: string; carrierHz: number } | undefined {
  const column = table.columns.find(({ quantity, rest }) => quantity === 'frequency' && /^(carrier)?$/i.test(rest));
  if (!column) return undefined;
  const [value, other] = new Set(sampleRows(table).map((cells) => cellNumber(cells[column.index], table.mark)));
  const carrierHz = value * (HZ_PER.get(column.unit ?? 'hz') ?? NaN);
  return other === undefined && carrierHz >= 1e8 ? { name: `the column ${quoted(column.name)}`, carrierHz } : undefined;
}

function linksOf(
  labels: RowLabels,
  { delaysNs, re, im }: Omit<Paths, 'assumesTransmitPower'>,
  { splitBy }: RaySettings,
  warnings: string[],
): RowGroups {
  const rows = delaysNs.length;
  /** Tracers list a link's earliest or strongest path first, so the delays start over with each link. */
  const startsOver = ({ runs }: RowGroups): boolean =>
    runs.every(({ start }, run) => {
      let [isEarliest, isStrongest] = [true, true];
      for (let row = start + 1; row < (runs.at(run + 1)?.start ?? rows); row++) {
        isEarliest &&= delaysNs[row] >= delaysNs[start];
        isStrongest &&= Math.hypot(re[row], im[row]) <= Math.hypot(re[start], im[start]);
      }
      const before = runs[run - 1]?.start ?? start;
      return (
        (isEarliest || isStrongest) &&
        (run === 0 || delaysNs.subarray(before, start).some((delayNs) => delayNs > delaysNs[start]))
      );
    });
  return splitRows(
    labels,
    {
      splitBy,
      section: 'rays',
      rows,
      isSure: ({ isNamed }) => isNamed,
      fits: (groups, by) =>
        groups.runs.length === groups.names.length &&
        2 * groups.names.length <= rows &&
        (by.every(({ isCoordinate }) => isCoordinate) || startsOver(groups)),
    },
    warnings,
  );
}
