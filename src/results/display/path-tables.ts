import type { FieldOverDirection, MeasuredPath, PathOutline } from '../path-results.js';
import type { Results, TransmitterResult } from '../results.js';
import { defineTable, type TableDeclaration } from './declaration.js';
import { inDb, inNs } from './link-tables.js';

/** The report lists so many paths of each transmitter. */
const STRONGEST = 10;
const DEGREES = { unit: '°', decimals: 1, doubt: 'paths' } as const;
const COUNT = { decimals: 0, doubt: 'paths' } as const;

type PathRow = MeasuredPath & { transmitter: string; rank: number };

function pathRows({ transmitters }: Results, most?: number): PathRow[] {
  return transmitters.flatMap(({ name, paths = [] }) =>
    paths.slice(0, most).map((path, i) => ({ ...path, transmitter: name, rank: i + 1 })),
  );
}

const OUTLINE = {
  delay_ns: { label: 'delay', ...inNs(2), value: 'delayNs', doubt: 'paths' },
  gain_db: { label: 'gain', ...inDb(1), value: 'gainDb', doubt: 'paths' },
  azimuth_deg: { label: 'azimuth', ...DEGREES, value: 'azimuthDeg' },
  elevation_deg: { label: 'elevation', ...DEGREES, value: 'elevationDeg' },
} as const;
const NAME = { transmitter: { value: 'transmitter' }, path: { decimals: 0, value: 'rank' } } as const;
const ERRORS = {
  delay_se_ns: { label: 'delay s.e.', ...inNs(3), value: 'delaySeNs' },
  gain_se_db: { label: 'gain s.e.', ...inDb(2), value: 'gainSeDb' },
  direction_se_deg: { label: 'direction s.e.', unit: '°', decimals: 1, value: 'directionSeDeg' },
} as const;
const TRACER_ERRORS = {
  length_error_mm: { label: "ray's length error", unit: 'mm', decimals: 0, value: 'traced.lengthErrorMm' },
  level_error_db: { label: "ray's level error", ...inDb(1), value: 'traced.levelErrorDb' },
} as const;

function verdictOn(field?: FieldOverDirection | null): string | undefined {
  return field ? (field.isotropic ? 'isotropic' : 'directional') : undefined;
}

/** An isotropic field comes from nowhere. */
function angleOf(field: FieldOverDirection | null | undefined, key: 'azimuthDeg' | 'elevationDeg'): number | undefined {
  return field && !field.isotropic ? field[key] : undefined;
}

const SUMMARY = defineTable<TransmitterResult>({
  id: 'directions',
  title: 'Paths and directions',
  note: 'The spreads are those of the paths. A directional diffuse field comes from the last two angles.',
  needs: 'paths',
  columns: {
    paths: { ...COUNT, value: ({ paths }) => paths?.length },
    azimuth_spread_deg: { label: 'azimuth spread', ...DEGREES, value: 'angularSpread.azimuthDeg' },
    elevation_spread_deg: { label: 'elevation spread', ...DEGREES, value: 'angularSpread.elevationDeg' },
    diffuse_field: { label: 'diffuse field', doubt: 'paths', value: ({ diffuseField }) => verdictOn(diffuseField) },
    anisotropy: { decimals: 2, value: 'diffuseField.anisotropy', doubt: 'paths' },
    field_azimuth_deg: {
      label: 'its azimuth',
      ...DEGREES,
      value: ({ diffuseField }) => angleOf(diffuseField, 'azimuthDeg'),
    },
    field_elevation_deg: {
      label: 'its elevation',
      ...DEGREES,
      value: ({ diffuseField }) => angleOf(diffuseField, 'elevationDeg'),
    },
  },
});

const TRACER = defineTable<TransmitterResult>({
  id: 'tracer',
  title: "The tracer's paths",
  note: 'Errors are medians of their sizes, after the offsets (measured less traced) that all paths share.',
  needs: 'tracedPaths',
  columns: {
    matched: { label: 'paths it has', ...COUNT, value: 'tracedPaths.matched' },
    lacking: { label: 'paths it lacks', ...COUNT, value: 'tracedPaths.lacking' },
    invented: { label: 'paths it invents', ...COUNT, value: ({ tracedPaths }) => tracedPaths?.invented.length },
    matched_percent: { label: 'power it has', unit: '%', decimals: 1, scale: 100, value: 'tracedPaths.matchedShare' },
    length_error_mm: { label: 'length error', unit: 'mm', decimals: 0, value: 'tracedPaths.lengthErrorMm' },
    level_error_db: { label: 'level error', ...inDb(1), value: 'tracedPaths.levelErrorDb' },
    delay_offset_ns: { label: 'delay offset', ...inNs(2), value: 'tracedPaths.delayOffsetNs' },
    level_offset_db: { label: 'level offset', ...inDb(1), value: 'tracedPaths.levelOffsetDb' },
    anchor: { label: 'offsets from', value: 'tracedPaths.anchor' },
  },
});

