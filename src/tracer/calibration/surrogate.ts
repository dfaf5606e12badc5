// The links' channels at any state, from ways that were found at one. It is exact at that centre, and good near it.
import type { Band } from '../../dsp/band-factors.js';
import type { ComplexArray } from '../../dsp/complex.js';
import { underHann } from '../../dsp/hann.js';
import { sum } from '../../dsp/statistics.js';
import { binNsOf, centreHzOf } from '../../dsp/tones.js';
import { dbToPower, LIGHT_M_PER_NS } from '../../dsp/units.js';
import { addEchogram } from '../transport/echogram.js';
import { EventFactors, type Factors } from './event-factors.js';
import { NODES, type LinkModel, type LinkModels, type Ways } from './link-model.js';
import type { LinkSweeps, MeasuredLink } from './measured-links.js';
import type { PlanPlanes } from './planes.js';
import { addPulse, addPulsePower } from './pulses.js';
import { offsetsFor, type State } from './unknowns.js';

export type Link = MeasuredLink & LinkModel;
export type SweptLink = Link & Required<Pick<Link, 'sweeps' | 'shapes'>>;

export const isSwept = (link: Link): link is SweptLink => link.sweeps !== undefined && link.shapes !== undefined;

/** Some bins of a link's responses, from `first` on. */
export interface Window {
  first: number;
  length: number;
}

export class Surrogate {
  readonly links: Link[];
  private readonly factors: EventFactors;

  constructor(
    transmitters: readonly { measured: MeasuredLink[]; models: LinkModels }[],
    readonly centre: State,
    readonly planes: PlanPlanes,
    band: Band,
  ) {
    this.factors = new EventFactors(centre, band);
    this.links = transmitters.flatMap(({ measured, models: { links, slabs } }) => {
      const renumbered = (ways: Ways): Ways => ({ ...ways, events: this.factors.renumbered(ways.events, slabs) });
      return links.map((model, i) => ({
        ...measured[i],
        ...model,
        rays: renumbered(model.rays),
        packets: renumbered(model.packets),
      }));
    });
  }

  at(state: State, wantsFields = false): Channels {
    return new Channels(this, state, this.factors.at(state, wantsFields));
  }
}

/** The links at one state. All powers include the equipment's gain. */
export class Channels {
  private readonly movesM: Float64Array;

  constructor(
    { centre, planes }: Surrogate,
    private readonly state: State,
    private readonly factors: Factors,
  ) {
    const movedM = (plane: number): number => (state.shiftsM.get(plane) ?? 0) - (centre.shiftsM.get(plane) ?? 0);
    this.movesM = Float64Array.from(planes.ofFacet, ({ plane, sign }) => sign * movedM(plane));
  }

  offsetsOf({ transmitter, sweeps }: Link): { gainDb: number; delayNs: number } {
    return offsetsFor(sweeps ? this.state.sweeps : this.state.survey, transmitter);
  }

  /** The power of some ways in each block. */
  blocksOf(link: Link, ways: Ways): Float64Array {
    const gain = dbToPower(this.offsetsOf(link).gainDb);
    const blocks = new Float64Array(link.blockCells.length - 1);
    for (let w = 0; w < ways.power.length; w++) blocks[ways.block[w]] += gain * this.powerOf(ways, w);
    return blocks;
  }

