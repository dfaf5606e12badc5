import { setTimeout as sleep } from 'node:timers/promises';
import { Grbl } from '../../data/instruments/grbl.js';
import {
  describePlace,
  isAt,
  LostContact,
  type Analyser,
  type PlaceMm,
  type Scanner,
} from '../../data/instruments/instrument.js';
import type { Endpoint } from '../../data/instruments/link.js';
import { ScpiAnalyser } from '../../data/instruments/scpi-analyser.js';
import { messageOf, SetupError, UserError } from '../../input/errors.js';
import { VERSION } from '../../input/package.js';
import { GO_ON, waitFor, type Operator } from './operator.js';
import { ownAnalyser, ownScanner } from './own-driver.js';
import type { ScanPlan, Stop } from './plan.js';
import { describeTravel, standsWithin } from './scanner-path.js';
import {
  askedNotes,
  bandNotes,
  describePoint,
  differences,
  levelNotes,
  placeNotes,
  type Notes,
} from './sweep-notes.js';
import type { NotedSweep } from './sweep-store.js';

const ATTEMPTS = 3;
/** The rest before a new connection, as a part of the timeout. An analyser of one client must first miss the old one. */
const RETRY_REST_SHARE = 0.05;

export interface Taken extends NotedSweep {
  complaint?: string;
}

export interface Session {
  operator: Operator;
  signal: AbortSignal;
  /** How often a GRBL scanner is asked for its state. Only a simulated one bears more than the default. */
  pollMs?: number;
}

function endpointOf(
  instrument: Endpoint['instrument'],
  { address, timeout, baud }: { address?: string; timeout: number; baud?: number },
): () => Endpoint {
  return () => {
    if (address !== undefined) return { instrument, address, timeoutMs: 1000 * timeout, baud };
    throw new SetupError(`instruments.${instrument}.address is missing. Add it: scatterflow looks for no instrument.`);
  };
}

/** The analyser with its scanner, or with the person who moves the antenna. */
export class Rig {
  private analyser?: Analyser;
  private scanner?: Scanner;
  private standsAt?: Stop;
  /** What the analyser was set to when the scan began. */
  private settings: Notes = {};

  constructor(
    private readonly plan: ScanPlan,
    private readonly session: Session,
  ) {}

  /** Moves and changes nothing. Returns the analyser's identity. */
  async connect(): Promise<string> {
    const { root, stimulus, instruments } = this.plan;
    const { analyser, scanner } = instruments;
    const { signal, pollMs } = this.session;
    const analyserAt = endpointOf('analyser', analyser);
    this.analyser =
      analyser.driver === undefined
        ? await this.patiently(() => ScpiAnalyser.open(analyserAt(), stimulus, analyser.dialect, signal))
        : await ownAnalyser(root, { ...analyser, driver: analyser.driver }, analyserAt, stimulus);
    if (scanner) {
      const scannerAt = endpointOf('scanner', scanner);
      this.scanner =
        scanner.driver === undefined
          ? await Grbl.open(scannerAt(), scanner.speed, signal, pollMs)
          : await ownScanner(root, { ...scanner, driver: scanner.driver }, scannerAt, signal);
    }
    return this.analyser.identity;
  }

  /** Where the scanner stands, which is where the path begins, and so must be within its travel too. */
  async startingPlace(): Promise<PlaceMm | undefined> {
    const [place, travel] = [await this.scanner?.place(this.session.signal), this.plan.instruments.scanner?.travel];
    if (!place || !travel || standsWithin(place, travel)) return place;
    throw new SetupError(
      `The scanner stands at ${describePlace(place)}, outside the travel of ${describeTravel(travel)}, so its zero is ` +
        'not where campaign.yaml has it. Home it, or correct travel and centre: after homing, both are negative by default.',
    );
  }

  async home(): Promise<void> {
    await this.scanner?.home(this.session.signal);
    await this.startingPlace();
  }

  /** Sets the analyser up, and returns what it took. */
  async prepare(): Promise<Notes> {
    await this.patiently(() => this.opened.prepare(this.session.signal));
    return (this.settings = this.analyserNotes());
  }

