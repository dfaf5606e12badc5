import { group as groupBy } from 'd3-array';
import { SEVERITIES, type ReportedFinding, type Statement } from './findings.js';
import type { Finding } from './define-finding.js';

/** What `warnings` in results.json says of a finding: a sentence for each transmitter, after its name. */
export function sentencesOf({ transmitters, message, cure, quoted }: Finding): string[] {
  const sentence = quoted === undefined ? `${message} ${cure}`.trimEnd() : message;
  return transmitters.length > 0 ? transmitters.map((name) => `${name}: ${sentence}`) : [sentence];
}

function rankOf({ severity }: Pick<Finding, 'severity'>): number {
  return SEVERITIES.indexOf(severity);
}

function worstFirst<Item extends Pick<Finding, 'severity'>>(items: Item[]): Item[] {
  return items.toSorted((a, b) => rankOf(a) - rankOf(b));
}

function isCauseOf(cause: Finding, { code, transmitters: [name] }: Finding): boolean {
  const isSamePlace = name === undefined || (cause.transmitters[0] ?? name) === name;
  return isSamePlace && cause.code !== code && (cause.explains?.includes(code) ?? false);
}

/** The start of a chain of causes. Findings that explain each other in a circle all stand. */
function rootOf(finding: Finding, causes: Finding[]): Finding {
  const chain = [finding];
  for (;;) {
    const last = chain[chain.length - 1];
    const cause = causes.find((each) => isCauseOf(each, last));
    if (!cause) return last;
    if (chain.includes(cause)) return finding;
    chain.push(cause);
  }
}

function kindOf({ code, quoted, transmitters }: Finding): string {
  return JSON.stringify([code, quoted, transmitters.length > 0]);
}

function namesIn(statements: Statement[]): string[] {
  return [...new Set(statements.flatMap(({ transmitters }) => transmitters))];
}

function merged(alike: Finding[], following: Finding[] = []): ReportedFinding {
  const cases = [...groupBy(alike, ({ message, cure }) => `${message}\n${cure}`).values()].map((same) => ({
    transmitters: namesIn(same),
    message: same[0].message,
    cure: same[0].cure,
  }));
  const [transmitters, [example]] = [namesIn(alike), cases];
  const isShared = example.transmitters.length === transmitters.length;
  const consequences = worstFirst([...groupBy(following, kindOf).values()].map((each) => merged(each)));
  return {
    code: alike[0].code,
    // Folding must not hide how bad things are.
    severity: worstFirst([...alike, ...following])[0].severity,
    transmitters,
    message: isShared ? example.message : `at ${example.transmitters[0]}, for example, ${example.message}`,
    cure: example.cure,
    doubts: [...new Set(alike.flatMap(({ doubts }) => doubts ?? []))],
    ...(cases.length > 1 && { cases }),
    ...(consequences.length > 0 && { consequences }),
  };
}

/** Each cause once over its transmitters, with its consequences folded under it, worst first. */
export function mergeFindings(raised: Finding[]): ReportedFinding[] {
  const singles = raised.flatMap((finding) =>
    finding.transmitters.length > 1
      ? finding.transmitters.map((name) => ({ ...finding, transmitters: [name] }))
      : finding,
  );
  const causes = worstFirst(singles.filter(({ explains }) => explains?.length));
  const rooted = singles.map((finding) => ({ finding, root: rootOf(finding, causes) }));
  return worstFirst(
    [...groupBy(rooted, ({ root }) => kindOf(root)).values()].map((group) =>
      merged(
        group.flatMap(({ finding, root }) => (finding === root ? finding : [])),
        group.flatMap(({ finding, root }) => (finding === root ? [] : finding)),
      ),
    ),
  );
}
