import { unpack } from 'msgpackr/unpack';
import type { ReportView } from '../../report/report-view.js';
import type { Table } from '../../results/table.js';
import { decayFigure, fadingFigure, levelFigure, modelFigure, pathLossFigure } from '../charts/campaign-figures.js';
import { Chart } from '../charts/chart.js';
import type { Figure } from '../charts/figure.js';
import {
  comparisonFigure,
  enhancedFigure,
  fitFigure,
  meanFigure,
  overlayFigure,
} from '../charts/transmitter-figures.js';
import type { Subject } from '../charts/transmitter-figures.js';
import { html } from '../dom.js';
import { findingList, findingsTile } from '../findings.js';
import { count } from '../format.js';
import { Board } from '../grid/board.js';
import { masthead, modelTiles, problemTile, tileRow } from '../headline.js';
import { problemsTable } from '../problems.js';
import { tableList } from '../tables.js';
import { startTheme } from '../theme.js';
import { provenanceTables } from './provenance.js';

const TRANSMITTER_FIGURES: ((subject: Subject) => Figure | undefined)[] = [
  overlayFigure,
  meanFigure,
  comparisonFigure,
  (subject) => fitFigure(subject, 'linear'),
  (subject) => fitFigure(subject, 'dB'),
  enhancedFigure,
];

function readView(): ReportView {
  const text = atob(document.getElementById('data')?.textContent ?? '');
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return unpack(bytes) as ReportView;
}

function tables(list: Table[]): HTMLElement[] {
  const { element, show } = tableList();
  show(list);
  return element.hasChildNodes() ? [element] : [];
}

function transmitterFigures({ transmitters, summary }: ReportView): HTMLElement[] {
  if (transmitters.length === 0) return [];
  const charts = TRANSMITTER_FIGURES.map(() => new Chart());
  const board = new Board(draw);
  function draw(): void {
    const { selected, picked: position } = board;
    if (!selected?.curves) return;
    const result = summary.results.transmitters.find(({ name }) => name === selected.name);
    const subject = { ...selected, curves: selected.curves, result, position, results: summary.results };
    charts.forEach((chart, i) => chart.show(TRANSMITTER_FIGURES[i](subject)));
  }
  board.show(transmitters);
  draw();
  const [overlay, ...others] = charts.map(({ element }) => element);
  return [html('div', { class: 'explorer' }, board.element, overlay), html('div', { class: 'pairs' }, ...others)];
}

function campaignFigures({ summary }: ReportView): HTMLElement[] {
  const models = [modelFigure(summary, 'linear'), modelFigure(summary, 'dB')];
  const figures = [...models, ...[decayFigure, levelFigure, pathLossFigure, fadingFigure].map((make) => make(summary))];
  const cards = figures
    .filter((figure) => figure !== undefined)
    .map((figure) => {
      const chart = new Chart();
      chart.show(figure);
      return chart.element;
    });
  return cards.length > 0 ? [html('div', { class: 'pairs' }, ...cards)] : [];
}

const themeButton = startTheme();
const view = readView();
const { results } = view.summary;
const { campaign, pipeline, startedAt } = view.provenance;
const problems = problemsTable(view.transmitters, results);
const tiles = tileRow();
tiles.show([
  { label: 'Transmitters', value: count(results.transmitters.length), detail: `${results.method} method` },
  {
    label: 'Positions',
    value: count(results.transmitters.reduce((sum, { positions }) => sum + positions, 0)),
    detail: 'in the averages',
  },
  ...modelTiles(results, true),
  findingsTile(results.findings),
  problemTile(problems),
]);
const findings = findingList();
findings.show(results.findings);
const sections = Object.entries({
  Findings: [...(results.findings.length > 0 ? [findings.element] : []), ...tables([problems])],
  Transmitters: transmitterFigures(view),
  Campaign: campaignFigures(view),
  Tables: tables(view.summary.tables),
  Provenance: tables(provenanceTables(view)),
}).filter(([, content]) => content.length > 0);

document.title = `${campaign.name} · scatterflow report`;
document.body.append(
  masthead(
    html('h1', {}, campaign.name),
    html('span', { class: 'note' }, `${pipeline.name} pipeline, ${startedAt.slice(0, 10)}`),
    html(
      'nav',
      { 'aria-label': 'Sections' },
      ...sections.map(([name]) => html('a', { href: `#${name.toLowerCase()}` }, name)),
    ),
    themeButton,
  ),
  html(
    'main',
    {},
    tiles.element,
    ...sections.flatMap(([name, content]) => [html('h2', { id: name.toLowerCase() }, name), ...content]),
  ),
);
