import type { Quantity, Severity, Statement } from './findings.js';

interface Traits {
  code: string;
  severity: Severity;
  /** The numbers that are marked wherever they are printed. */
  doubts?: Quantity[];
  /** The codes of findings that merely follow from this one, at the same transmitter. */
  explains?: string[];
}

/** Something that a user should know about the data or a result. Plain data, for `context.warn`. */
export interface Finding extends Traits, Statement {
  /** The sentence of a reader or a user's stage that it passes on. Each such sentence is a cause of its own. */
  quoted?: string;
}

export interface FindingDeclaration<Facts = never> extends Traits {
  /** One line for the reference. */
  when: string;
  /** What was found. It follows a transmitter's name and a colon, and ends with a full stop. */
  message: string | ((facts: Facts) => string);
  cure: string | ((facts: Facts) => string);
  quotes?: (facts: Facts) => string;
}

/** Makes a finding from its facts. Only a campaign-wide stage names the transmitters; none means the whole campaign. */
export interface DeclaredFinding<Facts = never> {
  (facts: Facts, transmitters?: readonly string[]): Finding;
  declaration: FindingDeclaration<Facts>;
}

export function defineFinding<Facts = void>(declaration: FindingDeclaration<Facts>): DeclaredFinding<Facts> {
  const { code, severity, doubts, explains, message, cure, quotes } = declaration;
  const raise = (facts: Facts, transmitters: readonly string[] = []): Finding => ({
    code,
    severity,
    transmitters: [...transmitters],
    message: typeof message === 'string' ? message : message(facts),
    cure: typeof cure === 'string' ? cure : cure(facts),
    doubts,
    explains,
    quoted: quotes?.(facts),
  });
  return Object.assign(raise, { declaration });
}

/** Everything that is worked out from a transmitter's delay profile. */
export const WHOLE_PROFILE: Quantity[] = ['distance', 'decay', 'level', 'share', 'spread', 'model'];

/** What either method goes on to find when the rays are not those of the measurement. */
export const FAILED_ALIGNMENT = [
  ...['subtraction-adds-power', 'poor-match', 'rays-unused', 'ambiguous-offset', 'unchecked-offset'],
  ...['path-before-rays', 'late-arrival', 'level-offset', 'cables-differ', 'poor-fit'],
];

/** What either method goes on to find in a profile that is not the channel's. */
export const FAILED_FIT = [
  ...FAILED_ALIGNMENT,
  ...['poor-line', 'flat-window', 'no-line', 'precursor', 'gated', 'smeared-arrival', 'no-distance', 'negative-delay'],
  ...[
    'two-slopes',
    'dense-paths',
    'low-range',
    'wide-interval',
    'no-tail',
    'short-tail',
    'blurred-arrival',
    'noisy-path-loss',
  ],
];
