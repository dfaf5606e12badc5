import type { PositionView, TransmitterView } from '../../report/view.js';
import type { Range } from '../../../results/figure.js';
import { html } from '../dom.js';
import { palette } from '../theme.js';
import { colourOf } from './colour-scale.js';
import { layOut } from './layout.js';

export interface GridView extends TransmitterView {
  /** A word on its progress, shown beside its name. */
  status?: string;
  /** How many positions a grid that is still filling will have. */
  expected?: number;
}

interface GridStyle {
  expected: number;
  range?: Range;
  isSelected: boolean;
  picked?: string;
}

const CANVAS_PX = 320;
const KEYS = 'The arrow keys pick a position, Escape clears it, and Page Up and Page Down change the transmitter.';

export function describePosition({ name, pathLossDb, suspect, rejected }: PositionView): string {
  if (rejected) return `${name}: rejected. ${rejected.file}: ${rejected.reason}`;
  if (pathLossDb === undefined) return `${name}: not read yet`;
  return `${name}: path loss ${pathLossDb.toFixed(2)} dB${suspect === undefined ? '' : `. Suspect: ${suspect}`}`;
}

/** Paints a cell of side 1 at the origin. Marks differ in shape, not only in colour. */
function paintCell(
  pen: CanvasRenderingContext2D,
  position: PositionView,
  range: Range | undefined,
  isTiny: boolean,
): void {
  const { pathLossDb, rejected, suspect } = position;
  const colours = palette();
  const gap = isTiny ? 0 : 0.04;
  pen.fillStyle = pathLossDb === undefined || !range ? colours.rule : colourOf(pathLossDb, range);
  if (isTiny && (rejected || suspect !== undefined)) pen.fillStyle = rejected ? colours.vermilion : colours.ink;
  pen.fillRect(gap, gap, 1 - 2 * gap, 1 - 2 * gap);
  if (isTiny) return;
  if (rejected) {
    [pen.strokeStyle, pen.lineWidth] = [colours.vermilion, 0.17];
    pen.stroke(new Path2D('M.22 .22L.78 .78M.78 .22L.22 .78'));
  } else if (suspect !== undefined) {
    const triangle = new Path2D('M.5 .2L.82 .77H.18Z');
    [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = ['#fff', '#000', 0.06];
    pen.fill(triangle);
    pen.stroke(triangle);
  }
}

/** One transmitter's positions on a canvas, which stays quick with thousands of them. */
export class PositionGrid {
  readonly canvas = html('canvas', { role: 'application' });
  private readonly label = html('b');
  private readonly status = html('span');
  readonly element = html('figure', {}, html('figcaption', {}, this.label, this.status), this.canvas);
  private layout = layOut([], 0);
  private shown?: { view: GridView; style: GridStyle; key: string };

  constructor(onPick: (position?: string) => void) {
    this.element.addEventListener('click', (event) => onPick(this.pointedAt(event)?.name));
    this.canvas.addEventListener('mousemove', (event) => {
      const position = this.pointedAt(event);
      this.canvas.title = position ? describePosition(position) : '';
    });
    this.canvas.addEventListener('keydown', (event) => {
      const { columns } = this.layout;
      const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key];
      if (step === undefined && event.key !== 'Escape') return;
      event.preventDefault();
      onPick(step === undefined ? undefined : this.stepped(step));
    });
  }

  show(view: GridView, style: GridStyle): void {
    const key = JSON.stringify([style, palette().paper]);
    this.label.textContent = view.name;
    this.status.textContent = view.status ?? '';
    const isSame = view.positions === this.shown?.view.positions;
    if (isSame && key === this.shown?.key) return;
    if (!isSame || style.expected !== this.shown?.style.expected) {
      this.layout =
        view.layout ??
        layOut(
          view.positions.map(({ name }) => name),
          style.expected,
        );
    }
    this.shown = { view, style, key };
    this.element.classList.toggle('selected', style.isSelected);
    this.canvas.tabIndex = style.isSelected ? 0 : -1;
    this.canvas.ariaLabel = `Positions of ${view.name}. ${KEYS}`;
    this.paint(view.positions, style);
  }

  private paint(positions: PositionView[], { range, picked, expected }: GridStyle): void {
    const { columns, rows, cells } = this.layout;
    const side = Math.ceil(CANVAS_PX / Math.max(columns, rows));
    [this.canvas.width, this.canvas.height] = [side * columns, side * rows];
    this.canvas.style.width = `${100 * Math.min(1, columns / rows)}%`;
    const pen = this.canvas.getContext('2d');
    if (!pen) return;
    const moveTo = (cell: number): void =>
      pen.setTransform(side, 0, 0, side, side * (cell % columns), side * Math.floor(cell / columns));
    const firstToCome = cells.reduce((next, cell) => Math.max(next, cell + 1), 0);
    const toCome = this.layout.toCome ?? Array.from({ length: expected - firstToCome }, (_, i) => firstToCome + i);
    [...cells, ...toCome].forEach((cell, i) => {
      moveTo(cell);
      paintCell(pen, positions[i] ?? { name: '' }, range, side < 10);
    });
    const at = positions.findIndex(({ name }) => name === picked);
    if (at < 0) return;
    moveTo(cells[at]);
    for (const [colour, widthPx] of [
      ['#fff', 11],
      ['#000', 5],
    ] as const) {
      [pen.strokeStyle, pen.lineWidth] = [colour, Math.min(widthPx / side, widthPx / 15)];
      pen.strokeRect(0.04, 0.04, 0.92, 0.92);
    }
  }

  private pointedAt({ clientX, clientY }: MouseEvent): PositionView | undefined {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const { columns, rows, cells } = this.layout;
    const [column, row] = [
      Math.floor(((clientX - left) / width) * columns),
      Math.floor(((clientY - top) / height) * rows),
    ];
    return column >= 0 && column < columns
      ? this.shown?.view.positions[cells.indexOf(row * columns + column)]
      : undefined;
  }

  /** The next position in a direction, over any gaps; the first one if none is picked. */
  private stepped(step: number): string | undefined {
    const { columns, rows, cells } = this.layout;
    const [positions, picked] = [this.shown?.view.positions ?? [], this.shown?.style.picked];
    const at = positions.findIndex(({ name }) => name === picked);
    if (at < 0) return positions[0]?.name;
    for (let cell = cells[at] + step; cell >= 0 && cell < columns * rows; cell += step) {
      if (cells.includes(cell)) return positions[cells.indexOf(cell)].name;
    }
    return picked;
  }
}
