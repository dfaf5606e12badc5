import { mean } from './statistics.js';
import { powerToDb } from './units.js';

const DB_PER_NEPER = 10 / Math.LN10;

/** The diffuse power per nanosecond is G exp(-beta tau) at the absolute delay tau, wherever the transmitter is. */
export interface RoomModel {
  gainDbPerNs: number;
  betaPerNs: number;
}

/** One transmitter's tail. */
export interface RoomSample {
  /** The time of flight of its first arrival. */
  delayNs: number;
  /** The diffuse power per nanosecond at that delay. */
  densityDb: number;
  betaPerNs: number;
  /** The same level over the peak of its profile. */
  alpha: number;
}

export function densityDbAt({ gainDbPerNs, betaPerNs }: RoomModel, delayNs: number): number {
  return gainDbPerNs - DB_PER_NEPER * betaPerNs * delayNs;
}

export function fitRoomModel(samples: readonly RoomSample[]): RoomModel {
  const betaPerNs = mean(samples.map((sample) => sample.betaPerNs));
  const gainDbPerNs = mean(samples.map(({ densityDb, delayNs }) => densityDb + DB_PER_NEPER * betaPerNs * delayNs));
  return { gainDbPerNs, betaPerNs };
}

/** The rms error, in dB, of each transmitter's level as predicted from the others: by the model, and by their mean alpha. */
export function leaveOneOutDb(samples: readonly RoomSample[]): { roomModel: number; plainMean: number } | null {
  if (samples.length < 2) return null;
  const rmsOf = (errorDb: (left: RoomSample, others: RoomSample[]) => number): number =>
    Math.sqrt(mean(samples.map((left, i) => errorDb(left, samples.toSpliced(i, 1)) ** 2)));
  return {
    roomModel: rmsOf((left, others) => densityDbAt(fitRoomModel(others), left.delayNs) - left.densityDb),
    plainMean: rmsOf((left, others) => powerToDb(mean(others.map(({ alpha }) => alpha)) / left.alpha)),
  };
}
