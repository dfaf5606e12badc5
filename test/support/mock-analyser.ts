// Analysers as their makers describe them: each has its own command tree, in the manuals' notation, and its own state
// machine. Nothing here is taken from the drivers. Data is fresh only after the sweep that the model's trigger starts.
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { serve } from './serve.js';

/** "SENSe#:FREQuency[:CW]" takes short and long forms, a channel number and an optional node. */
function headerPattern(notation) {
  const source = notation
    .replaceAll('[', '(?:')
    .replaceAll(']', ')?')
    .replace(/([A-Z])([a-z]+)/g, '$1(?:$2)?')
    .replaceAll('#', '1?')
    .replace('*', '\\*');
  return new RegExp(`^:?${source}$`, 'i');
}

const STIMULUS = {
  'SENSe#:FREQuency:STARt': 'start',
  'SENSe#:FREQuency:STOP': 'stop',
  'SENSe#:SWEep:POINts': 'points',
  'SENSe#:BWIDth': 'bandwidth',
  'SOURce#:POWer': 'power',
  'SENSe#:AVERage:COUNt': 'count',
  'SENSe#:CORRection[:STATe]': 'corrected',
  'FORMat[:DATA]': 'format',
  'FORMat:BORDer': 'order',
};
const BENCH = { ...STIMULUS, 'SENSe#:AVERage[:STATe]': 'averaging', 'SENSe#:SWEep:TYPE': 'type' };
const USERS = { start: 1e9, stop: 2e9, points: 201, bandwidth: 3e4, power: -7, count: 16, corrected: '1' };
const USERS_BENCH = { ...USERS, averaging: '1', type: 'LOG', format: 'ASC', order: 'NORM' };

const namedTraces = (define) => ({
  [define]: (vna, [name, parameter]) =>
    name in vna.state.traces ? vna.fail('110,"Duplicate"') : void (vna.state.traces[name] = parameter),
  'CALCulate#:PARameter:SELect': (vna, [name]) =>
    name in vna.state.traces ? void (vna.state.selected = name) : vna.fail('103,"No such trace"'),
  'CALCulate#:PARameter:SELect?': (vna) => `"${vna.state.selected}"`,
  'CALCulate#:PARameter:DELete': (vna, [name]) => {
    delete vna.state.traces[name];
    if (vna.state.selected === name) vna.state.selected = '';
  },
});

const ENA = {
  identity: 'Agilent Technologies,E5071C,MY46100001,B.13.10',
  settings: {
    ...BENCH,
    'INITiate#:CONTinuous': 'continuous',
    'TRIGger[:SEQuence]:SOURce': 'source',
    'TRIGger[:SEQuence]:AVERage': 'averagesOnTrigger',
    'CALCulate#:PARameter#:DEFine': 'parameter',
    'SENSe#:SWEep:GENeration': 'generation',
  },
  state: {
    ...USERS_BENCH,
    continuous: '1',
    source: 'INT',
    averagesOnTrigger: '0',
    parameter: 'S11',
    generation: 'ANAL',
  },
  commands: {
    'CALCulate#:PARameter#:SELect': () => undefined,
    'INITiate#[:IMMediate]': (vna) =>
      vna.state.continuous === '1' ? vna.fail('-213,"Init ignored"') : void (vna.isArmed = true),
    'TRIGger[:SEQuence]:SINGle': (vna) => {
      if (vna.state.source !== 'BUS' || !(vna.isArmed || vna.state.continuous === '1'))
        return vna.fail('-211,"Trigger ignored"');
      vna.isArmed = false;
      vna.sweep(vna.state.averagesOnTrigger === '1' && vna.state.averaging === '1' ? vna.state.count : 1);
    },
    'CALCulate#[:TRACe#]:DATA:SDATa?': (vna) => vna.data(),
    'SENSe#:FREQuency:DATA?': (vna) => vna.encode(vna.frequencies()),
  },
};

