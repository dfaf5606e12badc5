import type { ComplexArray } from '../dsp/complex.js';
import type { Tones } from '../dsp/tones.js';
import type { Shared, TailSummary } from './room/reconcile.js';
import type { TimeGate } from './delays/time-gate.js';
import type { Delays } from './delays/trusted.js';
import type { SubBand, WholeBand } from './tail/sub-bands.js';
import type { SignalMask } from './signal-mask.js';
import type { Slope, Tail } from './tail/model.js';
import type { Uncertainty } from './tail/uncertainty.js';
import type { Wideband } from './wideband.js';
import type { Separation } from './paths/separate.js';
import type { Finding } from '../results/define-finding.js';
import type { Profiles } from '../results/analysis.js';
import type { PositionSpreads, TracerOffsets } from '../results/robust-results.js';

type Separated = Pick<Separation, 'result' | 'pictures' | 'specularPower'>;

/** What single positions have to say, in bounded memory. */
export interface PositionSample {
  /** The power profiles of all positions, or of a random choice if they are many. */
  powers: Float64Array[];
  /** The untapered sweeps and the names of the same positions. */
  sweeps: ComplexArray[];
  names: string[];
  /** Whether no position was left out to save memory, and whether their band is unknown. */
  isWhole: boolean;
  isBaseband: boolean;
  /** Set by `find-paths`: the profiles without the paths, and what the results get of them. */
  residual?: Separation['residual'];
  separated?: Separated;
  /** The delay of each position's first ray: its mean over all positions, and its least. */
  firstRayNs?: number;
  earliestRayNs?: number;
  /** The mean time that the first ray loses inside walls. */
  firstInsideNs?: number;
  /** Set where the sweeps were corrected. Their mean profile then replaces that of all positions. */
  corrected?: { tones: Tones; measured: Float64Array; /** Of the path gain. */ gainChange: number; gate?: TimeGate };
}

/** Its own level and rate are those of the single slope that sums it up. */
export interface FittedTail extends Tail, Slope, Pick<Uncertainty, 'systematic' | 'correlation'> {
  windowBins: [number, number];
  r2: number;
  looks: number;
  /** Standard errors of the logarithms. */
  levelError: number;
  decayError: number;
  energyError: number;
  /** What the onset adds to that, once it is pooled. */
  onsetError?: number;
  onsetEvidence: Float64Array;
  /** The bins that hold little but diffuse power, and the mean power that the fit expects in each. */
  diffuseBins: number[];
  expected: number[];
}

export interface TailEstimate {
  /** With the traced profile moved and scaled onto the measured one. */
  profiles: Profiles;
  arrivalBin: number;
  /** The first arrival's delay, less that of cables where the rays reveal it. */
  flightNs: number;
  /** The part of it that is lost inside walls, and is no distance, where the built-in tracer's rays tell. */
  insideNs?: number;
  hasDistance: boolean;
  /** The strongest bin of the measured profile, and its sum, without any precursor. */
  peak: number;
  channelPower: number;
  /** What cut the profile off before the end of the delay range, and where. */
  end?: { kind: NonNullable<Delays['end']>; bin: number };
  /** How it was fitted, for the sub-bands to be fitted alike. */
  fitted: Pick<WholeBand, 'delays' | 'positions' | 'choices' | 'isCorrected'>;
  gate: SignalMask;
  tracer?: TracerOffsets;
  /** The effective number of peaks that the level offset rests on. */
  tracedPeaks?: number;
  /** The tail, or why there is none. */
  tail: FittedTail | string;
  /** Where the paths were taken out first: they, and the mean profile without them. */
  separated?: Separated & { profile: Float64Array };
  /** Those that are not reported yet. */
  findings: Finding[];
  /** What `refit-tail` needs to fit it again, if it may. */
  pooling?: { summary: TailSummary; pathLossDb: number };
}

export interface FadingCounts {
  counts: Float64Array;
  /** How many independent samples they are worth. */
  independent: number;
}

export interface RobustRecords {
  'position-sample': PositionSample;
  tail: TailEstimate;
  /** `pool-tails` makes one for each transmitter, by its name, and each gets its own. */
  'shared-room': Shared;
  wideband: Wideband & {
    overPositions: PositionSpreads;
    ofPositions?: ({ name: string } & Pick<Wideband, 'rmsDelaySpreadNs' | 'kFactorDb'>)[];
  };
  'sub-bands': SubBand[];
  fading: FadingCounts;
}
