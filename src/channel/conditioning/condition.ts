// Finds and takes out what the instrument added to a transmitter's sweeps. See ensemble.ts for the principle.
import { fromEach, powerOf, product, scaled, valueAt, type ComplexArray } from '../../dsp/complex.js';
import { meanOf } from '../../dsp/mean-profile.js';
import { hannTaper } from '../../dsp/taper.js';
import { innerProduct, multiplied } from '../../dsp/arrays.js';
import { findTimeGate, type Span, type TimeGate } from '../delays/time-gate.js';
import { findBursts, isBlaring } from './bursts.js';
import { drownedAmong } from './drowned.js';
import { findEcho, responseOfEcho, type Echo } from './echoes.js';
import {
  channelOf,
  commonScore,
  dividedBy,
  profileOf,
  residualOf,
  scoreOf,
  SUSPECT,
  weightsOf,
  type TaperedSweep,
  type SweepSet,
} from './ensemble.js';
import { fillTones } from './fill-tones.js';
import { responseOfJoint, type Joint } from './joint-step.js';
import { findJoints, type FoundJoint } from './joints.js';
import { cutTo, occupiedBand, quietPower } from './occupied-band.js';
import { findOwnSteps, type OwnStep } from './own-steps.js';
import { mended, remeasured } from './remeasure.js';
import { staticPeakBin, staticPeakOf, varyingParts, withAdded } from './static-peak.js';

export const FAULTS = ['oversampling', 'interference', 'joints', 'echoes'] as const;
export type SweepFault = (typeof FAULTS)[number];

/** Fewer leave no quiet bins to show a fault in. */
const FEWEST_TONES = 64;
/** What is common to all positions is looked for in so many of them, which keeps sound data cheap. */
const EXAMINED = 6;
/** Wide bursts fill the quiet bins of the mean, and so hide. They are looked for again with the suspects 10 dB down. */
const MUTED = 0.1;
/** These only bound the time. */
const [MOST_CORRECTIONS, MOST_ECHOES] = [16, 2];
/** More tones than this, or than a fifth of a sweep, are not filled in. */
const MOST_FILLED = 400;
/** An echo 35 dB down leaves the quiet bins quiet enough to show any fault that matters. */
const HIDING = 3e-4;
/** Tones either side of a burst that are filled with it. */
const BURST_MARGIN = 2;
/** Tones either side of a joint that show its residue. */
const JOINT_REACH = 16;
/** Where the taper is smaller, dividing it out would blow up the rounding, so those tones stay as measured. */
const LEAST_TAPER = 0.01;

export interface Corrections {
  /** The tones that were kept. The tones of the others count from its start. */
  band?: Span;
  /** The spoilt tones of each position, by its place in the list. Where they are too many, `isFilled` is false. */
  bursts: { position: number; tones: number[]; isFilled: boolean }[];
  joints: Joint[];
  /** Those of single sweeps. */
  steps: (Joint & { position: number })[];
  echoes: Echo[];
  /** As the measurement showed it, before the corrections blurred its edges. */
  gate?: TimeGate;
}

function range({ start, stop }: Span, margin: number, count: number): number[] {
  const first = Math.max(0, start - margin);
  return Array.from({ length: Math.min(count, stop + margin) - first }, (_, i) => first + i);
}

function evenlyChosen(count: number): number[] {
  const chosen = Math.min(count, EXAMINED);
  return Array.from({ length: chosen }, (_, i) => Math.floor(((i + 0.5) * count) / chosen));
}

/** The positions that have more power in the quiet bins than the others. */
function suspectsAmong(powers: readonly Float64Array[], weights: Float64Array): number[] {
  const totals = powers.map((power) => innerProduct(power, weights));
  const usual = totals.toSorted((a, b) => a - b)[Math.floor(totals.length / 3)];
  return [...totals.keys()].filter((p) => totals[p] > SUSPECT * usual);
}

