import type { Quantity } from '../../results/findings.js';
import type { FieldOverDirection, MeasuredPath, PathOutline } from '../../results/path-results.js';
import type { Results, TransmitterResult } from '../../results/results.js';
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
  delay_ns: {
    label: 'delay',
    ...inNs(2),
    value: 'delayNs',
    doubt: 'paths',
    meaning: "Its delay at the array's centre, cables included.",
  },
  gain_db: {
    label: 'gain',
    ...inDb(1),
    value: 'gainDb',
    doubt: 'paths',
    meaning: 'Its gain there, after de-embedding.',
  },
  azimuth_deg: {
    label: 'azimuth',
    ...DEGREES,
    value: 'azimuthDeg',
    meaning: 'The azimuth from which it comes, from x towards y.',
  },
  elevation_deg: {
    label: 'elevation',
    ...DEGREES,
    value: 'elevationDeg',
    meaning: 'The elevation from which it comes, above the horizon.',
  },
} as const;
const NAME = {
  transmitter: { value: 'transmitter', meaning: "The transmitter's name." },
  path: { decimals: 0, value: 'rank', meaning: 'Its rank by power, from 1.' },
} as const;
const ERRORS = {
  delay_se_ns: { label: 'delay s.e.', ...inNs(3), value: 'delaySeNs', meaning: 'The standard error of its delay.' },
  gain_se_db: { label: 'gain s.e.', ...inDb(2), value: 'gainSeDb', meaning: 'The standard error of its gain.' },
  direction_se_deg: {
    label: 'direction s.e.',
    unit: '°',
    decimals: 1,
    value: 'directionSeDeg',
    meaning: 'The standard error of its direction.',
  },
} as const;
const TRACER_ERRORS = {
  length_error_mm: {
    label: "ray's length error",
    unit: 'mm',
    decimals: 0,
    value: 'traced.lengthErrorMm',
    meaning: "Its ray's length less its own, after the delay offset.",
  },
  level_error_db: {
    label: "ray's level error",
    ...inDb(1),
    value: 'traced.levelErrorDb',
    meaning: "Its ray's level less its own, after the level offset.",
  },
} as const;

function verdictOn(field?: FieldOverDirection | null): string | undefined {
  return field ? (field.isotropic ? 'isotropic' : 'directional') : undefined;
}

/** An isotropic field comes from nowhere. */
function angleOf(field: FieldOverDirection | null | undefined, key: 'azimuthDeg' | 'elevationDeg'): number | undefined {
  return field && !field.isotropic ? field[key] : undefined;
}

function spreadDoubt(...angles: ('azimuth' | 'elevation')[]): (result: TransmitterResult) => Quantity {
  return ({ angularSpread }) =>
    angles.some((angle) => angularSpread?.folded?.includes(angle)) ? 'angularSpread' : 'paths';
}

const SUMMARY = defineTable<TransmitterResult>({
  id: 'directions',
  title: 'Paths and directions',
  note: 'The spreads are those of the paths.',
  needs: 'paths',
  leading: ['paths', 'azimuth_spread_deg', 'elevation_spread_deg', 'diffuse_field'],
  columns: {
    paths: {
      ...COUNT,
      value: ({ paths }) => paths?.length,
      meaning: 'How many paths stand clear of the diffuse field.',
    },
    azimuth_spread_deg: {
      label: 'azimuth spread',
      ...DEGREES,
      doubt: spreadDoubt('azimuth'),
      value: 'angularSpread.azimuthDeg',
      meaning: "The rms spread of the paths' azimuths, weighted by power.",
    },
    elevation_spread_deg: {
      label: 'elevation spread',
      ...DEGREES,
      doubt: spreadDoubt('elevation'),
      value: 'angularSpread.elevationDeg',
      meaning: 'That of their elevations.',
    },
    diffuse_field: {
      label: 'diffuse field',
      doubt: 'paths',
      value: ({ diffuseField }) => verdictOn(diffuseField),
      meaning: 'isotropic or directional.',
    },
    anisotropy: {
      decimals: 2,
      value: 'diffuseField.anisotropy',
      doubt: 'paths',
      meaning:
        "The rms departure of the beams' diffuse powers from an isotropic field's, as a fraction, beyond chance.",
    },
    field_azimuth_deg: {
      label: 'field, azimuth',
      ...DEGREES,
      value: ({ diffuseField }) => angleOf(diffuseField, 'azimuthDeg'),
      meaning: 'The azimuth from which a directional field comes.',
    },
    field_elevation_deg: {
      label: 'field, elevation',
      ...DEGREES,
      value: ({ diffuseField }) => angleOf(diffuseField, 'elevationDeg'),
      meaning: 'Its elevation.',
    },
  },
});

