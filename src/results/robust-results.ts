import type { Fading } from '../dsp/fading/families.js';

// The parts of results.json that only the robust pipeline fills. Add fields, and never rename or remove one.

export interface RobustTransmitter {
  /** The strongest path over all the rest; null if there is nothing else. */
  kFactorDb?: number | null;
  /** The stretch of delay that holds the middle 50, 75 and 90 % of the power. */
  delayWindowNs?: { at50: number; at75: number; at90: number };
  /** From the first to the last delay at which the profile is within 9, 12 and 15 dB of its peak. */
  delayIntervalNs?: { at9: number; at12: number; at15: number };
  overPositions?: PositionSpreads;
  /** The noise power per delay bin; null where the tail hides it. */
  noiseDb?: number | null;
  tracer?: TracerOffsets;
  prediction?: Prediction;
}

export interface RobustDiffuse {
  /** The power per delay bin at the direct delay, after de-embedding. */
  levelDb?: number;
  betaCi95?: [number, number];
  levelCi95?: [number, number];
  shareCi95?: [number, number];
  /** How many independent looks at the diffuse field the positions are worth. */
  looks?: number;
}

/** With `room.volume`: Sabine's effective absorption area. */
interface Absorption {
  absorptionM2?: number;
  absorptionCi95?: [number, number];
}

/** The room model of one sub-band. Its numbers are null where no transmitter has a tail in it. */
export interface BandResult extends Absorption {
  startHz: number;
  stopHz: number;
  /** How many have a tail in it. */
  transmitters: number;
  reverberationNs: number | null;
  reverberationCi95: [number, number] | null;
  gainDbPerNs: number | null;
  gainCi95: [number, number] | null;
  share: number | null;
  shareCi95: [number, number] | null;
}

export interface RobustModel extends Absorption {
  /** The diffuse power per nanosecond is G exp(-beta tau) at the absolute delay tau. This is G. */
  gainDbPerNs?: number;
  gainCi95?: [number, number];
  betaCi95?: [number, number];
  /** Only where the room has two, fastest first. The diffuse power is their sum. */
  slopes?: { gainDbPerNs: number; reverberationNs: number }[];
  /** The time constant with which the diffuse field builds up after the first arrival. */
  onsetNs?: number;
  /** The rms error in each transmitter's level when it is predicted from the others; null with only one. */
  leaveOneOutDb?: { roomModel: number; plainMean: number } | null;
  /** The families of amplitude distribution, best first. */
  fading?: FadingFit[];
}

export interface TracerOffsets {
  /** Measured less traced. */
  delayOffsetNs: number;
  levelOffsetDb: number;
  /** The correlation between traced and measured peaks; null where there are too few to tell. */
  match: number | null;
  /** False where the match was so poor that the fit was made without the rays. */
  used: boolean;
}

/** A parameter over single positions. `count` leaves out those at which it has no value. */
export interface Spread {
  count: number;
  mean: number;
  sd: number | null;
  min: number;
  max: number;
}

export interface PositionSpreads {
  pathLossDb: Spread | null;
  meanExcessDelayNs: Spread | null;
  rmsDelaySpreadNs: Spread | null;
  coherenceBandwidthMHz: Record<'at50' | 'at70' | 'at90', Spread | null>;
  kFactorDb: Spread | null;
  delayWindowNs: Record<'at50' | 'at75' | 'at90', Spread | null>;
  delayIntervalNs: Record<'at9' | 'at12' | 'at15', Spread | null>;
}

export interface PredictionScore {
  /** The rms difference from the measured profile. */
  pdpErrorDb: number;
  /** The same with the other transmitters' offsets, or none, so that the measurement has no part in the prediction. */
  unalignedErrorDb?: number;
  rmsDelaySpreadNs: number;
}

/** How well the measurement is predicted by the rays alone, and with each diffuse tail added. */
export interface Prediction {
  tracer: PredictionScore;
  ownFit: PredictionScore;
  /** With the room model of the other transmitters; null if there are none. */
  roomModel: PredictionScore | null;
}

/** Path loss is `at1mDb + 10 exponent log10(distance)`. */
export interface PathLossLaw {
  exponent: number;
  at1mDb: number;
  /** The standard error of the exponent, and the s.d. of the residuals; null with only two transmitters. */
  exponentSe: number | null;
  shadowingDb: number | null;
}

/** A model that was written by hand may lack the two scores. */
export interface FadingFit extends Fading {
  /** The Bayesian information criterion, less that of the best family. Rayleigh's is first lowered by 6. */
  deltaBic?: number;
  /** The largest difference between the fitted and the measured cumulative distribution. */
  ksDistance?: number;
}
