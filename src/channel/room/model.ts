import { mean } from '../../dsp/statistics.js';
import { DB_PER_NEPER, dbToPower, LIGHT_M_PER_NS, powerToDb } from '../../dsp/units.js';
import type { DiffuseTail } from '../tail/model.js';

/** A tracer's guesses at reflection losses can be off by this much. One peak of unresolved paths fades by more. */
const [TRACER_ERROR_DB, ONE_PEAK_ERROR_DB] = [3, 7];

/** The diffuse power per nanosecond is G exp(-beta tau) at the absolute delay tau, wherever the transmitter is. */
export interface RoomModel {
  gainDbPerNs: number;
  betaPerNs: number;
  /** Where the room has two, the power is their sum, and the two numbers above only sum it up. */
  slopes?: { gainDbPerNs: number; reverberationNs: number }[];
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
  /** Where it has two. */
  slopes?: Pick<RoomSample, 'densityDb' | 'betaPerNs'>[];
}

export function densityDbAt({ gainDbPerNs, betaPerNs }: RoomModel, delayNs: number): number {
  return gainDbPerNs - DB_PER_NEPER * betaPerNs * delayNs;
}

function meanSlope(samples: readonly Pick<RoomSample, 'delayNs' | 'densityDb' | 'betaPerNs'>[]): RoomModel {
  const betaPerNs = mean(samples.map((sample) => sample.betaPerNs));
  const gainDbPerNs = mean(samples.map(({ densityDb, delayNs }) => densityDb + DB_PER_NEPER * betaPerNs * delayNs));
  return { gainDbPerNs, betaPerNs };
}

/** The room has two slopes if half its transmitters do, and those then give them. */
export function fitRoomModel(samples: readonly RoomSample[]): RoomModel {
  const curved = samples.flatMap(({ delayNs, slopes }) =>
    slopes ? [slopes.map((slope) => ({ ...slope, delayNs }))] : [],
  );
  if (2 * curved.length < samples.length) return meanSlope(samples);
  const slopes = [0, 1].map((s) => meanSlope(curved.map((each) => each[s])));
  return {
    ...meanSlope(samples),
    slopes: slopes.map(({ gainDbPerNs, betaPerNs }) => ({ gainDbPerNs, reverberationNs: 1 / betaPerNs })),
  };
}

/** Sabine's effective absorption area, 4 V / (c T), with its interval from that of T. */
export function absorptionOf(
  volumeM3: number,
  reverberationNs: number,
  [shortNs, longNs]: [number, number],
): { absorptionM2: number; absorptionCi95: [number, number] } {
  const areaAt = (ns: number): number => (4 * volumeM3) / (LIGHT_M_PER_NS * ns);
  return { absorptionM2: areaAt(reverberationNs), absorptionCi95: [areaAt(longNs), areaAt(shortNs)] };
}

/** A room's slopes, one or two. */
export function slopesOf(room: RoomModel): RoomModel[] {
  return (
    room.slopes?.map(({ gainDbPerNs, reverberationNs }) => ({ gainDbPerNs, betaPerNs: 1 / reverberationNs })) ?? [room]
  );
}

/** A room's tail for a link whose first arrival has flown for `flightNs`, on a grid of delay bins. */
export function tailInRoom(room: RoomModel, onsetNs: number, flightNs: number, binNs: number, gainDb = 0): DiffuseTail {
  return {
    slopes: slopesOf(room).map((slope) => ({
      level: dbToPower(densityDbAt(slope, flightNs) + gainDb) * binNs,
      decayPerBin: slope.betaPerNs * binNs,
    })),
    onsetBins: onsetNs / binNs,
  };
}

/**
 * The uncalibrated gain in each measurement, from its level offset against the rays and the number of peaks that show
 * it. All are 0 unless the campaign's offsets are beyond what a tracer gets wrong.
 */
export function uncalibratedGainsDb(offsets: readonly ({ offsetDb: number; peaks: number } | undefined)[]): number[] {
  const known = offsets.filter((offset) => offset !== undefined);
  const errors = known.map(
    ({ offsetDb, peaks }) => offsetDb / Math.max(TRACER_ERROR_DB, ONE_PEAK_ERROR_DB / Math.sqrt(Math.max(1, peaks))),
  );
  if (!(mean(errors.map((error) => error ** 2)) > 1)) return offsets.map(() => 0);
  return offsets.map((offset) => offset?.offsetDb ?? mean(known.map(({ offsetDb }) => offsetDb)));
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
