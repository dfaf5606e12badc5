import { fieldOf } from '../../input/field.js';
import type { TransmitterAnalysis } from '../../results/analysis.js';
import { DOUBT_MARK, doubtsOn, type Quantity } from '../../results/findings.js';
import { absenceNote } from './absences.js';
import { isByTransmitter, withCodes, withDoubtMarks } from './doubts.js';
import { drawing, type FigureDeclaration, type Subject } from './declaration.js';
import { CURVE_COLOURS, type DrawnFigure, type Numbers, type Series } from '../../results/figure.js';

function drawFigure(declared: FigureDeclaration, subject: Subject, of?: TransmitterAnalysis): DrawnFigure | undefined {
  const { results } = subject;
  const marked: string[] = [];
  const mark = (doubt: Quantity | string[]): string => {
    const codes = typeof doubt === 'string' ? doubtsOn(results, doubt, of?.result.name) : doubt;
    marked.push(...codes);
    return codes.length > 0 ? DOUBT_MARK : '';
  };
  const computed = declared.compute ? declared.compute({ ...subject, mark, ...(of as TransmitterAnalysis) }) : {};
  if (!computed) return undefined;
  const { series: given = [], x, y, ...rest } = { ...declared, ...computed, compute: undefined };
  const names = of ? undefined : results.transmitters.map(({ name }) => name);
  const numbersOf = (source: string | Numbers): Numbers => {
    const found = typeof source === 'string' ? fieldOf(of?.result ?? results.transmitters, source) : source;
    const list: unknown[] = ArrayBuffer.isView(found)
      ? [...(found as Float64Array)]
      : Array.isArray(found)
        ? [...(found as unknown[])]
        : [found];
    return list.map((value) => (typeof value === 'number' ? value : NaN));
  };
  const series = given.map(({ x: along, y: values, ...look }, i): Series => {
    const ys = numbersOf(values);
    const field =
      typeof values === 'string' ? { name: values, labels: names, shape: names && ('points' as const) } : {};
    const showsLabels = 'labels' in field && along !== undefined && (look.shape ?? 'points') === 'points';
    const xs = along ? numbersOf(along) : ys.map((_, n) => n);
    return {
      name: rest.title,
      colour: CURVE_COLOURS[i % CURVE_COLOURS.length],
      ...field,
      showsLabels,
      ...look,
      x: xs,
      y: ys,
    };
  });
  const hasCurves = rest.curves?.some((each) => fieldOf(of?.curves, typeof each === 'string' ? each : each.curve));
  if (!hasCurves && !rest.picture && !series.some((each) => each.y.some(Number.isFinite))) return undefined;
  const byName = names && given.every((each) => !each.x) ? { label: 'Transmitter', names } : {};
  const placed = series
    .filter((each) => !of && isByTransmitter(each, results))
    .flatMap((each) => each.labels?.filter((_, i) => Number.isFinite(each.x[i] + each.y[i])));
  const note = [rest.note, placed.length > 0 && absenceNote(new Set(placed), results)].filter(Boolean).join(' ');
  const figure = { ...rest, note, series, x: { label: '', ...byName, ...x }, y: { label: rest.title, ...y } };
  return withDoubtMarks(withCodes<DrawnFigure>(figure, marked), results, of?.result.name);
}

/** The figures that these results fill: the campaign's, or those of one transmitter. */
export function drawFigures(
  figures: readonly FigureDeclaration[],
  subject: Subject,
  of?: TransmitterAnalysis,
): DrawnFigure[] {
  return figures
    .filter(({ per }) => (per === 'transmitter') === (of !== undefined))
    .flatMap((figure) => drawing(`figure "${figure.id}"`, () => drawFigure(figure, subject, of)) ?? []);
}
