import type { PositionSummary } from '../../results/analysis.js';
import type { Declared, Subject } from '../display/declaration.js';
import type { Figure, Range } from '../../results/figure.js';
import type { ReportedFinding } from '../../results/findings.js';
import type { Provenance } from '../../results/provenance.js';
import type { Rejected } from '../../results/results.js';
import type { Table } from '../../results/table.js';
import { curvesIn, curvesView, positionView, summaryView } from './view.js';
import type { PositionView, SummaryView, TransmitterView } from './view.js';

/** With the budget for curves, these keep the file under 10 MB. */
const THUMBNAIL_BYTES = 4_000_000;
const LISTED_INPUTS = 1000;

export interface ReportView {
  summary: SummaryView;
  transmitters: TransmitterView[];
  provenance: Omit<Provenance, 'inputs'>;
  inputCount: number;
  /** Paths and digests; empty where there are too many to list. */
  inputs: [string, string][];
}

/** The report that `scatterflow compare` writes. */
export interface ComparisonView {
  compared: { name: string; decayNs?: { value: number; interval?: Range }; doubts: string[] }[];
  /** A sentence a line. */
  verdict: string;
  cautions: string[];
  findings: ReportedFinding[];
  tables: Table[];
  figures: Figure[];
}

/** Rejects carry no index, but come in order: they take the places that the used positions leave free. */
function withRejects(used: PositionSummary[], rejects: Rejected[], stride: number): PositionView[] {
  const names = new Set(used.map(({ name }) => name));
  const waiting: PositionView[] = [];
  for (const rejected of rejects) {
    if (rejected.position === undefined || names.has(rejected.position)) continue;
    names.add(rejected.position);
    waiting.push({ name: rejected.position, rejected });
  }
  const views: PositionView[] = [];
  used.forEach((position, order) => {
    views.push(...waiting.splice(0, position.index - views.length));
    const keepsProfile = order % stride === 0 || position.suspect !== undefined;
    views.push({ ...positionView(position), thumbnail: keepsProfile ? position.thumbnail : undefined });
  });
  return views.concat(waiting);
}

export function reportView(
  declared: Declared,
  subject: Subject,
  { inputs, ...provenance }: Provenance,
  layoutOf?: (transmitter: string, names: string[]) => TransmitterView['layout'],
): ReportView {
  const { analysis, results } = subject;
  const summary = summaryView(declared, subject);
  const thumbnailBytes = analysis.transmitters
    .flatMap(({ positions }) => positions)
    .reduce((total, { thumbnail }) => total + thumbnail.steps.length, 0);
  const stride = Math.ceil(thumbnailBytes / THUMBNAIL_BYTES);
  const inputCount = Object.keys(inputs).length;
  return {
    summary,
    transmitters: analysis.transmitters.map(({ result: { name }, curves, positions: used }, i) => {
      const rejects = results.rejected.filter(({ transmitter }) => transmitter === name);
      const positions = withRejects(used, rejects, stride);
      const shown = ['measured', 'traced', 'enhancedModel', ...curvesIn(summary.ownFigures[i])];
      const layout = layoutOf?.(
        name,
        positions.map((position) => position.name),
      );
      return { name, positions, layout, curves: curvesView(curves, shown, analysis.transmitters.length) };
    }),
    provenance,
    inputCount,
    inputs: inputCount <= LISTED_INPUTS ? Object.entries(inputs) : [],
  };
}
