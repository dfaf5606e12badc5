import { DataError } from '../../input/errors.js';
import { S_PARAMETER } from '../text/column-names.js';
import { chooseTrace, parameterIn, parameterName } from './choose.js';
import type { TouchstoneHeader } from './touchstone-header.js';

/** One element of the matrix. Rows and columns count from 0, as the file orders them. */
export interface Element {
  row: number;
  column: number;
  /** Which pair of a record holds it. */
  pair: number;
  /** By the file's own ports, and as the analyser knew it: S21 and S43 in a two-port file of ports 3 and 4. */
  byPlace: string;
  name: string;
}

/** Every element, row by row. */
export function elementsOf(header: TouchstoneHeader, ports: number, warnings: string[]): Element[] {
  const modal = header.mixedModeOrder && modalPorts(header.mixedModeOrder, ports);
  const elements = Array.from({ length: ports * ports }, (_, n): Element => {
    const [row, column] = [Math.floor(n / ports), n % ports];
    const [to, from] = [modal?.[row], modal?.[column]];
    const byPlace = parameterName(to?.place ?? row + 1, from?.place ?? column + 1);
    const name = to && from ? parameterName(to.port, from.port, to.mode + from.mode) : byPlace;
    return { row, column, pair: pairOf(header, ports, row, column), byPlace, name };
  });
  const names = modal || header.matrix !== 'full' ? [] : namesInComments(header.comments);
  if (names.length !== elements.length) return elements;
  if (!elements.every(({ byPlace }) => names.includes(byPlace))) {
    return elements.map((element) => ({ ...element, name: names[element.pair] }));
  }
  if (elements.some(({ byPlace, pair }) => names[pair] !== byPlace)) {
    warnings.push(
      `a comment lists ${names.slice(0, 4).join(', ')}, but the columns were read in Touchstone's own order.`,
    );
  }
  return elements;
}

function pairOf({ matrix, twoPortOrder }: TouchstoneHeader, ports: number, row: number, column: number): number {
  const [low, high] = [Math.min(row, column), Math.max(row, column)];
  if (matrix === 'lower') return (high * (high + 1)) / 2 + low;
  if (matrix === 'upper') return low * ports - (low * (low - 1)) / 2 + high - low;
  return ports === 2 && twoPortOrder !== '12_21' ? column * 2 + row : row * ports + column;
}

/** A pair of ports is known by its lower number. Its differential mode takes that place, and its common mode the other. */
function modalPorts(order: string[], ports: number): { mode: string; port: number; place: number }[] {
  if (order.length !== ports || !order.every((word) => /^(s\d+|[dc]\d+,\d+)$/i.test(word))) {
    throw new DataError(`[Mixed-Mode Order] must have ${ports} entries such as D1,2 C1,2 S3. Export the file again.`);
  }
  return order.map((word) => {
    const mode = word[0].toLowerCase();
    const numbers = word.slice(1).split(',').map(Number);
    return { mode, port: Math.min(...numbers), place: mode === 'c' ? Math.max(...numbers) : Math.min(...numbers) };
  });
}

/** The parameters that the comments list, in the order of the columns. */
function namesInComments(comments: string[]): string[] {
  const listing = comments.findIndex((comment) => comment.includes('Measurements:'));
  const start = listing >= 0 ? listing : comments.findLastIndex((comment) => /^freq/i.test(comment));
  const names = new Set<string>();
  for (const comment of start < 0 ? [] : comments.slice(start)) {
    const found = comment.replace(/\b(re|im|mag|ang|db)(?=s\d)/gi, '').match(new RegExp(S_PARAMETER, 'gi'));
    if (!found) break;
    for (const name of found) names.add(parameterIn(name) ?? name);
  }
  return [...names];
}

/** The analyser's names come first; a name that is not among them means the place in the file. */
export function chooseElement(elements: Element[], wanted: string | undefined, warnings: string[]): Element {
  const parameter = parameterIn(wanted ?? 'S21');
  const element =
    elements.find(({ name }) => name === parameter) ??
    elements.find(({ byPlace }) => byPlace === parameter) ??
    elements[
      chooseTrace(
        elements.map(({ name }) => name),
        wanted,
        warnings,
      )
    ];
  if (element.name !== parameter && /^S[dcs]/.test(element.name)) {
    warnings.push(
      `the file is mixed-mode: in the place of ${element.byPlace} stands ${element.name}, which was read. ` +
        'Name the one you mean with "parameter", such as Sdd21.',
    );
  }
  return element;
}
