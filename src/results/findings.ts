import { transmittersIn } from './polarisation.js';
import type { Results } from './results.js';
import type { Table } from './table.js';

/** Worst first. An error means that numbers are wrong, a warning that they are in doubt; a note is handled, or worth knowing. */
export const SEVERITIES = ['error', 'warning', 'note'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** The groups of numbers that a finding can put in doubt. */
export const QUANTITIES = {
  distance: 'delay and distance',
  decay: 'decay',
  level: 'diffuse level',
  share: 'share',
  spread: 'delay spread',
  pathLoss: 'path loss',
  model: 'room model',
  fading: 'fading',
  pathLossLaw: 'path-loss law',
  paths: 'paths and directions',
  angularSpread: 'angular spread',
  kFactor: 'K by the moment method',
  mimo: 'MIMO figures',
};
export type Quantity = keyof typeof QUANTITIES;
const OF_TRANSMITTERS: Quantity[] = [
  'distance',
  'decay',
  'level',
  'share',
  'spread',
  'pathLoss',
  'paths',
  'angularSpread',
  'kFactor',
];

export interface Statement {
  /** None where it is about the whole campaign. */
  transmitters: string[];
  message: string;
  cure: string;
}

/** One cause, over all the transmitters that show it, as results.json holds it. */
export interface ReportedFinding extends Statement {
  code: string;
  severity: Severity;
  doubts: Quantity[];
  /** Each wording, where there are several, as when the transmitters' numbers differ. */
  cases?: Statement[];
  /** Findings that merely follow from this one. */
  consequences?: ReportedFinding[];
}

/** Follows a number that is in doubt. */
export const DOUBT_MARK = '?';

/** What a table gains if any cell is in doubt: each cell's codes, and a note that ends by naming them. */
export function doubtedCells(doubts: string[][][], note = ''): Pick<Table, 'doubts' | 'note'> {
  const codes = [...new Set(doubts.flat(2))].join(', ');
  return codes ? { doubts, note: `${note} ${DOUBT_MARK} In doubt: ${codes}.`.trimStart() } : {};
}

function reachesCampaign({ severity, doubts, transmitters }: ReportedFinding, quantity: Quantity, of: number): boolean {
  if (!OF_TRANSMITTERS.includes(quantity)) return doubts.includes(quantity);
  if (doubts.includes('model') && !doubts.some((each) => OF_TRANSMITTERS.includes(each))) return true;
  const isWidespread = transmitters.length === 0 || 2 * transmitters.length >= of;
  return doubts.includes(quantity) && (isWidespread || severity === 'error' || doubts.includes('model'));
}

/**
 * The codes of the findings that put a transmitter's number in doubt. Without a transmitter it is the campaign's mean,
 * which is in doubt if one of its numbers is wrong, if half are in doubt, or if the finding doubts the model too.
 * That mean is of the first polarisation.
 */
export function doubtsOn(results: Results, quantity: Quantity, transmitter?: string): string[] {
  const { findings, transmitters, polarisations } = results;
  const ofModel =
    polarisations && transmitter === undefined ? transmittersIn(results, polarisations[0].name) : undefined;
  const reachesMean = (finding: ReportedFinding): boolean => {
    if (!ofModel || finding.transmitters.length === 0) return reachesCampaign(finding, quantity, transmitters.length);
    const own = finding.transmitters.filter((name) => ofModel.includes(name));
    return own.length > 0 && reachesCampaign({ ...finding, transmitters: own }, quantity, ofModel.length);
  };
  const reaches = (finding: ReportedFinding): boolean =>
    transmitter === undefined
      ? reachesMean(finding)
      : finding.doubts.includes(quantity) &&
        (finding.transmitters.length === 0 || finding.transmitters.includes(transmitter));
  const causes = findings.filter((cause) => [cause, ...(cause.consequences ?? [])].some(reaches));
  return [...new Set(causes.map(({ code }) => code))];
}

/** The same for a statistic of some transmitters, which does not rest on the room model. */
export function doubtsAmong(
  { findings }: Results,
  quantities: readonly Quantity[],
  names: readonly string[],
): string[] {
  const reaches = ({ doubts, severity, transmitters }: ReportedFinding): boolean => {
    const named = names.filter((name) => transmitters.length === 0 || transmitters.includes(name)).length;
    return quantities.some((each) => doubts.includes(each)) && named >= (severity === 'error' ? 1 : names.length / 2);
  };
  const causes = findings.filter((cause) => [cause, ...(cause.consequences ?? [])].some(reaches));
  return [...new Set(causes.map(({ code }) => code))];
}

/** The mark for a number in a sentence, or nothing. */
export function markOn(...number: Parameters<typeof doubtsOn>): string {
  return doubtsOn(...number).length > 0 ? DOUBT_MARK : '';
}
