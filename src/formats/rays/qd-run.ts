// What both outputs of NIST's Q-D tool share. Delays are in seconds, gains in dB and phases in radians. The phases
// usually leave out the carrier term, and hold +2 pi fc tau if the run had `enablePhaseOutput 1`. That flag and the
// carrier (60 GHz by default) are read from paraCfgCurrent.txt, beside the file or in the scenario's Input folder.
// Without that file, the values or `phase` settle the convention.
import type { DataFile } from '../data-file.js';
import type { RayLink } from '../ray-file.js';
import type { RaySettings } from './settings.js';
import { carrierOf, numberAfter, readSideFile } from './side-files.js';
import type { TracedFile } from './traced-file.js';

const DEFAULT_CARRIER_HZ = 60e9;
/** The tool writes to Output/Ns3/QdFiles. */
const SETTINGS_FOLDERS = ['.', '../../../Input', '../Input', 'Input'];
const PHASE_CURE = '"phase: negated" if the run had enablePhaseOutput 1, or else "phase: without-carrier"';

export async function describeQdRun(
  format: string,
  links: RayLink[],
  file: DataFile,
  settings: RaySettings,
): Promise<TracedFile> {
  const warnings: string[] = [];
  const side = await readSideFile(file, SETTINGS_FOLDERS, (names) =>
    names.find((name) => name.toLowerCase() === 'paracfgcurrent.txt'),
  );
  const valueOf = (key: string): number | undefined =>
    side?.lines.map((line) => numberAfter(line, key)).find((value) => value !== undefined);
  const runHz = valueOf('carrierFrequency') ?? DEFAULT_CARRIER_HZ;
  const carrierHz = carrierOf(
    settings.carrier,
    side && runHz > 0 ? { name: side.name, carrierHz: runHz } : undefined,
    warnings,
  );

  // Printed to six digits, pi times the order of a reflection is real to this much.
  const areReal = links.every(({ re, im }) => im.every((part, n) => Math.abs(part) <= 1e-4 * Math.abs(re[n])));
  const areZero = areReal && links.every(({ re }) => re.every((part) => part >= 0));
  if (areZero && links.some(({ re }) => re.length > 1)) {
    warnings.push(
      'every phase in the file is 0, so the phases of the reflections are absent and come from the delays alone. ' +
        'Such rays give a power profile, but cannot be subtracted from a measurement.',
    );
  }
  let phase: TracedFile['phase'] = areReal ? 'without-carrier' : { cure: PHASE_CURE };
  if (side && !areReal) phase = valueOf('enablePhaseOutput') === 1 ? 'negated' : 'without-carrier';
  return { format, carrierHz, links, warnings, phase };
}
