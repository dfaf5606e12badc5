import { antennaOf, isotropic, type AntennaPair } from '../src/data/antennas/antenna.js';
import type { Band } from '../src/dsp/band-factors.js';
import { powerOf } from '../src/dsp/complex.js';
import { sum } from '../src/dsp/statistics.js';
import type { Vector } from '../src/dsp/vector.js';
import { raysBy } from '../src/tracer/links/rays.js';
import type { PathSet } from '../src/tracer/path-set.js';
import type { Scene } from '../src/tracer/scene.js';
import type { SearchSettings } from '../src/tracer/search/settings.js';
import { findPaths } from '../src/tracer/trace.js';
import type { FigureTable } from './figure.js';

export interface Links {
  scene: Scene;
  transmitters: Vector[];
  positions: Vector[];
  settings: SearchSettings;
  band?: Band;
}

export const VERTICAL: AntennaPair = {
  transmit: antennaOf(isotropic('vertical', 'transmit')),
  receive: antennaOf(isotropic('vertical', 'receive')),
};

export function setsOf(scene: Scene, from: Vector, positions: Vector[], settings: SearchSettings): PathSet[] {
  const sets: PathSet[] = [];
  for (const set of findPaths(scene, from, positions, settings)) if (set) sets.push(set);
  return sets;
}

/** What denser searches find that the usual one does not. The same path has the same delay, to the last bit. */
export function benchMissedPower(
  { scene, transmitters, positions, settings }: Links,
  denser: Record<string, Partial<SearchSettings>>,
): FigureTable {
  const everyLink = (changes: Partial<SearchSettings>): { delaysNs: Float64Array; powers: Float64Array }[] => {
    const raysOf = raysBy({ ...settings, ...changes });
    return transmitters
      .flatMap((from) => setsOf(scene, from, positions, { ...settings, ...changes }))
      .map((set) => raysOf(set, VERTICAL).rays)
      .map((rays) => ({ delaysNs: rays.delaysNs, powers: powerOf(rays) }));
  };
  const usual = everyLink({});
  const meanCount = (links: typeof usual): string =>
    (sum(links.map(({ powers }) => powers.length)) / links.length).toFixed(0);
  const rows = Object.entries(denser).map(([name, changes]) => {
    const links = everyLink(changes);
    const missed = links.map(({ delaysNs, powers }, i) => {
      const known = new Set(usual[i].delaysNs);
      return sum([...powers.filter((_, ray) => !known.has(delaysNs[ray]))]) / sum([...powers]);
    });
    const percent = (share: number): string => `${(100 * share).toPrecision(2)} %`;
    return [
      name,
      meanCount(usual),
      meanCount(links),
      percent(sum(missed) / missed.length),
      percent(Math.max(...missed)),
    ];
  });
  return { header: ['denser search', 'paths a link', 'in the denser search', 'power missed', 'at most'], rows };
}
