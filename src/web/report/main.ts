import { unpack } from 'msgpackr/unpack';
import type { ReportView } from '../../report/report-view.js';
import { overlayFigure, transmitterFigure } from '../../report/transmitter-figures.js';
import type { Table } from '../../results/table.js';
import { chartList } from '../charts/chart-list.js';
import { Chart } from '../charts/chart.js';
import { html } from '../dom.js';
import { findingList, findingsTile } from '../findings.js';
import { count } from '../../results/display/format.js';
import { Board } from '../grid/board.js';
import { masthead, modelTiles, problemTile, tileRow } from '../headline.js';
import { problemsTable } from '../problems.js';
import { tableList } from '../tables.js';
import { startTheme } from '../theme.js';
import { provenanceTables } from './provenance.js';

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
  const [overlay, charts] = [new Chart(), chartList()];
  const board = new Board(draw);
  function draw(): void {
    const { selected, picked: position } = board;
    if (!selected?.curves) return;
    const { results, ownFigures } = summary;
    const at = results.transmitters.findIndex(({ name }) => name === selected.name);
    const subject = { ...selected, curves: selected.curves, result: results.transmitters[at], results, position };
    overlay.show(overlayFigure(subject));
    charts.show(ownFigures[at], (figure) => transmitterFigure(figure, subject));
  }
  board.show(transmitters);
  draw();
  return [html('div', { class: 'explorer' }, board.element, overlay.element), charts.element];
}

function campaignFigures({ summary }: ReportView): HTMLElement[] {
  const { element, show } = chartList();
  show(summary.figures);
  return summary.figures.length > 0 ? [element] : [];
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
