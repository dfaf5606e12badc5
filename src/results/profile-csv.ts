import { levelsDbOf } from '../dsp/levels-db.js';
import { profileRows } from '../dsp/kernels/profile-rows.js';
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

/** Written by a kernel rather than through `toCsv`: it holds only numbers, and a great many. */
export function profileCsv(curves: Curves): Uint8Array {
  const columns = Object.entries(CURVE_HEADERS).flatMap(([key, header]) => {
    const power = curves[key as keyof typeof CURVE_HEADERS];
    return power ? [{ header, power }] : [];
  });
  const heading = `${['delay_ns', ...columns.map(({ header }) => header)].join(',')}\n`;
  const levelsDb = columns.map(({ power }) => levelsDbOf(power));
  return Buffer.concat([Buffer.from(heading), ...profileRows(curves.tones.count, curves.binNs, levelsDb)]);
}
