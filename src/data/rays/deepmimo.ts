// DeepMIMO 4 keeps the phases as its scenario's tracer gave them, and params.json names that tracer. Those of Wireless
// InSite hold the carrier term. Those of Sionna are the angles of `paths.a`, which does not (DeepMIMO's
// exporters/sionna_exporter.py and converters/sionna_rt/sionna_paths.py).
import { fieldOf } from '../../input/field.js';
import type { DataFile } from '../data-file.js';
import type { RaySettings } from './settings.js';
import { carrierOf, readSideFile } from './side-files.js';
import type { TracedFile } from './traced-file.js';

export const DEEPMIMO_NAME = /^[a-z]+_t\d+_tx\d+_r\d+\./i;
const PHASE_CURE =
  '"phase: with-carrier" if the scenario was traced by Wireless InSite, or "phase: without-carrier" if by Sionna';

function tracerSettingsIn(text: string): unknown {
  try {
    // Python writes these, though JSON lacks them.
    return fieldOf(JSON.parse(text.replace(/-?\b(NaN|Infinity)\b/g, 'null')), 'rt_params');
  } catch {
    return undefined;
  }
}

export async function describeDeepMimoScenario(
  file: DataFile,
  settings: RaySettings,
  warnings: string[],
): Promise<Pick<TracedFile, 'phase' | 'carrierHz'>> {
  const side = await readSideFile(file, ['.'], (names) => names.find((name) => name.toLowerCase() === 'params.json'));
  const stated = side && tracerSettingsIn(side.lines.join('\n'));
  const [tracer, tracedHz] = [String(fieldOf(stated, 'raytracer_name')), Number(fieldOf(stated, 'frequency'))];
  const ofScenario = side && tracedHz > 0 ? { name: side.name, carrierHz: tracedHz } : undefined;
  const carrierHz = carrierOf(settings.carrier, ofScenario, warnings);
  if (/sionna/i.test(tracer)) return { carrierHz, phase: 'without-carrier' };
  return {
    carrierHz,
    phase: /insite/i.test(tracer) ? 'with-carrier' : { cure: PHASE_CURE, likeliest: 'with-carrier' },
  };
}
