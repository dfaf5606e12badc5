import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { clamp } from '../../../dsp/clamp.js';
import { complexArray, type ComplexArray } from '../../../dsp/complex.js';
import type { Tones } from '../../../dsp/tones.js';
import { VERSION } from '../../../input/package.js';
import type { Stimulus } from '../../instruments/instrument.js';
import type { Faults } from './faults.js';
import { shortHeader } from './scpi-header.js';

/** The value after a preset, and the range. */
const NUMBERS: Record<string, [preset: number, least: number, most: number] | undefined> = {
  'SENS:FREQ:STAR': [1e7, 1e7, 2e10],
  'SENS:FREQ:STOP': [2e10, 1e7, 2e10],
  'SENS:SWE:POIN': [201, 2, 100_001],
  'SENS:BWID': [35_000, 1, 40_000],
  'SOUR:POW': [-5, -30, 10],
  'SENS:AVER:COUN': [1, 1, 1024],
  'SENS:SWE:GRO:COUN': [1, 1, 1024],
};

/** The first is the value after a preset. */
const CHOICES: Record<string, string[] | undefined> = {
  'SENS:SWE:MODE': ['CONT', 'HOLD', 'SING', 'GRO'],
  'SENS:SWE:GEN': ['ANAL', 'STEP'],
  'SENS:SWE:TYPE': ['LIN'],
  'SENS:AVER:STAT': ['0', '1'],
  'SENS:CORR:STAT': ['1', '0'],
  'TRIG:SOUR': ['IMM', 'EXT', 'MAN'],
  FORM: ['ASC,0', 'REAL,32', 'REAL,64'],
  'FORM:BORD': ['NORM', 'SWAP'],
};

const NOT_MEASURED = 9.91e37;

/** Measures for so long, with these settings. */
export type Measure = (stimulus: Required<Stimulus> & { isStepped: boolean }) => Promise<ComplexArray>;

/** A PNA with one channel. Like a real one it clamps values, and meets an unknown query with silence. */
export class SimulatedAnalyser {
  private readonly values = new Map<string, string | number>();
  private readonly traces = new Map([['CH1_S11_1', 'S11']]);
  private selected = '';
  private readonly errors: string[] = [];
  private sweeping: Promise<unknown> = Promise.resolve();
  private latest?: ComplexArray;

  constructor(
    private readonly measure: Measure,
    private readonly faults: Faults,
  ) {
    if (Number.isFinite(faults.startOf('uncorrected'))) this.values.set('SENS:CORR:STAT', '0');
  }

