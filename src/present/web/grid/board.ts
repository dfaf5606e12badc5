import type { PositionView } from '../../report/view.js';
import { card, checkbox, html, setChildren, whenChanged, type Child } from '../dom.js';
import { onThemeChange } from '../theme.js';
import { GRADIENT, pathLossRange } from './colour-scale.js';
import { describePosition, PositionGrid, type GridView } from './position-grid.js';

/** Every transmitter's grid, and the choice of transmitter and position that the figures follow. */
export class Board {
  readonly element: HTMLElement;
  private readonly grids = new Map<string, PositionGrid>();
  private readonly list = html('div', { class: 'grids' });
  private readonly menu = html('select', { 'aria-label': 'Transmitter' });
  private readonly ends = [html('span'), html('span')];
  private readonly readout = html('p', { class: 'readout', 'aria-live': 'polite' });
  private readonly ownScale = checkbox('Scale each grid alone', () => this.draw());
  private views: GridView[] = [];
  private choice: { transmitter?: string; position?: string } = {};

  /** `onPick` is called when the user chooses. */
  constructor(
    private readonly onPick: () => void,
    ...controls: Child[]
  ) {
    const ramp = html('i', { style: `background: ${GRADIENT}` });
    const key = html(
      'div',
      { class: 'key' },
      html('span', { class: 'scale' }, 'Path loss', this.ends[0], ramp, this.ends[1]),
      html('span', {}, html('b', { class: 'cross' }, '✕'), ' rejected'),
      html('span', {}, html('b', {}, '△'), ' suspect'),
      this.ownScale.label,
    );
    this.element = card('Positions', [...controls, this.menu], this.list, key, this.readout);
    this.element.classList.add('board');
    this.menu.addEventListener('change', () => this.pick(this.views[this.menu.selectedIndex].name));
    this.list.addEventListener('keydown', (event) => {
      const step = { PageUp: -1, PageDown: 1 }[event.key];
      if (step === undefined) return;
      event.preventDefault();
      const next = this.views[this.menu.selectedIndex + step] ?? this.selected;
      this.pick(next.name, this.choice.position);
      this.grids.get(next.name)?.canvas.focus();
    });
    onThemeChange(() => this.draw());
  }

  get selected(): GridView | undefined {
    return this.views.find(({ name }) => name === this.choice.transmitter) ?? this.views[0];
  }

  get picked(): PositionView | undefined {
    return this.selected?.positions.find(({ name }) => name === this.choice.position);
  }

  /** A grid is painted again only if its `positions` is a new array. */
  show(views: GridView[], follow?: string): void {
    const isMoved = follow !== undefined && follow !== this.choice.transmitter;
    if (isMoved) this.choice = { transmitter: follow };
    this.views = views;
    this.draw();
    if (isMoved) this.reveal();
  }

  private pick(transmitter: string, position?: string): void {
    this.choice = { transmitter, position };
    this.draw();
    this.reveal();
    this.onPick();
  }

  /** Scrolls the list alone, never the page. */
  private reveal(): void {
    const grid = this.grids.get(this.choice.transmitter ?? '')?.element;
    if (!grid) return;
    const { scrollTop, clientHeight } = this.list;
    this.list.scrollTop = Math.min(
      grid.offsetTop,
      Math.max(scrollTop, grid.offsetTop + grid.offsetHeight - clientHeight),
    );
  }

  private readonly showMenu = whenChanged((names: string[]) => {
    setChildren(
      this.menu,
      names.map((name) => html('option', {}, name)),
    );
  });

  private draw(): void {
    const { views, selected, picked } = this;
    const common = this.ownScale.input.checked ? undefined : pathLossRange(views.flatMap(({ positions }) => positions));
    const elements = views.map((view) => {
      const grid = this.grids.get(view.name) ?? new PositionGrid((position) => this.pick(view.name, position));
      const isSelected = view === selected;
      this.grids.set(view.name, grid);
      grid.show(view, {
        expected: view.expected ?? 0,
        range: common ?? pathLossRange(view.positions),
        isSelected,
        picked: isSelected ? picked?.name : undefined,
      });
      return grid.element;
    });
    setChildren(this.list, elements);
    this.list.style.setProperty(
      '--columns',
      String(views.length > 12 ? 5 : views.length > 6 ? 4 : Math.min(3, views.length)),
    );
    this.showMenu(views.map(({ name }) => name));
    this.menu.title = selected?.name ?? '';
    this.menu.selectedIndex = selected ? views.indexOf(selected) : -1;
    const range = common ?? pathLossRange(selected?.positions ?? []);
    this.ends.forEach((end, i) => (end.textContent = range ? `${range[i].toFixed(1)} dB` : ''));
    this.showReadout(picked ? this.describe(picked) : 'Click a position to see its own profile.');
    this.readout.classList.toggle('alert', Boolean(picked?.rejected ?? picked?.suspect));
  }

  // A screen reader speaks the line whenever it is written.
  private readonly showReadout = whenChanged((text: string) => (this.readout.textContent = text));

  private describe(position: PositionView): string {
    const isLeftOut = position.pathLossDb !== undefined && !position.thumbnail;
    const remark = isLeftOut ? '. Its profile is left out to keep this file small.' : '';
    return `${this.selected?.name}, ${describePosition(position)}${remark}`;
  }
}
