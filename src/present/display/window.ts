import { roundRange, type Figure, type Numbers, type Range, type Series } from '../../results/figure.js';

/** More columns than a printed figure has dots across. */
const COLUMNS = 2000;
const DEEPEST_DB = 120;
/** On a linear scale one specular peak would flatten the fit onto the axis. */
const TALLEST_OVER_FIT = 4;

function indicesIn(x: Numbers, [from, to]: Range): Range {
  let [first, end] = [0, x.length];
  while (first < end && x[first] < from) first++;
  while (end > first && x[end - 1] > to) end--;
  return [first, end];
}

/** The points to draw in a view. Where they outnumber the columns, each column keeps its lowest and highest. */
export function pointsIn({ x, y }: Series, view?: Range): [number, number][] {
  const [inside, end] = view ? indicesIn(x, view) : [0, x.length];
  const [first, last] = [Math.max(0, inside - 1), Math.min(x.length - 1, end)];
  const size = view ? Math.ceil((last - first + 1) / COLUMNS) : 1;
  const points: [number, number][] = [];
  for (let start = first; start <= last; start += size) {
    let [low, high] = [start, start];
    for (let i = start + 1; i < start + size && i <= last; i++) {
      if (y[i] < y[low] || Number.isNaN(y[low])) low = i;
      if (y[i] > y[high] || Number.isNaN(y[high])) high = i;
    }
    for (const i of new Set([Math.min(low, high), Math.max(low, high)])) points.push([x[i], y[i]]);
  }
  return points;
}

function valuesIn({ x, y }: Series, view: Range): Float64Array {
  return Float64Array.from(y.slice(...indicesIn(x, view))).filter(Number.isFinite);
}

function highestIn(series: Series[], view: Range): number {
  return Math.max(...series.map((each) => valuesIn(each, view).reduce((a, b) => Math.max(a, b), -Infinity)));
}

/** The y range that suits a view: from zero on a linear scale; in dB, down to all but the deepest nulls. */
export function levelRange({ series, y }: Figure, view: Range): Range | undefined {
  const highest = highestIn(series, view);
  if (highest === -Infinity) return undefined;
  if (y.unit !== 'dB') {
    const fitted = highestIn(
      series.filter(({ setsFloor }) => !setsFloor),
      view,
    );
    return roundRange([0, fitted > 0 ? Math.min(highest, TALLEST_OVER_FIT * fitted) : highest], 6);
  }
  const floors = series.filter(({ setsFloor }) => setsFloor).map((each) => valuesIn(each, view).sort());
  const lowest = Math.min(highest - 10, ...floors.map((values) => values[Math.floor(values.length / 50)] ?? highest));
  return roundRange([Math.max(lowest - 3, highest - DEEPEST_DB), highest], 9);
}
