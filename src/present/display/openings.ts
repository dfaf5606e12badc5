import type { Results } from '../../results/results.js';

const OF_A_ROOM = ['table diffuse', 'figure decay-time', 'figure level-distance', 'table bands'];

/** By method, the tables and figures that answer what it was run for, in the order in which a reader meets them. */
const OPENINGS: Record<string, string[] | undefined> = {
  robust: ['table room-model', ...OF_A_ROOM],
  classic: ['table model', ...OF_A_ROOM],
  paths: [
    'table tracer',
    'table tracer-faults',
    'table directions',
    'table strongest-paths',
    'figure paths',
    'figure traced-paths',
  ],
  enhance: ['table transmitters', 'figure path-loss'],
  trace: ['figure plan', 'figure plan-side', 'table tracing'],
  calibrate: ['table held-out', 'figure measured-predicted', 'figure changed-walls', 'table materials'],
  map: ['figure map-level', 'figure map-spread', 'figure map-uncertainty', 'figure map-best', 'table map'],
};

interface Shown {
  id: string;
  isAnswer?: boolean;
}

/** What comes first among some tables and figures: those that say that they are the answer, or else the method's own. */
export function openingOf<Table extends Shown, Figure extends Shown>(
  { method }: Results,
  tables: Table[],
  figures: Figure[] = [],
): (Table | Figure)[] {
  const stated = [...tables, ...figures].filter(({ isAnswer }) => isAnswer);
  if (stated.length > 0) return stated;
  const named = new Map<string, Table | Figure>([
    ...tables.map((table) => [`table ${table.id}`, table] as const),
    ...figures.map((figure) => [`figure ${figure.id}`, figure] as const),
  ]);
  return (OPENINGS[method] ?? []).flatMap((name) => named.get(name) ?? []);
}
