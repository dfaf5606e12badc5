import { forSpreadsheet, toCsv } from '../results/csv.js';
import { showCell, type Table } from '../results/table.js';
import { button, card, html, setChildren, whenChanged } from './dom.js';
import { download } from './download.js';
import { count } from '../results/display/format.js';
import { doubtMark } from './headline.js';

const SHOWN_ROWS = 1000;
const NARROW_COLUMNS = 5;

/** A table with its CSV button. It is updated in place, so it keeps its focus and scroll position. */
function tableCard(): { element: HTMLElement; show: (table: Table) => void } {
  let csv = { name: '', text: (): string => '' };
  const title = html('span');
  const note = html('p', { class: 'note' });
  const grid = html('table');
  const scroller = html('div', { class: 'scroller', tabindex: 0, role: 'group' }, grid);
  const save = button('CSV', 'Download this table as CSV', () =>
    download(csv.name, 'csv', new Blob([forSpreadsheet(csv.text())], { type: 'text/csv;charset=utf-8' })),
  );
  const element = card(title, [save], scroller, note);

  const show = whenChanged((table: Table) => {
    const { id, columns, rows, doubts } = table;
    csv = {
      name: id,
      text: () =>
        toCsv(
          columns.map(({ key }) => key),
          rows,
        ),
    };
    element.dataset.table = id;
    element.classList.toggle('wide', columns.length > NARROW_COLUMNS || id === 'problems');
    title.textContent = scroller.ariaLabel = table.title;
    const cut =
      rows.length > SHOWN_ROWS && `The first ${count(SHOWN_ROWS)} of ${count(rows.length)} rows; the CSV file has all.`;
    note.textContent = [table.note, cut].filter(Boolean).join(' ');
    const kinds = columns.map((_, i) => (rows.some((row) => typeof row[i] === 'number') ? 'number' : 'text'));
    const heads = columns.map(({ label, unit }, i) =>
      html('th', { scope: 'col', class: kinds[i] }, label, unit !== undefined && html('small', {}, ` (${unit})`)),
    );
    const lines = rows
      .slice(0, SHOWN_ROWS)
      .map((row, r) =>
        html(
          'tr',
          {},
          ...row.map((cell, i) =>
            html('td', { class: kinds[i] }, showCell(cell, columns[i]), doubtMark(doubts?.[r][i])),
          ),
        ),
      );
    setChildren(grid, [html('thead', {}, html('tr', {}, ...heads)), html('tbody', {}, ...lines)]);
  });
  return { element, show };
}

/** Any number of tables, side by side where they are narrow. Empty ones are left out. */
export function tableList(): { element: HTMLElement; show: (tables: Table[]) => void } {
  const element = html('div', { class: 'pairs' });
  const cards = new Map<string, ReturnType<typeof tableCard>>();
  function cardOf(table: Table): HTMLElement {
    const made = cards.get(table.id) ?? tableCard();
    cards.set(table.id, made);
    made.show(table);
    return made.element;
  }
  return { element, show: (tables) => setChildren(element, tables.filter(({ rows }) => rows.length > 0).map(cardOf)) };
}