  /** One sweep, begun at rest at a confirmed place, and confirmed again after it. */
  async take(stop: Stop): Promise<Taken> {
    const { signal } = this.session;
    const { stimulus } = this.plan;
    let time = '';
    const { complaint, ...values } = await this.patiently(async () => {
      await this.goTo(stop);
      time = new Date().toISOString();
      return this.opened.sweep(signal);
    });
    const changed = differences(this.settings, this.analyserNotes());
    if (changed.length > 0)
      throw new UserError(`The analyser's set-up has changed: it had ${changed.join('; ')}. Put that back. ${GO_ON}`);
    const reached = await this.confirm(stop);
    const notes = {
      'measured by': `scatterflow ${VERSION}`,
      time,
      transmitter: stop.transmitter,
      position: stop.position,
      ...placeNotes(stop),
      scanner: reached && describePlace(reached),
      analyser: this.opened.identity,
      ...bandNotes(stimulus),
      ...this.settings,
      ...askedNotes(stimulus),
    };
    return { sweep: { ...values, tones: stimulus.tones }, notes, complaint };
  }

  /** After somebody has had their hands on it, its place is asked for again. */
  forgetPlace(): void {
    this.standsAt = undefined;
  }

  /** Stops the motion first. It never throws, so as not to hide why the scan ended. */
  async close(): Promise<void> {
    const steps = [() => this.scanner?.stop(), () => this.scanner?.close(), () => this.analyser?.close()];
    for (const step of steps) await step()?.catch((error: unknown) => this.session.operator.say(messageOf(error)));
  }

  private get opened(): Analyser {
    if (!this.analyser) throw new Error('The rig is not connected.');
    return this.analyser;
  }

  private analyserNotes(): Notes {
    return { ...levelNotes(this.opened.stimulus), correction: this.opened.correction };
  }

  private async goTo(stop: Stop): Promise<void> {
    const { operator, signal } = this.session;
    const [{ scanner }, { placeMm }] = [this, stop];
    if (scanner && placeMm) {
      if (this.standsAt === stop) return void (await this.confirm(stop));
      this.standsAt = undefined;
      await this.asScanner(() => scanner.moveTo(placeMm, signal));
      await sleep(1000 * (this.plan.instruments.scanner?.settle ?? 0), undefined, { signal });
    } else if (this.standsAt !== stop) {
      const place = `${stop.position} of ${stop.transmitter} (${describePoint(stop.at)})`;
      await waitFor(operator, `Put the antenna at ${place}, stand clear, and press Enter.`, signal);
    }
    this.standsAt = stop;
  }

  private async confirm({ position, placeMm }: Stop): Promise<PlaceMm | undefined> {
    const place = await this.asScanner(async () => this.scanner?.place(this.session.signal));
    if (!place || !placeMm || isAt(place, placeMm)) return place;
    throw new UserError(`The scanner has left ${position}, and stands at ${describePlace(place)}. ${GO_ON}`);
  }

  /** A scanner that was lost may have lost its place too, so it gets no second attempt. */
  private asScanner<Result>(work: () => Promise<Result>): Promise<Result> {
    return work().catch((error: unknown) => {
      throw error instanceof LostContact ? new UserError(`${error.message} ${GO_ON}`) : error;
    });
  }

  private async patiently<Result>(work: () => Promise<Result>): Promise<Result> {
    const { operator, signal } = this.session;
    for (let attempt = 1; ; attempt++) {
      try {
        return await work();
      } catch (error) {
        signal.throwIfAborted();
        if (!(error instanceof LostContact)) throw error;
        if (attempt === ATTEMPTS)
          throw new UserError(
            `${error.message} That was the last of ${ATTEMPTS} attempts.${this.standsAt ? ` ${GO_ON}` : ''}`,
          );
        if (this.analyser) operator.say(`${error.message} Trying again on a new connection.`);
        await sleep(1000 * RETRY_REST_SHARE * attempt * this.plan.instruments.analyser.timeout, undefined, { signal });
      }
    }
  }
}
