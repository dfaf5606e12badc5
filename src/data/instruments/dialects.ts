// How each family of analysers is told the same things. The commands follow Keysight's VNA help, LibreVNA's programming
// guide, and the drivers of scikit-rf, QCoDeS and pyHegel.

/** A command and its value. With `ifKnown`, it is left out on a model that does not answer its query. */
export type Assignment = readonly [command: string, value: string | number, ifKnown?: 'ifKnown'];

export interface Dialect {
  /** What it answers to *IDN?. */
  identity: RegExp;
  errorsFrom?: 'register';
  /** A query, and the reply which means that no hardware is attached. */
  unplugged?: readonly [query: string, reply: RegExp];
  /** The mode that the other settings belong to. */
  mode?: Assignment;
  /** One linear, stepped sweep at a time, and the form of the data. */
  settings: readonly Assignment[];
  stimulus: Record<'start' | 'stop' | 'points' | 'bandwidth' | 'power' | 'averages', string>;
  /** What a power that is given takes beside its value. */
  powerMode?: Assignment;
  /** What averaging takes beside the count. */
  averaging: (count: number) => readonly Assignment[];
  trace:
    | { kind: 'named'; define: (name: string, parameter: string) => string[]; select: string; remove: string }
    | { kind: 'first'; define: string; select: string }
    | { kind: 'listed'; list: string };
  /** The commands of one averaged sweep. Each list is followed by a wait for its end. */
  trigger: (averages: number) => string[][];
  /** An error that `trigger` may cause without harm. */
  harmless?: RegExp;
  /** A query that is true once a sweep has ended, where *OPC? may not wait for that. */
  finished?: string;
  overloaded?: string;
  data: (parameter: string) => string;
  /** The first of these that it knows gives the frequencies. Without any, they come with the data. */
  frequencies: readonly string[];
  correction: string;
  /** A query that answers INT for a correction that was measured on other frequencies. */
  interpolation?: string;
}

const LINEAR: Assignment = ['SENS:SWE:TYPE', 'LIN', 'ifKnown'];

const COMMON = {
  stimulus: {
    start: 'SENS:FREQ:STAR',
    stop: 'SENS:FREQ:STOP',
    points: 'SENS:SWE:POIN',
    bandwidth: 'SENS:BWID',
    power: 'SOUR:POW',
    averages: 'SENS:AVER:COUN',
  },
  averaging: (count: number): Assignment[] => [['SENS:AVER:STAT', count > 1 ? 'ON' : 'OFF']],
  correction: 'SENS:CORR:STAT?',
};

const afresh = (averages: number): string[] => (averages > 1 ? ['SENS:AVER:CLE'] : []);

/** Status bits do not tell when an average is complete, so the sweeps are counted. */
const counted = (commands: string[]) => (averages: number) =>
  Array.from({ length: averages }, (_, n) => [...(n === 0 ? afresh(averages) : []), ...commands]);

const pna: Dialect = {
  ...COMMON,
  identity: /^(Agilent|Keysight|Hewlett)[^,]*,\s*(N52|N33|E83|E880|E5080|[MP]9[38]|P50)/i,
  settings: [
    ['SENS:SWE:MODE', 'HOLD'],
    ['TRIG:SOUR', 'IMM'],
    LINEAR,
    // In the default ramp, late echoes fall off the IF filter, which shortens the decay time.
    ['SENS:SWE:GEN', 'STEP'],
    ['FORM', 'REAL,64'],
    ['FORM:BORD', 'SWAP'],
  ],
  averaging: (count) => [...COMMON.averaging(count), ...(count > 1 ? [['SENS:SWE:GRO:COUN', count] as const] : [])],
  trace: {
    kind: 'named',
    define: (name, parameter) => [`CALC:PAR:EXT '${name}','${parameter}'`, `CALC:PAR:DEF '${name}',${parameter}`],
    select: 'CALC:PAR:SEL',
    remove: 'CALC:PAR:DEL',
  },
  trigger: (averages) => [[...afresh(averages), `SENS:SWE:MODE ${averages > 1 ? 'GRO' : 'SING'}`]],
  data: () => 'CALC:DATA? SDATA',
  frequencies: ['SENS:X?', 'CALC:X?'],
  interpolation: 'CALC:CORR:IND?',
};

const BUS_TRIGGERED: Assignment[] = [['INIT1:CONT', 'OFF', 'ifKnown'], ['TRIG:SOUR', 'BUS'], LINEAR];