/** A transmitter's sweeps while they are being corrected. A position is transformed only once it is needed. */
class Correction {
  readonly found: Corrections = { bursts: [], joints: [], steps: [], echoes: [] };
  readonly count: number;
  private readonly channels: (TaperedSweep | undefined)[];
  private powers: Float64Array[];
  private profile: Float64Array;
  readonly gate?: TimeGate;
  private readonly spoilt: number[][];

  constructor(private given: SweepSet) {
    this.count = given.powers[0].length;
    this.channels = given.sweeps.map(() => undefined);
    this.spoilt = given.sweeps.map(() => []);
    this.powers = given.powers;
    this.profile = meanOf(given.powers);
    this.gate = findTimeGate(this.profile, given.powers.length);
  }

  /** Takes out the next fault, and says whether to look for more. */
  next(wanted: readonly SweepFault[]): boolean {
    const { gate, count, found } = this;
    const weights = weightsOf(this.profile, this.powers.length, gate);
    const usual = evenlyChosen(this.powers.length);
    const suspects = wanted.includes('interference') ? suspectsAmong(this.powers, weights) : [];
    const channels = [...new Set([...usual, ...suspects])].map((p) => this.channel(p));
    const residuals = channels.map((channel) => residualOf(channel, weights));
    const bursts = wanted.includes('interference') ? findBursts(channels, residuals, weights) : [];
    const hasBursts = bursts.some((spans) => spans.length > 0);
    // The edge of a strong burst would pass for a step.
    const isAnyBlaring = bursts.some((spans, i) => spans.some((span) => isBlaring(channels[i], span)));
    if (isAnyBlaring && this.fillBursts(weights, true)) return true;

    const chosen = channels.slice(0, usual.length);
    // A joint spoils a few tones as a weaker burst does, so it has the first claim to them.
    const steps = wanted.includes('joints') ? this.nextJoints(chosen, residuals.slice(0, usual.length)) : [];
    const joints = steps.flatMap(({ isPartial, ...joint }) => (isPartial ? [] : joint));
    if (joints.length > 0) {
      found.joints.push(...joints);
      this.divideBy(joints.map((joint) => responseOfJoint(joint, count)).reduce(product));
      if (!gate && found.joints.length > 1) this.settleJoints();
      return true;
    }
    const mayStep = wanted.includes('joints') && !gate && (hasBursts || steps.length > 0);
    if (mayStep && this.takeOwnSteps(weights)) return true;
    if (hasBursts && this.fillBursts(weights)) return true;
    if (suspects.length > 0) {
      const muted = this.powers.map((power, p) => (suspects.includes(p) ? multiplied(power, MUTED) : power));
      if (this.fillBursts(weightsOf(meanOf(muted), muted.length - suspects.length, gate))) return true;
    }
    return wanted.includes('echoes') && this.takeEchoes(usual);
  }

  private takeEchoes(chosen: number[]): boolean {
    const { gate, count, found } = this;
    while (found.echoes.length < MOST_ECHOES) {
      const weights = weightsOf(this.profile, this.powers.length, gate);
      const echo = findEcho(
        chosen.map((p) => this.channel(p)),
        weights,
        gate,
      );
      if (!echo) break;
      found.echoes.push(echo);
      this.divideBy(responseOfEcho(echo, count));
      // A strong echo fills the quiet bins, and so may have hidden other faults.
      if (echo.before.power() > HIDING) return true;
    }
    return false;
  }

  /** Starts again from the measurement where a joint came with other faults, and says whether it did. */
  settleJoints(): boolean {
    const { count, found, gate, spoilt } = this;
    if (found.joints.length === 0) return false;
    let measured = this.given.sweeps.map((sweep) => channelOf(scaled(sweep, hannTaper(count))));
    const peakBin = staticPeakBin(measured);
    if (peakBin === undefined && found.joints.length + found.echoes.length + found.bursts.length < 2) return false;
    const peak =
      peakBin === undefined
        ? undefined
        : staticPeakOf(
            measured,
            peakBin,
            found.joints.map(({ tone }) => tone),
          );
    if (peak) measured = withAdded(measured, peak.measured, -1);

    // What was left of a roughly measured step may have been taken for a burst.
    for (const [p, tones] of spoilt.entries())
      spoilt[p] = tones.filter((k) => found.joints.every(({ tone }) => Math.abs(k - tone) > JOINT_REACH));
    const fillable = this.recordBursts();
    const chosen = evenlyChosen(measured.length);
    found.joints = remeasured(
      chosen.map((p) => measured[p]),
      { ...found, gate, spoilt: chosen.map((p) => fillable[p]) },
    );
    const channels = mended(measured, { ...found, gate, spoilt: fillable });
    this.update(peak ? withAdded(channels, peak.whole, 1) : channels);
    return true;
  }

