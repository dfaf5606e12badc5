import { clamp } from '../../../dsp/clamp.js';
import type { Figure, Range } from '../../../results/figure.js';
import { significant } from '../../../results/format.js';
import { captionOf } from '../../display/doubts.js';
import { FONT_SIZE, type Point } from '../../layout/drawing.js';
import type { Frame } from '../../layout/frame.js';
import { layOut, scalesOf } from '../../layout/lay-out.js';
import { button, card, cardList, html, setChildren, type Panel } from '../dom.js';
import { onThemeChange, palette } from '../theme.js';
import { lettering, paint } from './canvas.js';
import { downloadFigure } from './export.js';
import { legendPanel } from './legend.js';
import { readoutAt } from './readout.js';
import { MOVE_OF_KEY, onGestures, rangeAfter, type Move } from './zoom.js';

const KEYS = 'Plus and minus zoom, the arrows pan, and 0 resets.';
/** Text is then 12 pixels high. */
const PIXELS_PER_POINT = 12 / FONT_SIZE;
/** A plan that is so much longer than wide takes the whole row. */
const LONG_PLAN = 1.8;

/** In pixels: the height of a plan that fills its card, and what stands beside it. */
const [PLAN_HEIGHT, BESIDE_PLAN] = [510, 200];

/** Its width over its height, if it is to scale. */
function aspectOf(figure: Figure): number | undefined {
  if (!figure.isToScale) return undefined;
  const [across, up] = scalesOf(figure).map(({ range }) => range[1] - range[0]);
  return across / up;
}

/** A figure in its card, with legend, zoom and downloads. It is drawn only while it is near the screen. */
export class Chart {
  readonly element: HTMLElement;
  private readonly title = html('span');
  private readonly note = html('p', { class: 'note' });
  private readonly notice = html('p', { class: 'notice', role: 'status' });
  private readonly hidden = new Set<string>();
  private readonly legend = legendPanel(this.hidden, () => this.refresh());
  private readonly plot = html('div', { class: 'plot', role: 'img', tabindex: 0 });
  private readonly canvas = html('canvas');
  private readonly tooltip = html('div', { class: 'tooltip', hidden: '' });
  private readonly zoomButtons = html(
    'span',
    { class: 'controls' },
    button('+', 'Zoom in', () => this.press('+')),
    button('−', 'Zoom out', () => this.press('-')),
    button('Reset', 'Reset the zoom', () => this.press('0')),
  );
  private figure?: Figure;
  /** The user's own view, which outlasts updates. A profile's levels follow from its delays. */
  private zoom?: { x: Range; y?: Range };
  /** As it is drawn, and as it was without the zoom. */
  private frame?: Frame;
  private whole?: Frame;
  private drawnWidth = 0;
  private isNear = false;
  private isStale = false;

