// A transmitter's co-polar over its cross-polar power: in the tail, and in the peaks that stand above it.
import { cyclic } from '../../dsp/circular.js';
import { chanceFactor, gammaQuantile } from '../../dsp/gamma.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import { argMax, sum } from '../../dsp/statistics.js';
import { sameTones } from '../../dsp/tones.js';
import { dbToPower, powerToDb } from '../../dsp/units.js';
import type { TransmitterAnalysis } from '../../results/analysis.js';
import { isCoPolar, partsOfName, POLARISATIONS, polarisedName } from '../../results/polarisation.js';
import type { CrossPolar, CrossPolarLink, CrossPolarPath, Polarisation } from '../../results/polarisation.js';
import type { Estimate } from '../../results/statistics.js';
import { pooledRatios } from './pooled-ratios.js';

/** A path stands so many times over the tail and the noise, and above the Hann taper's side lobes of the strongest. */
const [OVER_FLOOR, WEAKEST] = [4, dbToPower(-28)];
/** A cross-polar peak counts if chance would give it once in 700 times, and if it is at least half its floor again. */
const [CHANCE_Z, LEAST_EXCESS] = [3, 0.5];

/** The tails' powers from the later of the two first arrivals on. Delays are as measured, so the two share one cable. */
function tailRatioDb(co: TransmitterAnalysis, cross: TransmitterAnalysis): Estimate | null {
  const fromNs = Math.max(co.result.directDelayNs, cross.result.directDelayNs);
  const [over, under] = [co, cross].map(({ result: { diffuse, directDelayNs }, curves }) => {
    if (!diffuse?.slopes || !diffuse.levelCi95) return undefined;
    const powers = diffuse.slopes.map(
      ({ levelDb, reverberationNs: decayNs }) =>
        (dbToPower(levelDb) * Math.exp((directDelayNs - fromNs) / decayNs) * decayNs) / curves.binNs,
    );
    // An error in the decay rate takes back a part of that in the level, so the level's bounds that of the power.
    return { powerDb: powerToDb(sum(powers)), marginDb: (diffuse.levelCi95[1] - diffuse.levelCi95[0]) / 2 };
  });
  if (!over || !under) return null;
  const [value, marginDb] = [over.powerDb - under.powerDb, Math.hypot(over.marginDb, under.marginDb)];
  return { value, ci95: [value - marginDb, value + marginDb] };
}

function peaksOf(co: TransmitterAnalysis, cross: TransmitterAnalysis): CrossPolarPath[] {
  const { measured, binNs, tones } = co.curves;
  if (!measured || !cross.curves.measured || !sameTones(tones, cross.curves.tones)) return [];
  const floorOf = ({ curves: { fit, noise = 0 } }: TransmitterAnalysis, bin: number): number =>
    noise + ((fit && (cyclic(fit, bin) || cyclic(fit, bin + 1))) || 0);
  const looksOf = ({ result }: TransmitterAnalysis): number => result.diffuse?.looks ?? 1;
  const inLobe = (link: TransmitterAnalysis, bin: number): { floor: number; excess: number } => {
    const bins = [bin - 1, bin, bin + 1];
    const floor = sum(bins.map((each) => floorOf(link, each)));
    return { floor, excess: sum(bins.map((each) => cyclic(link.curves.measured ?? measured, each))) - floor };
  };
  const weakest = WEAKEST * measured[argMax(measured)];
  const overFloor = Math.max(OVER_FLOOR, chanceFactor(looksOf(co)));
  const leastExcess = Math.max(LEAST_EXCESS, gammaQuantile(looksOf(cross), CHANCE_Z) - 1);
  const first = Math.round(co.result.directDelayNs / binNs) - 1;
  return Array.from({ length: measured.length >> 1 }, (_, i) => first + i).flatMap((bin) => {
    const power = cyclic(measured, bin);
    const isPeak = power > cyclic(measured, bin - 1) && power >= cyclic(measured, bin + 1);
    if (!isPeak || power < Math.max(weakest, overFloor * floorOf(co, bin))) return [];
    const [own, other] = [inLobe(co, bin), inLobe(cross, bin)];
    const ratioDb = powerToDb(own.excess / Math.max(other.excess, leastExcess * other.floor));
    return Number.isFinite(ratioDb)
      ? { delayNs: bin * binNs, ratioDb, isBound: other.excess < leastExcess * other.floor }
      : [];
  });
}

function linkOf(co: TransmitterAnalysis, cross: TransmitterAnalysis): CrossPolarLink {
  const { name, pathLossDb, directDelayNs } = co.result;
  const peaks = peaksOf(co, cross);
  const first = peaks.find(({ delayNs }) => delayNs < directDelayNs + MAIN_LOBE * co.curves.binNs) ?? null;
  return {
    transmitter: name,
    totalDb: cross.result.pathLossDb - pathLossDb,
    tailDb: tailRatioDb(co, cross),
    first,
    paths: peaks.filter((peak) => peak !== first),
  };
}

/** Each cross-polar measurement is set against the co-polar one that was sent alike, or else received alike. */
export function crossPolarOf(transmitters: readonly TransmitterAnalysis[]): CrossPolar[] {
  const named = new Map(transmitters.map((each) => [each.result.name, each]));
  const has = (polarisation: Polarisation): boolean =>
    [...named.keys()].some((name) => partsOfName(name).polarisation === polarisation);
  const present = POLARISATIONS.filter(has);
  return present.flatMap((cross) => {
    const co = [...cross].map((letter) => present.find((each) => each === letter + letter)).find(Boolean);
    if (isCoPolar(cross) || !co) return [];
    const links = transmitters.flatMap((own) => {
      const { station, polarisation } = partsOfName(own.result.name);
      const other = polarisation === co && named.get(polarisedName(station, cross));
      return other ? linkOf(own, other) : [];
    });
    return { co, cross, ...pooledRatios(links), links };
  });
}
