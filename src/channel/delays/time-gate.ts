// A room's profile decays at a steady or a slowing pace. Where it suddenly falls faster, and stays down, the instrument
// has cut it off: by a time gate, or by a record that was padded with zeros.
import { argMax, median } from '../../dsp/statistics.js';
import { rangeOf, runningSums } from '../../dsp/arrays.js';
import { cyclic, unrolled } from '../../dsp/circular.js';
import { BINS_PER_SAMPLE, MAIN_LOBE } from '../../dsp/hann.js';

/** A Rayleigh bin's logarithm has the variance pi² / 6. A fall is chance up to four standard errors. */
const [LOG_VARIANCE, CHANCE_ERRORS] = [1.64, 4];

/** Bins or tones from `start` up to, not including, `stop`. Bins count on past the end of the delay range. */
export interface Span {
  start: number;
  stop: number;
}

export interface TimeGate {
  /** The bins that it has left as they were. */
  open: Span;
  /** The first bin that is clear of the opening edge. A strong path may keep `open` from starting as late. */
  settled: number;
  /** The bins that it has emptied. */
  closed: Span;
}

/** The widths over which an edge is looked for, since analysers round their gates. */
const WIDTHS = [8, 16, 32, 64, 128];
/** An edge falls by this much in ln power (15 dB) beyond twice the usual decay, and beyond chance. */
const LEAST_DROP = 3.5;
/** A gate opens again where the profile rises 20 dB above the emptied bins. */
const OPENING = 100;
/** An opening gate cuts the side lobes of the first paths, which leaves a spike, at least 25 dB under the peak. */
const STRONGEST_SPIKE = 3e-3;
/** In ln power (1 dB). */
const SAG = 0.25;
/** An edge that starts 67 dB under the peak cuts off nothing that matters. */
const [FAINTEST, DEEPEST] = [2e-7, 1e-20];

/** The bins before which the mean over a width lies so far above that over the one half a width later. */
function fallsOver(sums: Float64Array, width: number, end: number, least: number): number[] {
  const bins = [];
  for (let at = 3 * width, next = at + (width >> 1); next + width <= end; at++, next++) {
    if ((sums[at] - sums[at - width]) / width - (sums[next + width] - sums[next]) / width >= least) bins.push(at);
  }
  return bins;
}

export function findTimeGate(profile: Float64Array, positions: number): TimeGate | undefined {
  const { length } = profile;
  const peak = argMax(profile);
  const first = peak + MAIN_LOBE + 1;
  const levels = unrolled(profile, first, length).map((power) => Math.log(Math.max(power, DEEPEST * profile[peak])));
  const sums = runningSums(levels);
  const meanOver = (start: number, width: number): number => (sums[start + width] - sums[start]) / width;
  // What follows the end of the delay range may be the quiet before the first arrival, and no gate.
  const end = peak > length / 2 ? length - (length >> 3) : length - first;
  // Nothing passes a gate, whereas paths follow a gap between clusters. The last bins hold the gate's opening edge.
  const highestFrom = (start: number): number => rangeOf(levels.subarray(start, end - WIDTHS[0] + 1)).max;

  for (const width of WIDTHS) {
    const edge = width / 2;
    const chance = CHANCE_ERRORS * Math.sqrt((2 * LOG_VARIANCE * BINS_PER_SAMPLE) / (width * Math.sqrt(positions)));
    let best = { at: 0, drop: 0 };
    for (const at of fallsOver(sums, width, end, LEAST_DROP + chance)) {
      const [before, after] = [meanOver(at - width, width), meanOver(at + edge, width)];
      if (before < Math.log(FAINTEST * profile[peak])) continue;
      const decay = Math.max(0, (meanOver(0, width) - meanOver(at - 2 * width, width)) / (at - 2 * width));
      const drop = before - after - 2 * decay * (width + edge);
      // The end of a cluster of paths falls too, but only back to where the profile was before it.
      const lowestBefore = Math.min(before, meanOver(at - 2 * width, width), meanOver(at - 3 * width, width));
      const staysDown = meanOver(at + edge, end - at - edge) < Math.min(after + 1, lowestBefore - LEAST_DROP);
      if (
        staysDown &&
        drop > Math.max(LEAST_DROP + chance, best.drop) &&
        highestFrom(at + edge + width) < before - LEAST_DROP / 2
      )
        best = { at, drop };
    }
    if (best.drop === 0) continue;

    // A rounded edge starts earlier: where the profile first sags under the line that it followed well before.
    let { at } = best;
    const [step, span] = [Math.max(4, width / 2), Math.floor(at / 4)];
    const [earlier, later] = [meanOver(span, span), meanOver(2 * span, span)];
    const lineAt = (i: number): number => later + (Math.min(0, later - earlier) * (i - 2.5 * span)) / span;
    while (at > 3 * span && lineAt(at - step / 2) - meanOver(at - step, step) > SAG + chance / 4) at -= step / 2;
    const start = first + best.at + edge;
    const emptied = Math.exp(median(levels.subarray(best.at + edge, end)));
    let stop = first + best.at + edge + width;
    const risen = Math.max(OPENING * emptied, Math.exp(meanOver(at - width, width)) / OPENING);
    while (stop < peak + length && Math.min(cyclic(profile, stop), cyclic(profile, stop + 1)) < risen) stop++;
    // The opening edge is skipped, but no path with it. A gate that opens before zero delay is taken to open there.
    const edgeEnd = Math.max(stop + MAIN_LOBE, peak > length / 2 ? 0 : length) + MAIN_LOBE + 1;
    let opening = stop - MAIN_LOBE - 1;
    while (opening < edgeEnd && cyclic(profile, opening + MAIN_LOBE + 1) < STRONGEST_SPIKE * profile[peak]) opening++;
    return {
      open: { start: opening - length, stop: first + at - MAIN_LOBE },
      settled: Math.min(edgeEnd - length, peak),
      closed: { start: start + MAIN_LOBE, stop: Math.min(stop, opening) - 1 },
    };
  }
  return undefined;
}

export function isSettled(gate: TimeGate | undefined, bin: number, rangeBins: number): boolean {
  return !gate || (((bin - gate.settled) % rangeBins) + rangeBins) % rangeBins < gate.open.stop - gate.settled;
}
