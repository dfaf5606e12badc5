// One layout for paper and for the screen, so that both keep their text clear in the same way.
import { roundRange, stemFoot, type Figure, type Range } from '../../results/figure.js';
import { signsOfDoubt } from '../display/doubts.js';
import { mixed, type Palette } from '../display/palette.js';
import { levelRange, pointsIn } from '../display/window.js';
import { EDGE, FONT_SIZE, rectangle, type Drawing, type Mark, type Sheet } from './drawing.js';
import { frameOf, plotHeightOf, pointIn, type Frame } from './frame.js';
import { isPlaced } from './geometry.js';
import { areaEntry, legendOf, seriesEntry, type Entry } from './legend.js';
import { pensFor, screenPen } from './pens.js';
import { colourScale, pictureKey, pictureMark } from './picture.js';
import { pointNames } from './point-names.js';
import { scaleOf, type Scale } from './scale.js';
import { seriesMarks } from './series-marks.js';

const bandFill = ({ grey, paper }: Palette): string => mixed(grey, paper, 0.13);

/** What the coloured areas of a figure stand for. */
export function areasOf({ band, picture }: Figure, colours: Palette): { name: string; fill: string }[] {
  return [...(band ? [{ name: band.name, fill: bandFill(colours) }] : []), ...(picture ? pictureKey(picture) : [])];
}

/** The ranges that hold a figure, or the part of it that is in view. */
export function scalesOf(figure: Figure, view = figure.view): [Scale, Scale] {
  const { x, y, picture, series, isToScale } = figure;
  const along = x.range ?? picture?.x;
  const up = y.range ?? picture?.y ?? (view && levelRange(figure, view));
  const known = along && up ? [] : series.flatMap((each) => pointsIn(each, view)).filter(isPlaced);
  const feet = series.some(({ shape }) => shape === 'stems') ? [stemFoot(y)] : [];
  return [
    scaleOf(
      { ...x, range: view ?? along },
      known.map((point) => point[0]),
      isToScale,
    ),
    scaleOf({ ...y, range: up }, [...feet, ...known.map((point) => point[1])], isToScale),
  ];
}

/** A printed figure is parted from the note that would explain its marks. */
function doubtEntry(figure: Figure): Entry[] {
  const signs = signsOfDoubt(figure);
  return signs.length > 0 ? [{ name: `${signs.join(' or ')}: in doubt` }] : [];
}

/** A figure without its title, which a paper or a page gives it. A page has its own legend too. */
export function layOut(figure: Figure, sheet: Sheet): Drawing & { frame: Frame } {
  const { band, picture, isToScale = false } = figure;
  const { width, colours, isScreen } = sheet;
  const view: Range | undefined = figure.view && (isScreen ? figure.view : roundRange(figure.view, 20));
  const series = figure.series.toSorted((a, b) => Number(b.isFaint ?? 0) - Number(a.isFaint ?? 0));
  const pens = isScreen ? series.map((each) => screenPen(each, colours)) : pensFor(series, isToScale);

  const entries = [...new Map(series.map((each, i) => [each.name, seriesEntry(each, pens[i])])).values()];
  const legend = legendOf(
    isScreen ? [] : [...entries, ...areasOf(figure, colours).map(areaEntry), ...doubtEntry(figure)],
    EDGE,
    sheet,
  );
  const scales = scalesOf(figure, view);
  const height = sheet.plotHeight ?? plotHeightOf(figure, scales, sheet);
  const scale = picture && !picture.names ? colourScale(picture, height, sheet) : undefined;
  const frame = frameOf(scales, isToScale, sheet, {
    top: legend.bottom + FONT_SIZE / 2,
    right: scale?.width ?? 0,
    height,
  });
  const { plot } = frame;

  const points = series.map((each) => pointsIn(each, view).map(([x, y]) => pointIn(frame, x, y)));
  const footY = pointIn(frame, 0, stemFoot(figure.y))[1] || plot.top + plot.height;
  const drawn = series.map((each, i) => {
    const stagger = pens.slice(0, i).filter(({ symbol }) => symbol).length / pens.filter(({ symbol }) => symbol).length;
    return seriesMarks(each, points[i], pens[i], { plot, footY, stagger, isOverPicture: picture !== undefined });
  });
  const named = series.flatMap(({ showsLabels, labels = [], x, y }) =>
    showsLabels
      ? labels.map((name, i) => ({ name, at: pointIn(frame, x[i], y[i]), isOptional: showsLabels === 'if-room' }))
      : [],
  );
  const isDotted = (i: number): boolean => series[i].shape === 'points' || series[i].shape === 'rings';
  const dots = points
    .filter((_, i) => isDotted(i))
    .flat()
    .filter(isPlaced);
  const { leaders, names, key } = pointNames(
    named,
    { plot, points: dots, lines: points.filter((_, i) => !isDotted(i)) },
    sheet,
  );
  const keyed = legendOf(
    key.map((name) => ({ name })),
    frame.bottom + (key.length > 0 ? EDGE : 0),
    sheet,
  );
  const [from, to] = band?.range.map((x) => pointIn(frame, x, 0)[0]) ?? [];
  const behind: Mark[] = [
    ...(to > from ? [rectangle({ ...plot, left: from, width: to - from }, { fill: bandFill(colours) })] : []),
    picture ? pictureMark(picture, frame, isToScale) : frame.grid,
  ];

  const whole = { left: 0, top: 0, width, height: keyed.bottom + EDGE };
  return {
    ...{ width, height: whole.height, ink: colours.ink, frame },
    marks: [
      rectangle(whole, { fill: colours.paper }),
      { kind: 'clip', box: plot, marks: [...behind, ...drawn.flatMap(([lines]) => lines)] },
      ...frame.axes,
      ...leaders,
      ...drawn.flatMap(([, symbols]) => symbols),
      ...names,
      ...legend.marks,
      ...keyed.marks,
      ...(scale?.beside(plot) ?? []),
    ],
  };
}
