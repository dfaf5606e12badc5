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
import { echogramsOf, momentsOf, survivingShare } from './channel.js';
import type { FloorTransmitter } from './floor-transmitter.js';

/** Where only the level counts, packets do as well as paths, and far sooner. */
export const STRAIGHT_ONLY: FloorModel['orders'] = {
  reflections: 0,
  transmissions: TRACE_LIMITS.transmissions,
  diffractions: 0,
};
/** So many points share a launch, which bounds the memory. */
const BAND_POINTS = 16_384;
/** The launch is this part of the work. */
const LAUNCHING = 0.8;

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
  const size = Math.ceil(count / Math.ceil(count / BAND_POINTS));
  let far = 0;
  for (let first = 0; first < count; first += size) {
    const places = Array.from({ length: Math.min(size, count - first) }, (_, n): Vector => {
      const point = pointOf(frame, first + n);
      // Within a wavelength there is no far field.
      return distance(point, from.at) < nearestM ? [from.at[0] + nearestM, from.at[1], from.at[2]] : point;
    });
    const launch = echogramsOf({
      ...sender,
      to: places.map((at) => ({ at, antenna: antennas.receive })),
      known: STRAIGHT_ONLY,
    });
    let step = launch.next();
    for (; !step.done; step = launch.next()) yield (first + LAUNCHING * step.value * places.length) / count;
    let n = 0;
    for (const set of findPaths(setup.scene, from.at, places, { ...settings, ...STRAIGHT_ONLY })) {
      if (!set) continue;
      const { delaysNs, re, im } = fieldsOf(set, media, antennas);
      const powers = delaysNs.map((delayNs, path) => {
        let power = 0;
        for (let at = path * tones; at < (path + 1) * tones; at++) power += re[at] ** 2 + im[at] ** 2;
        return (power / tones) * survivingShare(scatterers, delayNs * LIGHT_M_PER_NS, 0, true);
      });
      const local = predictor.localMean(momentsOf(powers, delaysNs, step.value[n]), predictor.nearby(places[n]));
      enter(coverage, first + n++, local);
      far += Number(local.isFar);
      yield (first + LAUNCHING * places.length + (1 - LAUNCHING) * n) / count;
    }
  }
  return { ...coverage, from: from.at, sentDbm: predictor.sentDbm, farShare: far / count };
}