  /** The sweeps that could not be mended. Where no tones were to blame, all are. */
  lost(): Corrections['bursts'] {
    const { count, spoilt, found } = this;
    const unfilled = found.bursts.flatMap(({ position, isFilled }) => (isFilled ? [] : position));
    const positions = [...new Set([...unfilled, ...drownedAmong(this.powers, this.profile, this.gate)])];
    const tonesOf = (p: number): number[] =>
      spoilt[p].length > 0 ? spoilt[p] : range({ start: 0, stop: count }, 0, count);
    return positions.map((position) => ({ position, tones: tonesOf(position), isFilled: false }));
  }

  /** The sweeps as they now are. */
  result(): SweepSet & { kept: number[] } {
    const taper = hannTaper(this.count);
    const kept = [...this.powers.keys()];
    const untapered = (p: number): ComplexArray => {
      const [{ spectrum }, measured] = [this.channel(p), this.given.sweeps[p]];
      const part = (key: 're' | 'im'): Float64Array =>
        spectrum[key].map((value, k) => (taper[k] > LEAST_TAPER ? value / taper[k] : measured[key][k]));
      return { re: part('re'), im: part('im') };
    };
    return { kept, sweeps: kept.map(untapered), powers: this.powers };
  }

  private nextJoints(channels: TaperedSweep[], residuals: ComplexArray[]): FoundJoint[] {
    const { found, gate } = this;
    const joints = findJoints(channels, commonScore(channels, residuals), found.joints, gate);
    if (joints.some(({ isPartial }) => !isPartial) || staticPeakBin(channels) === undefined) return joints;
    // Strong crosstalk that does not step with the channel hides the step.
    const varying = varyingParts(channels);
    return findJoints(
      varying,
      scoreOf(varying, weightsOf(profileOf(varying), varying.length, gate)),
      found.joints,
      gate,
    );
  }

  /** Takes them out of the measurement itself, from which `settleJoints` starts again. */
  private takeOwnSteps(weights: Float64Array): boolean {
    const channels = this.all();
    // What is left of a joint, or of a burst that was filled in, is no step.
    const isNew = ({ tone, position }: OwnStep): boolean =>
      [...this.found.joints.map((joint) => joint.tone), ...this.spoilt[position]].every(
        (k) => Math.abs(k - tone) > JOINT_REACH,
      );
    const steps = findOwnSteps(channels, weights).filter(isNew);
    const sweeps = [...this.given.sweeps];
    for (const { response, ...step } of steps) {
      const p = step.position;
      [channels[p]] = dividedBy([channels[p]], response);
      sweeps[p] = fromEach(this.count, (k) => valueAt(sweeps[p], k).over(valueAt(response, k)));
      this.found.steps.push(step);
    }
    this.given = { ...this.given, sweeps };
    if (steps.length > 0) this.update(channels);
    return steps.length > 0;
  }

  private fillBursts(weights: Float64Array, isOnlyBlaring = false): boolean {
    const { count, spoilt } = this;
    const channels = this.all();
    const bursts = findBursts(
      channels,
      channels.map((channel) => residualOf(channel, weights)),
      weights,
    );
    let isNew = false;
    for (const [p, stretches] of bursts.entries()) {
      const taken = stretches.filter((span) => !isOnlyBlaring || isBlaring(channels[p], span));
      const tones = new Set([...spoilt[p], ...taken.flatMap((stretch) => range(stretch, BURST_MARGIN, count))]);
      isNew ||= tones.size > spoilt[p].length;
      spoilt[p] = [...tones].sort((a, b) => a - b);
    }
    if (isNew) this.update(fillTones(channels, this.recordBursts(), this.gate));
    return isNew;
  }

