import type { ComplexArray } from '../../dsp/complex.js';
import { DataError } from '../../input/errors.js';
import type { SweepFile } from '../sweep-file.js';
import type { Rows } from '../text/rows.js';
import { rescale } from '../text/units.js';
import type { SweepSettings } from './settings.js';
import { toScattering } from './to-scattering.js';
import type { TouchstoneHeader } from './touchstone-header.js';
import { layoutOf, OPTION_CURE } from './touchstone-layout.js';
import type { Element } from './touchstone-names.js';
import { TouchstoneRows } from './touchstone-rows.js';
import { pairsOf, traceFile } from './traces.js';

/** Reads one S-parameter of a Touchstone 1.x or 2.x file. */
export function readTouchstone(bytes: Buffer, fileName: string, settings: SweepSettings): SweepFile {
  const layout = layoutOf(bytes, fileName, settings.parameter);
  const { header, pairs, elements, element } = layout;
  const warnings = layout.warnings.slice();
  const chosen = header.kind === 'S' ? [element.pair] : [...Array(pairs).keys()];
  const rows = new TouchstoneRows(bytes, header).read(pairs, chosen);
  const columns = rows.columns();
  const read = chosen.map((_, n) => pairsOf(rows, columns.slice(2 * n + 1, 2 * n + 3), header.format, OPTION_CURE));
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
  return traceFile(about, rescale(columns[0], header.hzPerUnit), values);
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
