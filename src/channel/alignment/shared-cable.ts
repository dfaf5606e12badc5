// A campaign has one cable unless the data says otherwise.
import { median } from '../../dsp/statistics.js';
import type { Offsets } from './offset.js';

/** One transmitter's own alignment, in ns. */
export interface Vote {
  offsetNs: number;
  /** The offsets that the start of its measurement does not rule out, and by how much walls may shift its own. */
  possibleNs: Offsets;
  toleranceNs: number;
  /** How wide the range of offsets was from which it was chosen. */
  searchedNs: number;
}

export function agrees({ offsetNs, toleranceNs }: Vote, cableNs: number): boolean {
  return Math.abs(offsetNs - cableNs) <= toleranceNs;
}

export function allows({ possibleNs: [least, most], toleranceNs }: Vote, cableNs: number): boolean {
  return cableNs >= least - toleranceNs && cableNs <= most + toleranceNs;
}

/**
 * The offset that most transmitters agree on, if half of all allow it. A transmitter's vote counts the more, the fewer
 * offsets it was chosen from.
 */
export function sharedCableNs(votes: readonly Vote[]): number | undefined {
  const weightOf = ({ searchedNs, toleranceNs }: Vote): number => toleranceNs / searchedNs;
  let best = { support: 0, cableNs: NaN };
  for (const { offsetNs } of votes) {
    const agreeing = votes.filter((vote) => agrees(vote, offsetNs));
    const support = agreeing.reduce((total, vote) => total + weightOf(vote), 0);
    if (support > best.support) best = { support, cableNs: median(agreeing.map((vote) => vote.offsetNs)) };
  }
  return 2 * votes.filter((vote) => allows(vote, best.cableNs)).length > votes.length ? best.cableNs : undefined;
}
