import { LIMITS } from '../limits.js';
import { errorAt, lineFrom } from '../text/lines.js';
import { readTouchstoneHeader, type TouchstoneHeader } from './touchstone-header.js';
import { chooseElement, elementsOf, type Element } from './touchstone-names.js';
import { TouchstoneRows } from './touchstone-rows.js';

export const OPTION_CURE =
  'Put the true format in the option line above the data, as in "# GHz S RI R 50" or "# Hz S DB R 50".';

/** What a Touchstone file's records hold, and which of it is wanted. */
export interface Layout {
  header: TouchstoneHeader;
  /** In each record. */
  pairs: number;
  elements: Element[];
  element: Element;
  warnings: readonly string[];
}

const PORTS_IN_NAME = /\.[syzhg](\d+)p$/i;
const PLAIN_ROW = /^\s*\d[-+.\de\s]*$/i;

/** A campaign's files often share their header, and reading it takes as long as reading their rows. */
let last: { head: Buffer; request: string; layout: Layout } | undefined;

export function layoutOf(bytes: Buffer, fileName: string, parameter: string | undefined): Layout {
  const digits = PORTS_IN_NAME.exec(fileName)?.[1];
  const request = `${digits} ${parameter}`;
  if (last?.request === request && last.head.equals(bytes.subarray(0, last.head.length))) {
    const firstRow = lineFrom(bytes, last.head.length);
    if (firstRow?.start === last.head.length && PLAIN_ROW.test(firstRow.text)) {
      last.layout.header.firstRow = firstRow;
      return last.layout;
    }
  }
  const layout = readLayout(bytes, digits, parameter);
  const { hasOptionLine, firstRow } = layout.header;
  // Otherwise the rows themselves had a say in it.
  const isOfHeadAlone = hasOptionLine && digits !== undefined && layout.pairs > 2 && PLAIN_ROW.test(firstRow.text);
  last = isOfHeadAlone ? { head: Buffer.from(bytes.subarray(0, firstRow.start)), request, layout } : undefined;
  return layout;
}

function readLayout(bytes: Buffer, portDigits: string | undefined, parameter: string | undefined): Layout {
  const header = readTouchstoneHeader(bytes);
  const firstWidth = (): number => new TouchstoneRows(bytes, header).firstWidth();
  const warnings: string[] = [];
  const ports = header.ports ?? (portDigits === undefined ? Math.sqrt((firstWidth() - 1) / 2) : Number(portDigits));
  if (!Number.isInteger(ports) || ports < 1 || ports > LIMITS.ports) {
    const cause = `the number of ports is unknown, or past the limit of ${LIMITS.ports}.`;
    throw errorAt(bytes, header.firstRow.start, `${cause} Name the file .s2p for two ports, .s4p for four.`);
  }
  if (!header.hasOptionLine) {
    warnings.push(`the file has no option line, and was read as GHz, magnitude and degrees. ${OPTION_CURE}`);
  }
  if (header.isVersion2 && ports === 2 && header.matrix === 'full' && !header.twoPortOrder) {
    warnings.push('the file has no [Two-Port Data Order], and was read as 21_12.');
  }
  const elements = elementsOf(header, ports, warnings);
  let pairs = header.matrix === 'full' ? ports ** 2 : (ports * (ports + 1)) / 2;
  if (ports === 1 && header.kind === 'S' && firstWidth() === 5) {
    elements.push({ row: 1, column: 0, pair: pairs++, byPlace: 'S21', name: 'S21' });
    warnings.push('the rows of this one-port file hold a second pair of numbers, which was taken for S21.');
  }
  const element = chooseElement(elements, parameter, warnings);
  if (
    header.comments.some((text) => [`${element.name}(Off)`, `${element.name}:NONE`].some((off) => text.includes(off)))
  ) {
    warnings.push(`the analyser's correction was off for ${element.name}: its level and delay include the cables.`);
  }
  return { header, pairs, elements, element, warnings };
}
