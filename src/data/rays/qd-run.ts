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
/** Printed to six digits, pi times the order of a reflection is real to this much. */
const REAL_WITHIN_RAD = 1e-4;
/** Well above the share of random phases that come so near. */
const CHANCE_OF_REAL = 1e-3;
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

  const { paths, zero, halfTurn } = countPhases(links);
  const areReal = zero + halfTurn === paths;
  const hasPhaseOutput = valueOf('enablePhaseOutput') === 1;
  // Under any convention each link's direct path may have a real gain; more of them are reflections without a phase.
  const directPaths = links.filter(({ re }) => re.length > 0).length;
  const hasRealReflections = zero + halfTurn > directPaths + CHANCE_OF_REAL * paths;
  const isDiffuse = !areReal && (valueOf('switchDiffuseComponent') === 1 || (hasRealReflections && !hasPhaseOutput));
  if (hasRealReflections && halfTurn <= CHANCE_OF_REAL * (paths - zero)) {
    warnings.push(
      `every ${isDiffuse ? 'specular ' : ''}phase in the file is 0, so the phases of the reflections are absent and come from the delays alone. ` +
        'Such rays give a power profile, but cannot be subtracted from a measurement.',
    );
  }
  if (isDiffuse) {
    warnings.push(
      'diffuse rays with random phases are mixed in with the specular ones. They match no measurement, and the ' +
        'diffuse part is what scatterflow estimates. Trace again with switchDiffuseComponent 0.',
    );
  }
  let phase: TracedFile['phase'] = areReal || hasRealReflections ? 'without-carrier' : { cure: PHASE_CURE };
  if (side && !areReal) phase = hasPhaseOutput ? 'negated' : 'without-carrier';
  return { format, carrierHz, links, warnings, phase };
}

function countPhases(links: readonly RayLink[]): { paths: number; zero: number; halfTurn: number } {
  const counts = { paths: 0, zero: 0, halfTurn: 0 };
  for (const { re, im } of links) {
    counts.paths += re.length;
    for (let n = 0; n < re.length; n++) {
      if (Math.abs(im[n]) <= REAL_WITHIN_RAD * Math.abs(re[n])) counts[re[n] >= 0 ? 'zero' : 'halfTurn']++;
    }
  }
  return counts;
}
