// Finds the ways that the power of a transmitter's links takes, at one value of the unknowns.
import { Complex, ZERO } from '../../dsp/complex-number.js';
import { fromEach, valueAt, type ComplexArray } from '../../dsp/complex.js';
import { choleskySolver } from '../../dsp/cholesky.js';
import { clamp } from '../../dsp/clamp.js';
import { planeOf } from '../../dsp/geometry/polygon.js';
import { seededRandom } from '../../dsp/random.js';
import { sum } from '../../dsp/statistics.js';
import { binNsOf } from '../../dsp/tones.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import { distance, dot, minus } from '../../dsp/vector.js';
import { fieldsOf } from '../fields/fields.js';
import { Media } from '../fields/media.js';
import type { PathSet } from '../path-set.js';
import { survivingShare } from '../prediction/channel.js';
import { cellAt, CELLS } from '../transport/echogram.js';
import { frequenciesIn, middleOf, PLACES, radiationOf } from '../transport/enclosure.js';
import { eventOf, MIRRORED, PASSED, teShareOf } from '../transport/slab-events.js';
import {
  blockCellsFor,
  NODES,
  packed,
  type LinkModel,
  type LinkModels,
  type PathShapes,
  type Way,
} from './link-model.js';
import type { MeasuredLink } from './measured-links.js';
import type { Trial } from './trial.js';

/** A position keeps its strongest paths up to this number and this part of its power. The rest count as diffuse. */
const [MOST_PATHS, KEPT_POWER] = [80, 0.995];
/** A transmitter's links share a sample of so many packets. Each block of each link gets a number within these limits. */
const [SAMPLED_PACKETS, FEWEST_SAMPLED, MOST_SAMPLED] = [12_000, 25, 160];

interface TracedWay extends Way {
  delayNs: number;
  gains: Complex[];
  turns: [facet: number, rate: number][];
}

/** For each node, the weights of the gains at `PLACES` in the value there of their least-squares parabola. */
const PARABOLA = NODES.map((node) => {
  const powersOf = (u: number): number[] => [1, u, u * u];
  const rows = PLACES.map((place) => powersOf(place - 0.5));
  const moments = Float64Array.from({ length: 9 }, (_, at) =>
    sum(rows.map((row) => row[at % 3] * row[Math.floor(at / 3)])),
  );
  const factors = choleskySolver(moments, 3)(powersOf(node));
  return rows.map((row) => sum(row.map((value, i) => value * factors[i])));
});

/** The strongest paths to one of a link's positions. The others' power is added to the cells. */
function tracedWays(
  trial: Trial,
  media: Media,
  set: PathSet,
  position: MeasuredLink['positions'][0],
  share: number,
  model: Pick<LinkModel, 'flightNs' | 'blockCells' | 'cells'>,
): TracedWay[] {
  const { enclosure, scatterers, facetIndices } = trial;
  const antennas = { transmit: trial.from.antenna, receive: trial.placed(position).antenna };
  const { delaysNs, ...gains } = fieldsOf(set, media, antennas);
  const count = media.frequenciesHz.length;
  const found = set.paths.map((path, p) => {
    const turns = path.interactions.filter(({ kind }) => kind !== 'transmission');
    const lengthM = delaysNs[p] * LIGHT_M_PER_NS;
    const left = survivingShare(
      scatterers,
      lengthM,
      turns.filter(({ kind }) => kind === 'reflection').length,
      turns.length === 0,
    );
    let power = 0;
    for (let at = p * count; at < (p + 1) * count; at++)
      power += (share * left * (gains.re[at] ** 2 + gains.im[at] ** 2)) / count;
    return {
      path,
      p,
      lengthM,
      left,
      power,
      isStraight: turns.length === 0,
      cell: cellAt(delaysNs[p] - model.flightNs),
    };
  });
  let wanted = KEPT_POWER * sum(found.map(({ power }) => power));
  return found
    .sort((a, b) => b.power - a.power)
    .flatMap(({ path, p, lengthM, left, power, isStraight, cell }, rank): TracedWay[] => {
      if (rank >= MOST_PATHS || wanted <= 0) return ((model.cells[cell] += power), []);
      wanted -= power;
      const incidences = set.incidencesOf(path);
      const { vertical } = radiationOf(antennas.transmit, set.directionsOf(path).departure, media.carrierHz);
      const events = incidences.flatMap(({ interaction: met, incoming, cosTheta }) =>
        met.kind === 'diffraction'
          ? []
          : eventOf(
              enclosure.indexOf(met.facet.material, met.thicknessM),
              met.kind === 'reflection' ? MIRRORED : PASSED,
              cosTheta,
              teShareOf(vertical, incoming, met.normal),
            ),
      );
      const turns = incidences.flatMap(({ interaction: { kind, facet }, incoming, outgoing }): TracedWay['turns'] =>
        kind === 'transmission'
          ? []
          : [[facetIndices.get(facet) ?? 0, dot(planeOf(facet.corners).normal, minus(incoming, outgoing))]],
      );
      const atNodes =
        count > 1
          ? PARABOLA.map((weights) =>
              weights.reduce(
                (total, weight, i) => total.plus(valueAt(gains, p * count + i).scaled(weight * Math.sqrt(left))),
                ZERO,
              ),
            )
          : [];
      return [
        {
          block: model.blockCells.findLastIndex((start) => start <= cell),
          power,
          lengthM,
          isStraight,
          events,
          turns,
          delayNs: delaysNs[p],
          gains: atNodes,
        },
      ];
    });
}

