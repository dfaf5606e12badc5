import { sameTones, stopHzOf, describeTones, type Tones } from '../../dsp/tones.js';
import { SetupError } from '../../input/errors.js';
import type { Assignment, Dialect } from './dialects.js';
import type { Analyser, Stimulus } from './instrument.js';
import { plainValue } from './scpi-reply.js';
import type { Scpi } from './scpi.js';

/** A reply that is safe to send back as a value. */
const VALUE = /^[\w+\-.,"' ()/]+$/;
/** Analysers round the power to a twentieth of a dB or finer. */
const POWER_ROUNDING_DB = 0.05;

/** Sets an analyser up for a scan, and remembers how to undo that. It outlives a connection. */
export class SetUp {
  /** By setting, in the order of change, the command that puts back the user's value. */
  private readonly undoings = new Map<string, string | undefined>();

  constructor(
    private readonly dialect: Dialect,
    private readonly asked: Stimulus,
  ) {}

  /** The commands that put everything back, in order. */
  get undoing(): string[] {
    return [...this.undoings.values()].filter((command) => command !== undefined).reverse();
  }

  /** Returns what the analyser took. */
  async apply(scpi: Scpi): Promise<Pick<Analyser, 'stimulus' | 'correction'>> {
    const { dialect, asked } = this;
    await scpi.errors();
    if (dialect.unplugged?.[1].test(await scpi.text(dialect.unplugged[0])))
      throw new SetupError(`${scpi.name} has no device connected. Connect one in its program.`);
    if (dialect.mode) await this.assign(scpi, dialect.mode);
    const wasCorrected = await this.isCorrected(scpi);
    // Its place in the order: once the band is back.
    if (!this.undoings.has(dialect.correction)) this.undoings.set(dialect.correction, undefined);

    for (const assignment of dialect.settings) await this.assign(scpi, assignment);
    await this.chooseTrace(scpi);
    if (dialect.powerMode && asked.powerDbm !== undefined) await this.assign(scpi, dialect.powerMode);
    const stimulus = await this.setStimulus(scpi);
    for (const assignment of dialect.averaging(stimulus.averages)) await this.assign(scpi, assignment);
    if (!sameTones(asked.tones, stimulus.tones)) {
      throw new SetupError(
        `${scpi.name} took ${describeTones(stimulus.tones)} for ${describeTones(asked.tones)}. Give start, stop and ` +
          'points that it can do, under instruments.analyser.',
      );
    }
    if ((stimulus.powerDbm ?? -Infinity) > (asked.powerDbm ?? Infinity) + POWER_ROUNDING_DB) {
      throw new SetupError(
        `${scpi.name} took ${stimulus.powerDbm} dBm for a power of ${asked.powerDbm} dBm. If that much is safe, give it ` +
          'under instruments.analyser.',
      );
    }

    const isCorrected = await this.isCorrected(scpi);
    if (wasCorrected && isCorrected === false && dialect.errorsFrom !== 'register')
      this.undoings.set(dialect.correction, dialect.correction.replace('?', ' ON'));
    const kind = isCorrected && dialect.interpolation ? await scpi.textIfKnown(dialect.interpolation) : undefined;
    return { stimulus: { ...stimulus, tones: asked.tones }, correction: correctionOf(isCorrected, kind) };
  }

  private async isCorrected(scpi: Scpi): Promise<boolean | undefined> {
    const reply = await scpi.textIfKnown(this.dialect.correction);
    return reply === undefined ? undefined : !['0', 'NONE', ''].includes(plainValue(reply));
  }

  private remember(key: string, command: string, before: string | undefined): void {
    if (this.undoings.has(key)) return;
    const isUsable = before !== undefined && VALUE.test(before) && plainValue(before) !== '';
    this.undoings.set(key, isUsable ? `${command} ${before}` : undefined);
  }

  /** Returns the errors that it caused. */
  private async change(scpi: Scpi, [command, value]: Assignment, before: string | undefined): Promise<string[]> {
    if (before !== undefined && plainValue(before) === plainValue(String(value))) return [];
    this.remember(command, command, before);
    return scpi.attempt(`${command} ${value}`);
  }

  private async assign(scpi: Scpi, assignment: Assignment): Promise<void> {
    const [command, value, ifKnown] = assignment;
    const before = await scpi.textIfKnown(`${command}?`);
    if (before === undefined && ifKnown) return;
    const errors = await this.change(scpi, assignment, before);
    const [wanted, now] = [String(value), (await scpi.textIfKnown(`${command}?`)) ?? String(value)].map(plainValue);
    // A word may come back in its long form.
    const isTaken = /^[A-Z]/.test(wanted) ? now.startsWith(wanted.split(',')[0]) : now === wanted;
    if (errors.length > 0 || !isTaken) refuse(scpi, `${command} ${value}`, errors.at(0) ?? `it stays at ${now}`);
  }

  private async chooseTrace(scpi: Scpi): Promise<void> {
    const [{ trace }, { parameter }] = [this.dialect, this.asked];
    if (trace.kind === 'listed') {
      if (
        plainValue(await scpi.text(trace.list))
          .split(',')
          .includes(parameter)
      )
        return;
      throw new SetupError(`${scpi.name} has no trace named ${parameter}. Add one in its program.`);
    }
    let select = trace.select;
    const errors: string[] = [];
    if (trace.kind === 'first') await this.assign(scpi, [trace.define, parameter]);
    else {
      // A trace of its own leaves the user's as they are. One that a killed scan left behind serves as well.
      const name = `scatterflow_${parameter}`;
      const selected = await scpi.textIfKnown(`${trace.select}?`);
      this.remember(trace.select, trace.select, selected?.includes(name) ? undefined : selected);
      this.remember(trace.remove, trace.remove, `'${name}'`);
      for (const command of selected?.includes(name) ? [] : trace.define(name, parameter)) {
        const caused = await scpi.attempt(command);
        errors.push(...caused);
        if (caused.length === 0) break;
      }
      select += ` '${name}'`;
    }
    const caused = await scpi.attempt(select);
    if (caused.length > 0) refuse(scpi, `a trace of ${parameter}`, errors.at(0) ?? caused[0]);
  }

  /** A value out of range is clamped, with or without an error, so only reading back tells what holds. */
  private async setStimulus(scpi: Scpi): Promise<Stimulus> {
    const commands = this.dialect.stimulus;
    const { tones, parameter, averages, bandwidthHz, powerDbm } = this.asked;
    const read = async (command: string): Promise<number> => {
      const reply = await scpi.text(`${command}?`);
      return Number.isFinite(Number(reply)) ? Number(reply) : scpi.garbled(`${command}?`, reply);
    };
    const band: [string, number][] = [
      [commands.start, tones.startHz],
      [commands.stop, Number(stopHzOf(tones).toPrecision(15))],
    ];
    // The start may never pass the stop, on the way there or back.
    if (tones.startHz >= (await read(commands.stop))) band.reverse();
    const usesCount = averages > 1 || this.dialect.averaging(1).length === 0;
    const wanted: [string, number | undefined][] = [
      ...band,
      [commands.points, tones.count],
      [commands.bandwidth, bandwidthHz],
      [commands.power, powerDbm],
      [commands.averages, usesCount ? averages : undefined],
    ];
    for (const [command, value] of wanted)
      if (value !== undefined) await this.change(scpi, [command, value], String(await read(command)));

    const [startHz, stopHz, count] = [
      await read(commands.start),
      await read(commands.stop),
      await read(commands.points),
    ];
    const taken: Tones = { startHz, stepHz: (stopHz - startHz) / Math.max(1, count - 1), count };
    return {
      tones: taken,
      parameter,
      bandwidthHz: await read(commands.bandwidth),
      powerDbm: await read(commands.power),
      averages: usesCount ? await read(commands.averages) : 1,
    };
  }
}

function refuse(scpi: Scpi, what: string, cause: string): never {
  throw new SetupError(
    `${scpi.name} refused ${what}: ${cause}. Check that channel 1 measures S-parameters, or write a driver of your own.`,
  );
}

function correctionOf(isCorrected: boolean | undefined, kind = ''): Analyser['correction'] {
  if (isCorrected === undefined) return 'unknown';
  if (!isCorrected || /^(NONE|INV)/i.test(kind)) return 'off';
  return /^INT/i.test(kind) ? 'interpolated' : 'on';
}
