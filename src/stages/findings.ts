// What any stage may have to say, a user's included.
import type { Unsettled } from '../graph/passes.js';
import { isMapping } from '../input/mapping.js';
import { QUANTITIES, SEVERITIES, type Quantity } from '../results/findings.js';
import { defineFinding, type Finding } from '../results/define-finding.js';

const stageWarning = defineFinding({
  code: 'stage-warning',
  severity: 'warning',
  when: 'A stage of your own called `warn` with a sentence.',
  message: (sentence: string) => sentence,
  quotes: (sentence) => sentence,
  cure: 'See the stage of your pipeline that says this.',
});

export const leftOut = defineFinding({
  code: 'left-out',
  severity: 'error',
  when: 'A transmitter has no results, since a stage could not use it.',
  message: (reason: string) => `left out: ${reason}`,
  quotes: (reason) => reason,
  cure: 'Mend its files, or remove them from the campaign.',
});

export const formulaWithoutValue = defineFinding({
  code: 'formula-without-value',
  severity: 'note',
  when: 'A formula uses a result that a transmitter lacks, or its value is not a number.',
  message: (column: string) => `the formula for ${column} has no value.`,
  cure: 'Its cell is empty. Check that the transmitter has every result that the formula uses.',
});

export const unreadStage = defineFinding({
  code: 'unread-stage',
  severity: 'warning',
  when: 'No stage reads what a stage puts out, as when `from` was written for `after`.',
  message: (id: string) => `no stage reads what "${id}" puts out, so the results do not include it.`,
  cure: 'To put it into the chain, write "after" in place of "from".',
});

export const notConverged = defineFinding({
  code: 'not-converged',
  severity: 'warning',
  when: 'A loop of passes has used up its rounds, and still changes.',
  message: ({ id, most, watch = 'its record', change, tolerance, below }: Unsettled) =>
    change === undefined
      ? `what "${id}" puts out has no field "${watch}", so its loop ran all ${most} rounds.`
      : `"${id}" has not settled in ${most} rounds: in the last, ${watch} ${below === undefined ? 'changed by' : 'was'} ${Number(change.toPrecision(3))}, where ${below ?? tolerance} is allowed.`,
  cure: 'The results are those of the last round. See "repeat:" in the pipeline.',
});

export const STAGE_FINDINGS = [unreadStage, notConverged, leftOut, formulaWithoutValue, stageWarning];

function textsIn(list: unknown): string[] {
  return [list ?? []].flat().map(String);
}

/** What a stage gave to `warn`, as a finding. A user's stage is plain JavaScript, and may give a sentence or few fields. */
export function findingOf(warning: unknown): Finding {
  if (!isMapping(warning)) return stageWarning(String(warning));
  const { code, severity, message, cure, quoted } = warning;
  return {
    code: String(code),
    severity: SEVERITIES.find((known) => known === severity) ?? 'warning',
    transmitters: textsIn(warning.transmitters),
    message: typeof message === 'string' ? message : String(code),
    cure: typeof cure === 'string' ? cure : '',
    doubts: textsIn(warning.doubts).filter((name): name is Quantity => Object.hasOwn(QUANTITIES, name)),
    explains: textsIn(warning.explains),
    quoted: typeof quoted === 'string' ? quoted : undefined,
  };
}
