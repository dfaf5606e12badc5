import type { DrawnFigure, Figure } from '../../results/display/figure.js';
import { html, setChildren } from '../dom.js';
import { Chart } from './chart.js';

type Show = (figures: DrawnFigure[], finish?: (figure: DrawnFigure) => Figure) => void;

/** Any number of figures, side by side. A chart stays with its id, and so keeps its zoom. */
export function chartList(): { element: HTMLElement; show: Show } {
  const element = html('div', { class: 'pairs' });
  const charts = new Map<string, Chart>();
  const show: Show = (figures, finish = (figure) => figure) => {
    const cards = figures.map((figure) => {
      const chart = charts.get(figure.id) ?? new Chart();
      charts.set(figure.id, chart);
      chart.show(finish(figure));
      return chart.element;
    });
    setChildren(element, cards);
  };
  return { element, show };
}