  /** The response that the traced paths give one position, about the band's middle. */
  responseOf(link: SweptLink, position: number, { first, length }: Window): ComplexArray {
    const { rays, shapes, sweeps } = link;
    const { field, perM } = this.factors;
    const { gainDb, delayNs: cableNs } = this.offsetsOf(link);
    const [binNs, radiansPerNs, size] = [
      binNsOf(sweeps.tones),
      (-2 * Math.PI * centreHzOf(sweeps.tones)) / 1e9,
      dbToPower(gainDb / 2),
    ];
    const response = { re: new Float64Array(length), im: new Float64Array(length) };
    const gains = new Float64Array(2 * NODES.length);
    for (let w = shapes.positionEnds[position - 1] ?? 0; w < shapes.positionEnds[position]; w++) {
      const delayNs = this.delayOf(link, w);
      const magnitude = size * Math.exp((-perM[rays.isStraight[w]] * rays.lengthM[w]) / 2);
      const turnRe = magnitude * Math.cos(radiansPerNs * delayNs);
      const turnIm = magnitude * Math.sin(radiansPerNs * delayNs);
      for (let node = 0, at = w * NODES.length; node < NODES.length; node++, at++) {
        let re = shapes.gains.re[at] * turnRe - shapes.gains.im[at] * turnIm;
        let im = shapes.gains.re[at] * turnIm + shapes.gains.im[at] * turnRe;
        for (let e = w > 0 ? rays.ends[w - 1] : 0; e < rays.ends[w]; e++) {
          const of = 2 * (rays.events[e] * NODES.length + node);
          const turned = re * field[of] - im * field[of + 1];
          im = re * field[of + 1] + im * field[of];
          re = turned;
        }
        gains[2 * node] = re;
        gains[2 * node + 1] = im;
      }
      addPulse(response, (delayNs + cableNs) / binNs - first, gains);
    }
    return response;
  }

  /** The mean profile of the traced paths' powers. */
  rayProfileOf(link: SweptLink, { first, length }: Window): Float64Array {
    const { gainDb, delayNs: cableNs } = this.offsetsOf(link);
    const [binNs, gain, profile] = [binNsOf(link.sweeps.tones), dbToPower(gainDb), new Float64Array(length)];
    for (let w = 0; w < link.rays.power.length; w++)
      addPulsePower(profile, (this.delayOf(link, w) + cableNs) / binNs - first, gain * this.powerOf(link.rays, w));
    return profile;
  }

  echogramOf(link: Link): Float64Array {
    const { blockCells } = link;
    const cells = link.cells.slice();
    for (const [block, power] of this.blocksOf(link, link.packets).entries()) {
      const own = cells.subarray(blockCells[block], blockCells[block + 1]);
      const before = sum(own);
      if (before > 0) own.set(own.map((cell) => (cell * power) / before));
    }
    return cells;
  }

  diffuseProfileOf(link: SweptLink, { first, length }: Window): Float64Array {
    const { flightNs, sweeps } = link;
    const binNs = binNsOf(sweeps.tones);
    const whole = addEchogram(
      new Float64Array(sweeps.tones.count),
      this.echogramOf(link),
      (flightNs + this.offsetsOf(link).delayNs) / binNs - first,
      binNs,
    );
    return underHann(whole).slice(0, length);
  }

  private powerOf({ power, lengthM, isStraight, ends, events }: Ways, w: number): number {
    const { power: factors, perM } = this.factors;
    let product = power[w] * Math.exp(-perM[isStraight[w]] * lengthM[w]);
    for (let e = w > 0 ? ends[w - 1] : 0; e < ends[w]; e++) product *= factors[events[e]];
    return product;
  }

  private delayOf({ shapes: { delaysNs, turns } }: SweptLink, w: number): number {
    let longerM = 0;
    for (let t = w > 0 ? turns.ends[w - 1] : 0; t < turns.ends[w]; t++)
      longerM += turns.rates[t] * this.movesM[turns.facets[t]];
    return delaysNs[w] + longerM / LIGHT_M_PER_NS;
  }
}

/** A window of a circular profile. */
export function windowOf(profile: Float64Array, { first, length }: Window): Float64Array {
  return Float64Array.from(
    { length },
    (_, n) => profile[(((first + n) % profile.length) + profile.length) % profile.length],
  );
}

/** A window of a measured response, about the band's middle. The transform counts from its first tone. */
export function centredResponse(
  { responses, tones: { count } }: LinkSweeps,
  position: number,
  window: Window,
): ComplexArray {
  const [re, im] = [windowOf(responses[position].re, window), windowOf(responses[position].im, window)];
  for (let n = 0; n < window.length; n++) {
    const angle = (-Math.PI * (window.first + n) * (count - 1)) / count;
    [re[n], im[n]] = [
      re[n] * Math.cos(angle) - im[n] * Math.sin(angle),
      re[n] * Math.sin(angle) + im[n] * Math.cos(angle),
    ];
  }
  return { re, im };
}
