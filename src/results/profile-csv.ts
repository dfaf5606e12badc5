import { levelsDbOf } from '../dsp/units.js';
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

/** A sign, 16 digits, a point and a separator. */
const CELL_BYTES = 19;
const [ZERO, MINUS, POINT, COMMA, LF] = Buffer.from('0-.,\n');

/** Writes a number with so many decimals, or NaN, and returns where it ends. `toFixed` takes ten times as long. */
function writeFixed(text: Buffer, at: number, value: number, decimals: number, scale: number): number {
  let rest = Math.round(Math.abs(value) * scale);
  if (!(rest <= Number.MAX_SAFE_INTEGER)) return at + text.write('NaN', at);
  if (value < 0) text[at++] = MINUS;
  let end = at + decimals + 2;
  for (let size = 10 * scale; size <= rest; size *= 10) end++;
  for (let place = end - 1; place >= at; place--) {
    if (place === end - 1 - decimals) text[place--] = POINT;
    const tens = Math.floor(rest / 10);
    text[place] = ZERO + (rest - 10 * tens);
    rest = tens;
  }
  return end;
}

/** Not written through `toCsv`: it holds only numbers, and a great many. */
export function profileCsv(curves: Curves): Uint8Array {
  const columns = Object.entries(CURVE_HEADERS).flatMap(([key, header]) => {
    const power = curves[key as keyof typeof CURVE_HEADERS];
    return power ? [{ header, power }] : [];
  });
  const heading = `${['delay_ns', ...columns.map(({ header }) => header)].join(',')}\n`;
  const levelsDb = columns.map(({ power }) => levelsDbOf(power));
  const { tones, binNs } = curves;
  const text = Buffer.allocUnsafe(heading.length + CELL_BYTES * tones.count * (columns.length + 1));
  let at = text.write(heading);
  for (let bin = 0; bin < tones.count; bin++) {
    at = writeFixed(text, at, bin * binNs, 6, 1e6);
    for (let n = 0; n < levelsDb.length; n++) {
      text[at++] = COMMA;
      at = writeFixed(text, at, levelsDb[n][bin], 4, 1e4);
    }
    text[at++] = LF;
  }
  return text.subarray(0, at);
}
