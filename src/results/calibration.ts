// What calibration finds, as results.json and model.json hold it. Programs rely on it: add fields, and never rename one.
import type { Tones } from '../dsp/tones.js';
import type { Vector } from '../dsp/vector.js';

/** What the plan leaves out, and turns mirror paths into a diffuse field. */
export interface Scatterers {
  /** The part of a ray's power that meets clutter in each metre (Foldy's coherent attenuation). */
  clutterPerM: number;
  /** The part of that which is scattered, and not absorbed. */
  albedo: number;
  /** The walls' scattering coefficient S: they scatter S² of what they reflect, by Lambert's law. */
  scattering: number;
  /** The scattered power as received, over that of an unpolarised field. */
  diffuseDb: number;
  /** The part of the clutter's loss that the straight path suffers. Antennas are put where it is clear. */
  directShare: number;
}

export interface Offsets {
  gainDb: number;
  delayNs: number;
}

/** What the equipment adds to a channel: all of it, and on top of that, each transmitter's own. */
export interface Equipment extends Offsets {
  transmitters: (Offsets & { name: string })[];
}

export interface Ends {
  from: Vector;
  to: Vector;
}

/** A link's measured gain over the model's. */
export interface Residual extends Ends {
  db: number;
}

export interface Kriging {
  residuals: Residual[];
  lengthM: number;
  /** The part of the residuals' variance that neighbouring links share. */
  share: number;
}

/** `given` keeps the plan, and fits the rest. The other two fit it too: to powers, or to complex responses. */
export const CALIBRATION_METHODS = ['given', 'powers', 'phase'] as const;
export type CalibrationMethod = (typeof CALIBRATION_METHODS)[number];

/** The diffuse model that follows the plan, and all else that a prediction needs besides the plan. */
export interface FloorModel {
  method: CalibrationMethod;
  scatterers: Scatterers;
  /** Its ends are equal after a survey. */
  band: { startHz: number; stopHz: number };
  tones: Tones;
  /** One exponential that stands for the diffuse field where there is no plan to follow. */
  room: { gainDbPerNs: number; betaPerNs: number };
  /** Up to these, paths are traced; the rest is left to the packets. After a survey only the straight path is. */
  orders: { reflections: number; transmissions: number; diffractions: number };
  /** Digests of the plans' facets and materials. */
  plans: { given: string; fitted: string };
  sweeps?: Equipment;
  /** For levels in dBm, its gain holds the transmitted power. */
  survey?: Equipment & { unit: 'dBm' | 'dB' };
  kriging: Kriging;
  uncertainty: {
    /** Of a link's path loss, away from all measured ones. */
    sdDb: number;
    /** Of the gain of a transmitter that was not measured. */
    transmitterSdDb: number;
    /** The greatest separation of a link that was left out from all those of its fit. */
    checkedM: number;
    /** The greatest path loss of a measured link, by the model and without the equipment. */
    mostLossDb: number;
  };
}

/** Each is an rms over the links that were left out. Levels alone have no profile. */
export interface Errors {
  pathLossDb: number;
  profileDb: number | null;
  spreadPercent: number | null;
}

/** A link's path loss, as measured and as predicted without it. Levels in dBm count as their negatives. */
export interface HeldOutLink extends Ends {
  transmitter: string;
  spot: string;
  measuredDb: number;
  beforeDb: number;
  afterDb: number;
  sdDb: number;
  distanceLawDb: number;
  interpolatedDb: number;
}

export interface FittedNumber {
  name: string;
  unit: string;
  start: number;
  value: number;
  /** Null unless it was fitted. */
  ci95: [number, number] | null;
  status: 'fitted' | 'at its bound' | 'fixed' | 'not told' | 'kept';
}

/** A surface of the plan from above, as it was given and as it was fitted. */
export interface ChangedSurface {
  name: string;
  material: string;
  shiftM: number;
  /** Head-on, fitted less given. */
  reflectionDb: number;
  transmissionDb: number;
  given: [x1: number, y1: number, x2: number, y2: number];
  fitted: [x1: number, y1: number, x2: number, y2: number];
}

/** A material's mean power coefficients head-on, which is what the data tells of it. */
export interface FittedMaterial {
  name: string;
  reflectionDb: { given: number; fitted: number; ci95: [number, number] | null };
  transmissionDb: { given: number; fitted: number; ci95: [number, number] | null };
}

export interface Calibrated {
  method: CalibrationMethod;
  heldOut: {
    leftOut: 'spots' | 'transmitters';
    folds: number;
    before: Errors;
    after: Errors;
    distanceLaw: Errors;
    interpolation: Errors;
    /** The part of the errors that lie within two stated standard deviations. */
    withinTwoSd: number;
    links: HeldOutLink[];
  };
  numbers: FittedNumber[];
  materials: FittedMaterial[];
  surfaces: ChangedSurface[];
}

/** A level grid of points over the plan. Point (column, row) is at `low + (index + 1/2) step`. */
export interface MapFrame {
  heightM: number;
  stepM: number;
  lowM: [x: number, y: number];
  columns: number;
  rows: number;
}

/** The local mean at one place. K is the strongest path over all the rest. */
export interface LocalMean {
  pathLossDb: number;
  sdDb: number;
  spreadNs: number;
  kFactorDb: number;
}

/** What one transmitter gives some places, side by side; of a map, row after row. */
export interface Coverage extends Record<keyof LocalMean, Float32Array> {
  transmitter: string;
  from: Vector;
  /** Unless it is a map. */
  sites?: { name: string; at: Vector }[];
  /** After a survey in dBm: the level at no path loss. */
  sentDbm?: number;
}

/** What results.json says of a map. */
export interface MapSummary extends MapFrame {
  transmitters: {
    name: string;
    medianPathLossDb: number;
    medianSdDb: number;
    medianSpreadNs: number;
    bestShare: number;
  }[];
}

export interface FloorMap {
  summary: MapSummary;
  /** For each point, the index of the transmitter with the highest level. */
  best: Uint16Array;
  /** The plan from above, and the places of the calibration's measurements. */
  outline: [x1: number, y1: number, x2: number, y2: number][];
  measured: Vector[];
}

export function coverageOf(count: number): Record<keyof LocalMean, Float32Array> {
  const [pathLossDb, sdDb, spreadNs, kFactorDb] = [0, 1, 2, 3].map(() => new Float32Array(count));
  return { pathLossDb, sdDb, spreadNs, kFactorDb };
}

export function enter(coverage: Record<keyof LocalMean, Float32Array>, place: number, local: LocalMean): void {
  for (const key of ['pathLossDb', 'sdDb', 'spreadNs', 'kFactorDb'] as const) coverage[key][place] = local[key];
}

export function pointOf({ lowM, stepM, columns, heightM }: MapFrame, index: number): Vector {
  return [lowM[0] + ((index % columns) + 0.5) * stepM, lowM[1] + (Math.floor(index / columns) + 0.5) * stepM, heightM];
}

/** In dBm after such a survey, and otherwise the path gain. */
export function levelDbOf({ sentDbm = 0, pathLossDb }: Coverage, place: number): number {
  return sentDbm - pathLossDb[place];
}
