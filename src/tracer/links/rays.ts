import type { AntennaPair } from '../../data/antennas/antenna.js';
import { bandFactors, nodesNeeded, nodesOf, TESTED_PATHS, type Band } from '../../dsp/band-factors.js';
import { Complex } from '../../dsp/complex-number.js';
import type { BandRays } from '../../dsp/band-sum.js';
import { dbToPower } from '../../dsp/units.js';
import type { Facet } from '../../data/rooms/floor-plan.js';
import type { Material } from '../../data/rooms/materials.js';
import { fieldsOf, type PathGains } from '../fields/fields.js';
import { Media } from '../fields/media.js';
import type { Path, PathSet } from '../path-set.js';

/** A link's rays, earliest first, and the path of each. */
export interface LinkRays {
  set: PathSet;
  paths: Path[];
  rays: BandRays;
}

export interface RaySettings {
  carrierHz: number;
  /** Without it, the rays have their gains at the carrier alone. */
  band?: Band;
  dynamicRangeDb: number;
  materialOf?: (facet: Facet) => Material;
}

/** The gains at a band's nodes are interpolated to 3 %, so their slabs can do with coarser tables, which are much of the cost. */
const BAND_ROW_SHARE = 1 / 3;

/** Returns what turns paths into the rays that the pipelines take. It keeps its tables, so one should serve many links. */
export function raysBy({
  carrierHz,
  band,
  dynamicRangeDb,
  materialOf,
}: RaySettings): (set: PathSet, antennas: AntennaPair) => LinkRays {
  const known = new Map<string, Media>();
  const mediaAt = (frequenciesHz: number[]): Media => {
    const rowShare = frequenciesHz.length > 1 ? BAND_ROW_SHARE : 1;
    const media = known.get(frequenciesHz.join()) ?? new Media(frequenciesHz, carrierHz, materialOf, rowShare);
    known.set(frequenciesHz.join(), media);
    return media;
  };

  return (set, antennas) => {
    const gainsOf = (frequenciesHz: number[], paths: readonly Path[]): PathGains =>
      fieldsOf(set, mediaAt(frequenciesHz), antennas, paths);
    const all = gainsOf([carrierHz], set.paths);
    const powers = all.re.map((re, i) => re * re + all.im[i] ** 2);
    const least = powers.reduce((most, power) => Math.max(most, power), 0) * dbToPower(-dynamicRangeDb);
    const kept = [...powers.keys()]
      .filter(
        (i) =>
          powers[i] > 0 && (powers[i] >= least || set.paths[i].interactions.every(({ kind }) => kind === 'reflection')),
      )
      .sort((a, b) => all.delaysNs[a] - all.delaysNs[b]);
    const [delaysNs, re, im] = [all.delaysNs, all.re, all.im].map((values) =>
      Float64Array.from(kept, (i) => values[i]),
    );
    const paths = kept.map((i) => set.paths[i]);
    const rays: BandRays = { carrierHz, delaysNs, re: re.slice(), im: im.slice() };
    for (const [i, delayNs] of delaysNs.entries()) {
      const gain = new Complex(re[i], im[i]).times(Complex.polar(1, (-2 * Math.PI * carrierHz * delayNs) / 1e9));
      [rays.re[i], rays.im[i]] = [gain.re, gain.im];
    }
    if (!band || kept.length === 0) return { set, paths, rays };

    const strongest = kept
      .sort((a, b) => powers[b] - powers[a])
      .slice(0, TESTED_PATHS)
      .map((i) => set.paths[i]);
    const nodes = nodesNeeded(band, (frequenciesHz) => gainsOf(frequenciesHz, strongest));
    rays.band = bandFactors(band, delaysNs, gainsOf(nodesOf(band, nodes), paths), { re, im });
    return { set, paths, rays };
  };
}
