import type { RunView } from '../../monitor/frames.js';
import { decayFigure, levelFigure } from '../charts/campaign-figures.js';
import { Chart } from '../charts/chart.js';
import { liveFigure } from '../charts/transmitter-figures.js';
import { checkbox, html, whenChanged } from '../dom.js';
import { Board } from '../grid/board.js';
import { masthead, modelTiles, problemTile, tileRow } from '../headline.js';
import { problemsTable, warningsTable } from '../problems.js';
import { tableList } from '../tables.js';
import { startTheme } from '../theme.js';
import { follow, LiveState } from './connection.js';
import { pipelineGraph } from './pipeline-graph.js';
import { gridStatus, noticesTable, progressTiles, workersTable } from './progress.js';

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
const [profile, decay, level] = [new Chart(), new Chart(), new Chart()];
const [tiles, graph, alerts, results, workers] = [tileRow(), pipelineGraph(), tableList(), tableList(), tableList()];

let state = new LiveState();
let isConnected = true;
let isQueued = false;
let drawn: { profile: unknown[]; summary?: unknown } = { profile: [] };

const showStatus = whenChanged(([word, message]: [string, string]) => {
  status.textContent = status.dataset.status = word;
  notice.textContent = message;
});

function renderProfile(): void {
  const { selected, picked: position } = board;
  const result = state.summary?.results.transmitters.find(({ name }) => name === selected?.name);
  const sources = [selected?.curves, position, JSON.stringify(result), selected?.name];
  if (sources.every((source, i) => source === drawn.profile[i]) && drawn.profile.length > 0) return;
  drawn = { ...drawn, profile: sources };
  profile.show(selected?.curves && liveFigure({ ...selected, curves: selected.curves, result, position }));
  placeholder.hidden = !profile.element.hidden;
  placeholder.textContent = selected ? `No profile of ${selected.name} so far.` : 'Waiting for the first sweep.';
}

/** The latest transmitter to start, once it has something to show. */
function followed({ latest }: RunView): string | undefined {
  return following.input.checked && latest !== undefined && state.transmitter(latest).curves ? latest : undefined;
}

function render(): void {
  const { run, summary, isFinal, hasEnded } = state;
  const lost = 'The run does not answer. This is its last state; the page keeps trying.';
  showStatus(isConnected ? [run?.status ?? 'connecting', run?.message ?? ''] : ['disconnected', lost]);
  if (!run) return;
  document.title = `${run.campaign}: ${run.status} · scatterflow`;
  title.textContent = run.campaign;
  pipelineName.textContent = run.pipeline && `${run.pipeline} pipeline`;
  bar.value = run.settled / (run.expected || 1);
  following.label.hidden = hasEnded;

  const grids = run.transmitters.map((each) => {
    const view = state.transmitter(each.name);
    return { ...view, status: gridStatus(each, view.positions), expected: each.positions };
  });
  const largest = run.status === 'watching' ? Math.max(0, ...grids.map(({ expected }) => expected)) : 0;
  board.show(
    grids.map((grid) => ({ ...grid, expected: Math.max(largest, grid.expected) })),
    followed(run),
  );
  renderProfile();

  const problems = problemsTable(grids, summary?.results);
  tiles.show([
    ...progressTiles(run, hasEnded),
    ...modelTiles(summary?.results, isFinal),
    problemTile(problems, summary?.results),
  ]);
  graph.show(run.stages);
  alerts.show([problems, warningsTable(summary?.results)]);
  workers.show([workersTable(run), noticesTable(run)]);
  resultsTitle.textContent = summary ? (isFinal ? 'Results' : 'Results so far') : '';
  if (summary === drawn.summary) return;
  drawn = { ...drawn, summary };
  results.show(summary?.tables ?? []);
  decay.show(summary && decayFigure(summary));
  level.show(summary && levelFigure(summary));
}

following.input.checked = true;
document.body.append(
  masthead(title, pipelineName, status, startTheme()),
  bar,
  html(
    'main',
    {},
    notice,
    tiles.element,
    html('div', { class: 'explorer' }, board.element, profile.element, placeholder),
    graph.element,
    alerts.element,
    resultsTitle,
    html('div', { class: 'pairs' }, decay.element, level.element),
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
