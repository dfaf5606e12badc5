// Finds and takes out what the instrument added to a transmitter's sweeps. See ensemble.ts for the principle.
import { powerOf, scaled, type ComplexArray } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { mean, median } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import { findTimeGate, type Stretch, type TimeGate } from '../delays/cliff.js';
import { findBursts } from './bursts.js';
import { findEcho, responseOfEcho, type Echo } from './echoes.js';
import {
  channelOf,
  commonScore,
  dividedBy,
  meanOf,
  reciprocal,
  residualOf,
  weightsOf,
  type Channel,
} from './ensemble.js';
import { fillTones } from './fill-tones.js';
import { findJoint, responseOfJoint, bestStepNear, type Joint } from './joints.js';
import { occupiedBand } from './occupied-band.js';

export const FAULTS = ['oversampling', 'interference', 'joints', 'echoes'] as const;
export type Fault = (typeof FAULTS)[number];

const FEWEST_TONES = 64;
/** What is common to all positions is looked for in so many of them, which keeps sound data cheap. */
const EXAMINED = 6;
/** A position whose weighted power is this much above the median's is examined for interference too. */
const SUSPECT = 1.4;
const [MOST_CORRECTIONS, MOST_ECHOES] = [16, 2];
/** More tones than this, or than a fifth of a sweep, are not filled in. */
const MOST_FILLED = 400;
/** Tones either side of a burst that are filled with it. */
const BURST_MARGIN = 2;
/** Where the taper is smaller, dividing it out would blow up the rounding, so those tones stay as measured. */
const LEAST_TAPER = 0.01;

export interface Sweeps {
  /** Untapered, and the Hann-tapered power profile of each. */
  sweeps: ComplexArray[];
  powers: Float64Array[];
}

export interface Corrections {
  /** The tones that were kept. The tones of the others count from its start. */
  band?: Stretch;
  /** The spoilt tones of each position, by its place in the list. Where they are too many, `isFilled` is false. */
  bursts: { position: number; tones: number[]; isFilled: boolean }[];
  joints: Joint[];
  echoes: Echo[];
  /** As the measurement showed it, before the corrections blurred its edges. */
  gate?: TimeGate;
}

function range({ start, stop }: Stretch, margin: number, count: number): number[] {
  const first = Math.max(0, start - margin);
  return Array.from({ length: Math.min(count, stop + margin) - first }, (_, i) => first + i);
}

function evenlyChosen(count: number): number[] {
  const chosen = Math.min(count, EXAMINED);
  return Array.from({ length: chosen }, (_, i) => Math.floor(((i + 0.5) * count) / chosen));
}

/** The positions that have more power than the others in the quiet bins. */
function suspects(powers: readonly Float64Array[], weights: Float64Array): number[] {
  const totals = powers.map((power) => {
    let total = 0;
    for (let bin = 0; bin < power.length; bin++) total += power[bin] * weights[bin];
    return total;
  });
  const usual = median(totals);
  return [...totals.keys()].filter((p) => totals[p] > SUSPECT * usual);
}

/** A transmitter's sweeps while they are being corrected. A position is transformed only once it is needed. */
class Correction {
  readonly found: Corrections = { bursts: [], joints: [], echoes: [] };
  readonly count: number;
  private readonly channels: (Channel | undefined)[];
  private powers: Float64Array[];
  private profile: Float64Array;
  readonly gate?: TimeGate;
  private readonly spoilt: number[][];

  constructor(private readonly given: Sweeps) {
    this.count = given.powers[0].length;
    this.channels = given.sweeps.map(() => undefined);
    this.spoilt = given.sweeps.map(() => []);
    this.powers = given.powers;
    this.profile = meanOf(given.powers);
    this.gate = findTimeGate(this.profile, given.powers.length);
  }

  /** Takes out the next fault, and says whether there was one. Bursts come first, since they hide the others. */
  next(wanted: readonly Fault[]): boolean {
    const { gate, count, found } = this;
    const weights = weightsOf(this.profile, this.powers.length, gate);
    const usual = evenlyChosen(this.powers.length);
    const examined = [
      ...new Set([...usual, ...(wanted.includes('interference') ? suspects(this.powers, weights) : [])]),
    ];
    const channels = examined.map((p) => this.channel(p));
    const residuals = channels.map((channel) => residualOf(channel, weights));
    const hasBursts =
      wanted.includes('interference') && findBursts(channels, residuals, weights).some((each) => each.length > 0);

    const chosen = channels.slice(0, usual.length);
    const score = commonScore(chosen, residuals.slice(0, usual.length));
    // A joint spoils a few tones as a burst does, so it has the first claim to them.
    const joint = wanted.includes('joints') ? findJoint(chosen, score, weights, found.joints, gate) : undefined;
    if (joint) {
      found.joints.push(joint);
      this.divideBy(responseOfJoint(joint, count));
      if (found.joints.length > 1 && !gate) this.settleJoints();
      return true;
    }
    if (hasBursts && this.fillBursts(weights)) return true;
    const echo =
      wanted.includes('echoes') && found.echoes.length < MOST_ECHOES ? findEcho(chosen, weights, gate) : undefined;
    if (!echo) return false;
    found.echoes.push(echo);
    this.divideBy(responseOfEcho(echo, count));
    return true;
  }

