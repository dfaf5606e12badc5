import type { Sweep } from '../../data/sweep-file.js';
import { DataError, UserError } from '../../input/errors.js';
import type { Doubt, Judge } from './judge.js';
import { GO_ON, waitFor } from './operator.js';
import type { Stop } from './plan.js';
import type { Rig, Session, Taken } from './rig.js';
import { changeBetween } from './sweep-marks.js';
import type { SweepStore } from './sweep-store.js';

/** So many bad sweeps in a row are no accident. */
const LASTING = 3;
/** Beyond these, drift shows in the results: a tenth of the power, or 1.5 % of a path that is subtracted. */
const [MOST_DRIFT_DB, MOST_DRIFT_DEG] = [0.5, 7];
/** One place keeps far more than this, and places a quarter wavelength apart less, unless the direct path is all. */
const SAME_PLACE_CORRELATION = 0.95;
const GROSS_DB = 3;

const CURES: Record<Doubt['kind'], string | undefined> = {
  incomplete: "Check the analyser's screen and its trigger.",
  complaint: "Check the analyser's screen, and its power.",
  'no-signal': 'Check the cables, and that the source is on.',
  level: 'Check the cables, connectors and amplifiers.',
  copy: 'The analyser no longer sweeps: check that its trace is not held.',
  noisy: undefined,
  flawed: undefined,
};

/** Measures the positions of one transmitter, judging each sweep as it comes. */
export class TransmitterScan {
  constructor(
    private readonly judge: Judge,
    private readonly rig: Rig,
    private readonly store: SweepStore,
    private readonly session: Session,
  ) {}

  async measure(stop: Stop): Promise<void> {
    const { judge, store } = this;
    let isOfThePlace = false;
    for (let bad = 1; ; bad++) {
      const taken = await this.rig.take(stop);
      const doubt = judge.doubtAbout(taken.sweep, taken.complaint);
      if (!doubt) return this.keep(stop, taken);
      const isLasting = bad >= LASTING;
      if (isLasting && (CURES[doubt.kind] === undefined || (isOfThePlace && this.hasControl(doubt)))) {
        this.say(stop, `${doubt.cause}, each time that it is measured. It is kept.`);
        judge.accept(doubt);
        return this.keep(stop, taken);
      }
      const file = store.setAside(stop, doubt.kind, { ...taken, notes: { ...taken.notes, 'set aside': doubt.cause } });
      this.say(stop, `${doubt.cause}. That sweep is in ${file}; measuring it again.`);

      let cause = isLasting ? `${doubt.cause}, ${LASTING} times in a row.` : undefined;
      if (bad >= LASTING - 1 && this.hasControl(doubt)) {
        cause = await this.tryControl(doubt);
        isOfThePlace = cause === undefined;
      }
      if (cause === undefined) continue;
      if (await this.pause(stop, `${cause} ${CURES[doubt.kind]}`)) judge.accept(doubt);
      bad = 0;
    }
  }

  /** Before going on from earlier sweeps, with a scanner that may have forgotten its zero. */
  async checkZero(stop: Stop): Promise<void> {
    const { correlation } = await this.repeat(stop, 'check');
    if (correlation >= SAME_PLACE_CORRELATION) return;
    const cause =
      `it correlates by only ${correlation.toFixed(2)} with its earlier sweep, so the scanner has lost its zero, or the ` +
      'transmitter was moved.';
    if (!(await this.pause(stop, cause, 'press Enter to stop'))) throw new UserError(`Put that right. ${GO_ON}`);
  }

  async measureDrift(first: Stop): Promise<void> {
    const { gainDb, phaseDeg, correlation, file } = await this.repeat(first, 'drift');
    const isSmall =
      Math.abs(gainDb) <= MOST_DRIFT_DB &&
      Math.abs(phaseDeg) <= MOST_DRIFT_DEG &&
      correlation >= SAME_PLACE_CORRELATION;
    const drift = `${gainDb.toFixed(2)} dB and ${phaseDeg.toFixed(1)}°, with a correlation of ${correlation.toFixed(3)}`;
    const warning =
      ' That is enough to show in the results. Let the analyser warm up, and check that the cables, the transmitter and ' +
      "the scanner's zero stay put.";
    this.session.operator.say(
      `${isSmall ? '' : 'warning: '}${first.transmitter}: the drift at ${first.position} is ${drift} (${file}).${isSmall ? '' : warning}`,
    );
  }

  private async repeat(stop: Stop, why: string): Promise<ReturnType<typeof changeBetween> & { file: string }> {
    const earlier = await this.store.read(stop.file);
    if (earlier instanceof DataError) throw new UserError(`${stop.file}: ${earlier.message}`);
    // A passing fault is no drift, so a change has to show twice.
    for (let attempt = 1; ; attempt++) {
      const taken = await this.takeWhole(stop);
      const change = changeBetween(earlier.sweep, taken.sweep);
      const file = this.store.setAside(stop, why, taken);
      const isGross = !(Math.abs(change.gainDb) <= GROSS_DB && change.correlation >= SAME_PLACE_CORRELATION);
      if (attempt > 1 || !isGross) return { ...change, file };
    }
  }

  private async takeWhole(stop: Stop): Promise<Taken> {
    for (let attempt = 1; ; attempt++) {
      const taken = await this.rig.take(stop);
      if (attempt === LASTING || (taken.complaint === undefined && isWhole(taken.sweep))) return taken;
    }
  }

  private hasControl({ kind }: Doubt): boolean {
    return kind === 'level' || kind === 'copy';
  }

  /** Measures an earlier position again. Returns the cause if the equipment has changed, and not just the place. */
  private async tryControl(doubt: Doubt): Promise<string | undefined> {
    const { judge, store } = this;
    const { control } = judge;
    if (!control) return undefined;
    const taken = await this.takeWhole(control);
    const { seen, wereEarlierLow } = judge.confirm(doubt, taken.sweep) ?? {};
    // Nothing could show the very first sweep to be the bad one until now.
    if (wereEarlierLow && judge.kept === 1) {
      this.say(control, `measured again, ${seen}. Its first sweep is in ${store.moveAside(control, doubt.kind)}.`);
      judge.accept(doubt);
      return void this.keep(control, taken);
    }
    const file = store.setAside(control, 'check', taken);
    const earlier = wereEarlierLow ? ' If the earlier sweeps were the bad ones, stop, and remove them.' : '';
    return (
      seen && `${doubt.cause}. Back at ${control.position} ${seen} too (${file}), so it is not the place.${earlier}`
    );
  }

  /** Returns whether the operator takes things as they are. */
  private async pause(
    { transmitter, position }: Stop,
    cause: string,
    next = 'press Enter to measure it again',
  ): Promise<boolean> {
    const { operator, signal } = this.session;
    const request = `Paused at ${position} of ${transmitter}: ${cause} Type "accept" to go on as it is, or ${next}.`;
    const answer = await waitFor(operator, request, signal);
    this.rig.forgetPlace();
    return /^"?accept/i.test(answer);
  }

  private keep(stop: Stop, taken: Taken): void {
    this.store.keep(stop, taken);
    this.judge.add(stop, taken.sweep);
  }

  private say({ transmitter, position }: Stop, message: string): void {
    this.session.operator.say(`${transmitter} ${position}: ${message}`);
  }
}

function isWhole({ re, im }: Sweep): boolean {
  return re.every(Number.isFinite) && im.every(Number.isFinite);
}
