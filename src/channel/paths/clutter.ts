// The diffuse power and noise that a beam holds at a delay, against which a path must stand out. It is a level over
// delay times the beam's part of it, both taken from the residual itself. So it holds for correlated positions, for a
// field that is not isotropic, and for a tail that is no exponential.
import { clamp } from '../../dsp/clamp.js';
import { argMax, fitLine, median } from '../../dsp/statistics.js';
import { distance, type Vector } from '../../dsp/vector.js';
import type { BeamMap } from './beam-map.js';
import type { Responses } from './responses.js';
import type { Wave } from './wave.js';

/** The level is the median over so many bins either side. At the first arrival it is over the fewest that follow. */
const [LEVEL_REACH, LEAST_REACH] = [12, 6];
/** The trend is fitted to at most so many bins or decay times either side, and followed within this factor. */
const [TREND_REACH, TREND_DECAYS, OFF_TREND] = [64, 1.5, 2];
/** A beam's part is found for blocks of so many bins, each from the bins within `PART_REACH` of its middle. */
const [BLOCK, PART_REACH] = [48, 80];
/** Powers count up to this multiple of their mean, so that paths do not raise it. */
const CLIP = 4;
const CLIPPED_MEAN = -Math.expm1(-CLIP);
/** The tail is followed for 26 dB, while it is 5 dB over the noise. */
const [TAIL_DECAYS, OVER_NOISE] = [6, 3];
/** About a tenth of what lies between the paths is fainter paths, as the bias of the robust fit without rays shows. */
const DIFFUSE_PART = 0.92;
/** Nothing is looked for further under the strongest bin than this. */
const DEEPEST = 1e-7;

/**
 * Paths that have not been found raise the medians round them, and would so hide themselves. The level therefore follows
 * the exponential that fits the medians over a longer stretch, as far as they stay near it.
 */
function alongTrend(medians: Float64Array, first: number, reach: number): Float64Array {
  const logs = medians.map(Math.log);
  const bins = medians.map((_, bin) => bin);
  return medians.map((own, bin) => {
    const from = Math.max(first, bin - reach);
    const to = Math.min(logs.length, from + 2 * reach);
    if (to - from < LEVEL_REACH) return own;
    const { slope, intercept } = fitLine(bins.subarray(from, to), logs.subarray(from, to));
    return clamp(Math.exp(intercept + slope * Math.max(bin, first)), own / OFF_TREND, own * OFF_TREND);
  });
}

interface Subtracted {
  /** The profile before any path was taken out. */
  measured: Float64Array;
  waves: readonly Wave[];
  /** Whether the strongest peaks are known to be paths. */
  startsWithPaths: boolean;
}

export class Clutter {
  /** The mean power of a position, for each bin of the responses. */
  readonly level: Float64Array;
  private readonly parts: Float64Array[] = [];
  private readonly ratios = new Float64Array(2 * PART_REACH);

  /** `map` must have been scanned. */
  constructor(
    private readonly residual: Responses,
    private readonly map: BeamMap,
    { arrival, decayBins, noise }: Record<'arrival' | 'decayBins' | 'noise', number>,
    { measured, waves, startsWithPaths }: Subtracted,
  ) {
    const profile = residual.profile(residual.aperture.core);
    const first = Math.max(0, Math.round(arrival) - residual.start);
    const floor = Math.max(1e-36, DEEPEST * measured[argMax(measured)]);
    const medians = profile.map((_, bin) => {
      const n = Math.max(bin, first);
      const reach = clamp(n - first, LEAST_REACH, LEVEL_REACH);
      return Math.max(floor, median(profile.subarray(Math.max(first, n - reach), n + reach + 1)));
    });
    this.level = alongTrend(medians, first, Math.round(clamp(TREND_DECAYS * decayBins, LEVEL_REACH / 2, TREND_REACH)));
    const bins = map.samples / 2;
    for (let middle = BLOCK / 2; middle - BLOCK / 2 < bins; middle += BLOCK) {
      const from = Math.max(0, Math.min(middle - PART_REACH, bins - 2 * PART_REACH));
      const to = Math.min(bins, from + 2 * PART_REACH);
      this.parts.push(Float64Array.from(map.beams, (_, beam) => this.partOf(beam, from, to)));
    }

    // Peaks of the field that were taken for paths leave a hollow, of which more peaks would stand clear. So the level
    // is at least the tail through the bins between the paths. Real paths may come before that tail has built up.
    const end = Math.min(first + TAIL_DECAYS * decayBins, map.start - residual.start + bins);
    const isBetween = (n: number): boolean => waves.every(({ delay }) => Math.abs(n + residual.start - delay) >= 1);
    const between = [...profile.keys()].filter(
      (n) => n >= first && n < end && medians[n] > OVER_NOISE * noise && isBetween(n),
    );
    if (between.length < LEAST_REACH) return;
    const { slope, intercept } = fitLine(
      between,
      between.map((n) => Math.log(profile[n])),
    );
    for (let n = startsWithPaths ? between[0] : 0; n < end; n++)
      this.level[n] = Math.max(
        this.level[n],
        DIFFUSE_PART * Math.exp(intercept + slope * Math.max(n, first + LEAST_REACH / 2)),
      );
  }

  levelAt(delay: number): number {
    return this.level[clamp(Math.round(delay) - this.residual.start, 0, this.level.length - 1)];
  }

  /** Each beam's power over the level. */
  partsAt(delay: number): Float64Array {
    return this.parts[clamp(Math.floor((delay - this.map.start) / BLOCK), 0, this.parts.length - 1)];
  }

  /** The power in the beam nearest to some cosines. */
  at({ delay, cosines }: { delay: number; cosines: Vector }): number {
    const { beams } = this.map;
    let nearest = 0;
    for (let b = 1, least = distance(beams[0], cosines); b < beams.length; b++) {
      const apart = distance(beams[b], cosines);
      if (apart >= least) continue;
      nearest = b;
      least = apart;
    }
    return this.levelAt(delay) * this.partsAt(delay)[nearest];
  }

  private partOf(beam: number, from: number, to: number): number {
    const { power, samples, start } = this.map;
    const { level, ratios } = this;
    const shift = start - this.residual.start;
    const count = to - from;
    for (let n = 0; n < count; n++) ratios[n] = power[beam * samples + 2 * (from + n)] / level[from + n + shift];
    let part = 1 / CLIP;
    for (let pass = 0; pass < 4; pass++) {
      const most = CLIP * part;
      let total = 0;
      for (let n = 0; n < count; n++) total += ratios[n] < most ? ratios[n] : most;
      part = total / count / CLIPPED_MEAN;
    }
    // White noise gives a beam 1 / core. Far less means that the level is at its floor, or that this beam is quiet.
    return Math.max(part, 0.5 / this.residual.aperture.core);
  }
}