  /** The sweeps as they now are, without those that could not be mended. */
  result(): Sweeps & { kept: number[] } {
    const taper = hannTaper(this.count);
    const lost = this.found.bursts.flatMap(({ position, isFilled }) => (isFilled ? [] : position));
    const all = [...this.powers.keys()];
    const kept = lost.length < all.length ? all.filter((p) => !lost.includes(p)) : all;
    const untapered = (p: number): ComplexArray => {
      const [{ spectrum }, measured] = [this.channel(p), this.given.sweeps[p]];
      const part = (key: 're' | 'im'): Float64Array =>
        spectrum[key].map((value, k) => (taper[k] > LEAST_TAPER ? value / taper[k] : measured[key][k]));
      return { re: part('re'), im: part('im') };
    };
    return { kept, sweeps: kept.map(untapered), powers: kept.map((p) => this.powers[p]) };
  }

  /** While other joints were still in the sweeps, each was measured roughly. So each is put back and measured again. */
  private settleJoints(): void {
    const { count, found, gate } = this;
    for (const [j, joint] of [...found.joints.entries(), ...found.joints.entries()]) {
      this.divideBy(reciprocal(responseOfJoint(found.joints[j], count)));
      const chosen = evenlyChosen(this.powers.length).map((p) => this.channel(p));
      found.joints[j] = bestStepNear(joint.tone, chosen, gate).joint;
      this.divideBy(responseOfJoint(found.joints[j], count));
    }
  }

  private fillBursts(weights: Float64Array): boolean {
    const { count, spoilt } = this;
    const channels = this.all();
    const bursts = findBursts(
      channels,
      channels.map((channel) => residualOf(channel, weights)),
      weights,
    );
    let isNew = false;
    for (const [p, stretches] of bursts.entries()) {
      const tones = new Set([...spoilt[p], ...stretches.flatMap((stretch) => range(stretch, BURST_MARGIN, count))]);
      isNew ||= tones.size > spoilt[p].length;
      spoilt[p] = [...tones].sort((a, b) => a - b);
    }
    if (!isNew) return false;
    const canFill = (tones: number[]): boolean => tones.length <= Math.min(MOST_FILLED, count / 5);
    this.found.bursts = spoilt.flatMap((tones, position) =>
      tones.length > 0 ? { position, tones, isFilled: canFill(tones) } : [],
    );
    this.update(
      fillTones(
        channels,
        spoilt.map((tones) => (canFill(tones) ? tones : [])),
        this.gate,
      ),
    );
    return true;
  }

  private channel(p: number): Channel {
    return (this.channels[p] ??= channelOf(scaled(this.given.sweeps[p], hannTaper(this.count))));
  }

  private all(): Channel[] {
    return this.channels.map((_, p) => this.channel(p));
  }

  private divideBy(response: ComplexArray): void {
    this.update(dividedBy(this.all(), response, this.gate));
  }

  private update(channels: Channel[]): void {
    channels.forEach((channel, p) => (this.channels[p] = channel));
    this.powers = channels.map((channel) => powerOf(channel.response));
    this.profile = meanOf(this.powers);
  }
}

/** The mean power of the quietest quarter of the bins. */
function quietPower(powers: Float64Array[]): number {
  const sorted = meanOf(powers).sort();
  return mean(sorted.subarray(0, sorted.length >> 2));
}

/** Sweeps keep the power of their tones. Impulse responses keep that of their samples, as the noise shows it. */
function cutTo({ start, stop }: Stretch, sweeps: ComplexArray[], areImpulses: boolean): Sweeps {
  const taper = hannTaper(stop - start);
  const parts = sweeps.map(({ re, im }) => ({ re: re.subarray(start, stop), im: im.subarray(start, stop) }));
  const profilesOf = (some: ComplexArray[], weights: Float64Array | 1): Float64Array[] =>
    some.map((each) => powerOf(inverseDft(scaled(each, weights))));
  const scale = areImpulses ? Math.sqrt(quietPower(profilesOf(sweeps, 1)) / quietPower(profilesOf(parts, taper))) : 1;
  const cut = parts.map((part) => scaled(part, scale > 0 && scale < Infinity ? scale : 1));
  return { sweeps: cut, powers: profilesOf(cut, taper) };
}

/** Whether the mean of all positions has clearly more power in the quiet bins than that of this sample of them. */
export function isSampleQuieter(powers: Float64Array[], meanOfAll: Float64Array): boolean {
  return quietPower([meanOfAll]) > SUSPECT * quietPower(powers);
}

/** The corrected sweeps, with the places in the list that they came from; undefined if the sweeps are sound. */
export function conditioned(
  given: Sweeps,
  wanted: readonly Fault[],
  areImpulses = false,
  isWantedIfSound = false,
): (Sweeps & { kept: number[]; corrections: Corrections }) | undefined {
  const count = given.powers[0].length;
  if (count < FEWEST_TONES) return undefined;
  const chosen = evenlyChosen(given.sweeps.length).map((p) => given.sweeps[p]);
  const band = wanted.includes('oversampling') ? occupiedBand(chosen) : undefined;
  const correction = new Correction(band ? cutTo(band, given.sweeps, areImpulses) : given);
  let made = 0;
  while (correction.count >= FEWEST_TONES && made < MOST_CORRECTIONS && correction.next(wanted)) made++;
  return band || made > 0 || isWantedIfSound
    ? { ...correction.result(), corrections: { ...correction.found, band, gate: correction.gate } }
    : undefined;
}
