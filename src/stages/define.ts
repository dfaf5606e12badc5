import type { Campaign } from '../data/campaign/campaign.js';
import type { Files } from '../data/campaign/files.js';
import type { LoadedCampaign } from '../data/campaign/load.js';
import type { Tones } from '../dsp/tones.js';
import type { Step } from '../graph/plan.js';
import type { Transmitter } from '../data/campaign/transmitter.js';
import type { Controls, Declaration, Port, Stage as EngineStage, Values, Work } from '../graph/stage.js';
import type { Settings, ValuesOf } from '../input/setting.js';
import type { Finding } from '../results/define-finding.js';
import type { Analysis, Curves, PositionSummary } from '../results/analysis.js';
import type { Declared } from '../present/display/declaration.js';
import type { Provenance } from '../results/provenance.js';
import type { Results } from '../results/results.js';
import type { Records, Shares } from './records.js';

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
  /** Says how much of a transmitter is done, from 0 to 1, where no stream of positions shows it. */
  progress?: (share: number) => void;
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

/** What the stages of a pipeline have declared, for the one that prepares the campaign. */
export interface Declarations {
  needs: ReadonlySet<string>;
  band: (files: Files) => Promise<Tones | undefined>;
}

/** What a stage needs of the run and gives to it, besides records. The run knows stages by this alone. */
interface Terms<Options, Whole> {
  /** The key of campaign.yaml whose files it reads. Without them it is left out, with every stage that cannot do without it. */
  needs?: 'sweeps' | 'rays';
  /** False leaves it out likewise. */
  applies?(host: Pick<Host, 'campaign'>): boolean;
  /** The stage whose place it takes in this campaign, if any. */
  standsInFor?(campaign: Campaign): string | undefined;
  /** The pipeline with the steps that one use of it cannot do without. */
  completes?(steps: Step[], step: Step): Step[];
  /** The campaign as it must be for this stage. It is called before any file is listed, from the last stage to the first. */
  prepare?(loaded: LoadedCampaign, declared: Declarations, options: Options): Promise<LoadedCampaign>;
  /** The tones on which it works, where no sweep decides. */
  band?(options: Options, files: Files, campaign: Campaign): Promise<Tones>;
  /** Its work on a few dozen positions is worth a thread, however small the files are. */
  isHeavy?: boolean;
  /** Fields of results.json, from what it made of each transmitter. A source makes that in `merge`. */
  gives?(wholes: Whole[]): Partial<Results>;
  /** The analysis that it takes is the result of the run. */
  takesResults?: boolean;
  /** Frees the buffers of what it made of a transmitter, once no stage can still hold them. */
  release?(whole: Whole): void;
}

export type Stage = EngineStage<Host> & Terms<Values, unknown> & Partial<Declared>;

/** `isShare` gives a port the type of what `scatter` makes of a record. */
type Ports = Readonly<Record<string, Port & { isShare?: true }>>;
type RecordOf<Type> = Type extends keyof Records ? Records[Type] : unknown;
type ShareOf<Type> = Type extends keyof Shares ? Shares[Type] : unknown;
type InputsOf<P extends Ports> = {
  [K in keyof P]:
    | (P[K] extends { isShare: true } ? ShareOf<P[K]['type']> : RecordOf<P[K]['type']>)
    | (P[K] extends { optional: true } ? undefined : never);
};

type Definition<P extends Ports, Output, S extends Settings, State, Whole> = Omit<
  Declaration,
  'inputs' | 'output' | 'options'
> &
  Partial<Declared> &
  Work<InputsOf<P>, NoInfer<RecordOf<Output>>, ValuesOf<S>, Context, State, Whole> &
  Terms<ValuesOf<S>, Whole> & {
    inputs?: P;
    output?: Output;
    options?: S;
  };

/** Gives a stage's work the types that its ports and options declare. It returns its argument unchanged. */
export function defineStage<
  const P extends Ports = Record<string, never>,
  const Output extends string | undefined = undefined,
  const S extends Settings = Record<string, never>,
  State = RecordOf<Output>,
  Whole = RecordOf<Output>,
>(definition: Definition<P, Output, S, State, Whole>): Stage {
  // The engine checks ports and options against this same declaration before any work is called.
  return definition;
}
