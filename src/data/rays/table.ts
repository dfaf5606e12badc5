import type { DataFile } from '../data-file.js';
import { arePlausiblePaths, faultOfPath, isPlausiblePath } from '../plausible.js';
import type { RayFile, RayLink } from '../ray-file.js';
import { cellNumber } from '../text/cells.js';
import { isClock, S_PARAMETER, type Column } from '../text/column-names.js';
import { guessParts, readColumns, unnamedColumns, type ReadColumn } from '../text/column-values.js';
import { quoted, textBytes } from '../text/lines.js';
import { LEVELS, namesOf, pickColumn } from '../text/pick-column.js';
import { formsGroups, rowLabelsOf } from '../text/row-labels.js';
import { RAY_LIMIT } from '../text/rows.js';
import { sampleRows } from '../text/table-rows.js';
import { findTable, type Table } from '../text/table.js';
import { HZ_PER } from '../text/units.js';
import { anglesAmong, inRadians } from './angles.js';
import { bandColumnsOf, bandFactorsOf } from './band-columns.js';
import { applyPhaseConvention } from './convention.js';
import { splitLinks } from './link-groups.js';
import { withoutPadding } from './padding.js';
import { ELSEWHERE, pathsOf } from './path-columns.js';
import type { RaySettings } from './settings.js';
import { carrierOf } from './side-files.js';
import { PATTERNS_COLUMN } from './write-traced.js';

/** NYUSIM draws each phase evenly from a full turn, whatever the delay (getSubpathPhases.m of its version 3). */
const NYUSIM_COLUMN = /^T-R Separation Distance/i;
const RANDOM_PHASES =
  'the columns are those of NYUSIM, whose phases are random draws without a carrier term. ' +
  'Such rays give a power profile, but cannot be subtracted from a measurement.';

/** Files with the same header share its list of columns. */
const pathColumnsByHeader = new WeakMap<Column[], Column[]>();

/** Reads a table with a row for each path: its delay and complex gain, and perhaps its link. */
export function readRayTable(file: DataFile, settings: RaySettings): RayFile {
  const warnings: string[] = [];
  const table = findTable(textBytes(file.bytes), { names: settings.columns, key: 'rays.columns' });
  if (table.columns.length === 0 && table.width === 3) table.columns = guessColumns(table, warnings);
  const wanted = pathColumnsByHeader.get(table.columns) ?? pathColumns(table);
  // Only a clock's rows have a say in the choice.
  if (!table.columns.some(isClock)) pathColumnsByHeader.set(table.columns, wanted);
  const hasPatterns = table.columns.some(({ name }) => name === PATTERNS_COLUMN);
  const angles = (settings.needsAngles && !hasPatterns && anglesAmong(table.columns)) || [];
  const band = bandColumnsOf(table);
  const all = [...wanted, ...angles, ...band];
  const labels = rowLabelsOf(table, all, { splitBy: settings.splitBy, section: 'rays' });
  const request = { limit: RAY_LIMIT, warnings, labels: labels?.request, padding: all.map(() => 0) };
  const columns = withoutPadding(readColumns(table, all, request), labels?.runs ?? []);

  const { assumesTransmitPower, usualPhase, delaysNs, re, im } = pathsOf(columns, settings, warnings);
  const written: RayLink = { name: '1', delaysNs, re, im };
  if (angles.length > 0) written.angles = inRadians(columns.slice(3, 7));
  refuseImplausible(written, columns[0]);
  const carrierHz = carrierOf(settings.carrier, carrierColumn(table), warnings);
  const isNyusim = table.columns.some(({ name }) => NYUSIM_COLUMN.test(name));
  if (isNyusim) warnings.push(RANDOM_PHASES);
  // Without a carrier the rays can only be looked at, and a random phase is then as good as it stands.
  const implied = isNyusim && carrierHz !== undefined ? 'without-carrier' : usualPhase;
  const paths = applyPhaseConvention(written, settings.phase ?? implied, carrierHz);
  const links = labels ? splitLinks(paths, labels, settings, warnings) : [paths];
  if (band.length > 0 && links.length === 1) links[0].band = bandFactorsOf(columns.slice(-band.length), delaysNs);
  else if (band.length > 0)
    warnings.push(
      'it holds several links, so its columns at_HZ_db and at_HZ_deg were not used. Give each link its own file.',
    );
  return {
    format: 'ray table',
    carrierHz,
    links,
    warnings,
    ...(assumesTransmitPower && { assumesTransmitPower }),
    ...(hasPatterns && { hasPatterns }),
  };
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

function refuseImplausible({ delaysNs, re, im }: Omit<RayLink, 'name'>, { errorIn }: ReadColumn): void {
  if (arePlausiblePaths(delaysNs, re, im)) return;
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
