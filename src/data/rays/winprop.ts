// Altair WinProp's ray file (.str). It states its carrier and transmit power, which overrule campaign.yaml. Field
// strength in dBuV/m becomes the gain to an isotropic receiver, and the phase, which holds +2 pi fc tau, is negated.
// Each point is a link, numbered from 1; with several time steps they are named as point3-step0. The dominant-path
// model writes no phases, which gives a warning.
import { describeHz } from '../../dsp/units.js';
import type { DataFile } from '../data-file.js';
import { CUT_SHORT } from '../text/cut-short.js';
import { quoted } from '../text/lines.js';
import { DIPOLE_DBI } from '../text/units.js';
import { Fields } from './fields.js';
import type { RaySettings } from './settings.js';
import { LinkCollector, NO_PHASES, type TracedFile } from './traced-file.js';

/** Received dBm = dBuV/m - 20 log10(MHz) - this, for an isotropic antenna. */
const FIELD_TO_POWER_DB = 77.22;
const DBM_OF_UNIT = new Map<string, (value: number) => number>([
  ['dbm', (dbm) => dbm],
  ['dbw', (dbw) => dbw + 30],
  ['mw', (mw) => 10 * Math.log10(mw)],
  ['w', (w) => 10 * Math.log10(w) + 30],
  ['kw', (kw) => 10 * Math.log10(kw) + 60],
]);
const FLAGS = ['POINT_PATH_ID', 'PHASE', 'ANGLES', 'DOPPLER_SHIFT'];

interface Header {
  carrierHz?: number;
  powerDbm?: number;
  /** The power is an ERP: what a half-wave dipole would have to be fed. */
  isErp?: boolean;
  flags: Set<string>;
}

