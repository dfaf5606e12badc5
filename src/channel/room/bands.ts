// The room model of each sub-band.
import { mean, sum } from '../../dsp/statistics.js';
import { stopHzOf } from '../../dsp/tones.js';
import { powerToDb } from '../../dsp/units.js';
import { roomIntervals, shareInterval, type UncertainSample } from './intervals.js';
import { absorptionOf, fitRoomModel } from './model.js';
import { fitSubBand, type SubBand } from '../tail/sub-bands.js';
import { tailEnergy } from '../tail/model.js';
import { singleSlope } from '../tail/single-slope.js';
import type { BandResult } from '../../results/robust-results.js';
import type { TailEstimate } from '../records.js';

interface BandLink {
  estimate: TailEstimate;
  bands: SubBand[];
  /** The uncalibrated gain of its measurement. */
  gainDb: number;
}

type BandSample = UncertainSample & { share: number };

function sampleIn(band: SubBand, { estimate, gainDb }: BandLink): BandSample[] {
  const { tail: whole, profiles, tracer, flightNs, end, channelPower } = estimate;
  if (typeof whole === 'string') return [];
  const { tones, binNs, traced, measured } = profiles.curves;
  // A sub-band has too little evidence to choose, and all must be alike to be compared.
  const choices = { ...estimate.fitted.choices, slopes: whole.slopes.length };
  const aligned = tracer?.used ? traced : undefined;
  const { tail, outcome } = fitSubBand(band, {
    ...estimate.fitted,
    arrivalBin: estimate.arrivalBin,
    count: tones.count,
    binNs,
    choices,
    aligned,
  });
  if (typeof outcome === 'string') return [];

  const ratio = band.tones.count / tones.count;
  const { level, decayPerBin } = singleSlope(tail.slopes);
  const energy = tailEnergy({ ...tail, onsetBins: whole.onsetBins * ratio });
  const noisyBins = ratio * (end?.kind === 'gate' ? end.bin : tones.count);
  const signal = (band.pathGain * channelPower) / sum(measured) - tail.noise * noisyBins;
  return [
    {
      delayNs: flightNs,
      densityDb: powerToDb((level * ratio) / binNs) - gainDb,
      betaPerNs: (decayPerBin * ratio) / binNs,
      alpha: NaN,
      share: energy / Math.max(signal, energy),
      errors: outcome.uncertainty,
    },
  ];
}

/** With the names of the transmitters that have a tail in the whole band, but none in some sub-band. */
export function bandResults(links: readonly BandLink[], volumeM3?: number): { bands: BandResult[]; lacking: string[] } {
  const lacking = new Set<string>();
  const bands = (links.at(0)?.bands ?? []).map(({ tones }, b): BandResult => {
    const samples = links.flatMap((link) => {
      const found = sampleIn(link.bands[b], link);
      if (found.length === 0 && typeof link.estimate.tail !== 'string') lacking.add(link.estimate.profiles.name);
      return found;
    });
    const edges = { startHz: tones.startHz, stopHz: stopHzOf(tones), transmitters: samples.length };
    if (samples.length === 0) {
      return {
        ...edges,
        reverberationNs: null,
        reverberationCi95: null,
        gainDbPerNs: null,
        gainCi95: null,
        share: null,
        shareCi95: null,
      };
    }
    const { betaPerNs, gainDbPerNs } = fitRoomModel(samples);
    const { betaCi95, gainCi95 } = roomIntervals(samples);
    const reverberationCi95: [number, number] = [1 / betaCi95[1], 1 / betaCi95[0]];
    return {
      ...edges,
      reverberationNs: 1 / betaPerNs,
      reverberationCi95,
      gainDbPerNs,
      gainCi95,
      share: mean(samples.map(({ share }) => share)),
      shareCi95: shareInterval(samples),
      ...(volumeM3 !== undefined && absorptionOf(volumeM3, 1 / betaPerNs, reverberationCi95)),
    };
  });
  return { bands, lacking: [...lacking] };
}