const ARRAY = defineTable<TransmitterResult>({
  id: 'array',
  title: 'The array',
  place: 'report',
  needs: 'array',
  columns: {
    shape: { value: 'array.shape' },
    carrier_ghz: { label: 'carrier', unit: 'GHz', decimals: 4, scale: 1e-9, value: 'array.carrierHz' },
    drift_deg: { label: 'drift taken out', unit: '°', decimals: 1, value: 'array.driftDeg' },
    drift_se_deg: { label: 's.e. of one sweep', unit: '°', decimals: 1, value: 'array.driftSeDeg' },
    faint_paths: { label: 'faint paths', decimals: 0, value: 'array.faintPaths' },
    direction_spread: { label: 'direction spread', decimals: 2, value: 'angularSpread.direction', doubt: 'paths' },
  },
});

const FIELD = defineTable<FieldOverDirection & { transmitter: string; part: string }>({
  id: 'diffuse-field',
  title: 'The diffuse field over direction',
  note: 'The direction and the concentration are those of a von Mises-Fisher density.',
  place: 'report',
  columns: {
    transmitter: { value: 'transmitter' },
    part: { value: 'part' },
    from_ns: { label: 'window start', ...inNs(0), value: 'windowNs.0' },
    to_ns: { label: 'window end', ...inNs(0), value: 'windowNs.1' },
    field: { value: verdictOn, doubt: 'paths' },
    anisotropy: { decimals: 2, value: 'anisotropy', doubt: 'paths' },
    concentration: { decimals: 1, value: 'concentration', doubt: 'paths' },
    azimuth_deg: { label: 'azimuth', ...DEGREES, value: (field) => angleOf(field, 'azimuthDeg') },
    elevation_deg: { label: 'elevation', ...DEGREES, value: (field) => angleOf(field, 'elevationDeg') },
  },
  compute: ({ results }) => ({
    rows: results.transmitters.flatMap(({ name, diffuseField: whole }) =>
      Object.entries({ whole, early: whole?.early, late: whole?.late }).flatMap(([part, field]) =>
        field ? { ...field, transmitter: name, part } : [],
      ),
    ),
  }),
});

const STRONGEST_PATHS = defineTable<PathRow>({
  id: 'strongest-paths',
  title: 'The strongest paths',
  note: 'paths.csv has them all.',
  place: 'report',
  columns: { ...NAME, ...OUTLINE, ...ERRORS, ...TRACER_ERRORS },
  compute: ({ results }) => ({ rows: pathRows(results, STRONGEST) }),
});

const PATHS = defineTable<PathRow>({
  id: 'paths',
  title: 'Paths',
  place: 'csv',
  columns: {
    ...NAME,
    ...OUTLINE,
    phase_deg: { value: 'phaseDeg' },
    toward_x: { value: ({ toward }) => toward[0] },
    toward_y: { value: ({ toward }) => toward[1] },
    toward_z: { value: ({ toward }) => toward[2] },
    ...ERRORS,
    phase_se_deg: { value: 'phaseSeDeg' },
    clearance_db: { value: 'clearanceDb' },
  },
  compute: ({ results }) => (results.transmitters.some(({ paths }) => paths) ? { rows: pathRows(results) } : undefined),
});

const TRACER_PATHS = defineTable<PathOutline & Partial<PathRow> & { verdict: string }>({
  id: 'tracer-paths',
  title: 'Measured against traced paths',
  place: 'csv',
  columns: { ...NAME, tracer: { value: 'verdict' }, ...OUTLINE, ...TRACER_ERRORS },
  compute({ results }) {
    if (!results.transmitters.some(({ tracedPaths }) => tracedPaths)) return undefined;
    const measured = pathRows(results).flatMap((row) =>
      row.traced === undefined ? [] : { ...row, verdict: row.traced ? 'has' : 'lacks' },
    );
    return {
      rows: results.transmitters.flatMap(({ name, tracedPaths }) => [
        ...measured.filter(({ transmitter }) => transmitter === name),
        ...(tracedPaths?.invented ?? []).map((ray) => ({ ...ray, transmitter: name, verdict: 'invents' })),
      ]),
    };
  },
});

export const PATH_TABLES: TableDeclaration[] = [SUMMARY, TRACER, ARRAY, FIELD, STRONGEST_PATHS, PATHS, TRACER_PATHS];