export function readWinprop(file: DataFile, settings: RaySettings): TracedFile {
  const fields = new Fields(file.bytes, /^[\s"]*(PATH|FREQUENCY|POWER)\b/i);
  const header: Header = { flags: new Set() };
  const collector = new LinkCollector(settings.needsAngles);
  const [points, steps] = [new Map<string, number>(), new Map<number, number>()];
  let [timeS, hasPhases] = [0, false];
  while (fields.nextLine()) {
    if (fields.startsWith('*')) continue;
    const keyword = fields.word().toUpperCase();
    if (keyword === 'PATH') {
      if (collector.links === 0) throw fields.error('a PATH stands before the first POINT. Export the rays again.');
      hasPhases = readPath(fields, header, settings, collector) !== 0 || hasPhases;
    } else if (keyword === 'NEW_TIME_STEP') timeS = fields.number();
    else if (/^POINT(?!_PATH_ID)(_|$)/.test(keyword)) {
      const place = [fields.number(), fields.number(), fields.number()].join();
      const [point, step] = [indexIn(points, place), indexIn(steps, timeS)];
      collector.startLink(`point${point + 1}-step${step}`, fields.line);
    } else if (collector.links === 0) readHeaderLine(keyword, fields, header);
    else if (/^(FREQUENCY|POWER)$/.test(keyword) || fields.isUnfinished || !/^[A-Z_]{5,}$/.test(keyword)) {
      throw fields.error(
        `expected POINT or PATH, and found ${quoted(keyword)}. The file is cut short or was edited: export it again.`,
      );
    }
  }
  if (collector.links === 0) throw fields.error('the file holds no POINT, so no rays. Export them again, with paths.');

  const links = collector.finish();
  if (steps.size === 1 || points.size === links.length) links.forEach((link, index) => (link.name = String(index + 1)));
  const warnings = overruled(header, settings);
  if (header.isErp) warnings.push(ERP);
  const lacksPhases = !hasPhases && links.some(({ re }) => re.length > 0);
  const hasPhaseColumn = header.flags.has('PHASE');
  if (lacksPhases) warnings.push(hasPhaseColumn ? ZERO_PHASES : NO_PHASES);
  const phase = hasPhaseColumn ? 'negated' : 'without-carrier';
  return { format: 'WinProp', carrierHz: header.carrierHz ?? settings.carrier, links, warnings, phase, lacksPhases };
}

const ERP =
  `the transmit power is an ERP, and was raised by the ${DIPOLE_DBI} dB of a dipole. The gains are those of an antenna ` +
  'of 0 dBi in its main direction.';

const ZERO_PHASES =
  'every phase in the file is 0, as from the dominant-path model: the phases are absent. ' +
  'Such rays give powers and delays, but cannot be subtracted from a measurement.';

function indexIn<Key>(known: Map<Key, number>, key: Key): number {
  const index = known.get(key) ?? known.size;
  known.set(key, index);
  return index;
}

function readHeaderLine(keyword: string, fields: Fields, header: Header): void {
  if (keyword === 'FREQUENCY') {
    header.carrierHz = fields.number() * 1e6;
    if (!(header.carrierHz > 0 && header.carrierHz < Infinity))
      throw fields.error('the FREQUENCY is not above 0. Correct it.');
  } else if (keyword === 'POWER') {
    const [value, unit] = [fields.number(), fields.word()];
    header.powerDbm = DBM_OF_UNIT.get(unit.toLowerCase())?.(value);
    if (!Number.isFinite(header.powerDbm))
      throw fields.error(`${value} ${quoted(unit)} is no power. Write it in dBm or W.`);
    header.isErp = /^erp$/i.test(fields.word());
  } else if (FLAGS.includes(keyword) && /^(yes|1)$/i.test(fields.word())) header.flags.add(keyword);
}

/** Adds the path on this line, and returns its phase. */
function readPath(fields: Fields, header: Header, settings: RaySettings, collector: LinkCollector): number {
  const { carrierHz = settings.carrier, powerDbm = settings.transmitPower, flags } = header;
  if (carrierHz === undefined || powerDbm === undefined) {
    const [line, key] = carrierHz === undefined ? ['FREQUENCY', 'carrier: 3.5 GHz'] : ['POWER', 'transmitPower: 0 dBm'];
    throw fields.error(`the header has no ${line}. Write it under rays: in campaign.yaml, as in "${key}".`);
  }
  const [delayNs, fieldDb] = [fields.number(), fields.number()];
  fields.number();
  fields.count('a number of interactions');
  if (flags.has('POINT_PATH_ID')) {
    fields.word();
    fields.count("a path's number");
  }
  const phaseRad = flags.has('PHASE') ? fields.number() : 0;
  if (fields.remaining() < (flags.has('ANGLES') ? 4 : 0) + (flags.has('DOPPLER_SHIFT') ? 1 : 0)) {
    throw fields.error(`the path has fewer values than the header announces. ${CUT_SHORT}`);
  }
  const gainDb =
    fieldDb - 20 * Math.log10(carrierHz / 1e6) - FIELD_TO_POWER_DB - powerDbm - (header.isErp ? DIPOLE_DBI : 0);
  collector.addPolar(delayNs, gainDb, phaseRad, fields.line);
  if (flags.has('ANGLES') && collector.needsAngles) {
    const [departurePhi, departureTheta, arrivalPhi, arrivalTheta] = [0, 1, 2, 3].map(() => fields.number());
    collector.addAngles([departureTheta, departurePhi, arrivalTheta, arrivalPhi], 1);
  }
  return phaseRad;
}

function overruled({ carrierHz, powerDbm }: Header, { carrier, transmitPower }: RaySettings): string[] {
  const warnings: string[] = [];
  if (carrierHz !== undefined && carrier !== undefined && Math.abs(carrier / carrierHz - 1) > 1e-9) {
    warnings.push(
      `the file was traced at ${describeHz(carrierHz)}, which was used in place of ${describeHz(carrier)}.`,
    );
  }
  if (powerDbm !== undefined && transmitPower !== undefined && Math.abs(transmitPower - powerDbm) > 0.01) {
    warnings.push(
      `the file was traced with ${powerDbm.toFixed(2)} dBm, which was used in place of ${transmitPower} dBm.`,
    );
  }
  return warnings;
}
