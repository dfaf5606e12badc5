import { median } from '../../dsp/statistics.js';
import { meanFromMedian } from '../../dsp/gamma.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import type { ExcessProfile } from './excess-profile.js';
import type { Slope, Tail } from './model.js';

// These only choose where the fit starts from, and its answer hardly depends on them.
/** A block has four independent samples or more. It is a fifth of its delay wide, and a sixteenth of the record at most. */
const BLOCK = { narrowest: 8, ofDelay: 5, ofRecord: 16 };
/** Blocks from this part of the record on tell the noise, unless they fall by 1 dB and more than their fading. */
const LATE = { from: 0.6, fall: 1.3, fading: 0.5, overNoise: 5 };
/** The line goes through the blocks that are clear of the noise, and within 40 dB of the highest. */
const [CLEAR_OF_NOISE, DEPTH] = [1.5, 1e4];

interface Block {
  x: number;
  power: number;
}

/** Medians over blocks that widen with the delay, so that a fast decay and a long record are both resolved. */
function blocksOf(measured: Float64Array, looks: number): Block[] {
  const blocks = [];
  for (let start = MAIN_LOBE + 1; start + BLOCK.narrowest <= measured.length;) {
    const width = Math.max(
      BLOCK.narrowest,
      Math.round(Math.min(start / BLOCK.ofDelay, measured.length / BLOCK.ofRecord)),
    );
    const bins = measured.subarray(start, start + width);
    blocks.push({ x: start + bins.length / 2, power: meanFromMedian(bins, looks) });
    start += width;
  }
  return blocks;
}

/** From the bins before the first arrival or the late ones. Where those still decay, the noise lies well under them. */
function noiseOf({ measured, length }: ExcessProfile, blocks: Block[], looks: number): number {
  const late = blocks.filter(({ x }) => x > LATE.from * length).map(({ power }) => power);
  const leadIn = measured.length > length ? meanFromMedian(measured.subarray(length), looks) : Infinity;
  if (late.length === 0) return Math.min(leadIn, median(measured));
  const [earlier, later] = [late.slice(0, late.length >> 1), late.slice(late.length >> 1)];
  const isDecaying =
    earlier.length > 1 && median(earlier) > (LATE.fall + LATE.fading / Math.sqrt(looks)) * median(later);
  return Math.min(leadIn, isDecaying && leadIn === Infinity ? median(later) / LATE.overNoise : median(late));
}

/** A rough tail to start the fit from, and the noise. The tail is missing if nothing decays above the noise. */
export function firstGuess(data: ExcessProfile, looks: number): { noise: number; tail?: Tail } {
  const blocks = blocksOf(data.measured.subarray(0, data.length), looks);
  const noise = noiseOf(data, blocks, looks);
  if (blocks.length < 2) return { noise };

  const top = blocks.reduce((best, block) => (block.power > best.power ? block : best));
  const lowest = Math.max(CLEAR_OF_NOISE * noise, top.power / DEPTH);
  const decaying = blocks.slice(blocks.indexOf(top));
  const end = decaying.findIndex((_, i) => decaying.slice(i, i + 2).every(({ power }) => power < lowest));
  const points = decaying
    .slice(0, end < 0 ? undefined : end)
    .filter(({ power }) => power >= lowest)
    .map(({ x, power }) => ({ x, y: Math.log(power - noise / 2) }));
  if (points.length < 2) return { noise };

  // The Theil-Sen line, which a few blocks full of paths cannot tilt.
  const decayPerBin = median(points.flatMap((a, i) => points.slice(i + 1).map((b) => (a.y - b.y) / (b.x - a.x))));
  if (!(decayPerBin > 0)) return { noise };
  const level = Math.exp(median(points.map(({ x, y }) => y + decayPerBin * x)));
  return { noise, tail: { slopes: [{ level, decayPerBin }], onsetBins: 0, noise } };
}

/** The rates that are tried: the slow one over that of a single slope, and the fast one over the slow one. */
const [SLOW_RATES, FAST_RATES] = [
  [0.3, 0.45, 0.6, 0.75, 0.9, 1],
  [1.8, 2.5, 3.5, 5, 7],
];

/**
 * Two slopes to start from: the best of a grid of rates, with the levels that fit the block medians by least squares
 * in relative error. Undefined if no pair with positive levels fits better than one slope.
 */
export function twoSlopeGuess(data: ExcessProfile, tail: Tail, end: number, looks: number): Slope[] | undefined {
  const rest = data.measured.subarray(0, end).map((power, i) => Math.max(power - data.traced[i], power / 4));
  const blocks = blocksOf(rest, looks);
  let best: { slopes?: Slope[]; explained: number } = { explained: 0 };
  for (const slow of SLOW_RATES.map((rate) => rate * tail.slopes[0].decayPerBin)) {
    for (const fast of FAST_RATES.map((rate) => rate * slow)) {
      let [ff, fs, ss, fy, sy] = [0, 0, 0, 0, 0];
      for (const { x, power } of blocks) {
        const f = Math.exp(-fast * x) / power;
        const s = Math.exp(-slow * x) / power;
        const y = 1 - tail.noise / power;
        ff += f * f;
        fs += f * s;
        ss += s * s;
        fy += f * y;
        sy += s * y;
      }
      const [first, second] = [ss * fy - fs * sy, ff * sy - fs * fy].map((each) => each / (ff * ss - fs * fs));
      const explained = first * fy + second * sy;
      if (!(first > second / 2 && second > 0 && explained > best.explained)) continue;
      best = {
        explained,
        slopes: [
          { level: first, decayPerBin: fast },
          { level: second, decayPerBin: slow },
        ],
      };
    }
  }
  return best.slopes;
}
