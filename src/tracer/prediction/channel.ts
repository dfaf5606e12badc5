// One position's channel under a floor model: the traced paths that the scatterers leave, and what the packets bring.
import type { TracedRays } from '../../data/rays/write-traced.js';
import { nodeWeights, pathsAmong } from '../../dsp/band-factors.js';
import { Complex } from '../../dsp/complex-number.js';
import { fromEach, valueAt } from '../../dsp/complex.js';
import { sum } from '../../dsp/statistics.js';
import { binNsOf, type Tones } from '../../dsp/tones.js';
import { dbToPower, LIGHT_M_PER_NS } from '../../dsp/units.js';
import { distance } from '../../dsp/vector.js';
import type { Offsets, Scatterers } from '../../results/calibration.js';
import { addPulsePower, REACH } from '../calibration/pulses.js';
import { addEchogram, cellAt, CELLS, FIRST_CELL_NS, middleOfCellNs } from '../transport/echogram.js';
import { bandOfTones, frequenciesIn } from '../transport/enclosure.js';
import { launch, type Launch, type Receive } from '../transport/packets.js';

/** A pulse is cut off where it no longer matters. This part of it stands for the rest, so that every bin has a level. */
const FAR_SIDE_LOBES = 1e-10;

export interface Echogram {
  cells: Float64Array;
  /** The delay of the straight line, from which the cells count. */
  flightNs: number;
  /** The sum of the squares of the packets' shares: the variance that chance gives their total. */
  variance: number;
}

/** Launches the packets, and gives each place's echogram. `also` gets each packet too. */
export function* echogramsOf(
  launched: Launch,
  also?: (cell: number, ...arrival: Parameters<Receive>) => void,
): Generator<number, Echogram[]> {
  const all = launched.to.map(({ at }) => ({
    cells: new Float64Array(CELLS),
    flightNs: distance(launched.from.at, at) / LIGHT_M_PER_NS,
    variance: 0,
  }));
  yield* launch(launched, (place, gain, lengthM, way) => {
    const cell = cellAt(lengthM / LIGHT_M_PER_NS - all[place].flightNs);
    all[place].cells[cell] += gain;
    all[place].variance += gain * gain;
    also?.(cell, place, gain, lengthM, way);
  });
  return all;
}

/** The part of a traced path's power that is not scattered on its way. */
export function survivingShare(
  { clutterPerM, scattering, directShare }: Scatterers,
  lengthM: number,
  reflections: number,
  isStraight: boolean,
): number {
  return Math.exp(-clutterPerM * lengthM * (isStraight ? directShare : 1)) * (1 - scattering ** 2) ** reflections;
}

/** Each ray's mean power over the band, as a profile weighs that. */
function meanPowersOf(rays: TracedRays, tones: Tones): Float64Array {
  const { band, delaysNs, re, im } = rays;
  const powers = re.map((real, ray) => real * real + im[ray] ** 2);
  if (!band) return powers;
  const frequenciesHz = frequenciesIn(bandOfTones(tones));
  const [weights, paths] = [nodeWeights(band, band.nodes, frequenciesHz), pathsAmong(band, delaysNs)];
  return powers.map((power, ray) => {
    let total = 0;
    for (let k = 0; k < frequenciesHz.length; k++) {
      let [factorRe, factorIm] = [0, 0];
      for (let node = 0, at = paths[ray] * band.nodes; node < band.nodes; node++, at++) {
        factorRe += weights[node].re[k] * band.re[at] - weights[node].im[k] * band.im[at];
        factorIm += weights[node].re[k] * band.im[at] + weights[node].im[k] * band.re[at];
      }
      total += factorRe ** 2 + factorIm ** 2;
    }
    return paths[ray] < 0 ? power : (power * total) / frequenciesHz.length;
  });
}

/** The sums from which the local mean's path loss, delay spread and K follow. Delays count from the straight line's. */
export interface Moments {
  power: number;
  delay: number;
  delaySquared: number;
  strongestPath: number;
  /** That chance gives the power. */
  variance: number;
}

export const noMoments = (): Moments => ({ power: 0, delay: 0, delaySquared: 0, strongestPath: 0, variance: 0 });

export function addArrival(moments: Moments, power: number, excessNs: number): void {
  moments.power += power;
  moments.delay += power * excessNs;
  moments.delaySquared += power * excessNs * excessNs;
}

export function addPath(moments: Moments, power: number, excessNs: number): void {
  addArrival(moments, power, excessNs);
  moments.strongestPath = Math.max(moments.strongestPath, power);
}

export interface FloorChannel {
  /** As the equipment would measure them. */
  rays: TracedRays;
  /** The rays' powers with no regard to their phases, under the Hann taper; and the diffuse power that belongs in each bin. */
  rayPowers: Float64Array;
  diffuse: Float64Array;
  /** Without the equipment's gain. */
  moments: Moments;
}

export function floorChannelOf(
  traced: TracedRays,
  echogram: Echogram,
  scatterers: Scatterers,
  tones: Tones,
  { gainDb, delayNs }: Offsets,
): FloorChannel {
  const { cells, flightNs } = echogram;
  const { turns, band } = traced;
  const [gain, binNs] = [dbToPower(gainDb), binNsOf(tones)];
  const shareOf = (ray: number): number => {
    const isStraight = turns
      ? turns.reflections[ray] + turns.diffractions[ray] === 0
      : traced.delaysNs[ray] < flightNs + FIRST_CELL_NS;
    return (
      gain *
      survivingShare(
        scatterers,
        traced.delaysNs[ray] * LIGHT_M_PER_NS,
        turns?.reflections[ray] ?? Number(!isStraight),
        isStraight,
      )
    );
  };
  const delaysNs = traced.delaysNs.map((own) => own + delayNs);
  const turn = (-2 * Math.PI * traced.carrierHz * delayNs) / 1e9;
  const rays = {
    ...traced,
    ...fromEach(delaysNs.length, (ray) => valueAt(traced, ray).times(Complex.polar(Math.sqrt(shareOf(ray)), turn))),
    delaysNs,
    ...(band && { band: { ...band, delaysNs: band.delaysNs.map((own) => own + delayNs) } }),
  };
  const powers = meanPowersOf(rays, tones);
  const rayPowers = new Float64Array(tones.count).fill(FAR_SIDE_LOBES * sum(powers));
  for (const [ray, power] of powers.entries()) {
    const bin = (((delaysNs[ray] / binNs) % tones.count) + tones.count) % tones.count;
    for (const lap of bin < REACH ? [0, 1] : bin > tones.count - REACH ? [-1, 0] : [0])
      addPulsePower(rayPowers, bin + lap * tones.count, power);
  }
  const moments = { ...noMoments(), variance: echogram.variance };
  powers.forEach((power, ray) => addPath(moments, power / gain, traced.delaysNs[ray] - flightNs));
  cells.forEach((power, cell) => addArrival(moments, power, middleOfCellNs(cell)));
  return {
    rays,
    rayPowers,
    diffuse: addEchogram(
      new Float64Array(tones.count),
      cells.map((cell) => gain * cell),
      (flightNs + delayNs) / binNs,
      binNs,
    ),
    moments,
  };
}