const TRACER = defineTable<TransmitterResult>({
  id: 'tracer',
  title: "The tracer's paths",
  note: 'Errors are medians of their sizes, after the offsets (measured less traced) that all paths share.',
  needs: 'tracedPaths',
  leading: ['matched', 'lacking', 'invented', 'matched_percent', 'length_error_mm', 'level_error_db'],
  columns: {
    matched: {
      label: 'paths it has',
      ...COUNT,
      value: 'tracedPaths.matched',
      meaning: 'How many measured paths have a ray.',
    },
    lacking: { label: 'lacks', ...COUNT, value: 'tracedPaths.lacking', meaning: 'How many have none.' },
    invented: {
      label: 'invents',
      ...COUNT,
      value: ({ tracedPaths }) => tracedPaths?.invented.length,
      meaning: 'How many rays would have stood clear, but were not measured.',
    },
    matched_percent: {
      label: 'power it has',
      unit: '%',
      decimals: 1,
      scale: 100,
      value: 'tracedPaths.matchedShare',
      meaning: "The part of the measured paths' power that has a ray.",
    },
    length_error_mm: {
      label: 'length error',
      unit: 'mm',
      decimals: 0,
      value: 'tracedPaths.lengthErrorMm',
      meaning: "The median size of the rays' errors in length, after the delay offset.",
    },
    level_error_db: {
      label: 'level error',
      ...inDb(1),
      value: 'tracedPaths.levelErrorDb',
      meaning: 'That of their errors in level, after the level offset.',
    },
    delay_offset_ns: {
      label: 'delay offset',
      ...inNs(2),
      value: 'tracedPaths.delayOffsetNs',
      meaning: 'The delay that all paths share, measured less traced.',
    },
    level_offset_db: {
      label: 'level offset',
      ...inDb(1),
      value: 'tracedPaths.levelOffsetDb',
      meaning: 'The level that all paths share, measured less traced.',
    },
    anchor: {
      label: 'offsets from',
      value: 'tracedPaths.anchor',
      meaning: 'Where the offsets come from: given (cableDelay), direct (the direct path) or median (all pairs).',
    },
  },
});

const ARRAY = defineTable<TransmitterResult>({
  id: 'array',
  title: 'The array',
  place: 'report',
  needs: 'array',
  columns: {
    shape: { value: 'array.shape', meaning: 'line, plane or volume.' },
    carrier_ghz: {
      label: 'carrier',
      unit: 'GHz',
      decimals: 4,
      scale: 1e-9,
      value: 'array.carrierHz',
      meaning: "The middle of the band, at which the paths' gains and phases hold.",
    },
    drift_deg: {
      label: 'drift taken out',
      unit: '°',
      decimals: 1,
      value: 'array.driftDeg',
      meaning: 'The rms phase drift between sweeps that was taken out.',
    },
    drift_se_deg: {
      label: 's.e. of one sweep',
      unit: '°',
      decimals: 1,
      value: 'array.driftSeDeg',
      meaning: "The standard error of one sweep's phase.",
    },
    faint_paths: {
      label: 'faint paths',
      decimals: 0,
      value: 'array.faintPaths',
      meaning: 'How many peaks were subtracted too, but are too faint to list.',
    },
    direction_spread: {
      label: 'direction spread',
      decimals: 2,
      value: 'angularSpread.direction',
      doubt: spreadDoubt('azimuth', 'elevation'),
      meaning: 'sqrt(1 - |mean direction|²) of the paths: 0 for one direction, 1 for all alike.',
    },
  },
});

