import { someOf } from '../input/some-of.js';
import type { Finding } from '../results/define-finding.js';
import type { ReportedFinding } from '../results/findings.js';

/** More would push the worst off the screen. Errors are never left out. */
const MOST_SHOWN = 5;

function codesOf(findings: Finding[]): string {
  return [...new Set(findings.map(({ code }) => code))].join(', ');
}

/** The worst findings, each as a line with its cure indented under it. */
export function findingLines(findings: (Finding & Pick<ReportedFinding, 'consequences'>)[]): string[] {
  const shown = findings.filter(({ severity }, i) => i < MOST_SHOWN || severity === 'error');
  const rest = findings.slice(shown.length);
  return [
    ...shown.flatMap(({ code, severity, transmitters, message, cure, consequences }) => [
      `${severity}: ${transmitters.length > 0 ? `${someOf(transmitters)}: ` : ''}${message} [${code}]`,
      ...(cure ? [`  ${cure}`] : []),
      ...(consequences ? [`  It also explains: ${codesOf(consequences)}.`] : []),
    ]),
    ...(rest.length > 0 ? [`And ${rest.length} more, in the report and results.json: ${codesOf(rest)}.`] : []),
  ];
}
