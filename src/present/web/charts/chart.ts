import { init, type EChartsType } from 'echarts/core';
import type { Figure, Look, Range } from '../../../results/figure.js';
import { significant } from '../../../results/format.js';
import { inFrame } from '../../display/to-scale.js';
import { button, card, cardList, html, setChildren, whenChanged, type Panel } from '../dom.js';
import { onThemeChange, palette } from '../theme.js';
import { downloadFigure } from './export.js';
import { tooltipOption, viewAfterKey, zoomOption } from './interaction.js';
import { legendOf, plotOption } from './option.js';
import { SCALE_WIDTH } from './picture.js';

const KEYS = 'Plus and minus zoom, the arrows pan, and 0 resets.';

/** A figure in its card, with legend, zoom and downloads. It is drawn only while it is near the screen. */
export class Chart {
  readonly element: HTMLElement;
  private readonly title = html('span');
  private readonly note = html('p', { class: 'note' });
  private readonly legend = html('div', { class: 'legend' });
  private readonly plot = html('div', { class: 'plot', role: 'img', tabindex: 0 });
  private readonly zoomButtons = html(
    'span',
    { class: 'controls' },
    button('+', 'Zoom in', () => this.press('+')),
    button('−', 'Zoom out', () => this.press('-')),
    button('Reset', 'Reset the zoom', () => this.press('0')),
  );
  private readonly hidden = new Set<string>();
  private chart?: EChartsType;
  private figure?: Figure;
  /** The user's own view, which outlasts updates. */
  private zoom?: Range;
  private isNear = false;
  private isStale = false;

  constructor() {
    const saves = (['svg', 'pdf', 'png'] as const).map((format) =>
      button(format.toUpperCase(), `Download this figure as ${format.toUpperCase()}`, () => {
        if (this.figure) void downloadFigure({ ...this.visible(this.figure), view: this.view }, format);
      }),
    );
    this.element = card(this.title, [this.zoomButtons, ...saves], this.legend, this.plot, this.note);
    this.element.hidden = true;
    // ECharts would swallow every turn of the wheel, and the page could not scroll past a figure.
    this.plot.addEventListener('wheel', (event) => event.ctrlKey || event.stopPropagation(), { capture: true });
    this.plot.addEventListener('dblclick', () => this.press('0'));
    this.plot.addEventListener('keydown', (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.press(event.key)) event.preventDefault();
    });
    const onApproach = (entries: IntersectionObserverEntry[]): void => {
      this.isNear = entries[entries.length - 1].isIntersecting;
      if (this.isNear && this.isStale) this.draw();
    };
    new IntersectionObserver(onApproach, { rootMargin: '200px' }).observe(this.plot);
    new ResizeObserver(() => {
      if (this.plot.clientWidth === 0) return;
      this.chart?.resize();
      if (this.figure?.isToScale) this.refresh();
    }).observe(this.plot);
    onThemeChange(() => this.refresh());
    addEventListener('beforeprint', () => this.draw());
  }

  /** Without a figure the card is hidden. */
  show(figure: Figure | undefined): void {
    this.figure = figure;
    this.element.hidden = !figure;
    if (!figure) return;
    this.element.dataset.figure = figure.id;
    this.title.textContent = figure.title;
    this.note.textContent = figure.note ?? '';
    this.zoomButtons.hidden = !figure.view;
    this.showLegend(legendOf(figure).map(({ name, colour, shape, dash }) => ({ name, colour, shape, dash })));
    this.refresh();
  }

  private get view(): Range | undefined {
    return this.figure?.view && (this.zoom ?? this.figure.view);
  }

  private visible(figure: Figure): Figure {
    return { ...figure, series: figure.series.filter(({ name }) => !this.hidden.has(name)) };
  }

  // ECharts' own legend cannot be reached from the keyboard.
  private readonly showLegend = whenChanged((entries: (Look & { name: string })[]) => {
    const toggles = entries.map(({ name, colour, shape, dash }) => {
      const toggle = button(name, `Show or hide ${name}`, () => {
        if (!this.hidden.delete(name)) this.hidden.add(name);
        toggle.ariaPressed = String(!this.hidden.has(name));
        this.refresh();
      });
      toggle.ariaPressed = String(!this.hidden.has(name));
      toggle.prepend(html('i', { class: `${shape ?? ''} ${dash ?? ''}`, style: `color: var(--${colour})` }));
      return toggle;
    });
    setChildren(this.legend, toggles);
  });

  private press(key: string): boolean {
    const [view, limits] = [this.view, this.figure?.x.range];
    const next = view && limits && viewAfterKey(key, view, limits);
    if (!next && key !== '0') return false;
    this.zoom = next;
    this.refresh();
    return true;
  }

  private refresh(): void {
    this.isStale = true;
    if (this.isNear) this.draw();
  }

  private draw(): void {
    if (!this.figure) return;
    const [figure, view, colours] = [this.visible(this.figure), this.view, palette()];
    this.isStale = false;
    this.chart ??= this.start();
    const grid = { left: 68, right: 18 + (figure.picture ? 12 * SCALE_WIDTH : 0), top: 12, bottom: view ? 70 : 48 };
    const [width, height] = [
      this.plot.clientWidth - grid.left - grid.right,
      this.plot.clientHeight - grid.top - grid.bottom,
    ];
    this.chart.setOption(
      {
        ...plotOption(inFrame(figure, width, height), view, { colours, fontSize: 12 }),
        grid,
        tooltip: tooltipOption(figure, colours),
        dataZoom: view ? zoomOption(view, colours) : [],
      },
      { replaceMerge: ['series'] },
    );
    const span = view?.map((end) => significant(end, 4)).join(' to ');
    this.plot.ariaLabel = view ? `${figure.title}, ${span} ${figure.x.unit}. ${KEYS}` : figure.title;
  }

  private start(): EChartsType {
    const chart = init(this.plot);
    chart.on('datazoom', () => {
      const [{ startValue, endValue }] = chart.getOption().dataZoom as { startValue: number; endValue: number }[];
      this.zoom = [startValue, endValue];
      this.isStale = true;
      requestAnimationFrame(() => this.isStale && this.draw());
    });
    return chart;
  }
}

export const chartList = (): Panel<Figure[]> => cardList<Figure>(() => new Chart());
