import type { Axis, Figure, Range } from '../../../results/figure.js';
import { significant } from '../../../results/format.js';
import { html } from '../dom.js';
import type { Palette } from '../../display/palette.js';

interface Hit {
  seriesIndex: number;
  dataIndex: number;
  value: [number, number];
}

function reading(value: number, { unit }: Axis): string {
  return `${significant(value, 4)}${unit === undefined ? '' : ` ${unit}`}`;
}

/** The tooltip is handed over as elements: ECharts would take a string for markup. */
export function tooltipOption({ series, x, y, view }: Figure, colours: Palette): object {
  function describe(pointed: Hit | Hit[]): HTMLElement {
    const hits = [pointed]
      .flat()
      .filter(({ seriesIndex, value }) => !series[seriesIndex]?.isFaint && !Number.isNaN(value[1]));
    if (hits.length === 0) return html('div');
    const [{ seriesIndex, dataIndex, value }] = hits;
    const point = series[seriesIndex].shape === 'stems' ? Math.floor(dataIndex / 3) : dataIndex;
    const heading = [series[seriesIndex].labels?.[point], !x.names && reading(value[0], x)].filter(Boolean);
    const lines = hits.map((hit) => {
      const { name, colour } = series[hit.seriesIndex];
      return html(
        'div',
        {},
        html('span', { style: `color: var(--${colour})` }, '● '),
        `${name}: ${reading(hit.value[1], y)}`,
      );
    });
    return html('div', {}, html('b', {}, heading.join(', ')), ...lines);
  }
  return {
    trigger: view ? 'axis' : 'item',
    formatter: describe,
    confine: true,
    transitionDuration: 0,
    backgroundColor: colours.paper,
    borderColor: colours.rule,
    textStyle: { color: colours.ink, fontSize: 12 },
    axisPointer: { lineStyle: { color: colours.muted } },
  };
}

export function zoomOption([startValue, endValue]: Range, colours: Palette): object[] {
  const window = { startValue, endValue, filterMode: 'none', rangeMode: ['value', 'value'] };
  const slider = {
    height: 12,
    bottom: 8,
    showDetail: false,
    showDataShadow: false,
    brushSelect: false,
    borderColor: 'transparent',
    backgroundColor: colours.rule,
    fillerColor: `${colours.blue}55`,
    handleSize: '140%',
    handleStyle: { color: colours.paper, borderColor: colours.muted },
  };
  return [
    { id: 'slider', type: 'slider', ...window, ...slider },
    { id: 'wheel', type: 'inside', ...window, zoomOnMouseWheel: 'ctrl', preventDefaultMouseMove: false },
  ];
}

/** The view after a key: + and - zoom about the middle, and the arrows pan. Undefined for any other key. */
export function viewAfterKey(key: string, [from, to]: Range, [least, most]: Range): Range | undefined {
  const scale = { '+': 0.5, '=': 0.5, '-': 2, ArrowLeft: 1, ArrowRight: 1 }[key];
  if (scale === undefined) return undefined;
  const span = Math.min(most - least, Math.max((most - least) / 20_000, (to - from) * scale));
  const centre = (from + to) / 2 + ({ ArrowLeft: -span / 4, ArrowRight: span / 4 }[key] ?? 0);
  const start = Math.max(least, Math.min(most - span, centre - span / 2));
  return [start, start + span];
}
