// The marks of doubt in figures.
import type { Figure, Series } from '../../results/figure.js';
import { DOUBT_MARK, doubtedCells, doubtsOn, type Quantity } from '../../results/findings.js';
import type { Results } from '../../results/results.js';

/** What is in doubt for the campaign is so in each transmitter's figures too. */
const OF_THE_CAMPAIGN: Quantity[] = ['model', 'fading', 'pathLossLaw'];

/** The codes of the findings that put some quantities in doubt, for a transmitter or for the campaign. */
function codesOn(results: Results, doubt: Series['doubt'] = [], transmitter?: string): string[] {
  const whose = (quantity: Quantity): string | undefined =>
    OF_THE_CAMPAIGN.includes(quantity) ? undefined : transmitter;
  return [doubt].flat().flatMap((quantity) => doubtsOn(results, quantity, whose(quantity)));
}

/** Whether each point of a series is a transmitter. */
export function isByTransmitter({ labels = [] }: Series, { transmitters }: Results): boolean {
  const names = new Set(transmitters.map(({ name }) => name));
  return labels.length > 0 && labels.every((label) => names.has(label));
}

/** With the codes of some more findings that it marks. */
export function withCodes<Drawn extends Pick<Figure, 'doubts'>>(figure: Drawn, codes: string[]): Drawn {
  return codes.length > 0 ? { ...figure, doubts: [...new Set([...(figure.doubts ?? []), ...codes])] } : figure;
}

/**
 * Marks each series whose `doubt` a finding names: its own name, or where its points are transmitters, each of those.
 * `transmitter` is the one whose figure it is.
 */
export function withDoubtMarks<Drawn extends Figure>(figure: Drawn, results?: Results, transmitter?: string): Drawn {
  const [codes, doubtedNames] = [[] as string[], new Set<string>()];
  const series = figure.series.map(({ doubt, ...each }): Series => {
    if (!doubt || !results) return each;
    const isDoubted = (whose = transmitter): boolean => {
      const own = codesOn(results, doubt, whose);
      codes.push(...own);
      return own.length > 0;
    };
    if (transmitter !== undefined || !isByTransmitter(each, results))
      return isDoubted() ? { ...each, name: each.name + DOUBT_MARK } : each;
    const { labels = [] } = each;
    const doubted = labels.map((name, i) => Number.isFinite(each.x[i] + each.y[i]) && isDoubted(name));
    for (const name of labels.filter((_, i) => doubted[i])) doubtedNames.add(name);
    return doubted.includes(true)
      ? { ...each, doubted, labels: labels.map((name, i) => name + (doubted[i] ? DOUBT_MARK : '')) }
      : each;
  });
  const names = figure.x.names?.map((name) => name + (doubtedNames.has(name) ? DOUBT_MARK : ''));
  return withCodes({ ...figure, series, x: { ...figure.x, ...(names && { names }) } }, codes);
}

const hasOpenSymbols = ({ series }: Figure): boolean => series.some(({ doubted }) => doubted?.includes(true));

/** The signs of doubt that are drawn in a figure, as its legend names them. */
export function signsOfDoubt(figure: Figure): string[] {
  const { doubts, series, x, y, picture } = figure;
  if (!doubts) return [];
  const names = series.flatMap(({ name, showsLabels, labels = [] }) => [name, ...(showsLabels ? labels : [])]);
  const isMarked = [x.label, y.label, picture?.label, ...(x.names ?? []), ...names].some((text) =>
    text?.includes(DOUBT_MARK),
  );
  return [...(isMarked ? [DOUBT_MARK] : []), ...(hasOpenSymbols(figure) ? ['open symbol'] : [])];
}

/** A figure's note, which ends by naming the findings that it marks. */
export function captionOf(figure: Figure): string {
  const { note = '', doubts = [] } = figure;
  if (!hasOpenSymbols(figure)) return doubtedCells([[doubts]], note).note ?? note;
  return `${note} In doubt (${signsOfDoubt(figure).join(' or ')}): ${doubts.join(', ')}.`.trimStart();
}
