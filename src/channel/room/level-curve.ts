import { LIGHT_M_PER_NS, powerToDb } from '../../dsp/units.js';
import { densityDbAt, type RoomModel } from './model.js';
import type { LevelCurve, TransmitterAnalysis } from '../../results/analysis.js';

const POINTS = 25;

/** The room model's level per bin, from a little nearer than the nearest transmitter to beyond the furthest. */
export function levelCurveOf(room: RoomModel, transmitters: TransmitterAnalysis[], offsetDb = 0): LevelCurve {
  const distancesM = transmitters.flatMap(({ result }) => result.distanceM ?? []);
  const [nearM, farM] = [0.8 * Math.min(...distancesM), 1.1 * Math.max(...distancesM)];
  const distanceM = Array.from({ length: POINTS }, (_, i) => nearM + ((farM - nearM) * i) / (POINTS - 1));
  const perBinDb = powerToDb(transmitters[0].curves.binNs) + offsetDb;
  return { distanceM, levelDb: distanceM.map((metres) => densityDbAt(room, metres / LIGHT_M_PER_NS) + perBinDb) };
}