const PNA = {
  identity: 'Agilent Technologies,E8362C,MY49020001,A.09.42.01',
  settings: {
    ...BENCH,
    'SENSe#:SWEep:MODE': 'mode',
    'SENSe#:SWEep:GENeration': 'generation',
    'SENSe#:SWEep:GROups:COUNt': 'groups',
    'TRIGger[:SEQuence]:SOURce': 'source',
  },
  state: {
    ...{ ...USERS_BENCH, format: 'ASC,+0', mode: 'CONT', generation: 'ANAL', groups: 1, source: 'EXT' },
    ...{ traces: { CH1_S11_1: 'S11' }, selected: 'CH1_S11_1' },
  },
  afterSetting(vna, key) {
    if (key !== 'mode' || !/SING|GRO/.test(vna.state.mode)) return;
    if (vna.state.source === 'IMM') vna.sweep(vna.state.mode === 'GRO' ? vna.state.groups : 1);
    vna.state.mode = 'HOLD';
  },
  commands: {
    ...namedTraces('CALCulate#:PARameter[:DEFine]:EXTended'),
    'CALCulate#:DATA?': (vna, [kind]) => (kind === 'SDATA' ? vna.data() : vna.fail('-224,"Illegal"')),
    'CALCulate#:CORRection:INDicator?': (vna) => vna.indicator ?? 'MAST',
    'SENSe#:X?': (vna) => vna.encode(vna.frequencies()),
  },
};

const without = (table, ...keys) => Object.fromEntries(Object.entries(table).filter(([key]) => !keys.includes(key)));
const initiate = (vna) =>
  vna.state.continuous === '1' ? vna.fail('-213,"Init ignored"') : vna.sweep(vna.state.sweeps ?? 1);

const LIBREVNA = {
  identity: 'LibreVNA,LibreVNA-GUI,206039903350,1.6.1',
  words: ['FALSE', 'TRUE'],
  settings: {
    'DEVice:MODE': 'instrument',
    'VNA:FREQuency:START': 'start',
    'VNA:FREQuency:STOP': 'stop',
    'VNA:ACQuisition:POINTS': 'points',
    'VNA:ACQuisition:IFBW': 'bandwidth',
    'VNA:ACQuisition:AVG': 'count',
    'VNA:ACQuisition:SINGLE': 'single',
    'VNA:STIMulus:LVL': 'power',
    'VNA:SWEEP': 'swept',
    'VNA:SWEEPTYPE': 'type',
  },
  state: { ...USERS, instrument: 'SA', single: 'FALSE', swept: 'FREQUENCY', type: 'LOG', parameter: 'S21' },
  afterSetting(vna, key) {
    if (key !== 'single' || vna.state.single !== 'TRUE' || vna.state.instrument !== 'VNA') return;
    vna.averaged = 0;
    vna.sweep(vna.state.count);
  },
  commands: {
    '*ESR?': (vna) => (vna.errors.splice(0).length > 0 ? '32' : '0'),
    'DEVice:CONNect?': (vna) => vna.serial ?? '206039903350',
    'DEVice:STAtus:ADCOVERload?': (vna) => (vna.isOverloaded ? 'TRUE' : 'FALSE'),
    'VNA:ACQuisition:FINished?': (vna) =>
      vna.isSweeping && performance.now() - vna.sweptAt >= vna.staleMs ? 'FALSE' : 'TRUE',
    'VNA:CALibration:ACTIVE?': (vna) => (vna.state.corrected === '1' ? 'SOLT_12' : 'None'),
    'VNA:TRACe:LIST?': () => 'S11,S12,S21,S22',
    'VNA:TRACe:DATA?': (vna) =>
      vna
        .frequencies()
        .map((hz, k) => `[${[hz, ...vna.trace[k]].map((value) => value.toPrecision(6))}]`)
        .join(),
  },
};

