import { dbToPower } from '../units.js';
import { densityDbAt, type RoomModel } from '../room-model.js';
import { tailPower, type Tail } from './model.js';

export type Diffuse = Omit<Tail, 'noise'>;

/** A room's tail for a link whose first arrival has flown for `flightNs`, on a grid of delay bins. */
export function tailInRoom(room: RoomModel, onsetNs: number, flightNs: number, binNs: number): Diffuse {
  return {
    level: dbToPower(densityDbAt(room, flightNs)) * binNs,
    decayPerBin: room.betaPerNs * binNs,
    onsetBins: onsetNs / binNs,
  };
}

/** A tail at every bin of the delay range. Before the first arrival there is only what has wrapped round. */
export function tailCurve(tail: Diffuse, arrivalBin: number, rangeBins: number): Float64Array {
  const curve = new Float64Array(rangeBins);
  for (let bin = 0; bin < rangeBins; bin++) {
    const x = bin - arrivalBin;
    curve[bin] = tailPower(tail, x - rangeBins * Math.floor(x / rangeBins), rangeBins);
  }
  return curve;
}

/** For plotting: undefined before the first arrival, and where it has long ceased to matter. */
export function shownFrom(curve: Float64Array, arrivalBin: number): Float64Array {
  const least = curve.reduce((most, power) => Math.max(most, power)) * 1e-12;
  return curve.map((power, bin) => (bin > arrivalBin && power > least ? power : NaN));
}

export function added(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((power, bin) => power + b[bin]);
}
