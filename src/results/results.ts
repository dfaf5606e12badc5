import type { FadingFit, PathLossLaw, PositionSpreads, Prediction, TracerOffsets } from './robust-results.js';

/** The shape of results.json. Programs rely on it: add fields, and never rename or remove one. */
export interface Results {
  formatVersion: 1;
  /** Which estimator made the numbers: "classic", "robust", or "enhance" where a stored model was applied. */
  method: string;
  transmitters: TransmitterResult[];
  /** Null where no transmitter has a diffuse tail. */
  model: Model | null;
  /** Robust, where the transmitters are at different distances. */
  pathLossLaw?: PathLossLaw;
  warnings: string[];
  rejected: Rejected[];
  /** Transmitters whose worker died twice. */
  failed: { transmitter: string; reason: string }[];
}

export interface Rejected {
  file: string;
  reason: string;
  transmitter?: string;
  position?: string;
}

/** The frequency shift at which the correlation first falls to 0.5, 0.7 and 0.9; null if it never does. */
export interface CoherenceBandwidth {
  at50: number | null;
  at70: number | null;
  at90: number | null;
}

export interface TransmitterResult {
  name: string;
  /** How many positions went into the averages. */
  positions: number;
  directDelayNs: number;
  distanceM: number;
  pathLossDb: number;
  meanExcessDelayNs: number;
  rmsDelaySpreadNs: number;
  coherenceBandwidthMHz: CoherenceBandwidth;
  /** Robust: the strongest path over all the rest; null if there is nothing else. */
  kFactorDb?: number | null;
  /** Robust: the stretch of delay that holds the middle 50, 75 and 90 % of the power. */
  delayWindowNs?: { at50: number; at75: number; at90: number };
  /** Robust: from the first to the last delay at which the profile is within 9, 12 and 15 dB of its peak. */
  delayIntervalNs?: { at9: number; at12: number; at15: number };
  overPositions?: PositionSpreads;
  /** Robust: the noise power per delay bin; null where the tail hides it. */
  noiseDb?: number | null;
  tracer?: TracerOffsets;
  prediction?: Prediction;
  /** Null without a tail; `noDiffuseReason` then says why. */
  diffuse: Diffuse | null;
  noDiffuseReason?: string;
  /** Added by the formula stage; null where a formula has no value. */
  columns?: Record<string, number | null>;
}

/** The diffuse profile alpha exp(-beta x), with x the delay after the direct path. */
export interface Diffuse {
  /** Relative to the peak of the measured profile. */
  alpha: number;
  betaPerNs: number;
  reverberationNs: number;
  /** Null where a stored model was applied, and nothing was fitted. */
  r2: number | null;
  /** Diffuse over measured power, 0 to 1. The classic method has none without rays. */
  share: number | null;
  /** The range of x that was fitted. */
  windowNs: [number, number];
  /** Classic: the two sums of normalized power whose ratio is the share. */
  diffusePower?: number;
  measuredPower?: number;
  /** Robust: the power per delay bin at the direct delay, after de-embedding. */
  levelDb?: number;
  betaCi95?: [number, number];
  levelCi95?: [number, number];
  /** Robust: how many independent looks at the diffuse field the positions are worth. */
  looks?: number;
}

export interface Model {
  windowNs: [number, number];
  alpha: number;
  betaPerNs: number;
  reverberationNs: number;
  share: number | null;
  /** Sample standard deviations over the transmitters; null with only one. */
  alphaSd: number | null;
  betaSdPerNs: number | null;
  /** Robust: the diffuse power per nanosecond is G exp(-beta tau) at the absolute delay tau. This is G. */
  gainDbPerNs?: number;
  /** Robust: the time constant with which the diffuse field builds up after the first arrival. */
  onsetNs?: number;
  /** Robust: the rms error in each transmitter's level when it is predicted from the others; null with only one. */
  leaveOneOutDb?: { roomModel: number; plainMean: number } | null;
  /** Robust: the families of amplitude distribution, best first. */
  fading?: FadingFit[];
  /** Classic: R² of every candidate window, by transmitter. */
  windows?: { windowNs: [number, number]; r2: Record<string, number>; r2Sum: number }[];
}
