import type { ReportView } from '../../report/report-view.js';
import { overlayFigure, transmitterFigure } from '../../report/transmitter-figures.js';
import { count } from '../../../results/format.js';
import { Chart, chartList } from '../charts/chart.js';
import { html } from '../dom.js';
import { findingList, findingsTile } from '../findings.js';
import { Board } from '../grid/board.js';
import { bandText, modelTiles, problemTile } from '../headline.js';
import { problemsTable } from '../problems.js';
import { tableList } from '../tables.js';
import { filled, type Contents } from './contents.js';
import { statisticsTiles } from './statistics-tiles.js';
import { provenanceTables } from './provenance.js';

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

export function contentsOfRun(view: ReportView): Contents {
  const { results, tables, figures } = view.summary;
  const answers = <Item extends { isAnswer?: boolean }>(all: Item[], wanted = true): Item[] =>
    all.filter(({ isAnswer = false }) => isAnswer === wanted);
  const { campaign, pipeline, startedAt } = view.provenance;
  const problems = problemsTable(view.transmitters, results);
  const analysed = [
    { label: 'Transmitters', value: count(results.transmitters.length), detail: `${results.method} method` },
    {
      label: 'Positions',
      value: count(results.transmitters.reduce((sum, { positions }) => sum + positions, 0)),
      detail: 'in the averages',
    },
    ...(statisticsTiles(results) ?? modelTiles(results, true)),
  ];
  return {
    title: campaign.name,
    subtitle: [`${pipeline.name} pipeline`, bandText(results.band), startedAt.slice(0, 10)].filter(Boolean).join(' · '),
    tiles: [
      // Tracing alone analyses nothing.
      ...(results.transmitters.length > 0 ? analysed : []),
      findingsTile(results.findings),
      problemTile(problems),
    ],
    sections: {
      Results: [...filled(tableList(), answers(tables)), ...filled(chartList(), answers(figures))],
      Findings: [...filled(findingList(), results.findings), ...filled(tableList(), [problems])],
      Transmitters: transmitterFigures(view),
      Campaign: filled(chartList(), answers(figures, false)),
      Tables: filled(tableList(), answers(tables, false)),
      Provenance: filled(tableList(), provenanceTables(view)),
    },
  };
}
