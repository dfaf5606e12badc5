// One transmitter's coverage of a floor. The straight path to each point is traced; one launch brings all the rest.
import { TRACE_LIMITS } from '../../data/rooms/limits.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import { distance, type Vector } from '../../dsp/vector.js';
import {
  coverageOf,
  enter,
  pointOf,
  type Coverage,
  type FloorModel,
  type MapFrame,
} from '../../results/calibration.js';
import { fieldsOf } from '../fields/fields.js';
import { Media } from '../fields/media.js';
import { findPaths } from '../trace.js';
import { frequenciesIn, middleOf } from '../transport/enclosure.js';
import { detectorRadiusM, launch } from '../transport/packets.js';
import { addArrival, addPath, noMoments, survivingShare } from './channel.js';
import type { FloorTransmitter } from './floor-transmitter.js';
import { Lattice } from './lattice.js';

/** Where only the level counts, packets do as well as paths, and far sooner. */
export const STRAIGHT_ONLY: FloorModel['orders'] = {
  reflections: 0,
  transmissions: TRACE_LIMITS.transmissions,
  diffractions: 0,
};
/** The straight paths to so many points are sought together. */
const BATCH = 256;
/** The launch is this part of the work. */
const LAUNCHING = 0.6;

/** It yields the part that is done. */
export function* mapped(
  sender: FloorTransmitter,
  frame: MapFrame,
): Generator<number, Omit<Coverage, 'transmitter'> & { farShare: number }> {
  const { setup, enclosure, scatterers, from, predictor } = sender;
  const { settings } = setup;
  if (!settings) throw new Error('A map has a band.');
  const antennas = { transmit: from.antenna, receive: setup.antennas.receive.at() };
  const media = new Media(frequenciesIn(enclosure.band), middleOf(enclosure.band));
  const { length: tones } = media.frequenciesHz;
  const nearestM = (LIGHT_M_PER_NS * 1e9) / media.carrierHz;
  const count = frame.columns * frame.rows;
  const coverage = coverageOf(count);
  const flightNsTo = (at: Vector): number => distance(from.at, at) / LIGHT_M_PER_NS;

  const lattice = new Lattice(frame, enclosure, detectorRadiusM(enclosure));
  const [atNodes, flightsNs] = [lattice.nodes.map(noMoments), lattice.nodes.map(flightNsTo)];
  const to = lattice.nodes.map((at) => ({ at, antenna: antennas.receive }));
  const launched = launch({ ...sender, to, known: STRAIGHT_ONLY }, (node, gain, lengthM) => {
    addArrival(atNodes[node], gain, Math.max(0, lengthM / LIGHT_M_PER_NS - flightsNs[node]));
    atNodes[node].variance += gain * gain;
  });
  for (const share of launched) yield LAUNCHING * share;

  let far = 0;
  for (let point = 0; point < count;) {
    const first = point;
    const places = Array.from({ length: Math.min(BATCH, count - first) }, (_, n): Vector => {
      const at = pointOf(frame, first + n);
      // Within a wavelength there is no far field.
      return distance(at, from.at) < nearestM ? [from.at[0] + nearestM, from.at[1], from.at[2]] : at;
    });
    for (const set of findPaths(setup.scene, from.at, places, { ...settings, ...STRAIGHT_ONLY })) {
      if (!set) continue;
      const [at, moments] = [places[point - first], noMoments()];
      for (const [node, weight] of lattice.weightsAt(point))
        for (const key of ['power', 'delay', 'delaySquared', 'variance'] as const)
          moments[key] += weight * atNodes[node][key];
      const { delaysNs, re, im } = fieldsOf(set, media, antennas);
      for (const [path, delayNs] of delaysNs.entries()) {
        let power = 0;
        for (let k = path * tones; k < (path + 1) * tones; k++) power += (re[k] ** 2 + im[k] ** 2) / tones;
        addPath(
          moments,
          power * survivingShare(scatterers, delayNs * LIGHT_M_PER_NS, 0, true),
          delayNs - flightNsTo(at),
        );
      }
      const local = predictor.localMean(moments, predictor.nearby(at));
      enter(coverage, point++, local);
      far += Number(local.isFar);
      yield LAUNCHING + ((1 - LAUNCHING) * point) / count;
    }
  }
  return { ...coverage, from: from.at, sentDbm: predictor.sentDbm, farShare: far / count };
}
