import { lackingFiguresNote } from '../../display/absences.js';
import { openingOf } from '../../display/openings.js';
import type { ReportView } from '../../report/report-view.js';
import { overlayFigure, transmitterFigure } from '../../report/transmitter-figures.js';
import type { DrawnFigure, Figure } from '../../../results/figure.js';
import { count, plural } from '../../../results/format.js';
import type { Table } from '../../../results/table.js';
import { answerTiles } from '../answer-tiles.js';
import { Chart, chartList } from '../charts/chart.js';
import { html } from '../dom.js';
import { findingList, findingsTile } from '../findings.js';
import { Board } from '../grid/board.js';
import { bandText, problemTile } from '../headline.js';
import { problemsTable } from '../problems.js';
import { tableList } from '../tables.js';
import { filled, type Contents } from './contents.js';
import { provenanceTables } from './provenance.js';

const PLAN_FIGURES = ['plan', 'plan-side'];

function transmitterFigures({ transmitters, summary }: ReportView): HTMLElement[] {
  if (transmitters.length === 0) return [];
  const [overlay, charts, lacking] = [new Chart(), chartList(), html('p', { class: 'notice' })];
  const board = new Board(draw);
  function draw(): void {
    const { selected, picked: position } = board;
    if (!selected?.curves) return;
    const { results, ownFigures } = summary;
    const at = results.transmitters.findIndex(({ name }) => name === selected.name);
    const subject = { ...selected, curves: selected.curves, result: results.transmitters[at], results, position };
    overlay.show(overlayFigure(subject));
    lacking.textContent = lackingFiguresNote(at, ownFigures, results) ?? '';
    const inOrder = new Set([...openingOf<never, DrawnFigure>(results, [], ownFigures[at]), ...ownFigures[at]]);
    charts.show([...inOrder].map((figure) => transmitterFigure(figure, subject)));
  }
  board.show(transmitters);
  draw();
  return [html('div', { class: 'explorer' }, board.element, overlay.element), lacking, charts.element];
}

/** In their order, with neighbours of one kind side by side. */
function cardsOf(items: (Table | Figure)[], isBrief = false): HTMLElement[] {
  if (items.length === 0) return [];
  const end = items.findIndex((item) => 'rows' in item !== 'rows' in items[0]);
  const alike = end < 0 ? items : items.slice(0, end);
  const [tables, figures] = [alike.filter((item) => 'rows' in item), alike.filter((item) => 'series' in item)];
  return [
    ...filled(tableList({ isBrief }), tables),
    ...filled(chartList(), figures),
    ...cardsOf(items.slice(alike.length), isBrief),
  ];
}

export function contentsOfRun(view: ReportView): Contents {
  const { results, tables, figures } = view.summary;
  const { campaign, pipeline, startedAt } = view.provenance;
  const problems = problemsTable(view.transmitters, results);
  const opening = openingOf(results, tables, figures);
  const later = figures.filter((figure) => !opening.includes(figure));
  const positions = results.transmitters.reduce((sum, each) => sum + each.positions, 0);
  return {
    title: campaign.name,
    subtitle: [`${pipeline.name} pipeline`, bandText(results.band), startedAt.slice(0, 10)].filter(Boolean).join(' · '),
    tiles: [
      ...answerTiles(results, true),
      findingsTile(results.findings),
      ...(positions > 0
        ? [{ label: 'Transmitters', value: count(results.transmitters.length), detail: plural(positions, 'position') }]
        : []),
      ...(problems.rows.length > 0 ? [problemTile(problems)] : []),
    ],
    sections: {
      Results: cardsOf(opening, true),
      Plan: cardsOf(later.filter(({ id }) => PLAN_FIGURES.includes(id))),
      Findings: [...filled(findingList(), results.findings), ...filled(tableList(), [problems])],
      Transmitters: transmitterFigures(view),
      Campaign: cardsOf(later.filter(({ id }) => !PLAN_FIGURES.includes(id))),
      Tables: cardsOf(tables.filter((table) => !opening.includes(table))),
      Provenance: cardsOf(provenanceTables(view)),
    },
  };
}
