import { roundRange, stemFoot, type Figure } from '../../results/figure.js';
import { levelRange, pointsIn } from '../display/window.js';
import { FONT_SIZE, PAPER, POINTS_PER_MM, rectangle, type Drawing, type Mark } from './drawing.js';
import { EDGE, frameOf, pointIn } from './frame.js';
import { BAND, bandEntry, legendOf, seriesEntry } from './legend.js';
import { pensFor } from './pens.js';
import { colourScale, pictureMark } from './picture.js';
import { pointNames } from './point-names.js';
import { scaleOf } from './scale.js';
import { isInside, isPlaced, seriesMarks } from './series-marks.js';
import type { Typeface } from './typeface.js';

/** A figure for a paper: on white, with its legend, and without a title, since the paper gives it a caption. */
export function layOut(figure: Figure, widthMm: number, typeface: Typeface): Drawing {
  const { band, picture, isToScale = false } = figure;
  const width = widthMm * POINTS_PER_MM;
  const view = figure.view && roundRange(figure.view, 20);
  const series = figure.series.toSorted((a, b) => Number(b.isFaint ?? 0) - Number(a.isFaint ?? 0));
  const pens = pensFor(series, isToScale);
  const data = series.map((each) => pointsIn(each, view));

  const entries = [...new Map(series.map((each, i) => [each.name, seriesEntry(each, pens[i])])).values()];
  const legend = legendOf([...entries, ...(band ? [bandEntry(band.name)] : [])], width, typeface);
  const scale = picture && colourScale(picture, typeface);
  const known = data.flat().filter(isPlaced);
  const feet = series.some(({ shape }) => shape === 'stems') ? [stemFoot(figure.y)] : [];
  const [xs, ys] = [known.map(([x]) => x), [...feet, ...known.map(([, y]) => y)]];
  const frame = frameOf(
    [
      scaleOf({ ...figure.x, range: view ?? figure.x.range ?? picture?.x }, xs),
      scaleOf({ ...figure.y, range: figure.y.range ?? picture?.y ?? (view && levelRange(figure, view)) }, ys),
    ],
    isToScale,
    { width, top: legend.height + FONT_SIZE / 2, right: scale?.width ?? 0, typeface },
  );
  const { plot } = frame;

  const points = data.map((each) => each.map(([x, y]) => pointIn(frame, x, y)));
  const footY = pointIn(frame, 0, feet[0])[1] || plot.top + plot.height;
  const drawn = series.map((each, i) => {
    const stagger = pens.slice(0, i).filter(({ symbol }) => symbol).length / pens.filter(({ symbol }) => symbol).length;
    return seriesMarks(each, points[i], pens[i], { plot, footY, stagger });
  });
  const named = series
    .flatMap(({ showsLabels, labels = [], x, y }) =>
      showsLabels ? labels.map((name, i) => ({ name, at: pointIn(frame, x[i], y[i]) })) : [],
    )
    .filter(({ at }) => isInside(at, plot));
  const dots = points
    .filter((_, i) => series[i].shape === 'points')
    .flat()
    .filter(isPlaced);
  const [from, to] = band?.range.map((x) => pointIn(frame, x, 0)[0]) ?? [];
  const behind: Mark[] = [
    ...(to > from ? [rectangle({ ...plot, left: from, width: to - from }, BAND)] : []),
    picture ? pictureMark(picture, frame) : frame.grid,
  ];

  const height = frame.bottom + EDGE;
  return {
    width,
    height,
    marks: [
      rectangle({ left: 0, top: 0, width, height }, { fill: PAPER }),
      { kind: 'clip', box: plot, marks: [...behind, ...drawn.flatMap(([lines]) => lines)] },
      ...frame.axes,
      ...drawn.flatMap(([, symbols]) => symbols),
      ...pointNames(
        named,
        { plot, points: dots, lines: points.filter((_, i) => series[i].shape !== 'points') },
        typeface,
      ),
      ...legend.marks,
      ...(scale?.beside(plot) ?? []),
    ],
  };
}
