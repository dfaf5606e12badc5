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
  model: 'model',
  fading: 'fading',
  pathLossLaw: 'path-loss law',
};
export type Quantity = keyof typeof QUANTITIES;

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
