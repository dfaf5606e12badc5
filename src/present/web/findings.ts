import { plural } from '../../results/format.js';
import { SEVERITIES, type ReportedFinding, type Statement } from '../../results/findings.js';
import { card, html, setChildren, whenChanged, type Child, type Panel } from './dom.js';
import type { Tile } from './headline.js';

function statement({ transmitters, message }: Statement): Child[] {
  return [transmitters.length > 0 && html('b', {}, `${transmitters.join(', ')}: `), message];
}

function folded(summary: string, items: HTMLElement[] = []): Child {
  return items.length > 0 && html('details', {}, html('summary', {}, summary), html('ul', {}, ...items));
}

function item(finding: ReportedFinding): HTMLElement {
  const { code, severity, cure, cases, consequences } = finding;
  const caseItem = (each: Statement): HTMLElement =>
    html('li', {}, ...statement(each), each.cure !== cure && ` ${each.cure}`);
  return html(
    'li',
    { class: 'finding', 'data-severity': severity, 'data-code': code },
    html('div', {}, html('span', { class: 'severity' }, severity), html('code', {}, code)),
    html(
      'div',
      {},
      html('p', {}, ...statement(finding)),
      html('p', { class: 'cure' }, cure),
      folded('Each case', cases?.map(caseItem)),
      folded(`It also explains: ${consequences?.map((each) => each.code).join(', ')}`, consequences?.map(item)),
    ),
  );
}

/** Every finding, worst first. Without any, the card is hidden. */
export function findingList(): Panel<ReportedFinding[]> {
  const list = html('ul', { class: 'findings' });
  const note = html('p', { class: 'note' }, 'A number that a finding puts in doubt is marked with a question mark.');
  const element = card('Findings, worst first', [], list, note);
  element.hidden = true;
  const show = whenChanged((findings: ReportedFinding[]) => {
    element.hidden = findings.length === 0;
    setChildren(list, findings.map(item));
  });
  return { element, show };
}

export function findingsTile(findings: ReportedFinding[] = []): Tile {
  const counts = SEVERITIES.flatMap((severity) => {
    const { length } = findings.filter((each) => each.severity === severity);
    return length > 0 ? plural(length, severity) : [];
  });
  return {
    label: 'Findings',
    value: String(findings.length),
    detail: counts.join(', '),
    isAlert: findings.some(({ severity }) => severity !== 'note'),
  };
}
