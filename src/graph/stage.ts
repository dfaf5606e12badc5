import type { Settings } from '../input/setting.js';

/** How often a stage works: on each record of a unit, once for each unit, or once for the run. */
export type Rate = 'record' | 'unit' | 'run';

/** Names a record within its unit. Every stream carries rising indices, and joins pair equal ones. */
export interface Key {
  index: number;
  name: string;
}

/** Takes the place of a value that could not be made, so that every stage downstream leaves it out. */
export class Rejection {
  constructor(
    readonly reason: string,
    readonly file?: string,
  ) {}
}

export interface Keyed<Value> {
  key: Key;
  value: Value | Rejection;
}

export interface Port {
  /** The kind of record that it takes; the stage wired to it must put out the same. */
  readonly type: string;
  readonly optional?: boolean;
  /** Large fields that it never reads, and that need not be stored for it between passes. */
  readonly ignores?: readonly string[];
}

/** A sentence, or plain data whose meaning is the application's. */
export type Warning = string | { code: string };

/** What the engine offers every stage. */
export interface Controls {
  /** Aborted when the run stops early. */
  signal: AbortSignal;
  warn: (warning: Warning) => void;
  /** Return this in place of a value to leave the record out, with its cause. */
  reject: (reason: string, file?: string) => Rejection;
}

type Outcome<Output> = Output | Rejection | Promise<Output | Rejection>;

export interface Reducer<Inputs, Output> {
  add(inputs: Inputs, key: Key): void;
  finish(): Outcome<Output>;
}

/** What a source returned, or a reducer finished with, for one part of a unit. It must be plain data. */
export interface PartState<State> {
  state: State;
  /** The index in the unit of the part's first record. Within the part, indices count from 0. */
  offset: number;
}

export interface Declaration {
  name: string;
  /** The names that it had in earlier releases, which still work. */
  formerNames?: readonly string[];
  /** One line. */
  summary: string;
  /** Markdown for the reference: the equation, the units, the limits. */
  description?: string;
  inputs?: Readonly<Record<string, Port>>;
  /** The kind of record that it puts out. A stage without one is a sink; a sink of the whole run waits for all others. */
  output?: string;
  options?: Settings;
  /** The only rate at which it can work, if it matters. */
  rate?: Rate;
  /** A `map` with the rate `unit` that works even where nothing feeds it. */
  standsAlone?: boolean;
  /** It needs no record but the one in hand, so the parts of a unit may run apart. A reducer needs `merge` instead. */
  isCuttable?: boolean;
  /** It holds on to no array of a record that it has had, so a spent record's memory may be used again. */
  keepsNoArrays?: boolean;
}

/** The work of a stage: exactly one of the first four. */
export interface Work<Inputs, Output, Options, Context, State = Output, Whole = Output> {
  /** A source of a unit's records, by rising index. Its inputs, if it has any, are of the whole run. */
  produce?(options: Options, context: Context, inputs: Inputs): AsyncIterable<Keyed<Output>, State | void>;
  /** One output for each set of inputs. */
  map?(inputs: Inputs, options: Options, context: Context, key: Key): Outcome<Output>;
  /** One output from all the records of a unit. */
  reduce?(options: Options, context: Context): Reducer<Inputs, State>;
  /** One output from all the units, in their order. */
  gather?(units: Inputs[], options: Options, context: Context): Outcome<Whole>;
  /** From a unit's parts in order: the output of a reducer, or what a source has to say of the whole unit. */
  merge?(parts: PartState<State>[], options: Options, context: Context): Outcome<Whole | void>;
  /** What one unit gets of a record of the whole run, if not all of it. Undefined gives it nothing. */
  scatter?(record: Whole, unit: string): unknown;
}

export type Values = Record<string, unknown>;

/** A stage as the engine sees it. `Host` is whatever the application adds to the context. */
export interface Stage<Host = unknown> extends Declaration, Work<Values, unknown, Values, Host & Controls> {}

/** By name, former names included. */
export type Catalogue<Kind = Stage<never>> = ReadonlyMap<string, Kind>;