const ena: Dialect = {
  ...COMMON,
  identity: /^(Agilent|Keysight)[^,]*,\s*E50[67]/i,
  settings: [...BUS_TRIGGERED, ['SENS:SWE:GEN', 'STEP', 'ifKnown'], ['FORM:DATA', 'REAL'], ['FORM:BORD', 'SWAP']],
  averaging: (count) => [...COMMON.averaging(count), ...(count > 1 ? [['TRIG:AVER', 'ON'] as const] : [])],
  trace: { kind: 'first', define: 'CALC1:PAR1:DEF', select: 'CALC1:PAR1:SEL' },
  trigger: (averages) => [[...afresh(averages), 'INIT1', 'TRIG:SING']],
  // "Init ignored": the channel was waiting for its trigger already.
  harmless: /^-213\b/,
  data: () => 'CALC1:TRAC1:DATA:SDAT?',
  frequencies: ['SENS1:FREQ:DATA?'],
};

const copperMountain: Dialect = {
  ...ena,
  identity: /^(CMT|Copper Mountain|Planar)\b/i,
  // Its socket carries text only.
  settings: [...BUS_TRIGGERED, ['FORM:DATA', 'ASC', 'ifKnown']],
  data: () => 'CALC1:DATA:SDAT?',
};

const fieldfox: Dialect = {
  ...COMMON,
  identity: /^(Agilent|Keysight)[^,]*,\s*N99/i,
  mode: ['INST', '"NA"'],
  powerMode: ['SOUR:POW:ALC', 'MAN', 'ifKnown'],
  settings: [
    ['INIT:CONT', 0],
    ['FORM', 'REAL,64'],
    ['FORM:BORD', 'NORM'],
  ],
  averaging: () => [],
  trace: { kind: 'first', define: 'CALC:PAR1:DEF', select: 'CALC:PAR1:SEL' },
  trigger: counted(['INIT']),
  data: () => 'CALC:DATA:SDATA?',
  frequencies: ['SENS:FREQ:DATA?'],
};

const rohdeSchwarz: Dialect = {
  ...COMMON,
  identity: /^Rohde[^,]*,\s*(ZN[A-DL]|ZV[ABLT])/i,
  settings: [['INIT1:CONT', 'OFF'], LINEAR, ['FORM', 'REAL,64'], ['FORM:BORD', 'SWAP']],
  averaging: (count) => [...COMMON.averaging(count), ['SENS:SWE:COUN', 1, 'ifKnown']],
  trace: {
    kind: 'named',
    define: (name, parameter) => [`CALC1:PAR:SDEF '${name}','${parameter}'`],
    select: 'CALC1:PAR:SEL',
    remove: 'CALC1:PAR:DEL',
  },
  trigger: counted(['INIT1']),
  data: () => 'CALC1:DATA? SDATA',
  frequencies: ['CALC1:DATA:STIM?'],
};

// Without the leading colon, older versions look a command up in the branch of the one before.
const librevna: Dialect = {
  identity: /^LibreVNA/i,
  errorsFrom: 'register',
  unplugged: [':DEV:CONN?', /not connected/i],
  mode: [':DEV:MODE', 'VNA'],
  settings: [
    [':VNA:SWEEP', 'FREQUENCY', 'ifKnown'],
    [':VNA:SWEEPTYPE', 'LIN', 'ifKnown'],
    [':VNA:ACQ:SINGLE', 'TRUE'],
  ],
  stimulus: {
    start: ':VNA:FREQ:START',
    stop: ':VNA:FREQ:STOP',
    points: ':VNA:ACQ:POINTS',
    bandwidth: ':VNA:ACQ:IFBW',
    power: ':VNA:STIM:LVL',
    averages: ':VNA:ACQ:AVG',
  },
  averaging: () => [],
  trace: { kind: 'listed', list: ':VNA:TRAC:LIST?' },
  trigger: () => [[':VNA:ACQ:SINGLE TRUE']],
  finished: ':VNA:ACQ:FIN?',
  overloaded: ':DEV:STA:ADCOVER?',
  data: (parameter) => `:VNA:TRAC:DATA? ${parameter}`,
  frequencies: [],
  correction: ':VNA:CAL:ACTIVE?',
};

export const DIALECTS = {
  pna,
  ena,
  'copper-mountain': copperMountain,
  fieldfox,
  'rohde-schwarz': rohdeSchwarz,
  librevna,
};

export type DialectName = keyof typeof DIALECTS;