  async serve(socket: Socket): Promise<void> {
    for await (const line of createInterface({ input: socket })) {
      for (const command of line.split(';').filter((each) => each.trim() !== '')) {
        const [header, ...rest] = command.trim().split(/\s+/);
        const reply = await this.answer(shortHeader(header), rest.join('').replace(/["']/g, ''));
        if (header.toUpperCase() === '*OPC?' && this.faults.strikes('disconnect')) return void socket.destroy();
        if (header.toUpperCase() === '*OPC?' && this.faults.strikes('silence')) continue;
        if (reply !== undefined) socket.write(Buffer.concat([Buffer.from(reply), Buffer.from('\n')]));
      }
    }
  }

  private valueOf(name: string): string | number {
    return this.values.get(name) ?? NUMBERS[name]?.[0] ?? CHOICES[name]?.[0] ?? '';
  }

  private get tones(): Tones {
    const [startHz, stopHz, count] = ['FREQ:STAR', 'FREQ:STOP', 'SWE:POIN'].map((name) =>
      Number(this.valueOf(`SENS:${name}`)),
    );
    return { startHz, stepHz: (stopHz - startHz) / (Math.round(count) - 1), count: Math.round(count) };
  }

  private fail(error: string): undefined {
    return void this.errors.push(error);
  }

  private async answer(header: string, argument: string): Promise<string | Buffer | undefined> {
    const [name, parameter = ''] = argument.split(',');
    switch (header) {
      case '*IDN?':
        return `Keysight Technologies,N5222B,synthetic,scatterflow ${VERSION}`;
      case '*OPC?':
      case '*WAI':
        await this.sweeping;
        return header === '*WAI' ? undefined : '+1';
      case '*CLS':
        return void this.errors.splice(0);
      case 'SYST:ERR?':
        return this.errors.shift() ?? '+0,"No error"';
      case 'SENS:AVER:CLE':
        return undefined;
      case 'CALC:CORR:IND?':
        return this.valueOf('SENS:CORR:STAT') === '1' ? 'MAST' : 'NONE';
      case 'CALC:PAR:CAT?':
        return `"${[...this.traces].join()}"`;
      case 'CALC:PAR:SEL?':
        return `"${this.selected}"`;
      case 'CALC:PAR:EXT':
        return this.traces.has(name)
          ? this.fail('+110,"Duplicate name"')
          : void this.traces.set(name, parameter.toUpperCase());
      case 'CALC:PAR:SEL':
        return this.traces.has(name) ? void (this.selected = name) : this.fail('+103,"No such measurement"');
      case 'CALC:PAR:DEL':
        if (name === this.selected) this.selected = '';
        return this.traces.delete(name) ? undefined : this.fail('+103,"No such measurement"');
      case 'SENS:X?':
        return this.encoded(
          Array.from({ length: this.tones.count }, (_, k) => this.tones.startHz + k * this.tones.stepHz),
        );
      case 'CALC:DATA?':
        return this.data(argument);
      default:
        return this.setting(header, argument);
    }
  }

  private setting(header: string, argument: string): string | undefined {
    const name = header.replace(/\?$/, '');
    const [range, choices] = [NUMBERS[name], CHOICES[name]];
    if (!Array.isArray(range) && !Array.isArray(choices)) return this.fail('-113,"Undefined header"');
    if (name !== header)
      return range ? Number(this.valueOf(name)).toExponential(11).toUpperCase() : String(this.valueOf(name));
    const typed = argument
      .toUpperCase()
      .replace(/^ON$/, '1')
      .replace(/^OFF$/, '0')
      .replace('+', '')
      .replace(/^ASC.*/, 'ASC,0');
    const value = range
      ? clamp(Number(argument), range[1], range[2])
      : choices?.find((choice) => typed.startsWith(choice));
    if (value === undefined || Number.isNaN(value)) return this.fail('-224,"Illegal parameter value"');
    if (value === 'SING' || value === 'GRO')
      this.trigger(value === 'GRO' ? Number(this.valueOf('SENS:SWE:GRO:COUN')) : 1);
    else this.values.set(name, value);
    if (range) this.latest = undefined;
    return undefined;
  }

  private trigger(sweeps: number): void {
    const isAveraging = this.valueOf('SENS:AVER:STAT') === '1';
    const stimulus = {
      tones: this.tones,
      parameter: this.traces.get(this.selected) ?? 'S11',
      averages: isAveraging ? Math.min(sweeps, Number(this.valueOf('SENS:AVER:COUN'))) : 1,
      bandwidthHz: Number(this.valueOf('SENS:BWID')),
      powerDbm: Number(this.valueOf('SOUR:POW')),
      isStepped: this.valueOf('SENS:SWE:GEN') === 'STEP',
    };
    this.values.set('SENS:SWE:MODE', 'HOLD');
    this.faults.sweeps++;
    this.sweeping = this.measure(stimulus).then((values) => (this.latest = values));
  }

  private async data(kind: string): Promise<string | Buffer | undefined> {
    if (!/^SDATA?$/i.test(kind)) return this.fail('-224,"Illegal parameter value"');
    if (this.selected === '') return this.fail('+103,"No measurement is selected"');
    if (this.valueOf('SENS:SWE:MODE') === 'CONT') {
      this.trigger(1);
      this.values.set('SENS:SWE:MODE', 'CONT');
      await this.sweeping;
    }
    const { re, im } = this.latest ?? complexArray(this.tones.count);
    const measured = this.faults.strikes('unmeasured') ? re.length / 2 : re.length;
    return this.encoded([...re].flatMap((real, k) => (k < measured ? [real, im[k]] : [NOT_MEASURED, NOT_MEASURED])));
  }

  private encoded(values: number[]): string | Buffer {
    const format = this.valueOf('FORM');
    if (format === 'ASC,0') return values.map((value) => value.toExponential(11).toUpperCase()).join();
    const [width, isLittle] = [format === 'REAL,32' ? 4 : 8, this.valueOf('FORM:BORD') === 'SWAP'];
    const view = new DataView(new ArrayBuffer(width * values.length));
    values.forEach((value, n) => view[width === 4 ? 'setFloat32' : 'setFloat64'](width * n, value, isLittle));
    const length = String(view.byteLength);
    return Buffer.concat([Buffer.from(`#${length.length}${length}`), Buffer.from(view.buffer)]);
  }
}