  constructor() {
    const saves = (['svg', 'pdf', 'png'] as const).map((format) =>
      button(format.toUpperCase(), `Download this figure as ${format.toUpperCase()}`, () => {
        if (this.figure)
          void downloadFigure(this.inView(this.figure), format).then((said = '') => (this.notice.textContent = said));
      }),
    );
    this.element = card(
      this.title,
      [this.zoomButtons, ...saves],
      this.notice,
      this.legend.element,
      this.plot,
      this.note,
    );
    this.element.hidden = true;
    onGestures(
      this.plot,
      (event) => this.placeOf(event),
      (move) => this.move(move),
    );
    for (const type of ['pointermove', 'pointerup'] as const)
      this.plot.addEventListener(type, (event) => this.point(event));
    this.plot.addEventListener('pointerleave', ({ pointerType }) => (this.tooltip.hidden ||= pointerType !== 'touch'));
    this.plot.addEventListener('blur', () => (this.tooltip.hidden = true));
    this.plot.addEventListener('dblclick', () => this.press('0'));
    this.plot.addEventListener('keydown', (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.press(event.key)) event.preventDefault();
    });
    const onApproach = (entries: IntersectionObserverEntry[]): void => {
      this.isNear = entries[entries.length - 1].isIntersecting;
      if (this.isNear && this.isStale) this.draw();
    };
    new IntersectionObserver(onApproach, { rootMargin: '200px' }).observe(this.plot);
    // Drawing changes the height, which an observer may not do while it is being told of it.
    new ResizeObserver(() =>
      requestAnimationFrame(() => this.plot.clientWidth !== this.drawnWidth && this.refresh()),
    ).observe(this.plot);
    onThemeChange(() => this.show(this.figure));
    addEventListener('beforeprint', () => this.draw());
  }

  /** Without a figure the card is hidden. */
  show(figure: Figure | undefined): void {
    if (figure && !this.canKeepZoom(figure)) this.zoom = undefined;
    if (figure?.id !== this.figure?.id) this.notice.textContent = '';
    this.figure = figure;
    this.element.hidden = !figure;
    if (!figure) return;
    this.element.dataset.figure = figure.id;
    const aspect = aspectOf(figure);
    this.element.classList.toggle('wide', (aspect ?? 0) > LONG_PLAN);
    this.plot.style.maxWidth = aspect ? `${BESIDE_PLAN + Math.max(1, aspect) * PLAN_HEIGHT}px` : '';
    this.title.textContent = figure.title;
    this.note.textContent = captionOf(figure);
    this.zoomButtons.hidden = figure.x.names !== undefined;
    this.legend.show(figure);
    this.refresh();
  }

  /** Another transmitter has the same plan, and may have the same delays. Its other figures lie elsewhere. */
  private canKeepZoom({ id, view, x: { range }, isToScale = false }: Figure): boolean {
    if (!this.zoom || Boolean(view) === Boolean(this.zoom.y)) return false;
    const [from, to] = this.zoom.x;
    if (view && range) return from >= range[0] && to <= range[1];
    return isToScale || id === this.figure?.id;
  }

  private inView(figure: Figure): Figure {
    const shown = { ...figure, series: figure.series.filter(({ name }) => !this.hidden.has(name)) };
    const { zoom } = this;
    if (!zoom) return shown;
    return zoom.y
      ? { ...shown, x: { ...figure.x, range: zoom.x }, y: { ...figure.y, range: zoom.y } }
      : { ...shown, view: zoom.x };
  }

  /** Where the pointer is, in parts of the plot across and up. */
  private placeOf({ clientX, clientY }: MouseEvent): Point {
    if (!this.frame) return [NaN, NaN];
    const [{ left, top }, { plot }] = [this.canvas.getBoundingClientRect(), this.frame];
    const [x, y] = [(clientX - left) / PIXELS_PER_POINT, (clientY - top) / PIXELS_PER_POINT];
    return [(x - plot.left) / plot.width, 1 - (y - plot.top) / plot.height];
  }

  private point(event: PointerEvent): void {
    const { figure, frame, tooltip, plot } = this;
    const lines =
      figure && frame && event.buttons === 0 ? readoutAt(this.inView(figure), frame, this.placeOf(event)) : [];
    setChildren(tooltip, lines);
    tooltip.hidden = lines.length === 0;
    const { left, top, width, height } = plot.getBoundingClientRect();
    const [x, y] = [event.clientX - left, event.clientY - top];
    const beside = x > width / 2 ? x - 14 - tooltip.offsetWidth : x + 14;
    tooltip.style.translate = `${clamp(beside, 0, width - tooltip.offsetWidth)}px ${clamp(y + 14, 0, height - tooltip.offsetHeight)}px`;
  }

  private press(key: string): boolean {
    const move = MOVE_OF_KEY[key];
    // Up and down scroll the page, unless there is somewhere to pan to.
    if (move) return (!move.shift?.[1] || this.zoom?.y !== undefined) && this.move(move);
    if (key !== '0') return false;
    this.zoom = undefined;
    this.refresh();
    return true;
  }

  private move(move: Move): boolean {
    if (this.isStale) this.draw();
    const { figure, frame, whole } = this;
    if (!figure || !frame || !whole || figure.x.names) return false;
    const x = rangeAfter(frame.x, (figure.view && figure.x.range) ?? whole.x.range, move, 0);
    const y = rangeAfter(frame.y, whole.y.range, move, 1);
    this.zoom = figure.view ? { x } : x === whole.x.range || y === whole.y.range ? undefined : { x, y };
    this.refresh();
    return true;
  }

  private refresh(): void {
    this.isStale = true;
    if (this.isNear) this.draw();
  }

  private draw(): void {
    const pixels = this.plot.clientWidth;
    if (!this.figure || pixels === 0) return;
    const sheet = { width: pixels / PIXELS_PER_POINT, lettering, colours: palette(), isScreen: true };
    const figure = this.inView(this.figure);
    if (this.zoom?.y && pixels !== this.drawnWidth) this.whole = layOut(this.figure, sheet).frame;
    const drawing = layOut(figure, { ...sheet, plotHeight: this.zoom?.y && this.whole?.plot.height });
    [this.frame, this.drawnWidth, this.isStale] = [drawing.frame, pixels, false];
    if (!this.zoom?.y) this.whole = drawing.frame;
    paint(this.canvas, drawing, Math.round(pixels * devicePixelRatio));
    setChildren(this.plot, [this.canvas, this.tooltip]);
    this.plot.dataset.pans = this.zoom?.y ? 'both' : figure.view ? 'across' : '';
    const span = drawing.frame.x.range.map((end) => significant(end, 4)).join(' to ');
    this.plot.ariaLabel = figure.x.names
      ? figure.title
      : `${figure.title}, ${`${span} ${figure.x.unit ?? ''}`.trim()}. ${KEYS}`;
  }
}

export const chartList = (): Panel<Figure[]> => cardList<Figure>(() => new Chart());
