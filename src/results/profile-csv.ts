import { powerToDb } from '../dsp/units.js';
import type { Curves } from './analysis.js';

export const CURVE_HEADERS = {
  measured: 'measured_db',
  traced: 'traced_db',
  diffuse: 'diffuse_db',
  fit: 'fit_db',
  model: 'model_db',
  enhancedOwn: 'enhanced_own_db',
  enhancedModel: 'enhanced_model_db',
} as const;

export const PROFILE_COLUMNS: Record<'delay_ns' | (typeof CURVE_HEADERS)[keyof typeof CURVE_HEADERS], string> = {
  delay_ns: "The bin's absolute delay, cables included.",
  measured_db: 'The measured power per bin, as a mean over the positions.',
  traced_db: "That of the rays. Robust and paths move it by the tracer's offsets in delay and level.",
  diffuse_db:
    'Measured less noise, and less the rays (robust) or the measured paths (paths). Classic: the mean residual.',
  fit_db: 'The own fit, without noise.',
  model_db: "The room model at this transmitter's distance (classic: the mean fit).",
  enhanced_own_db: 'The sum of the powers traced_db and fit_db (classic: from 30 ns of excess delay on).',
  enhanced_model_db: 'The same, with model_db.',
};

const ZERO = 0x30;
/** The most that toFixed writes with 6 decimals, and a separator. */
const CELL_BYTES = 30;

/** Writes what `value.toFixed(decimals)` gives, many times as fast, and returns where it ends. */
export function writeFixed(
  bytes: Buffer,
  start: number,
  value: number,
  decimals: number,
  scale = 10 ** decimals,
): number {
  const scaled = Math.abs(value) * scale;
  let whole = Math.floor(scaled + 0.5);
  // Near a tie, the product's own rounding might decide.
  if (!(scaled < 2 ** 31 - 1) || Math.abs(scaled - whole) > 0.4999)
    return start + bytes.write(value.toFixed(decimals), start, 'latin1');
  if (value < 0) bytes[start++] = 0x2d;
  let point = start + 1;
  for (let limit = 10 * scale; whole >= limit; limit *= 10) point++;
  for (let at = point + decimals; at >= start; at--) {
    if (at === point) continue;
    const rest = (whole / 10) | 0;
    bytes[at] = ZERO + whole - 10 * rest;
    whole = rest;
  }
  bytes[point] = 0x2e;
  return point + decimals + 1;
}

/** Written byte by byte rather than through `toCsv`: it holds only numbers, and a great many. */
export function profileCsv(curves: Curves): Uint8Array {
  const columns = Object.entries(CURVE_HEADERS).flatMap(([key, header]) => {
    const power = curves[key as keyof typeof CURVE_HEADERS];
    return power ? [{ header, power }] : [];
  });
  const heading = `${['delay_ns', ...columns.map(({ header }) => header)].join(',')}\n`;
  const bytes = Buffer.allocUnsafe(heading.length + curves.tones.count * (columns.length + 1) * CELL_BYTES);
  let at = bytes.write(heading);
  for (let n = 0; n < curves.tones.count; n++) {
    at = writeFixed(bytes, at, n * curves.binNs, 6, 1e6);
    for (let column = 0; column < columns.length; column++) {
      const power = columns[column].power[n];
      bytes[at++] = 0x2c;
      at = power > 0 ? writeFixed(bytes, at, powerToDb(power), 4, 1e4) : at + bytes.write('NaN', at);
    }
    bytes[at++] = 0x0a;
  }
  return bytes.subarray(0, at);
}
