import { messageOf, UserError } from '../../input/errors.js';
import { describeCode } from './grbl-line.js';
import { GrblSession, POLL_MS, RECOVER, type Status } from './grbl-session.js';
import { describePlace, isAt, type PlaceMm, type Scanner } from './instrument.js';
import { openLink, type Endpoint } from './link.js';

const [FEED_HOLD, SOFT_RESET] = ['!', '\x18'];
const UNKNOWN_COMMAND = '20';
/** The offset comes in every tenth report at rest, and every thirtieth in motion. */
const REPORTS_PER_OFFSET = 31;
/** Idle just after "ok" does not prove arrival (gnea/grbl issue 1115), so it gets so many reports to set off. */
const REPORTS_TO_SET_OFF = 4;
const REPORTS_TO_BRAKE = 15;
/** It says nothing while it homes, and seeks at 500 mm a minute by default. */
const HOMING_MS = 300_000;
const MOVING = /^(Run|Jog|Home)/;
/** A hold that is complete. */
const HELD = /^(Hold:0|Door:[01]|Idle|Alarm)/;

/** An XY scanner whose controller runs GRBL, or a relative such as FluidNC or grblHAL. It changes none of its settings. */
export class Grbl implements Scanner {
  private mayBeMoving = false;
  private knowsG53 = true;
  private last?: PlaceMm;

  private constructor(
    private session: GrblSession,
    private readonly reopen: () => Promise<GrblSession>,
    private readonly speedMmPerS: number,
    private readonly timeoutMs: number,
  ) {}

  /** It moves nothing, and needs no banner: only some controllers restart when their port is opened. */
  static async open(endpoint: Endpoint, speedMmPerS: number, signal: AbortSignal, pollMs = POLL_MS): Promise<Grbl> {
    const connect = async (stop?: AbortSignal): Promise<GrblSession> =>
      new GrblSession(await openLink(endpoint, stop), endpoint.timeoutMs, pollMs);
    const session = await connect(signal);
    try {
      // The last move of a killed scan may still run, and its "ok" follow. A second report leaves time for that.
      let [state, calm] = ['', 0];
      while (calm < 2) calm = MOVING.test(({ state } = await session.status(signal)).state) ? 0 : calm + 1;
      if (/^(Idle|Alarm)/.test(state)) await session.send('$$', signal);
      session.isGuarded = true;
      return new Grbl(session, connect, speedMmPerS, endpoint.timeoutMs);
    } catch (error) {
      await session.link.close();
      throw error;
    }
  }

  async home(signal: AbortSignal): Promise<void> {
    this.mayBeMoving = true;
    await this.command('$H', signal, { patienceMs: HOMING_MS });
    [this.mayBeMoving, this.last] = [false, undefined];
  }

  async place(signal: AbortSignal): Promise<PlaceMm> {
    for (let reports = 0; reports < REPORTS_PER_OFFSET; reports++) {
      const { state, place } = await this.session.status(signal);
      if (state !== 'Idle') {
        this.mayBeMoving ||= MOVING.test(state);
        throw this.notReady(state);
      }
      if (place) return (this.last = place);
    }
    throw new UserError(`${this.name} does not report its machine coordinates. Set $10=1 in it.`);
  }

  async moveTo(target: PlaceMm, signal: AbortSignal): Promise<void> {
    const from = this.last ?? (await this.place(signal));
    const patienceMs =
      this.timeoutMs + (1000 * Math.hypot(target[0] - from[0], target[1] - from[1])) / this.speedMmPerS;
    let seen = { place: from, atMs: performance.now() };
    const onStatus = ({ state, place = seen.place }: Status): void => {
      if (state !== 'Idle' && state !== 'Run') throw this.notReady(state);
      if (String(place) !== String(seen.place)) seen = { place, atMs: performance.now() };
      if (performance.now() - seen.atMs > patienceMs)
        throw new UserError(`${this.name} stands at ${describePlace(place)}, and does not end its move. ${RECOVER}`);
    };

    await this.command('G21 G90', signal);
    await this.setOff(target, signal);
    // A move is answered before it begins, and a dwell only once all motion has ended.
    await this.command('G4 P0.01', signal, { onStatus });
    for (let idle = 0; idle < REPORTS_TO_SET_OFF;) {
      const status = await this.session.status(signal);
      onStatus(status);
      if (status.state !== 'Idle') continue;
      if (status.place && isAt(status.place, target)) return void ([this.last, this.mayBeMoving] = [target, false]);
      idle++;
    }
    throw new UserError(`${this.name} went to ${describePlace(seen.place)} for ${describePlace(target)}. ${RECOVER}`);
  }

  /** If the connection is lost, a new one carries the order to stop. */
  async stop(): Promise<void> {
    if (!this.mayBeMoving) return;
    try {
      await this.brake().catch(async () => {
        await this.session.link.close();
        this.session = await this.reopen();
        await this.brake();
      });
      this.mayBeMoving = false;
    } catch (error) {
      throw new UserError(`The scanner has not confirmed that it stopped, so check it. ${messageOf(error)}`);
    }
  }

  close(): Promise<void> {
    return this.session.link.close();
  }

  private get name(): string {
    return this.session.link.name;
  }

  /** A reset drops the rest of the move. It keeps the place only at rest, so a feed hold comes first. */
  private async brake(): Promise<void> {
    const { session } = this;
    session.isGuarded = false;
    session.link.write(FEED_HOLD);
    if (session.hasAlarmed) return;
    try {
      for (let reports = 0, before = ''; reports < REPORTS_TO_BRAKE; reports++) {
        const { state, place } = await session.status(undefined, REPORTS_TO_SET_OFF);
        if (HELD.test(state) || (state === 'Hold' && String(place) === before)) break;
        before = String(place);
      }
    } finally {
      // While it homes it heeds nothing else, and says nothing.
      session.link.write(SOFT_RESET);
    }
  }

  /** G53 takes machine coordinates, whatever work offset is set. */
  private async setOff(target: PlaceMm, signal: AbortSignal): Promise<void> {
    const feed = Math.max(0.001, 60 * this.speedMmPerS);
    const moveTo = ([x, y]: PlaceMm): string => `G1 X${x.toFixed(3)} Y${y.toFixed(3)} F${Number(feed.toFixed(3))}`;
    this.mayBeMoving = true;
    if (this.knowsG53) {
      const error = await this.session.send(`G53 ${moveTo(target)}`, signal);
      if (!error) return;
      if (error.code !== UNKNOWN_COMMAND) throw this.refusal(moveTo(target), error);
      this.knowsG53 = false;
      for (let reports = 0; !this.session.offsetMm && reports < REPORTS_PER_OFFSET; reports++) await this.place(signal);
    }
    const [x, y] = this.session.offsetMm ?? [0, 0];
    await this.command(moveTo([target[0] - x, target[1] - y]), signal);
  }

  private async command(...[line, ...rest]: Parameters<GrblSession['send']>): Promise<void> {
    const error = await this.session.send(line, ...rest);
    if (error) throw this.refusal(line, error);
  }

  private refusal(line: string, error: Parameters<typeof describeCode>[0]): UserError {
    return new UserError(`${this.name} refused "${line}" with ${describeCode(error)}. ${RECOVER}`);
  }

  private notReady(state: string): UserError {
    if (!state.startsWith('Alarm'))
      return new UserError(`${this.name} is in the state ${state}, not Idle. Bring it to rest, and start again.`);
    return new UserError(
      `${this.name} is locked by an alarm, as it is until it has been homed. Home it, or add "home: true" under ` +
        'instruments.scanner. scatterflow never unlocks it, since it may not know its place.',
    );
  }
}
