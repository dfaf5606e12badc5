import { describePlace, isAt } from '../../data/instruments/instrument.js';
import { DataError, SetupError, UserError } from '../../input/errors.js';
import { plural } from '../../results/format.js';
import { Judge } from './judge.js';
import { waitFor } from './operator.js';
import type { ScanPlan, Stop } from './plan.js';
import { Rig, type Session } from './rig.js';
import {
  askedNotes,
  bandNotes,
  describePoint,
  differences,
  levelNotes,
  placeNotes,
  type Notes,
} from './sweep-notes.js';
import { refuseUnlike, SweepStore } from './sweep-store.js';
import { TransmitterScan } from './transmitter-scan.js';

const CORRECTION_DOUBTS: Record<string, string | undefined> = {
  off: "the analyser's correction is off, so the cables are in every sweep",
  interpolated: "the analyser's correction is interpolated, which is poor for long cables",
  unknown: 'the analyser does not say whether its correction is on',
};

interface Work {
  transmitter: ScanPlan['transmitters'][number];
  /** It has seen the sweeps that are there. */
  judge: Judge;
  missing: Stop[];
  /** Why a position's file will not do. */
  spoilt: Map<Stop, string>;
  /** The first good one that it has. */
  earlier?: { stop: Stop; notes: Notes };
}

/** A scan of what a campaign lacks. */
export class Scan {
  private constructor(
    private readonly plan: ScanPlan,
    private readonly store: SweepStore,
    private readonly work: Work[],
  ) {}

  /** Reads the sweeps that are there, and refuses if they were measured otherwise. */
  static async survey(plan: ScanPlan): Promise<Scan> {
    const store = new SweepStore(plan);
    const band = bandNotes(plan.stimulus);
    for (const file of plan.otherFiles) await store.readAlike(file, band);
    const all: Work[] = [];
    for (const transmitter of plan.transmitters) {
      const work: Work = { transmitter, judge: new Judge(), missing: [], spoilt: new Map() };
      for (const stop of transmitter.stops) {
        const now = { ...band, ...askedNotes(plan.stimulus), ...placeNotes(stop) };
        const found = stop.exists ? await store.readAlike(stop.file, now) : undefined;
        if (found instanceof DataError) work.spoilt.set(stop, found.message);
        if (!found || found instanceof DataError) work.missing.push(stop);
        else {
          work.earlier ??= { stop, notes: found.notes };
          work.judge.add(stop, found.sweep);
        }
      }
      if (work.missing.length > 0) all.push(work);
    }
    return new Scan(plan, store, all);
  }

  get missing(): Stop[] {
    return this.work.flatMap(({ missing }) => missing);
  }

  get hasWritten(): boolean {
    return this.store.hasKept;
  }

  /** However it ends, the motion is stopped and the set-up put back. */
  async run(session: Session, isConfirmed: boolean): Promise<void> {
    if (this.work.length === 0) return;
    const release = await this.store.claim();
    const rig = new Rig(this.plan, session);
    try {
      const isAtZero = await this.connect(rig, session, isConfirmed);
      await this.prepare(rig, session);
      await this.measureAll(rig, session, isAtZero);
    } finally {
      await rig.close();
      await release();
    }
  }

  /** Returns whether the scanner says that it is at its zero, as it does when it has forgotten its place. */
  private async connect(rig: Rig, { operator, signal }: Session, isConfirmed: boolean): Promise<boolean> {
    const { scanner } = this.plan.instruments;
    operator.say(`Analyser: ${await rig.connect()}`);
    const place = scanner?.home ? undefined : await rig.startingPlace();
    const isAtZero = place !== undefined && isAt(place, [0, 0]);
    const doubt = ' A controller that was reset says so wherever it stands: check that this is its true zero.';
    if (place) operator.say(`The scanner stands at ${describePlace(place)}.${isAtZero ? doubt : ''}`);
    if (isConfirmed || !scanner) return isAtZero;

    const question = `The scanner will ${scanner.home ? 'home, and then ' : ''}move to ${describeWork(this.work[0])}. Is its way clear? [y/N]`;
    const answer = await operator.ask(question, signal);
    if (answer === undefined) throw new SetupError('Nothing was moved, since nobody is there to confirm. Add --yes.');
    if (!/^\s*y(es)?\s*$/i.test(answer)) throw new UserError('Nothing was moved.');
    return isAtZero;
  }

  private async prepare(rig: Rig, { operator }: Session): Promise<void> {
    const { stimulus, instruments, hasReference } = this.plan;
    const settings = await rig.prepare();
    for (const { earlier } of this.work)
      if (earlier) refuseUnlike(earlier.stop.file, differences(earlier.notes, settings));
    for (const change of differences(settings, levelNotes(stimulus)))
      operator.say(`warning: the analyser took ${change}. The files say so.`);
    const doubt = CORRECTION_DOUBTS[settings.correction ?? ''];
    const cure = 'Calibrate it on these frequencies, or give sweeps.reference.';
    if (doubt)
      operator.say(
        hasReference ? `Note: ${doubt}. The reference must have been taken so too.` : `warning: ${doubt}. ${cure}`,
      );
    if (instruments.scanner?.home) await rig.home();
  }

  private async measureAll(rig: Rig, session: Session, mayHaveLostZero: boolean): Promise<void> {
    const { operator, signal } = session;
    for (const [n, work] of this.work.entries()) {
      const { transmitter, judge, missing, spoilt, earlier } = work;
      const scan = new TransmitterScan(judge, rig, this.store, session);
      // No flag can move a transmitter. Only the first, and one that was named or begun, can be taken to stand ready.
      if (n > 0 || !(earlier || transmitter === this.plan.transmitters[0]))
        await waitFor(operator, `Set up ${describeTransmitter(transmitter)}, stand clear, and press Enter.`, signal);
      operator.say(`Measuring ${describeWork(work)}.`);
      if (n === 0 && mayHaveLostZero && earlier?.notes.scanner) await scan.checkZero(earlier.stop);
      for (const stop of missing) {
        const cause = spoilt.get(stop)?.split('. ')[0].replace(/\.$/, '');
        if (cause) operator.say(`${stop.file}: ${cause}. It is now ${this.store.moveAside(stop, 'unreadable')}.`);
        await scan.measure(stop);
      }
      if (transmitter.stops.length > 1) await scan.measureDrift(transmitter.stops[0]);
    }
  }
}

function describeTransmitter({ name, at }: Work['transmitter']): string {
  return at ? `${name} (at ${describePoint(at)})` : name;
}

function describeWork({ missing, transmitter }: Work): string {
  return `${plural(missing.length, 'position')} of ${describeTransmitter(transmitter)}`;
}
