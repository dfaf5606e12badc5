// A user's driver is plain JavaScript, so all that it returns is checked, and its errors are not ours.
import { once } from 'node:events';
import { resolve } from 'node:path';
import {
  describePlace,
  isAt,
  LostContact,
  type Analyser,
  type PlaceMm,
  type Scanner,
  type Stimulus,
} from '../../data/instruments/instrument.js';
import { openLink, textLine, type Endpoint, type Link } from '../../data/instruments/link.js';
import { checkSettings } from '../../input/check-settings.js';
import { messageOf, SetupError, UserError, type Problem } from '../../input/errors.js';
import { loadDefault, optionsFault, refuseModule } from '../../input/own-module.js';
import type { Settings } from '../../input/setting.js';

interface DriverKeys {
  driver: string;
  options?: Record<string, string>;
}

interface Driver {
  name: string;
  options?: Settings;
  open(options: Record<string, unknown>, context: object): unknown;
}

/** A driver's module, with the instrument that it has opened. */
class OwnDriver {
  private instrument?: Record<string, unknown>;
  private readonly links: Link[] = [];

  private constructor(
    private readonly driver: Driver,
    private readonly options: Record<string, unknown>,
    private readonly settings: DriverKeys,
    private readonly endpoint: () => Endpoint,
  ) {}

  static async load(root: string, settings: DriverKeys, endpoint: () => Endpoint): Promise<OwnDriver> {
    const path = resolve(root, settings.driver);
    const driver = (await loadDefault(path)) as Partial<Driver> | null | undefined;
    const isDriver = typeof driver?.name === 'string' && typeof driver.open === 'function';
    const fault = isDriver ? optionsFault(driver.options) : 'its default export must have a name and a function "open"';
    if (fault) refuseModule(path, fault);
    const problems: Problem[] = [];
    const source = { value: settings.options, placeOf: () => ({ file: settings.driver }) };
    const options = checkSettings(driver?.options ?? {}, source, problems, { prefix: 'options' });
    if (!options) throw new SetupError(problems);
    return new OwnDriver(driver as Driver, options, settings, endpoint);
  }

  get name(): string {
    return this.driver.name;
  }

  async open(required: string[], signal: AbortSignal, more: object = {}): Promise<void> {
    if (this.instrument) return;
    const context = { settings: { ...this.settings, ...more }, connect: () => this.connect(signal) };
    this.instrument = Object(await this.guard(() => this.driver.open(this.options, context), signal)) as Record<
      string,
      unknown
    >;
    const lacking = required.filter((name) => typeof this.instrument?.[name] !== 'function');
    if (lacking.length === 0) return;
    await this.close();
    throw this.fault(`what "open" returns needs the functions ${lacking.join(', ')}.`);
  }

  call(name: string, values: unknown[], signal?: AbortSignal): Promise<unknown> {
    const work = this.instrument?.[name];
    if (typeof work !== 'function') return Promise.reject(this.fault(`it has no function "${name}".`));
    return this.guard(() => work.call(this.instrument, ...values, signal), signal);
  }

  async close(): Promise<void> {
    try {
      if (this.instrument?.close) await this.call('close', []);
    } finally {
      this.instrument = undefined;
      for (const link of this.links.splice(0)) await link.close();
    }
  }

  fault(cause: string): UserError {
    return new UserError(`The driver ${this.settings.driver}: ${cause}`);
  }

  /** Lines of text to and from the address in campaign.yaml. */
  private async connect(signal: AbortSignal): Promise<object> {
    const endpoint = this.endpoint();
    const link = await openLink(endpoint, signal);
    this.links.push(link);
    const readLine = async (seconds = endpoint.timeoutMs / 1000): Promise<string> => {
      const line = await link.read(textLine, 1000 * seconds);
      if (line === undefined) throw new LostContact(`${link.name} did not answer within ${seconds} s.`);
      return line;
    };
    return { write: (text: string) => link.write(text), readLine };
  }

  /** Ctrl-C does not wait for a driver that pays the signal no heed. */
  private async guard(work: () => unknown, signal?: AbortSignal): Promise<unknown> {
    const over = new AbortController();
    try {
      signal?.throwIfAborted();
      const aborted = signal ? [once(signal, 'abort', { signal: over.signal })] : [];
      const result = await Promise.race([Promise.resolve().then(work), ...aborted]);
      signal?.throwIfAborted();
      return result;
    } catch (error) {
      throw error instanceof UserError || signal?.aborted ? error : this.fault(messageOf(error));
    } finally {
      over.abort();
    }
  }
}

function numbers(value: unknown, count: number): Float64Array | undefined {
  const isList = Array.isArray(value) || value instanceof Float64Array || value instanceof Float32Array;
  const items = isList ? Array.from<unknown>(value) : [];
  return items.length === count && items.every((item) => typeof item === 'number')
    ? Float64Array.from(items)
    : undefined;
}

export async function ownAnalyser(
  root: string,
  settings: DriverKeys,
  endpoint: () => Endpoint,
  stimulus: Stimulus,
): Promise<Analyser> {
  const driver = await OwnDriver.load(root, settings, endpoint);
  const prepare = (signal: AbortSignal): Promise<void> =>
    driver.open(['sweep'], signal, { parameter: stimulus.parameter });
  return {
    identity: driver.name,
    stimulus,
    correction: 'unknown',
    prepare,
    async sweep(signal) {
      await prepare(signal);
      const reading = await driver.call('sweep', [], signal).catch(async (error: unknown) => {
        if (error instanceof LostContact) await driver.close().catch(() => undefined);
        throw error;
      });
      const { count } = stimulus.tones;
      const [re, im] = ['re', 'im'].map((part) => numbers((Object(reading) as Record<string, unknown>)[part], count));
      if (!re || !im) throw driver.fault(`"sweep" must return { re, im }, each a list of ${count} numbers.`);
      return { re, im };
    },
    close: () => driver.close(),
  };
}

export async function ownScanner(
  root: string,
  settings: DriverKeys,
  endpoint: () => Endpoint,
  opening: AbortSignal,
): Promise<Scanner> {
  const driver = await OwnDriver.load(root, settings, endpoint);
  await driver.open(['moveTo', 'place', 'stop'], opening).catch(async (error: unknown) => {
    await driver.close();
    throw error;
  });
  let mayBeMoving = false;
  const move = async (name: string, values: unknown[], signal: AbortSignal): Promise<void> => {
    mayBeMoving = true;
    await driver.call(name, values, signal);
  };
  const place = async (signal: AbortSignal): Promise<PlaceMm> => {
    const found = numbers(await driver.call('place', [], signal), 2);
    if (!found?.every(Number.isFinite)) throw driver.fault('"place" must return [x, y], in millimetres.');
    return [found[0], found[1]];
  };
  return {
    place,
    home: (signal) => move('home', [], signal),
    async moveTo(target, signal) {
      await move('moveTo', [[...target]], signal);
      const reached = await place(signal);
      mayBeMoving = !isAt(reached, target);
      if (mayBeMoving)
        throw driver.fault(
          `"moveTo" ended at ${describePlace(reached)} for ${describePlace(target)}. It must wait for rest.`,
        );
    },
    stop: async () => void (mayBeMoving && (await driver.call('stop', []))),
    close: () => driver.close(),
  };
}
