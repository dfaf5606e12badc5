import type { Calibrated, MapSummary } from './calibration.js';
import type { ReportedFinding } from './findings.js';
import type { Mimo } from './mimo.js';
import type { PathsTransmitter } from './path-results.js';
import type { CrossPolar, Polarisation, PolarisedFit } from './polarisation.js';
import type { BandResult, PathLossLaw, RobustDiffuse, RobustModel, RobustTransmitter } from './robust-results.js';
import type { ChannelStatistics } from './statistics.js';
import type { Tracing } from './tracing.js';

/** The shape of results.json. Programs rely on it: add fields, and never rename or remove one. */
export interface Results {
  formatVersion: 1;
  /** Which estimator made the numbers: "classic", "robust", "paths", or "enhance" where a stored model was applied. */
  method: string;
  /** It starts at 0 Hz for impulse responses of unknown band. Null while there are no transmitters. */
  band: { startHz: number; stopHz: number; points: number } | null;
  transmitters: TransmitterResult[];
  /** Null where no transmitter has a diffuse tail. */
  model: Model | null;
  /** Robust, where the transmitters are at different distances. */
  pathLossLaw?: PathLossLaw;
  /** Where the campaign has them. `model` and `pathLossLaw` are then those of the first. */
  polarisations?: PolarisedFit[];
  crossPolar?: CrossPolar[];
  /** With `--bands`, lowest first. */
  bands?: BandResult[];
  /** Where the rays were traced from a floor plan. */
  tracing?: Tracing;
  /** Of calibrate. */
  calibrated?: Calibrated;
  /** Of predict, with a map. */
  map?: MapSummary;
  /** Of the statistics pipeline. `mimo` is absent where no array was shared; `statistics.mimoReasons` says why. */
  statistics?: ChannelStatistics;
  mimo?: Mimo;
  /** Worst first. */
  findings: ReportedFinding[];
  /** The sentences of all the findings, consequences included, each after its transmitter's name. */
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

export interface TransmitterResult extends RobustTransmitter, PathsTransmitter {
  name: string;
  /** Where the campaign has them. It ends the name, too. */
  polarisation?: Polarisation;
  /** How many positions went into the averages. */
  positions: number;
  directDelayNs: number;
  /** Null where the first arrival gives none, as when it lies at or before zero delay. */
  distanceM: number | null;
  pathLossDb: number;
  meanExcessDelayNs: number;
  rmsDelaySpreadNs: number;
  coherenceBandwidthMHz: CoherenceBandwidth;
  /** Null without a tail; `noDiffuseReason` then says why. */
  diffuse: Diffuse | null;
  noDiffuseReason?: string;
  /** Added by the formula stage; null where a formula has no value. */
  columns?: Record<string, number | null>;
}

/** The diffuse profile alpha exp(-beta x), with x the delay after the direct path. */
export interface Diffuse extends RobustDiffuse {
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
  /** One or two, fastest first. The tail is their sum. */
  slopes?: { levelDb: number; reverberationNs: number }[];
  /** Classic: the two sums of normalized power whose ratio is the share. */
  diffusePower?: number;
  measuredPower?: number;
}

export interface Model extends RobustModel {
  windowNs: [number, number];
  alpha: number;
  betaPerNs: number;
  reverberationNs: number;
  share: number | null;
  /** Sample standard deviations over the transmitters; null with only one. */
  alphaSd: number | null;
  betaSdPerNs: number | null;
  /** Classic: R² of every candidate window, by transmitter. */
  windows?: { windowNs: [number, number]; r2: Record<string, number>; r2Sum: number }[];
}

/** False where a stored model was applied, and no tail was fitted. */
export function isFitted({ transmitters }: Results): boolean {
  return transmitters.some(({ diffuse }) => diffuse && diffuse.r2 !== null);
}
