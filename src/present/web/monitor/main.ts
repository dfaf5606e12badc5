import { lackingFiguresNote } from '../../display/absences.js';
import { liveFigure, transmitterFigure } from '../../report/transmitter-figures.js';
import type { TransmitterView } from '../../report/view.js';
import { answerTiles } from '../answer-tiles.js';
import { Chart, chartList } from '../charts/chart.js';
import { widthControl } from '../charts/paper.js';
import { checkbox, html, setChildren, whenChanged } from '../dom.js';
import { findingList, findingsTile } from '../findings.js';
import { Board } from '../grid/board.js';
import { bandText, masthead, problemTile, tileRow } from '../headline.js';
import { problemsTable } from '../problems.js';
import { tableList } from '../tables.js';
import { startTheme } from '../theme.js';
import { follow, LiveState } from './connection.js';
import { pipelineGraph } from './pipeline-graph.js';
import { gridsOf, noticesTable, progressTiles, workersTable } from './progress.js';
import { statusOf, type Status } from './status.js';

const title = html('h1');
const pipelineName = html('span', { class: 'note' });
const status = html('span', { class: 'status', role: 'status' }, 'connecting');
const bar = html('progress', { 'aria-label': 'Positions done' });
const notice = html('p', { class: 'notice', role: 'status' });
const resultsTitle = html('h2');
const placeholder = html('section', { class: 'card placeholder' });
const following = checkbox('Follow the run', () => render());
const board = new Board(() => {
  following.input.checked = false;
  render();
}, following.label);
const [profile, ownCharts, charts] = [new Chart(), chartList(), chartList()];
const [tiles, graph, alerts, results, workers] = [tileRow(), pipelineGraph(), tableList(), tableList(), tableList()];
const findings = findingList();
const explorer = html('div', { class: 'explorer' }, board.element, profile.element, placeholder);
const lacking = html('p', { class: 'notice' });

let state = new LiveState();
let isConnected = true;
let isQueued = false;
let drawnProfile: unknown[] | undefined;
let drawnSummary: unknown;

const showStatus = whenChanged(({ word, lines, reportUrl }: Status & { reportUrl?: string }) => {
  status.textContent = status.dataset.status = notice.dataset.status = word;
  const link = reportUrl && html('a', { href: reportUrl, target: '_blank' }, 'Open the report');
  setChildren(notice, lines.length > 0 ? [lines.join('\n'), link && ' ', link] : []);
});

function renderProfile(): void {
  const { selected, picked: position } = board;
  const results = state.summary?.results;
  const at = results?.transmitters.findIndex(({ name }) => name === selected?.name) ?? -1;
  const [result, figures = []] = [results?.transmitters[at], state.summary?.ownFigures[at]];
  lacking.textContent = (results && lackingFiguresNote(at, state.summary?.ownFigures ?? [], results)) ?? '';
  const sources = [selected?.curves, position, JSON.stringify([result, results?.findings, figures]), selected?.name];
  if (drawnProfile?.every((source, i) => source === sources[i])) return;
  drawnProfile = sources;
  const subject = selected?.curves && { ...selected, curves: selected.curves, result, results, position };
  profile.show(subject && liveFigure(subject));
  ownCharts.show(subject ? figures.map((figure) => transmitterFigure(figure, subject)) : []);
  placeholder.hidden = !profile.element.hidden;
  placeholder.textContent = selected ? `No profile of ${selected.name} so far.` : 'Waiting for the first sweep.';
}

const hasData = ({ curves, positions }: TransmitterView): boolean =>
  curves !== undefined || positions.some(({ pathLossDb, rejected }) => pathLossDb !== undefined || rejected);

function render(): void {
  const { run, summary, isFinal, hasEnded } = state;
  const shown = statusOf(run, isConnected);
  showStatus({ ...shown, reportUrl: state.reportUrl });
  if (!run) return;
  document.title = `${run.campaign}: ${shown.word} · scatterflow`;
  title.textContent = run.campaign;
  pipelineName.textContent = [run.pipeline && `${run.pipeline} pipeline`, bandText(summary?.results.band)]
    .filter(Boolean)
    .join(' · ');
  bar.value = run.settled / (run.expected || 1);
  following.label.hidden = hasEnded;

  const grids = gridsOf(run, state);
  board.show(grids, following.input.checked ? run.latest : undefined);
  renderProfile();

  const problems = problemsTable(grids, summary?.results);
  // A map, a calibration and a trace give no profiles.
  explorer.hidden = isFinal ? summary?.results.transmitters.length === 0 : run.settled > 0 && !grids.some(hasData);
  const answers = explorer.hidden && !summary ? [] : answerTiles(summary?.results, isFinal);
  tiles.show([
    ...(isFinal ? [...answers, ...progressTiles(run, hasEnded)] : [...progressTiles(run, hasEnded), ...answers]),
    findingsTile(summary?.results.findings),
    problemTile(problems),
  ]);
  graph.show(run.stages);
  findings.show(summary?.results.findings ?? []);
  alerts.show([problems]);
  workers.show([workersTable(run), noticesTable(run)]);
  resultsTitle.textContent = summary ? (isFinal ? 'Results' : 'Results so far') : '';
  if (summary === drawnSummary) return;
  drawnSummary = summary;
  results.show(summary?.tables ?? []);
  charts.show(summary?.figures ?? []);
}

following.input.checked = true;
document.body.append(
  masthead(title, pipelineName, status, widthControl, startTheme()),
  bar,
  html(
    'main',
    {},
    notice,
    tiles.element,
    explorer,
    graph.element,
    findings.element,
    alerts.element,
    resultsTitle,
    lacking,
    ownCharts.element,
    charts.element,
    results.element,
    workers.element,
  ),
);

follow((latest, connected) => {
  [state, isConnected] = [latest, connected];
  if (isQueued) return;
  // A hidden tab gets no animation frames, so it draws nothing until it is looked at.
  isQueued = true;
  requestAnimationFrame(() => {
    isQueued = false;
    render();
  });
});
