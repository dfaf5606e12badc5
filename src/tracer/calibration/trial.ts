import type { Facet } from '../../data/rooms/floor-plan.js';
import { readFloorPlan } from '../../data/rooms/read.js';
import { addTo } from '../../dsp/arrays.js';
import type { Band } from '../../dsp/band-factors.js';
import { sumOverBand } from '../../dsp/band-sum.js';
import { powerOf } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { underHann } from '../../dsp/hann.js';
import { meanOf } from '../../dsp/mean-profile.js';
import { rememberLast } from '../../dsp/remember-last.js';
import { mean } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import { powerToDb } from '../../dsp/units.js';
import type { Scatterers } from '../../results/calibration.js';
import type { OpenRoom } from '../links/open-room.js';
import { paced } from '../links/paced.js';
import { raysBy } from '../links/rays.js';
import type { TraceSetup } from '../links/survey.js';
import { pathSetsOf, turnsOf } from '../links/transmitter-rays.js';
import type { PathSet } from '../path-set.js';
import { echogramsOf, floorChannelOf, type Echogram } from '../prediction/channel.js';
import { STRAIGHT_ONLY } from '../prediction/map.js';
import { buildScene } from '../scene.js';
import type { SearchSettings } from '../search/settings.js';
import { Enclosure, flatOverTapered, middleOf } from '../transport/enclosure.js';
import type { Placed } from '../transport/packets.js';
import type { Predicted } from './held-out.js';
import type { MeasuredLink } from './measured-links.js';

/** A plan and its scatterers, to be tried. Plain data. */
export interface Proposal {
  /** The text of a room.yaml, unless it is the campaign's own. */
  plan?: string;
  scatterers: Scatterers;
}

/** A thread's transmitters all get the same plan. */
export const roomIn = rememberLast(async (text: string): Promise<Omit<OpenRoom, 'digests'>> => {
  const plan = await readFloorPlan(Buffer.from(text), 'room.yaml', () =>
    Promise.reject(new Error('A fitted plan names no other file.')),
  );
  return { plan, scene: buildScene(plan.facets) };
});

/** One transmitter in a proposed plan. The links that it is given are of one kind: all swept, or all of a survey. */
export class Trial {
  readonly from: Placed;
  readonly enclosure: Enclosure;
  readonly facetIndices: Map<Facet, number>;

  private constructor(
    private readonly setup: TraceSetup & { settings: SearchSettings },
    readonly scatterers: Scatterers,
    band: Band,
    private readonly signal: AbortSignal,
  ) {
    const { from, positions, antennas, scene, plan } = setup;
    this.from = { at: from.at, antenna: antennas.transmit.at(from) };
    this.enclosure = new Enclosure(
      scene,
      band,
      [from, ...positions].map(({ at }) => at),
    );
    this.facetIndices = new Map(plan.facets.map((facet, i) => [facet, i]));
  }

  static async of(setup: TraceSetup, { plan, scatterers }: Proposal, signal: AbortSignal): Promise<Trial> {
    const { settings } = setup;
    if (!settings) throw new Error('A transmitter with links has a band.');
    const band = setup.band ?? { startHz: settings.carrierHz, stopHz: settings.carrierHz };
    return new Trial(
      {
        ...setup,
        ...(plan !== undefined && (await roomIn(plan))),
        settings: { ...settings, carrierHz: middleOf(band) },
      },
      scatterers,
      band,
      signal,
    );
  }

  placed(position: MeasuredLink['positions'][0]): Placed {
    return { at: position.at, antenna: this.setup.antennas.receive.at(position) };
  }

  /** Of each position of each link in turn. */
  pathSetsOf(links: readonly MeasuredLink[]): AsyncGenerator<PathSet, void> {
    const positions = links.flatMap((link) => link.positions.map((each) => ({ ...each, file: '', source: '' })));
    return pathSetsOf({ ...this.setup, positions, settings: this.settingsFor(links) }, this.signal);
  }

  /** At the middle of each link. */
  echogramsOf(links: readonly MeasuredLink[], also?: Parameters<typeof echogramsOf>[1]): Promise<Echogram[]> {
    const { enclosure, scatterers, from } = this;
    const to = links.map((link) => ({ ...this.placed(link.positions[0]), at: link.to }));
    return paced(echogramsOf({ enclosure, scatterers, from, to, known: this.settingsFor(links) }, also), this.signal);
  }

  /** As `predict` would have them, with this delay in the cables. */
  async predicted(
    links: readonly MeasuredLink[],
    usesPhase: boolean,
    delayNs: (link: MeasuredLink) => number,
  ): Promise<Predicted[]> {
    const { band } = this.enclosure;
    const echograms = await this.echogramsOf(links);
    const [sets, raysOf] = [this.pathSetsOf(links), raysBy({ ...this.settingsFor(links), band: this.setup.band })];
    const all: Predicted[] = [];
    for (const [l, link] of links.entries()) {
      const tones = link.sweeps?.tones ?? {
        startHz: band.startHz,
        stepHz: (band.stopHz - band.startHz) / 15 || 1e6,
        count: 16,
      };
      const [powers, profiles]: [number[], Float64Array[]] = [[], []];
      for (const position of link.positions) {
        const { value: set, done } = await sets.next();
        if (done) break;
        const found = raysOf(set, { transmit: this.from.antenna, receive: this.placed(position).antenna });
        const traced = { ...found.rays, turns: turnsOf(found) };
        const { rays, rayPowers, diffuse, moments } = floorChannelOf(traced, echograms[l], this.scatterers, tones, {
          gainDb: 0,
          delayNs: delayNs(link),
        });
        powers.push(moments.power);
        profiles.push(
          addTo(
            underHann(diffuse),
            usesPhase ? powerOf(inverseDft(sumOverBand(rays, tones), hannTaper(tones.count))) : rayPowers,
          ),
        );
      }
      all.push({
        gainDb: powerToDb(mean(powers) * flatOverTapered(band) + 1e-30),
        ...(link.sweeps && { profile: meanOf(profiles) }),
      });
    }
    return all;
  }

  private settingsFor([{ sweeps }]: readonly MeasuredLink[]): SearchSettings {
    return sweeps ? this.setup.settings : { ...this.setup.settings, ...STRAIGHT_ONLY };
  }
}

/** Does some work on the swept links and on those of a survey apart, and gives its results in the links' order. */
export async function byKind<Link extends MeasuredLink, Result>(
  links: readonly Link[],
  work: (alike: Link[]) => Promise<Result[]>,
): Promise<Result[]> {
  const results = new Map<Link, Result>();
  for (const alike of [links.filter(({ sweeps }) => sweeps), links.filter(({ sweeps }) => !sweeps)])
    if (alike.length > 0) (await work(alike)).forEach((result, i) => results.set(alike[i], result));
  return links.flatMap((link) => results.get(link) ?? []);
}
