import type { Finding } from '../../results/define-finding.js';
import type { Curves, Profiles } from '../../results/analysis.js';
import type { TransmitterResult } from '../../results/results.js';

export type RangeNs = [number, number];

/** A stretch of the diffuse profile to fit. */
export interface Window {
  /** As the pipeline asks for it, and as the delay range allows. */
  askedNs: RangeNs;
  usedNs: RangeNs;
  excessNs: Float64Array;
  levelsDb: Float64Array;
}

export interface WindowFit extends Pick<Window, 'askedNs' | 'usedNs'> {
  alpha: number;
  betaPerNs: number;
  r2: number;
  /** Why this fit should not be trusted, to be said if its window is chosen. */
  doubts: string[];
  /** The findings whose messages those are. A user's stage may give sentences alone. */
  findings?: Finding[];
}

export interface Fits {
  profiles: Profiles;
  directDelayNs: number;
  fits: WindowFit[];
  /** Absent without rays. */
  powers?: { diffusePower: number; measuredPower: number };
}

export type DelaySpread = Pick<TransmitterResult, 'meanExcessDelayNs' | 'rmsDelaySpreadNs' | 'coherenceBandwidthMHz'> &
  Pick<Curves, 'correlation'>;

declare module '../records.js' {
  interface Records {
    windows: { profiles: Profiles; directBin: number; floorDb: number; windows: Window[] };
    fits: Fits;
    'delay-spread': DelaySpread;
  }
}
