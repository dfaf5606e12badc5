import { unpack } from 'msgpackr/unpack';
import type { ReportView } from '../../report/report-view.js';
import { overlayFigure, transmitterFigure } from '../../report/transmitter-figures.js';
import { count } from '../../results/display/format.js';
import { Chart, chartList } from '../charts/chart.js';
import { html, type Panel } from '../dom.js';
import { findingList, findingsTile } from '../findings.js';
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

/** Nothing, where it has nothing to show. */
function filled<Item>({ element, show }: Panel<Item[]>, items: Item[]): HTMLElement[] {
  show(items);
  return element.hasChildNodes() && !element.hidden ? [element] : [];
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
    charts.show(ownFigures[at].map((figure) => transmitterFigure(figure, subject)));
  }
  board.show(transmitters);
  draw();
  return [html('div', { class: 'explorer' }, board.element, overlay.element), charts.element];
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
const sections = Object.entries({
  Findings: [...filled(findingList(), results.findings), ...filled(tableList(), [problems])],
  Transmitters: transmitterFigures(view),
  Campaign: filled(chartList(), view.summary.figures),
  Tables: filled(tableList(), view.summary.tables),
  Provenance: filled(tableList(), provenanceTables(view)),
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
