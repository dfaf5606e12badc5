import { setTimeout as sleep } from 'node:timers/promises';
import type { ComplexArray } from '../../dsp/complex.js';
import { describeTones, type Tones } from '../../dsp/tones.js';
import { messageOf, SetupError, UserError } from '../../input/errors.js';
import { DIALECTS, type Dialect, type DialectName } from './dialects.js';
import { LostContact, sweepSeconds, type Analyser, type Reading, type Stimulus } from './instrument.js';
import type { Endpoint } from './link.js';
import { numbersIn, plainValue, type Reply } from './scpi-reply.js';
import { Scpi } from './scpi.js';
import { SetUp } from './set-up.js';

/** Twice for a two-port correction, and twice again for a slow model. */
const SWEEP_TIME_MARGIN = 4;
/** LibreVNA 1.4 may call the last sweep finished for 400 ms after the next was triggered (its issue 190). */
const STALE_FINISH_MS = 600;
const FINISH_POLL_MS = 20;
/** LibreVNA prints six digits, and 32-bit floats hold seven. */
const FREQUENCY_ROUNDING = 1e-5;

function dialectOf({ identity, name }: Scpi): Dialect {
  const dialect = Object.values(DIALECTS).find((each) => each.identity.test(identity.replace(/^"/, '')));
  if (dialect) return dialect;
  throw new SetupError(
    `${name} calls itself "${identity}", which is no model that scatterflow knows. If it takes the commands of one of ` +
      `${Object.keys(DIALECTS).join(', ')}, give that as instruments.analyser.dialect. Otherwise write a driver.`,
  );
}

function areOn({ startHz, stepHz }: Tones, frequenciesHz?: Float64Array): boolean {
  const isNear = (hz: number, k: number): boolean =>
    Math.abs(hz - startHz - k * stepHz) <= Math.max(stepHz / 100, FREQUENCY_ROUNDING * (startHz + k * stepHz));
  return frequenciesHz?.every(isNear) ?? false;
}

/** Every `stride`-th value, from `first`. */
function column(values: Float64Array, first: number, stride: number): Float64Array {
  return Float64Array.from({ length: values.length / stride }, (_, k) => values[first + k * stride]);
}

/** A network analyser on a raw socket. */
export class ScpiAnalyser implements Analyser {
  readonly identity: string;
  stimulus: Stimulus;
  correction: Analyser['correction'] = 'unknown';
  private readonly setUp: SetUp;
  private isReady = false;

  private constructor(
    private readonly endpoint: Endpoint,
    private readonly dialect: Dialect,
    private scpi: Scpi,
    asked: Stimulus,
  ) {
    [this.identity, this.stimulus, this.setUp] = [scpi.identity, asked, new SetUp(dialect, asked)];
    scpi.errorsFrom = dialect.errorsFrom ?? 'queue';
  }

  /** Asks only who it is. */
  static async open(
    endpoint: Endpoint,
    asked: Stimulus,
    named: DialectName | undefined,
    signal: AbortSignal,
  ): Promise<ScpiAnalyser> {
    const scpi = await Scpi.open(endpoint, signal);
    try {
      return new ScpiAnalyser(endpoint, named ? DIALECTS[named] : dialectOf(scpi), scpi, asked);
    } catch (error) {
      await scpi.close();
      throw error;
    }
  }

  async prepare(signal: AbortSignal): Promise<void> {
    const scpi = await this.session(signal);
    if (this.isReady) return;
    Object.assign(this, await this.setUp.apply(scpi));
    // A sweep that is still running would pass for the first one.
    if (!this.dialect.finished) await scpi.text('*OPC?', this.sweepMs);
    this.isReady = true;
  }

  async sweep(signal: AbortSignal): Promise<Reading> {
    await this.prepare(signal);
    const { scpi, dialect } = this;
    for (const commands of dialect.trigger(this.stimulus.averages)) {
      for (const command of commands) scpi.send(command);
      if (dialect.finished) await this.untilFinished(dialect.finished);
      const reply = await scpi.text('*OPC?', this.sweepMs);
      if (!dialect.finished && Number(reply) !== 1) scpi.garbled('*OPC?', reply);
    }
    const error = (await scpi.errors()).find((each) => !dialect.harmless?.test(each));
    const isOverloaded = dialect.overloaded && plainValue((await scpi.textIfKnown(dialect.overloaded)) ?? '') === '1';
    return { ...(await this.fetch()), complaint: isOverloaded ? 'an overload of its receiver' : error };
  }

  async close(): Promise<void> {
    const { undoing } = this.setUp;
    try {
      if (undoing.length === 0) return;
      const scpi = await this.session();
      const refused: string[] = [];
      await scpi.errors();
      for (const command of undoing) if ((await scpi.attempt(command)).length > 0) refused.push(command);
      if (refused.length > 0) throw new UserError(`It refused ${refused.join('; ')}.`);
    } catch (error) {
      const left = error instanceof LostContact ? ` These commands would do it: ${undoing.join('; ')}` : '';
      throw new UserError(`The analyser's set-up could not all be put back. ${messageOf(error)}${left}`);
    } finally {
      await this.scpi.close();
    }
  }

  private get sweepMs(): number {
    return this.endpoint.timeoutMs + 1000 * SWEEP_TIME_MARGIN * sweepSeconds(this.stimulus);
  }

  /** A late reply would shift every later one, so a session that has missed one is replaced. */
  private async session(signal?: AbortSignal): Promise<Scpi> {
    if (!this.scpi.isInStep) {
      this.isReady = false;
      await this.scpi.close();
      this.scpi = Object.assign(await Scpi.open(this.endpoint, signal), { errorsFrom: this.scpi.errorsFrom });
    }
    return Object.assign(this.scpi, { signal });
  }

  private async untilFinished(query: string): Promise<void> {
    const startMs = performance.now();
    for (let hasBegun = false; ; await sleep(FINISH_POLL_MS)) {
      const sinceMs = performance.now() - startMs;
      const reply = await this.scpi.textIfKnown(query);
      if (reply === undefined) return;
      if (plainValue(reply) !== '1') hasBegun = true;
      else if (hasBegun || sinceMs > STALE_FINISH_MS) return;
      if (sinceMs > this.sweepMs) this.scpi.lose('did not finish its sweep');
    }
  }

  /** The frequencies are read with every sweep. They show a changed set-up, and the byte order, which models differ in. */
  private async fetch(): Promise<ComplexArray> {
    const { scpi, dialect } = this;
    const { tones, parameter } = this.stimulus;
    const offTones = (): never => scpi.lose(`did not sweep ${describeTones(tones)}, evenly spaced`);
    let axis: Reply | undefined;
    for (const query of dialect.frequencies) axis ??= await scpi.queryIfKnown(query, 8 * tones.count);
    const isBigEndian =
      axis !== undefined && ([false, true].find((is) => areOn(tones, numbersIn(axis, tones.count, is))) ?? offTones());

    const [query, stride] = [dialect.data(parameter), dialect.frequencies.length > 0 ? 2 : 3];
    const reply = await scpi.query(query, { bytes: 8 * stride * tones.count });
    const values = numbersIn(reply, stride * tones.count, isBigEndian) ?? scpi.garbled(query, reply);
    if (stride === 3 && !areOn(tones, column(values, 0, 3))) offTones();
    return { re: column(values, stride - 2, stride), im: column(values, stride - 1, stride) };
  }
}
