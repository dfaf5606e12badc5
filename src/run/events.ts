import type { Coordinates } from '../data/campaign/coordinates.js';
import type { Plan, StepCounts } from '../graph/plan.js';
import type { Analysis } from '../results/analysis.js';
import type { Declared } from '../present/display/declaration.js';
import type { Rejected, Results } from '../results/results.js';
import type { Sighting } from '../stages/define.js';

/** What happens inside one transmitter. Plain data: it crosses threads and machines. */
export type UnitEvent =
  /** It starts, or starts again after a retry or a changed file: forget what it showed before. */
  | { type: 'unit-started'; worker: string }
  /** Its positions by index, once known. A matrix file has to be opened first. */
  | { type: 'positions'; names: string[] }
  /** Totals by step since `unit-started`: a few times a second, and at the end. */
  | { type: 'counts'; steps: Record<string, StepCounts> }
  /** The part of it that is done, where no stream of positions shows that. */
  | { type: 'progress'; share: number }
  | { type: 'rejected'; index: number; step?: string; rejected: Rejected }
  | Sighting;

/** What may hold a watch up: the end of a scan, its question, the folder, campaign.yaml, the analysis, or no new sweep. */
export type Trouble = 'scan' | 'asking' | 'folder' | 'settings' | 'analysis' | 'stalled' | 'complete';

export type RunEvent =
  /** Sent again in watch mode whenever the folder has changed. `positions` counts files until `positions` arrives. */
  | {
      type: 'started';
      campaign: string;
      plan: Plan;
      declared: Declared;
      isWatching: boolean;
      coordinates?: Coordinates;
      /** While watching, also those that have yet to begin, and how many positions each is to have. */
      transmitters: { name: string; positions: number; expected?: number }[];
    }
  | (UnitEvent & { transmitter: string })
  /** A reused transmitter sends only `positions` and `rejected` before this. */
  | { type: 'unit-done'; transmitter: string; outcome: 'computed' | 'reused' | 'failed' }
  /** A further pass begins, in which these transmitters start again. */
  | { type: 'pass'; number: number; transmitters: string[] }
  /** The threads or remote workers at hand, named as in `unit-started`. */
  | { type: 'workers'; names: string[] }
  /** Totals of the campaign-wide steps, for the latest analysis. */
  | { type: 'campaign-counts'; steps: Record<string, StepCounts> }
  /** The results so far, from the transmitters that are done. Provisional ones are sent only to a live observer. */
  | { type: 'analysis'; analysis: Analysis; results: Results; isFinal: boolean }
  /** A line for the user, such as "waiting for a worker". */
  | { type: 'notice'; message: string }
  /** It stands until one of its kind comes without a message. */
  | { type: 'trouble'; kind: Trouble; message?: string }
  | { type: 'ended'; outcome: 'done' | 'failed' | 'cancelled'; message?: string; out?: string };

export type Observer = (event: RunEvent) => void;
