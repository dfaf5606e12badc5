import { errorAt, LF, quoted } from './lines.js';

export const CUT_SHORT = 'The file was cut short: copy or export it again.';

const LAST_NUMBER = /[\s,;|][+-]?\d+(?:[.,](\d*))?(?:[de][+-]?(\d*))?\r?$/i;

/**
 * Refuses a file that stops inside its last number. That shows only where there is no final line break, and the rows
 * above prove a fixed format (an exponent or a padding zero) that the last number falls short of.
 */
export function refuseCutNumber(bytes: Buffer, firstRow: number, decimalComma: boolean): void {
  const lastByte = bytes[bytes.length - 1];
  if (lastByte <= 0x20) return;
  const from = Math.max(firstRow, bytes.length - 2 ** 14);
  const lines = bytes.toString('latin1', from).split('\n');
  const shapes = lines
    .slice(from > firstRow ? 1 : 0)
    .map((line) => line.trimEnd().slice(-64))
    .map((end) => LAST_NUMBER.exec(decimalComma ? end : end.replaceAll(',', ' ')));
  const last = shapes.pop();
  const above = shapes.filter((shape) => shape !== null);
  if (!last || above.length < 2) return;
  const decimals = (shape: RegExpExecArray): string => shape[1] ?? '';
  const exponent = (shape: RegExpExecArray): string => shape[2] ?? '';
  const [model] = above;
  const isCut = above.every((shape) => exponent(shape) !== '')
    ? above.every((shape) => exponent(shape).length > exponent(last).length) &&
      above.every((shape) => decimals(shape).length === decimals(model).length)
    : above.every((shape) => decimals(shape).length === decimals(model).length) &&
      above.some((shape) => decimals(shape).endsWith('0')) &&
      decimals(model).length > Math.max(1, decimals(last).length);
  if (!isCut) return;
  throw errorAt(
    bytes,
    bytes.lastIndexOf(LF) + 1,
    `the last number, ${quoted(last[0].slice(1))}, has fewer digits than those above it. ${CUT_SHORT} ` +
      'If it is whole, end the line with a line break.',
  );
}