  /** Notes the spoilt tones among the findings, and gives those that can be filled in. */
  private recordBursts(): number[][] {
    const canFill = (tones: number[]): boolean => tones.length <= Math.min(MOST_FILLED, this.count / 5);
    this.found.bursts = this.spoilt.flatMap((tones, position) =>
      tones.length > 0 ? { position, tones, isFilled: canFill(tones) } : [],
    );
    return this.spoilt.map((tones) => (canFill(tones) ? tones : []));
  }

  private channel(p: number): TaperedSweep {
    return (this.channels[p] ??= channelOf(scaled(this.given.sweeps[p], hannTaper(this.count))));
  }

  private all(): TaperedSweep[] {
    return this.channels.map((_, p) => this.channel(p));
  }

  private divideBy(response: ComplexArray): void {
    this.update(dividedBy(this.all(), response, this.gate));
  }

  private update(channels: TaperedSweep[]): void {
    channels.forEach((channel, p) => (this.channels[p] = channel));
    this.powers = channels.map((channel) => powerOf(channel.response));
    this.profile = meanOf(this.powers);
  }
}

/** Whether the mean of all positions has clearly more power in the quiet bins than that of this sample of them. */
export function isSampleQuieter(powers: Float64Array[], meanOfAll: Float64Array): boolean {
  return quietPower([meanOfAll]) > SUSPECT * quietPower(powers);
}

/** The corrected sweeps, with the places in the list that they came from. */
type Conditioned = SweepSet & { kept: number[]; corrections: Corrections };

/** Starts again without the sweeps that could not be mended, since they hide faults of the others, and feign some. */
function without(
  lost: Corrections['bursts'],
  given: SweepSet,
  wanted: readonly SweepFault[],
  areImpulses: boolean,
): Conditioned | undefined {
  const places = [...given.sweeps.keys()].filter((p) => lost.every(({ position }) => position !== p));
  const rest = { sweeps: places.map((p) => given.sweeps[p]), powers: places.map((p) => given.powers[p]) };
  const result = conditioned(rest, wanted, areImpulses, true);
  if (!result) return undefined;
  const placed = <Fault extends { position: number }>(fault: Fault): Fault => ({
    ...fault,
    position: places[fault.position],
  });
  const { corrections } = result;
  const bursts = [...lost, ...corrections.bursts.map(placed)].sort((a, b) => a.position - b.position);
  return {
    ...result,
    kept: result.kept.map((p) => places[p]),
    corrections: { ...corrections, bursts, steps: corrections.steps.map(placed) },
  };
}

/** Undefined if the sweeps are sound. */
export function conditioned(
  given: SweepSet,
  wanted: readonly SweepFault[],
  areImpulses = false,
  isWantedIfSound = false,
): Conditioned | undefined {
  const count = given.powers[0].length;
  if (count < FEWEST_TONES) return undefined;
  const chosen = evenlyChosen(given.sweeps.length).map((p) => given.sweeps[p]);
  const band = wanted.includes('oversampling') ? occupiedBand(chosen) : undefined;
  const correction = new Correction(band ? cutTo(band, given.sweeps, areImpulses) : given);
  let made = 0;
  const correct = (): void => {
    while (correction.count >= FEWEST_TONES && made < MOST_CORRECTIONS && correction.next(wanted)) made++;
  };
  correct();
  if (correction.settleJoints()) correct();
  const lost = wanted.includes('interference') ? correction.lost() : [];
  if (lost.length > 0 && lost.length < given.sweeps.length) return without(lost, given, wanted, areImpulses);
  return band || made + correction.found.echoes.length > 0 || isWantedIfSound
    ? { ...correction.result(), corrections: { ...correction.found, band, gate: correction.gate } }
    : undefined;
}
