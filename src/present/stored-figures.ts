import { join } from 'node:path';
import { unpack } from 'msgpackr/unpack';
import { UserError } from '../input/errors.js';
import { isMapping } from '../input/mapping.js';
import { firstOf } from '../input/some-of.js';
import { lackingFiguresNote } from './display/absences.js';
import { DATA_ELEMENT } from './report/page.js';
import type { ComparisonView, ReportView } from './report/report-view.js';
import { overlayFigure, transmitterFigure } from './report/transmitter-figures.js';
import { curvesIn, curvesView, type SummaryView, type TransmitterView } from './report/view.js';
import type { Analysis } from '../results/analysis.js';
import type { FigureDeclaration } from './display/declaration.js';
import { drawFigures } from './display/draw-figures.js';
import type { Figure } from '../results/figure.js';
import { readProfiles } from '../results/stored/read-profiles.js';
import { readIfThere, readStored } from '../results/stored/read-results.js';

const MOST_NOTES = 10;

/** The first release's report held what its figures were drawn from, and not the figures. */
interface FirstView {
  summary: Pick<Analysis, 'fading' | 'levelCurve'>;
  transmitters: TransmitterView[];
}

type Figured = { summary: Omit<SummaryView, 'tables'>; transmitters: TransmitterView[] };

export interface FolderFigures {
  figures: Figure[];
  /** Why some may be missing. */
  note?: string;
}

function readReport(file: string): ReportView | ComparisonView | FirstView | undefined {
  const page = readIfThere(file);
  if (!page) return undefined;
  const [open, close] = DATA_ELEMENT;
  const start = page.lastIndexOf(open);
  let view: unknown;
  try {
    const data = page.toString('latin1', start + open.length, page.indexOf(close.trim(), start));
    view = start < 0 ? undefined : unpack(Buffer.from(data, 'base64'));
  } catch {
    view = undefined;
  }
  const isReport = isMapping(view) && isMapping(view.summary) && Array.isArray(view.transmitters);
  if (isReport || (isMapping(view) && Array.isArray(view.compared))) return view as ReportView;
  throw new UserError(
    `${file} is damaged, or is not scatterflow's. Write it anew, or move it away to draw from the other files.`,
  );
}

/** Draws the built-in figures from results.json and profiles/. */
function redrawn(folder: string, declared: readonly FigureDeclaration[], first?: FirstView): Figured {
  const stored = readStored(folder);
  const { results } = stored;
  const all = readProfiles(stored).map(
    (curves, i) => curves && { result: results.transmitters[i], curves, positions: [] },
  );
  const transmitters = all.filter((each) => each !== undefined);
  const { fading, levelCurve } = first?.summary ?? {};
  const subject = { results, analysis: { ...results, transmitters, fading, levelCurve } };
  const ownFigures = all.map((each) => (each ? drawFigures(declared, subject, each) : []));
  const shown = ['measured', 'enhancedModel', ...curvesIn(ownFigures.flat())];
  return {
    summary: { results, figures: drawFigures(declared, subject), ownFigures },
    transmitters: transmitters.map(({ result: { name }, curves }) => ({
      name,
      positions: first?.transmitters.find((each) => each.name === name)?.positions ?? [],
      curves: curvesView(curves, shown, transmitters.length),
    })),
  };
}

function figuresIn({ summary: { results, figures, ownFigures }, transmitters }: Figured): Figure[] {
  const own = transmitters.flatMap(({ curves, ...transmitter }) => {
    const at = results.transmitters.findIndex(({ name }) => name === transmitter.name);
    if (!curves || at < 0) return [];
    const subject = { ...transmitter, curves, result: results.transmitters[at], results };
    const overlay = transmitter.positions.length > 0 ? [overlayFigure(subject)] : [];
    return [...overlay, ...ownFigures[at].map((figure) => transmitterFigure(figure, subject))];
  });
  return [...figures, ...own];
}

/** Every figure of an output folder. They come from its report, which also has those that a user's stages declared. */
export function readFigures(folder: string, builtIn: readonly FigureDeclaration[]): FolderFigures {
  const view = readReport(join(folder, 'report.html'));
  if (view && 'compared' in view) return { figures: view.figures };
  if (view && 'ownFigures' in view.summary) {
    const { ownFigures, results } = view.summary;
    const lacking = ownFigures.flatMap((_, at) => lackingFiguresNote(at, ownFigures, results) ?? []);
    return { figures: figuresIn(view as ReportView), note: firstOf(lacking, MOST_NOTES).join('\n') };
  }
  const note = view
    ? 'An earlier release wrote these results. For the frequency correlation and the rays, run the campaign again.'
    : `${folder} has no report.html, so these are only the figures that results.json and profiles/ can give.`;
  return { figures: figuresIn(redrawn(folder, builtIn, view as FirstView | undefined)), note };
}
