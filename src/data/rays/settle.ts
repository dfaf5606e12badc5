import { describeHz } from '../../dsp/units.js';
import { DataError } from '../../input/errors.js';
import type { RayFile } from '../ray-file.js';
import { applyPhaseConvention } from './convention.js';
import { conventionByFreeSpace, excessOverFreeSpaceDb } from './free-space.js';
import { mixedTransmittersWarning, selectLinks } from './select-links.js';
import type { PhaseConvention, RaySettings } from './settings.js';
import type { TracedFile } from './traced-file.js';

/** How seldom chance may fit a convention, for the values to choose one; and to speak against one in any of many files. */
const [DOUBT_TO_CHOOSE, DOUBT_TO_CONTRADICT] = [1e-6, 1e-9];
/** More than a pair of dipoles or patches could add. */
const SUSPECT_EXCESS_DB = 15;

/** Chooses the links of a tracer's file and brings their phases to the one convention. */
export function settleTraced(traced: TracedFile, settings: RaySettings): RayFile {
  const { format, carrierHz, assumesTransmitPower } = traced;
  const warnings = [...traced.warnings];
  const chosen = selectLinks(traced.links, settings.links);
  const phase = conventionOf(traced, settings.phase, warnings);
  const links = chosen.map((link) => (link.re.length > 0 ? applyPhaseConvention(link, phase, carrierHz) : link));
  const excessDb = carrierHz === undefined ? 0 : excessOverFreeSpaceDb(links, carrierHz);
  if (carrierHz !== undefined && excessDb > SUSPECT_EXCESS_DB) {
    warnings.push(
      `a path is ${excessDb.toFixed(1)} dB stronger than free space at ${describeHz(carrierHz)}. Unless the ` +
        "tracer's antennas have that gain, check carrier and transmitPower under rays: in campaign.yaml.",
    );
  }
  warnings.push(...mixedTransmittersWarning(links));
  return { format, carrierHz, links, warnings, ...(assumesTransmitPower && { assumesTransmitPower }) };
}

/** A plain table arrives converted; its values can still speak against the convention that was taken. */
export function settleTable(table: RayFile, settings: RaySettings): RayFile {
  const { phase = 'with-carrier' } = settings;
  const seen = table.carrierHz && conventionByFreeSpace(table.links, table.carrierHz, DOUBT_TO_CONTRADICT, phase);
  const warnings = seen && seen !== phase ? [...table.warnings, contradiction(phase, seen)] : table.warnings;
  return Object.assign(table, { links: selectLinks(table.links, settings.links), warnings });
}

function contradiction(taken: PhaseConvention, seen: PhaseConvention): string {
  return (
    `the phases were read as "${taken}", but checked against free space they are "${seen}". ` +
    `Write "phase: ${seen}" under rays: in campaign.yaml.`
  );
}

function conventionOf(traced: TracedFile, stated: PhaseConvention | undefined, warnings: string[]): PhaseConvention {
  const { links, carrierHz, phase: usual, format } = traced;
  if (traced.lacksPhases && typeof usual === 'string') return usual;
  const seenWith = (doubt: number): PhaseConvention | undefined =>
    carrierHz === undefined ? undefined : conventionByFreeSpace(links, carrierHz, doubt);
  if (stated !== undefined) {
    const seen = seenWith(DOUBT_TO_CHOOSE);
    if (seen !== undefined && seen !== stated) warnings.push(contradiction(stated, seen));
    else if (seen === undefined && typeof usual === 'string' && usual !== stated) {
      warnings.push(
        `"phase: ${stated}" was applied, but the phases of such a ${format} file are "${usual}". Check it.`,
      );
    }
    return stated;
  }
  if (typeof usual === 'string') {
    const seen = seenWith(DOUBT_TO_CONTRADICT) ?? usual;
    if (seen !== usual) {
      warnings.push(
        `the phases of such a ${format} file should be "${usual}", but checked against free space they are ` +
          `"${seen}", and were read so. Write "phase: ${seen}" under rays: in campaign.yaml to confirm it.`,
      );
    }
    return seen;
  }
  const seen = seenWith(DOUBT_TO_CHOOSE);
  if (seen !== undefined) return seen;
  if (usual.likeliest) {
    warnings.push(
      `nothing says what the phases hold, and they were read as "${usual.likeliest}". Write under rays: ${usual.cure}.`,
    );
    return usual.likeliest;
  }
  const values =
    carrierHz === undefined
      ? 'With the carrier ("carrier: 60 GHz" under rays: in campaign.yaml, or inspect --carrier) its values may settle it. Otherwise,'
      : `At a carrier of ${describeHz(carrierHz)} its values do not settle it. If that is the right carrier,`;
  throw new DataError(
    `the file does not say what its phases hold. ${values} write under rays: ${usual.cure}.`,
    undefined,
    { kind: 'missing-key', key: 'rays.phase' },
  );
}
