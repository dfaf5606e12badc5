import type { Correlation } from '../dsp/delay-spread.js';
import type { Thumbnail } from '../dsp/thumbnail.js';
import type { Tones } from '../dsp/tones.js';
import type { Coverage, FloorMap, FloorModel } from './calibration.js';
import type { PathPictures } from './path-results.js';
import type { Model, Results, TransmitterResult } from './results.js';

export interface PositionSummary {
  index: number;
  name: string;
  pathLossDb: number;
  /** Its measured profile, at its absolute level. */
  thumbnail: Thumbnail;
  /** Why it looks unlike its neighbours. It is still in the averages. */
  suspect?: string;
  /** Robust, for the positions of its sample. */
  rmsDelaySpreadNs?: number;
  kFactorDb?: number | null;
}

/** A transmitter's power delay profiles, as linear power at delays n × binNs. NaN marks where a curve is undefined. */
export interface Curves {
  tones: Tones;
  binNs: number;
  /** True if each response was divided by its own peak before averaging; otherwise levels are absolute. */
  isNormalized: boolean;
  /** Absent where a model is applied to rays alone. */
  measured?: Float64Array;
  traced?: Float64Array;
  /** What the tracer does not explain, or what the measured paths leave. */
  diffuse?: Float64Array;
  /** This transmitter's own diffuse fit, and the room model at its distance (classic: the mean fit). */
  fit?: Float64Array;
  model?: Float64Array;
  /** The traced profile plus each of those two. */
  enhancedOwn?: Float64Array;
  enhancedModel?: Float64Array;
  /** Linear noise power per bin, where it was estimated. */
  noise?: number;
  /** Of the profile from which the coherence bandwidths come. */
  correlation?: Correlation;
  /** The strongest of the `count` paths to the first position, the strongest first. */
  rays?: { position: string; count: number; delaysNs: number[]; gainsDb: number[] };
}

/** A transmitter's mean power delay profiles. */
export interface Profiles {
  name: string;
  taper: 'none' | 'hann';
  pathLossDb: number;
  curves: Curves & { measured: Float64Array };
  positions: PositionSummary[];
}

export interface TransmitterAnalysis {
  result: TransmitterResult;
  curves: Curves;
  positions: PositionSummary[];
  pictures?: PathPictures;
}

/** The distribution of diffuse amplitudes round their local mean, against the fitted families, best first. */
export interface FadingCurves {
  amplitudeDb: number[];
  measuredCdf: number[];
  fits: { name: string; cdf: number[] }[];
}

/** The room model's diffuse level at the direct delay, for plotting through the transmitters' `levelDb`. */
export interface LevelCurve {
  distanceM: number[];
  levelDb: number[];
}

/** Everything known about a campaign: the record that campaign-wide stages pass on and the outputs write. */
export interface Analysis {
  method: string;
  transmitters: TransmitterAnalysis[];
  model: Model | null;
  pathLossLaw?: Results['pathLossLaw'];
  polarisations?: Results['polarisations'];
  crossPolar?: Results['crossPolar'];
  bands?: Results['bands'];
  fading?: FadingCurves;
  levelCurve?: LevelCurve;
  calibrated?: Results['calibrated'];
  floor?: FloorModel;
  coverage?: Coverage[];
  floorMap?: FloorMap;
  statistics?: Results['statistics'];
  mimo?: Results['mimo'];
}
