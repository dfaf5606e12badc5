import type { Vector } from '../dsp/vector.js';
import type { Picture } from './figure.js';

// The parts of results.json that only the paths pipeline fills. Add fields, and never rename or remove one.

export interface PathsTransmitter {
  array?: MeasuredArray;
  /** Those that stand clear of the diffuse field, the strongest first. */
  paths?: MeasuredPath[];
  /** Of those paths; null without any. */
  angularSpread?: AngularSpread | null;
  /** Null where too little of the diffuse field stands above the noise. */
  diffuseField?: DiffuseField | null;
  /** With rays, unless none could be paired with a path. */
  tracedPaths?: TracedPaths;
}

export interface MeasuredArray {
  shape: 'line' | 'plane' | 'volume';
  /** Where delays and gains hold, and the frequency at which phases do. */
  centreM: Vector;
  carrierHz: number;
  /** A plane or a line cannot tell mirror images apart, so every `toward` is given on this side. Null for a volume. */
  side: Vector | null;
  /** The drift that was taken out, rms at the carrier, and the standard error of one sweep's phase. */
  driftDeg: number;
  driftSeDeg: number | null;
  /** Peaks that were subtracted too, but are too faint to be sure of. */
  faintPaths: number;
}

export interface Heading {
  /** The unit vector from the array towards where the power comes from. */
  toward: Vector;
  /** The same as angles: from x towards y, and above the horizon. */
  azimuthDeg: number;
  elevationDeg: number;
}

export interface PathOutline extends Heading {
  delayNs: number;
  gainDb: number;
}

export interface MeasuredPath extends PathOutline {
  phaseDeg: number;
  /** Its power over that of the diffuse field and the noise in its beam. */
  clearanceDb: number;
  /** Standard errors. */
  delaySeNs: number;
  gainSeDb: number;
  phaseSeDeg: number;
  directionSeDeg: number;
  /** Its ray. Null if the tracer lacks one; absent without rays, or if it is weaker than those that were compared. */
  traced?: TracedPath | null;
}

/** A ray, with the offsets that all rays share applied. Its errors are traced less measured. */
export interface TracedPath extends PathOutline {
  lengthErrorMm: number;
  levelErrorDb: number;
}

export interface TracedPaths {
  /** Measured less traced, and where that comes from: sweeps.cableDelay, the direct path, or the median of all. */
  delayOffsetNs: number;
  levelOffsetDb: number;
  anchor: 'given' | 'direct' | 'median';
  /** How many measured paths have a ray and how many lack one, and the part of their power that has one. */
  matched: number;
  lacking: number;
  matchedShare: number;
  /** The medians of the errors' sizes. */
  lengthErrorMm: number;
  levelErrorDb: number;
  /** Rays that would have stood well clear of the diffuse field, but were not measured. */
  invented: PathOutline[];
}

export interface AngularSpread {
  /** The rms spreads about the mean, weighted by power. */
  azimuthDeg: number;
  elevationDeg: number;
  /** sqrt(1 - |mean direction|²): 0 for one direction, and 1 for all alike (B. H. Fleury, 2000). */
  direction: number;
  /** The angles that a plane or a line changes by mirroring paths onto its side. Their spreads, and `direction`, are in doubt. */
  folded?: ('azimuth' | 'elevation')[];
}

/** The heading and the concentration are those of the von Mises-Fisher density that fits best. */
export interface FieldOverDirection extends Heading {
  isotropic: boolean;
  /** The rms departure of the beams' powers from those of an isotropic field, as a fraction, beyond that of chance. */
  anisotropy: number;
  concentration: number;
  /** The delays after the first arrival that it covers. */
  windowNs: [number, number];
}

export interface DiffuseField extends FieldOverDirection {
  /** Over its first decay time, and after that. Null where that is too few bins. */
  early: FieldOverDirection | null;
  late: FieldOverDirection | null;
}

/** What the figures show of a transmitter beyond its results. */
export interface PathPictures {
  /** Power over delay and one angle: azimuth, but elevation for an upright line. */
  overDelay: Picture;
  angle: 'azimuthDeg' | 'elevationDeg';
  /** The diffuse field over azimuth and elevation. */
  early?: Picture;
  late?: Picture;
}