function shapesOf(byPosition: readonly TracedWay[][]): PathShapes {
  const ways = byPosition.flat();
  const [turns, gains] = [ways.flatMap((way) => way.turns), ways.flatMap((way) => way.gains)];
  const endsOf = (lengths: number[]): number[] =>
    lengths.map(
      (
        (end) => (length) =>
          (end += length)
      )(0),
    );
  return {
    positionEnds: endsOf(byPosition.map(({ length }) => length)),
    delaysNs: Float64Array.from(ways, ({ delayNs }) => delayNs),
    gains: fromEach(gains.length, (i) => gains[i]) satisfies ComplexArray,
    turns: {
      ends: Int32Array.from(endsOf(ways.map((way) => way.turns.length))),
      facets: Int32Array.from(turns, ([facet]) => facet),
      rates: Float64Array.from(turns, ([, rate]) => rate),
    },
  };
}

/** Keeps the ways of highest priority, which is their power over a random number (Duffield, Lund and Thorup, 2007). */
class PrioritySample {
  threshold = 0;
  private kept: (Way & { priority: number })[] = [];

  constructor(private readonly size: number) {}

  add(way: Way & { priority: number }): void {
    if (this.kept.push(way) > 2 * this.size) this.trim();
  }

  /** With powers that add up to the total of all that were offered. */
  ways(total: number, block: number): Way[] {
    this.trim();
    const drawn = sum(this.kept.map(({ power }) => Math.max(power, this.threshold)));
    if (drawn === 0) return total > 0 ? [{ block, power: total, lengthM: 0, isStraight: false, events: [] }] : [];
    return this.kept.map((way) => ({ ...way, power: (Math.max(way.power, this.threshold) * total) / drawn }));
  }

  private trim(): void {
    this.threshold = this.kept.sort((a, b) => b.priority - a.priority).at(this.size)?.priority ?? this.threshold;
    this.kept = this.kept.slice(0, this.size);
  }
}

/** For links of one kind: all swept, or all of a survey. */
export async function modelsOf(trial: Trial, links: readonly MeasuredLink[]): Promise<LinkModels['links']> {
  const blockCells = blockCellsFor(links[0].sweeps && binNsOf(links[0].sweeps.tones));
  const blockOf = Array.from({ length: CELLS }, (_, cell) => blockCells.findLastIndex((start) => start <= cell));
  const size = clamp(
    Math.round(SAMPLED_PACKETS / (links.length * Math.min(10, blockCells.length - 1))),
    FEWEST_SAMPLED,
    links[0].sweeps ? MOST_SAMPLED / 2 : MOST_SAMPLED,
  );
  const samples = links.map(() => blockCells.slice(1).map(() => new PrioritySample(size)));
  const { uniform } = seededRandom('ways');
  const echograms = await trial.echogramsOf(links, (cell, link, power, lengthM, { events, count }) => {
    const [sample, priority] = [samples[link][blockOf[cell]], power / (1 - uniform())];
    if (priority > sample.threshold)
      sample.add({ block: blockOf[cell], power, lengthM, isStraight: false, events: events.slice(0, count), priority });
  });

  const { band } = trial.enclosure;
  const media = new Media(frequenciesIn(band), middleOf(band));
  const sets = trial.pathSetsOf(links);
  const models: LinkModel[] = [];
  for (const [l, { positions, from, to, sweeps }] of links.entries()) {
    const model = { blockCells, cells: echograms[l].cells, flightNs: distance(from, to) / LIGHT_M_PER_NS };
    const byPosition: TracedWay[][] = [];
    for (const position of positions) {
      const { value: set, done } = await sets.next();
      byPosition.push(done ? [] : tracedWays(trial, media, set, position, 1 / positions.length, model));
    }
    const packets = samples[l].flatMap((sample, block) =>
      sample.ways(sum(model.cells.subarray(blockCells[block], blockCells[block + 1])), block),
    );
    models.push({
      ...model,
      rays: packed(byPosition.flat()),
      packets: packed(packets),
      ...(sweeps && { shapes: shapesOf(byPosition) }),
    });
  }
  return models;
}