export const MODELS = {
  PNA,
  'PNA with old firmware': {
    ...PNA,
    commands: {
      ...without(PNA.commands, 'CALCulate#:PARameter[:DEFine]:EXTended', 'CALCulate#:CORRection:INDicator?'),
      ...namedTraces('CALCulate#:PARameter:DEFine'),
    },
  },
  'PNA with new firmware': {
    ...PNA,
    identity: 'Keysight Technologies,N5227B,MY59150001,A.17.20.07',
    state: { ...PNA.state, selected: '' },
    commands: { ...without(PNA.commands, 'SENSe#:X?'), 'CALCulate#:X?': PNA.commands['SENSe#:X?'] },
  },
  ENA,
  'ENA without a choice of sweep': {
    ...ENA,
    identity: 'Agilent Technologies,E5061B,MY49100001,A.02.09',
    settings: without(ENA.settings, 'SENSe#:SWEep:GENeration'),
    state: without(ENA.state, 'generation'),
  },
  'Copper Mountain': {
    ...ENA,
    identity: 'CMT, C1209, 16030001, 21.3.1/2',
    isTextOnly: true,
    settings: without(ENA.settings, 'SENSe#:SWEep:GENeration'),
    state: without(ENA.state, 'generation'),
  },
  FieldFox: {
    identity: 'Keysight Technologies,N9918A,MY53100001,A.12.46',
    littleEndian: 'NORM',
    settings: {
      ...STIMULUS,
      'INSTrument[:SELect]': 'instrument',
      'SOURce:POWer:ALC[:MODE]': 'levelling',
      'INITiate:CONTinuous': 'continuous',
      'CALCulate:PARameter#:DEFine': 'parameter',
    },
    state: {
      ...USERS,
      format: 'ASC,0',
      order: 'SWAP',
      instrument: 'CAT',
      levelling: 'HIGH',
      continuous: '1',
      parameter: 'S11',
    },
    quoted: ['instrument'],
    afterSetting: (vna, key) => key === 'power' && (vna.state.levelling = 'MAN'),
    commands: {
      'CALCulate:PARameter#:SELect': () => undefined,
      'INITiate[:IMMediate]': (vna) =>
        vna.state.instrument === 'NA' ? initiate(vna) : vna.fail('-221,"Settings conflict"'),
      'CALCulate:DATA:SDATa?': (vna) => vna.data(),
      'SENSe:FREQuency:DATA?': (vna) => vna.encode(vna.frequencies()),
    },
  },
  ZNB: {
    identity: 'Rohde-Schwarz,ZNB8-4Port,1311601044100001,3.45',
    settings: { ...BENCH, 'INITiate#:CONTinuous': 'continuous', 'SENSe#:SWEep:COUNt': 'sweeps' },
    state: { ...USERS_BENCH, format: 'ASC,0', continuous: '1', sweeps: 5, traces: { Trc1: 'S11' }, selected: 'Trc1' },
    commands: {
      ...namedTraces('CALCulate#:PARameter:SDEFine'),
      'INITiate#[:IMMediate]': initiate,
      'CALCulate#:DATA?': PNA.commands['CALCulate#:DATA?'],
      'CALCulate#:DATA:STIMulus?': (vna) => vna.encode(vna.frequencies()),
    },
  },
  LibreVNA: LIBREVNA,
  'LibreVNA 1.4': {
    ...LIBREVNA,
    identity: 'LibreVNA-GUI',
    isChatty: true,
    commands: { ...without(LIBREVNA.commands, '*ESR?'), '*OPC?': () => '1' },
  },
};

class MockAnalyser {
  log: string[] = [];
  errors = ['-100,"Left by the user"'];
  /** The state during each sweep, with how many sweeps the trace has averaged. */
  swept = [];
  limits = { start: [1e5, 9e9], stop: [1e5, 9e9], points: [2, 20001], power: [-40, 10], bandwidth: [10, 1e5] };
  sweepMs = 0;
  staleMs = 0;
  averaged = 99;
  trace = [];
  /** [re, im] at a frequency, for the sweep that is starting. */
  channel = () => (hz) => [hz / 1e10, -0.25];
  /** May send a reply otherwise. */
  deliver = (socket, bytes) => socket.write(bytes);

  constructor(readonly model) {
    this.state = structuredClone(model.state);
  }

  fail(error) {
    this.errors.push(error);
    this.hasFailed = true;
  }

  frequencies() {
    const { start, stop, points, type } = this.state;
    const at = (share) => (type === 'LOG' ? start * (stop / start) ** share : start + share * (stop - start));
    return Array.from({ length: points }, (_, k) => at(k / (points - 1)));
  }

