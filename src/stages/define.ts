import type { Campaign } from '../data/campaign/campaign.js';
import type { Transmitter } from '../data/campaign/transmitter.js';
import type { Controls, Declaration, Port, Stage, Work } from '../graph/stage.js';
import type { Settings, ValuesOf } from '../input/setting.js';
import type { Finding } from '../results/define-finding.js';
import type { Analysis, Curves, PositionSummary } from '../results/analysis.js';
import type { Declared } from '../present/display/declaration.js';
import type { Provenance } from '../results/provenance.js';
import type { Results } from '../results/results.js';
import type { Tracing } from '../results/tracing.js';
import type { Records } from './records.js';

/** What a stage can show in the monitor while its transmitter is still being read. */
export type Sighting =
  | { type: 'position'; position: PositionSummary }
  | ({ type: 'running-mean'; positions: number; measured: Float64Array } & Pick<
      Curves,
      'binNs' | 'isNormalized' | 'traced'
    >);

/** What a stage is given besides its inputs and options. */
export interface Host {
  campaign: Campaign;
  /** Its name, positions and files. Not for campaign-wide stages. */
  readonly transmitter: Transmitter;
  /** Writes a file into the output folder. It appears, whole, when the run completes. */
  write: (path: string, content: string | Uint8Array) => Promise<void>;
  /** Keeps what was traced for the results, whatever the later stages make of the rays. Not for campaign-wide stages. */
  keepTracing: (tracing: Tracing) => void;
  /** Undefined when nobody is watching. */
  show?: (sighting: Sighting) => void;
  /** An analysis as results.json holds it, with the run's findings and rejects. For campaign-wide sinks. */
  resultsOf: (analysis: Analysis) => Results;
  /** The tables and figures of the pipeline's stages. For campaign-wide sinks. */
  declared: () => Declared;
  /** For campaign-wide sinks. */
  provenance: () => Provenance;
}

export type Context = Host & Controls & { warn: (finding: Finding) => void };

type Ports = Readonly<Record<string, Port>>;
type RecordOf<Type> = Type extends keyof Records ? Records[Type] : unknown;
type InputsOf<P extends Ports> = {
  [K in keyof P]: RecordOf<P[K]['type']> | (P[K] extends { optional: true } ? undefined : never);
};

type Definition<P extends Ports, Output, S extends Settings, State> = Omit<
  Declaration,
  'inputs' | 'output' | 'options'
> &
  Partial<Declared> &
  Work<InputsOf<P>, NoInfer<RecordOf<Output>>, ValuesOf<S>, Context, State> & {
    inputs?: P;
    output?: Output;
    options?: S;
    applies?(host: Pick<Host, 'campaign'>): boolean;
  };

/** Gives a stage's work the types that its ports and options declare. It returns its argument unchanged. */
export function defineStage<
  const P extends Ports = Record<string, never>,
  const Output extends string | undefined = undefined,
  const S extends Settings = Record<string, never>,
  State = RecordOf<Output>,
>(definition: Definition<P, Output, S, State>): Stage<Host> & Partial<Declared> {
  // The engine checks ports and options against this same declaration before any work is called.
  return definition;
}
