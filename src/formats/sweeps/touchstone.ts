import type { ComplexArray } from '../../dsp/complex.js';
import { DataError } from '../../input/errors.js';
import { LIMITS } from '../limits.js';
import type { SweepFile } from '../sweep-file.js';
import { errorAt } from '../text/lines.js';
import type { Rows } from '../text/rows.js';
import { rescale } from '../text/units.js';
import type { SweepSettings } from './settings.js';
import { toScattering } from './to-scattering.js';
import { readTouchstoneHeader, type TouchstoneHeader } from './touchstone-header.js';
import { chooseElement, elementsOf, type Element } from './touchstone-names.js';
import { TouchstoneRows } from './touchstone-rows.js';
import { pairsOf, traceFile } from './traces.js';

const OPTION_CURE =
  'Put the true format in the option line above the data, as in "# GHz S RI R 50" or "# Hz S DB R 50".';

/** Reads one S-parameter of a Touchstone 1.x or 2.x file. */
export function readTouchstone(bytes: Buffer, fileName: string, settings: SweepSettings): SweepFile {
  const header = readTouchstoneHeader(bytes);
  const data = new TouchstoneRows(bytes, header);
  const warnings: string[] = [];
  const ports = header.ports ?? portsOf(fileName, data);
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
  if (ports === 1 && header.kind === 'S' && data.firstWidth() === 5) {
    elements.push({ row: 1, column: 0, pair: pairs++, byPlace: 'S21', name: 'S21' });
    warnings.push('the rows of this one-port file hold a second pair of numbers, which was taken for S21.');
  }
  const element = chooseElement(elements, settings.parameter, warnings);
  if (
    header.comments.some((text) => [`${element.name}(Off)`, `${element.name}:NONE`].some((off) => text.includes(off)))
  ) {
    warnings.push(`the analyser's correction was off for ${element.name}: its level and delay include the cables.`);
  }

  const chosen = header.kind === 'S' ? [element.pair] : [...Array(pairs).keys()];
  const rows = data.read(pairs, chosen);
  const [frequencies, ...parts] = rows.columns();
  const read = chosen.map((_, n) => pairsOf(rows, parts.slice(2 * n, 2 * n + 2), header.format, OPTION_CURE));
  const values =
    header.kind === 'S'
      ? read[0]
      : converted(
          rows,
          header,
          elements.map(({ pair }) => read[pair]),
          element,
        );
  if (header.kind !== 'S') warnings.push(`the file holds ${header.kind} parameters, which were converted to S.`);
  const format = `Touchstone ${header.isVersion2 ? 2 : 1}.x`;
  const about = { format, selected: element.name, available: elements.map(({ name }) => name), warnings };
  return traceFile(about, rescale(frequencies, header.hzPerUnit), values);
}

function portsOf(fileName: string, data: TouchstoneRows): number {
  const digits = /\.[syzhg](\d+)p$/i.exec(fileName)?.[1];
  return digits === undefined ? Math.sqrt((data.firstWidth() - 1) / 2) : Number(digits);
}

function converted(rows: Rows, header: TouchstoneHeader, matrix: ComplexArray[], element: Element): ComplexArray {
  const { kind, referenceOhms, isVersion2 } = header;
  const ports = Math.sqrt(matrix.length);
  // Version 1 has normalised its values already.
  const ohms = Array.from({ length: ports }, (_, port) =>
    isVersion2 ? referenceOhms[referenceOhms.length > 1 ? port : 0] : 1,
  );
  if (
    kind === 'S' ||
    header.mixedModeOrder ||
    !ohms.every((value) => value > 0) ||
    (/[HG]/.test(kind) && ports !== 2)
  ) {
    throw new DataError(
      `these ${kind} parameters cannot be converted, given their ports and reference. Export S-parameters.`,
    );
  }

  const values = toScattering(matrix, kind, ohms, element);
  const singular = values.re.findIndex((re, row) => !Number.isFinite(re + values.im[row]));
  if (singular >= 0) throw rows.errorIn(singular, `these ${kind} parameters have no S matrix. Export S-parameters.`);
  return values;
}
