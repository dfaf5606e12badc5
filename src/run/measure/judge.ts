import { checkSweep } from '../../data/checks/sweeps.js';
import type { Sweep } from '../../data/sweep-file.js';
import { clamp } from '../../dsp/clamp.js';
import { median } from '../../dsp/statistics.js';
import type { Stop } from './plan.js';
import { marksOf, type Marks } from './sweep-marks.js';

/** Keener than the mark of a suspect position, since a false alarm costs only three sweeps. Only a narrow band fades by the last. */
const [LEAST_DEVIATION_DB, DEVIATIONS, MOST_DEVIATION_DB] = [3, 4, 10];
/** From the median difference of neighbours to the standard deviation of normal values. */
const STEP_TO_SD = 1.4826 / Math.SQRT2;
/** The median of hundreds of bins of noise varies by half a dB, and that of a tail by a few. */
const FLOOR_RISE_DB = 6;
/** The usual level is that of the first few, so that a slow fall does not drag it along. */
const USUAL_OF = 6;
const FLAWS: Record<string, string | undefined> = {
  'empty-tones': 'some of its tones are zero',
  spike: 'it has a spike, as from an interferer',
};

export interface Doubt {
  /** It names the file that is set aside. */
  kind: 'incomplete' | 'complaint' | 'copy' | 'level' | 'no-signal' | 'noisy' | 'flawed';
  /** What is wrong with "it". */
  cause: string;
}

/** Judges a transmitter's sweeps against those before them. */
export class Judge {
  /** How many it has been given. */
  kept = 0;
  /** The kept sweeps since the level was last known to be true. */
  private since: { stop: Stop; marks: Marks }[] = [];
  private readonly stepsDb: number[] = [];
  private readonly tolerated = new Set<Doubt['kind']>();

  /** Where to go back to, to tell a change in the equipment from one in the room. */
  get control(): Stop | undefined {
    return this.since.at(0)?.stop;
  }

  doubtAbout(sweep: Sweep, complaint?: string): Doubt | undefined {
    const missing = sweep.re.filter((re, k) => !Number.isFinite(re + sweep.im[k])).length;
    if (missing > 0) return { kind: 'incomplete', cause: `${missing} of its points were not measured` };
    const marks = marksOf(sweep);
    if (!Number.isFinite(marks.levelDb)) return { kind: 'incomplete', cause: 'all its points are zero' };
    const [levelDb, floorDb] = (['levelDb', 'floorDb'] as const).map((key) => marks[key] - this.usual(key));
    const last = this.since.at(-1);
    const flaw = checkSweep(sweep).flatMap(({ code }) => FLAWS[code] ?? []);
    const doubts: [isFound: boolean, kind: Doubt['kind'], cause: string][] = [
      [complaint !== undefined, 'complaint', `the analyser reported ${complaint}`],
      [marks.print === last?.marks.print, 'copy', `it is an exact copy of the sweep of ${last?.stop.position}`],
      [Math.abs(levelDb) > this.barDb, 'level', `its level ${describeStep(levelDb)}`],
      [!marks.hasSignal, 'no-signal', 'it holds only noise'],
      [flaw.length > 0, 'flawed', flaw[0]],
      [floorDb > FLOOR_RISE_DB, 'noisy', `its noise ${describeStep(floorDb)}`],
    ];
    const found = doubts.find(([isFound, kind]) => isFound && !this.tolerated.has(kind));
    return found && { kind: found[1], cause: found[2] };
  }

  /** What a new sweep at the control shows of the doubt, if it shows it too. */
  confirm({ kind }: Doubt, again: Sweep): { seen: string; wereEarlierLow?: boolean } | undefined {
    const [{ marks: before }, now] = [this.since[0], marksOf(again)];
    if (kind === 'copy') {
      const isFrozen = now.print !== before.print && now.print === this.since.at(-1)?.marks.print;
      return isFrozen ? { seen: 'it is that copy' } : undefined;
    }
    const stepDb = now.levelDb - before.levelDb;
    if (Math.abs(stepDb) <= LEAST_DEVIATION_DB / 2) return undefined;
    return { seen: `the level ${describeStep(stepDb)}`, wereEarlierLow: stepDb > 0 };
  }

  /** From here on, this is how the sweeps are. */
  accept({ kind }: Doubt): void {
    if (kind === 'level' || kind === 'noisy') this.since = [];
    else if (kind !== 'incomplete') this.tolerated.add(kind);
  }

  add(stop: Stop, sweep: Sweep): void {
    const [marks, last] = [marksOf(sweep), this.since.at(-1)];
    if (last) this.stepsDb.push(marks.levelDb - last.marks.levelDb);
    this.since.push({ stop, marks });
    this.kept++;
  }

  /** NaN before the first sweep. */
  private usual(key: 'levelDb' | 'floorDb'): number {
    return this.since.length > 0 ? median(this.since.slice(0, USUAL_OF).map(({ marks }) => marks[key])) : NaN;
  }

  private get barDb(): number {
    if (this.stepsDb.length < USUAL_OF) return LEAST_DEVIATION_DB;
    // A steady fall is no spread.
    const trendDb = median(this.stepsDb);
    const spreadDb = STEP_TO_SD * median(this.stepsDb.map((stepDb) => Math.abs(stepDb - trendDb)));
    return clamp(DEVIATIONS * spreadDb, LEAST_DEVIATION_DB, MOST_DEVIATION_DB);
  }
}

function describeStep(stepDb: number): string {
  return `${stepDb < 0 ? 'dropped' : 'rose'} by ${Math.abs(stepDb).toFixed(1)} dB`;
}