  sweep(times) {
    const values = this.frequencies().map(this.channel());
    const state = structuredClone(this.state);
    const number = (this.number = (this.number ?? 0) + 1);
    [this.isSweeping, this.sweptAt] = [true, performance.now()];
    this.sweeping = (this.sweepMs ? sleep(this.sweepMs) : new Promise(setImmediate)).then(() => {
      if (number !== this.number) return;
      this.averaged += times;
      this.swept.push({ ...state, averaged: state.averaging === '0' || state.count === 1 ? 1 : this.averaged });
      [this.trace, this.isSweeping] = [values, false];
    });
  }

  data() {
    const parameter = this.state.traces ? this.state.traces[this.state.selected] : this.state.parameter;
    if (parameter === undefined) return this.fail('103,"No trace is selected"');
    return this.encode(this.trace.flatMap((pair) => (parameter === (this.wired ?? 'S21') ? pair : [1, 0])));
  }

  encode(values) {
    const { format, order } = this.state;
    if (format.startsWith('ASC')) return values.map((value) => (value < 0 ? '' : '+') + value.toExponential(11)).join();
    if (this.model.isTextOnly) return this.fail('-200,"Binary needs HiSLIP"');
    const bytes = Buffer.from(Float64Array.from(values).buffer);
    if (order !== (this.littleEndian ?? this.model.littleEndian ?? 'SWAP')) bytes.swap64();
    return Buffer.concat([Buffer.from(`#9${String(bytes.length).padStart(9, '0')}`), bytes]);
  }

  set(key, text) {
    const [off, on] = this.model.words ?? ['0', '1'];
    if (typeof this.state[key] !== 'number') this.state[key] = { ON: on, OFF: off }[text] ?? text;
    else {
      const [least, most] = this.limits[key] ?? [1, 1000];
      this.state[key] = Math.min(most, Math.max(least, Number(text)));
      // Each end of the band stops at the other.
      if (key === 'start') this.state.start = Math.min(this.state.start, this.state.stop);
      if (key === 'stop') this.state.stop = Math.max(this.state.start, this.state.stop);
    }
    this.afterSetting?.(key);
    this.model.afterSetting?.(this, key);
  }

  async answer(line) {
    const [, header, query, text] = /^([^\s?]+)(\?)?\s*(.*)$/.exec(line);
    const argument = text.replace(/["']/g, '');
    const commands = {
      '*IDN?': () => this.identity ?? this.model.identity,
      '*OPC?': () => Promise.resolve(this.sweeping).then(() => '+1'),
      ...(!this.model.words && {
        'SYSTem:ERRor[:NEXT]?': () => this.errors.shift() ?? '+0,"No error"',
        'SENSe#:AVERage:CLEar': () => void (this.averaged = 0),
      }),
      ...this.model.commands,
    };
    for (const [notation, act] of Object.entries(commands)) {
      if (notation.endsWith('?') === !!query && headerPattern(notation.replace('?', '')).test(header))
        return act(this, argument.split(','));
    }
    const key = Object.entries(this.model.settings).find(([notation]) => headerPattern(notation).test(header))?.[1];
    if (!key) return this.fail('-113,"Undefined header"');
    if (!query) return this.set(key, argument);
    const value = this.state[key];
    return typeof value === 'number'
      ? `${value < 0 ? '' : '+'}${value.toExponential(11).toUpperCase()}`
      : this.model.quoted?.includes(key)
        ? `"${value}"`
        : value;
  }
}

export async function mockAnalyser(model = 'PNA', changes = {}) {
  const vna = Object.assign(new MockAnalyser(MODELS[model]), changes);
  vna.server = await serve(async (socket) => {
    try {
      for await (const line of createInterface({ input: socket })) {
        vna.log.push(line);
        vna.hasFailed = false;
        const reply = (await vna.answer(line)) ?? (vna.model.isChatty ? (vna.hasFailed ? 'ERROR' : '') : undefined);
        if (reply !== undefined)
          await vna.deliver(socket, Buffer.concat([Buffer.from(reply), Buffer.from('\n')]), line);
      }
    } catch (error) {
      if (!error.code) throw error;
    }
  });
  return vna;
}