const FIELD = defineTable<FieldOverDirection & { transmitter: string; part: string }>({
  id: 'diffuse-field',
  title: 'The diffuse field over direction',
  note: 'The direction and the concentration are those of a von Mises-Fisher density.',
  place: 'report',
  columns: {
    transmitter: { value: 'transmitter', meaning: "The transmitter's name." },
    part: { value: 'part', meaning: 'whole, early (the first decay time) or late (the rest).' },
    from_ns: {
      label: 'window start',
      ...inNs(0),
      value: 'windowNs.0',
      meaning: 'The excess delay at which the part starts.',
    },
    to_ns: { label: 'window end', ...inNs(0), value: 'windowNs.1', meaning: 'The excess delay at which it ends.' },
    field: { value: verdictOn, doubt: 'paths', meaning: 'isotropic or directional.' },
    anisotropy: {
      decimals: 2,
      value: 'anisotropy',
      doubt: 'paths',
      meaning: "The rms departure of the beams' powers from an isotropic field's, as a fraction, beyond chance.",
    },
    concentration: {
      decimals: 1,
      value: 'concentration',
      doubt: 'paths',
      meaning: 'kappa of the von Mises-Fisher density that fits best.',
    },
    azimuth_deg: {
      label: 'azimuth',
      ...DEGREES,
      value: (field) => angleOf(field, 'azimuthDeg'),
      meaning: 'The azimuth from which a directional field comes.',
    },
    elevation_deg: {
      label: 'elevation',
      ...DEGREES,
      value: (field) => angleOf(field, 'elevationDeg'),
      meaning: 'Its elevation.',
    },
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
  leading: ['transmitter', 'path', ...Object.keys(OUTLINE), ...Object.keys(TRACER_ERRORS)],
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
    phase_deg: { value: 'phaseDeg', meaning: "Its phase at the array's centre and the middle of the band." },
    toward_x: {
      value: ({ toward }) => toward[0],
      meaning: 'x of the unit vector from the array towards where it comes from.',
    },
    toward_y: { value: ({ toward }) => toward[1], meaning: 'y of that vector.' },
    toward_z: { value: ({ toward }) => toward[2], meaning: 'z of that vector.' },
    ...ERRORS,
    phase_se_deg: { value: 'phaseSeDeg', meaning: 'The standard error of its phase.' },
    clearance_db: {
      value: 'clearanceDb',
      meaning: 'Its power over that of the diffuse field and the noise in its beam.',
    },
  },
  compute: ({ results }) => (results.transmitters.some(({ paths }) => paths) ? { rows: pathRows(results) } : undefined),
});

type Judged = PathOutline & Partial<PathRow> & { verdict: 'has' | 'lacks' | 'invents' };

/** For each transmitter, its measured paths and then the rays that have none. */
function judgedPaths(results: Results): Judged[][] {
  const measured = pathRows(results).flatMap((row): Judged[] =>
    row.traced === undefined ? [] : [{ ...row, verdict: row.traced ? 'has' : 'lacks' }],
  );
  return results.transmitters.map(({ name, tracedPaths }) => [
    ...measured.filter(({ transmitter }) => transmitter === name),
    ...(tracedPaths?.invented ?? []).map((ray): Judged => ({ ...ray, transmitter: name, verdict: 'invents' })),
  ]);
}

const VERDICT = {
  tracer: {
    value: 'verdict',
    meaning: 'The tracer has this measured path, lacks it, or invents it: then the row is of a ray.',
  },
} as const;

const TRACER_FAULTS = defineTable<Judged>({
  id: 'tracer-faults',
  title: 'The paths that the tracer lacks or invents',
  note: `The strongest first, and at most ${STRONGEST} of each transmitter. tracer-paths.csv has them all.`,
  place: 'report',
  columns: { transmitter: NAME.transmitter, ...VERDICT, ...OUTLINE },
  compute: ({ results }) => ({
    rows: judgedPaths(results).flatMap((own) =>
      own
        .filter(({ verdict }) => verdict !== 'has')
        .sort((a, b) => b.gainDb - a.gainDb)
        .slice(0, STRONGEST),
    ),
  }),
});

const TRACER_PATHS = defineTable<Judged>({
  id: 'tracer-paths',
  title: 'Measured against traced paths',
  place: 'csv',
  columns: { ...NAME, ...VERDICT, ...OUTLINE, ...TRACER_ERRORS },
  compute: ({ results }) =>
    results.transmitters.some(({ tracedPaths }) => tracedPaths) ? { rows: judgedPaths(results).flat() } : undefined,
});

export const PATH_TABLES: TableDeclaration[] = [
  SUMMARY,
  TRACER,
  TRACER_FAULTS,
  ARRAY,
  FIELD,
  STRONGEST_PATHS,
  PATHS,
  TRACER_PATHS,
];
