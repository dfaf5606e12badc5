import { forSpreadsheet, tableCsv } from '../../results/csv.js';
import { count } from '../../results/format.js';
import { leadingColumns, showCell, type Cell, type Table } from '../../results/table.js';
import { button, card, cardList, checkbox, html, setChildren, whenChanged, type Panel } from './dom.js';
import { download } from './download.js';
import { doubtMark } from './headline.js';

const SHOWN_ROWS = 1000;
const NARROW_COLUMNS = 5;
/** Longer text may break within a word. */
const SHORT_TEXT = 20;

function kindOf(cells: Cell[]): 'number' | 'text' | 'long' {
  if (cells.some((cell) => typeof cell === 'number')) return 'number';
  return cells.some((cell) => String(cell).length > SHORT_TEXT) ? 'long' : 'text';
}

/** A table with its CSV button. In brief, it shows only the columns that it leads with, until all are asked for. */
function tableCard(isBrief: boolean): Panel<Table> {
  let shown: Table;
  const title = html('span');
  const note = html('p', { class: 'note' });
  const grid = html('table');
  const scroller = html('div', { class: 'scroller', tabindex: 0, role: 'group' }, grid);
  const save = button('CSV', 'Download this table as CSV', () =>
    download(shown.id, 'csv', new Blob([forSpreadsheet(tableCsv(shown))], { type: 'text/csv;charset=utf-8' })),
  );
  const all = checkbox('All columns', () => draw(shown));
  const element = card(title, [all.label, save], scroller, note);

  function draw(table: Table): void {
    const { id, columns, rows, rowDecimals, doubts } = (shown = table);
    element.dataset.table = id;
    const leading = leadingColumns(table);
    all.label.hidden = !isBrief || leading.length === columns.length;
    const order = isBrief && !all.input.checked ? leading : [...new Set([...leading, ...columns.keys()])];
    element.classList.toggle('wide', order.length > NARROW_COLUMNS || id === 'problems');
    title.textContent = scroller.ariaLabel = table.title;
    const cut =
      rows.length > SHOWN_ROWS && `The first ${count(SHOWN_ROWS)} of ${count(rows.length)} rows; the CSV file has all.`;
    note.textContent = [table.note, cut].filter(Boolean).join(' ');
    const inOrder = (cells: HTMLElement[]): HTMLElement[] => order.map((i) => cells[i]);
    const kinds = columns.map((_, i) => kindOf(rows.map((row) => row[i])));
    const heads = columns.map(({ label, meaning, unit }, i) =>
      html(
        'th',
        { scope: 'col', class: kinds[i], ...(meaning && { title: meaning }) },
        label.replace(' %', '\u00a0%'),
        unit !== undefined && html('small', {}, ` (${unit})`),
      ),
    );
    const cellsOf = (row: Cell[], r: number): HTMLElement[] =>
      row.map((cell, i) =>
        html('td', { class: kinds[i] }, showCell(cell, columns[i], rowDecimals?.[r]), doubtMark(doubts?.[r][i])),
      );
    const lines = rows.slice(0, SHOWN_ROWS).map((row, r) => html('tr', {}, ...inOrder(cellsOf(row, r))));
    setChildren(grid, [html('thead', {}, html('tr', {}, ...inOrder(heads))), html('tbody', {}, ...lines)]);
  }
  return { element, show: whenChanged(draw) };
}

/** Empty tables are left out. */
export function tableList({ isBrief = false } = {}): Panel<Table[]> {
  const { element, show } = cardList(() => tableCard(isBrief));
  return { element, show: (tables) => show(tables.filter(({ rows }) => rows.length > 0)) };
}
