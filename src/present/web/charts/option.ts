import { CustomChart, LineChart, type LineSeriesOption } from 'echarts/charts';
import {
  DataZoomInsideComponent,
  DataZoomSliderComponent,
  GridSimpleComponent,
  MarkAreaComponent,
  TooltipComponent,
} from 'echarts/components';
import { use, type EChartsCoreOption } from 'echarts/core';
import { LabelLayout } from 'echarts/features';
import { CanvasRenderer } from 'echarts/renderers';
import { stemFoot, type Axis, type Figure, type Range, type Series } from '../../../results/figure.js';
import { shorten, significant } from '../../../results/format.js';
import type { Palette } from '../../display/palette.js';
import { levelRange, pointsIn, tickStep } from '../../display/window.js';
import { pictureSeries } from './picture.js';

use([LineChart, CustomChart, GridSimpleComponent, MarkAreaComponent, TooltipComponent]);
use([DataZoomInsideComponent, DataZoomSliderComponent, LabelLayout, CanvasRenderer]);

export interface Style {
  colours: Palette;
  fontSize: number;
}

function axisOption(
  axis: Axis,
  shown: Range | undefined,
  { colours, fontSize }: Style,
  isX: boolean,
  isToScale = false,
): object {
  const { label, unit, range, isLog, names } = axis;
  const interval = shown && !isLog ? tickStep(shown) : undefined;
  // The ends of a zoom fall anywhere, and would crowd the round labels.
  const showsEnds = !isToScale && (!isX || !shown || interval !== undefined);
  const labels = { color: colours.muted, fontSize, hideOverlap: true };
  const common = {
    name: unit === undefined ? label : `${label} (${unit})`,
    nameLocation: 'middle',
    nameGap: fontSize * (isX ? 2.3 : 4),
    nameTextStyle: { color: colours.ink, fontSize: fontSize + 1 },
    axisLine: { show: true, onZero: false, lineStyle: { color: colours.muted } },
    axisTick: { show: true, alignWithLabel: true },
    splitLine: { show: !names, lineStyle: { color: colours.rule } },
  };
  if (names) {
    // Not ECharts' axis of categories, on which the points of several series could not stand side by side.
    const customValues = names.map((_, i) => i);
    const formatter = (i: number): string => shorten(names[i] ?? '', Math.max(12, Math.floor(70 / names.length)));
    const [axisTick, axisLabel] = [
      { show: true, customValues },
      { ...labels, customValues, formatter },
    ];
    return { ...common, type: 'value', min: -0.5, max: names.length - 0.5, axisTick, axisLabel };
  }
  // ECharts marks only the powers of ten, of which a short range has one or none.
  const isShort = isLog && range && range[1] < 100 * range[0];
  const steps = isShort ? [0, 1, 2].map((decades) => 10 ** (Math.floor(Math.log10(range[0])) + decades)) : [];
  const ticks = isShort && { customValues: steps.flatMap((power) => [1, 2, 3, 5, 7].map((factor) => factor * power)) };
  return {
    ...common,
    axisTick: { ...common.axisTick, ...ticks },
    type: isLog ? 'log' : 'value',
    scale: true,
    min: range?.[0] ?? null,
    max: range?.[1] ?? null,
    boundaryGap: range ? [0, 0] : ['4%', '4%'],
    interval: interval ?? null,
    splitNumber: isX ? 7 : 6,
    axisLabel: {
      ...labels,
      ...ticks,
      showMinLabel: showsEnds || shown?.[0] === 0,
      showMaxLabel: showsEnds,
      formatter: (value: number) => significant(value, 6),
    },
  };
}

function seriesOption(series: Series, view: Range | undefined, { colours }: Style): LineSeriesOption {
  const { name, dash, isFaint } = series;
  const shape = series.shape === 'line' ? undefined : series.shape;
  const isMarked = shape === 'points' || shape === 'rings';
  const color = colours[series.colour];
  const data = pointsIn(series, view);
  // A line with more points than pixels would close up into a band.
  const width = (series.width ?? (isFaint ? 0.6 : 1.3)) * (data.length > 1500 && !dash ? 0.55 : 1);
  return {
    type: 'line',
    name,
    data,
    z: isFaint ? 2 : 3,
    silent: !isMarked,
    emphasis: { disabled: true },
    showSymbol: shape !== undefined,
    showAllSymbol: true,
    symbol: shape === undefined ? 'none' : shape === 'bars' ? 'rect' : 'circle',
    symbolSize: shape === 'bars' ? [7, 1.2] : shape === 'rings' ? 11 : series.x.length > 30 ? 5.5 : 8,
    itemStyle: shape === 'rings' ? { color: 'transparent', borderColor: color, borderWidth: 1.5 } : { color },
    label: {
      show: series.showsLabels ?? false,
      position: 'right',
      color,
      formatter: ({ dataIndex }) => shorten(series.labels?.[dataIndex] ?? '', 12),
    },
    labelLayout: { hideOverlap: true },
    lineStyle: {
      color,
      type: dash === 'dashed' ? [7, 4] : dash === 'dotted' ? [2, 3] : 'solid',
      width: isMarked ? 0 : width,
      opacity: isFaint ? 0.4 : 1,
      join: 'round',
    },
  };
}

/** A stem is three points of a line: its foot, its tip and a gap. */
function asStems(line: LineSeriesOption, series: Series, foot: number): LineSeriesOption {
  return {
    ...line,
    data: Array.from(series.x).flatMap((x, i) => [foot, series.y[i], NaN].map((y) => [x, y])),
    silent: false,
    symbolSize: (_, { dataIndex }) => (dataIndex % 3 === 1 ? 5 : 0),
    lineStyle: { ...line.lineStyle, width: 0.8 },
  };
}

/** The ECharts option for a figure's axes and curves. Only the points in view are handed over. */
export function plotOption(figure: Figure, view: Range | undefined, style: Style): EChartsCoreOption {
  const series = figure.series.map((each) => {
    const line = seriesOption(each, view, style);
    return each.shape === 'stems' ? asStems(line, each, stemFoot(figure.y)) : line;
  });
  if (figure.band && series.length > 0) {
    const { name, range } = figure.band;
    series[0].markArea = {
      silent: true,
      itemStyle: { color: style.colours.grey, opacity: 0.11 },
      label: { position: 'insideTopRight', color: style.colours.muted, fontSize: style.fontSize, opacity: 1 },
      data: [[{ name, xAxis: range[0] }, { xAxis: range[1] }]],
    };
  }
  const levels = figure.y.range ?? (view && levelRange(figure, view));
  return {
    animation: false,
    textStyle: { fontFamily: 'Helvetica, Arial, sans-serif' },
    xAxis: axisOption(figure.x, view ?? figure.x.range, style, true, figure.isToScale),
    yAxis: axisOption({ ...figure.y, range: levels }, levels, style, false, figure.isToScale),
    series: figure.picture ? [...series, pictureSeries(figure.picture, style.colours.muted, style.fontSize)] : series,
  };
}

/** One series for each entry of the legend. */
export function legendOf({ series }: Figure): Series[] {
  return [...new Map(series.map((each) => [each.name, each])).values()];
}
