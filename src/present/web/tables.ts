import { forSpreadsheet, tableCsv } from '../../results/csv.js';
import { count } from '../../results/format.js';
import { showCell, type Cell, type Table } from '../../results/table.js';
import { button, card, cardList, html, setChildren, whenChanged, type Panel } from './dom.js';
import { download } from './download.js';
import { doubtMark } from './headline.js';

const SHOWN_ROWS = 1000;
const NARROW_COLUMNS = 5;

/** A table with its CSV button. */
function tableCard(): Panel<Table> {
  let shown: Table;
  const title = html('span');
  const note = html('p', { class: 'note' });
  const grid = html('table');
  const scroller = html('div', { class: 'scroller', tabindex: 0, role: 'group' }, grid);
  const save = button('CSV', 'Download this table as CSV', () =>
    download(shown.id, 'csv', new Blob([forSpreadsheet(tableCsv(shown))], { type: 'text/csv;charset=utf-8' })),
  );
  const element = card(title, [save], scroller, note);

  const show = whenChanged((table: Table) => {
    const { id, columns, rows, rowDecimals, doubts } = (shown = table);
    element.dataset.table = id;
    element.classList.toggle('wide', columns.length > NARROW_COLUMNS || id === 'problems');
    title.textContent = scroller.ariaLabel = table.title;
    const cut =
      rows.length > SHOWN_ROWS && `The first ${count(SHOWN_ROWS)} of ${count(rows.length)} rows; the CSV file has all.`;
    note.textContent = [table.note, cut].filter(Boolean).join(' ');
    const kinds = columns.map((_, i) => (rows.some((row) => typeof row[i] === 'number') ? 'number' : 'text'));
    const heads = columns.map(({ label, meaning, unit }, i) =>
      html(
        'th',
        { scope: 'col', class: kinds[i], ...(meaning && { title: meaning }) },
        label,
        unit !== undefined && html('small', {}, ` (${unit})`),
      ),
    );
    const cellsOf = (row: Cell[], r: number): HTMLElement[] =>
      row.map((cell, i) =>
        html('td', { class: kinds[i] }, showCell(cell, columns[i], rowDecimals?.[r]), doubtMark(doubts?.[r][i])),
      );
    const lines = rows.slice(0, SHOWN_ROWS).map((row, r) => html('tr', {}, ...cellsOf(row, r)));
    setChildren(grid, [html('thead', {}, html('tr', {}, ...heads)), html('tbody', {}, ...lines)]);
  });
  return { element, show };
}

/** Empty tables are left out. */
export function tableList(): Panel<Table[]> {
  const { element, show } = cardList(tableCard);
  return { element, show: (tables) => show(tables.filter(({ rows }) => rows.length > 0)) };
}
