import type { Step, StepCounts } from '../../graph/plan.js';
import type { GridLayout } from '../../present/report/grid-layout.js';
import type { CurvesView, PositionView, SummaryView } from '../../present/report/view.js';
import type { Trouble } from '../events.js';

export type UnitState = 'waiting' | 'running' | 'computed' | 'reused' | 'failed';

export interface StageView extends Omit<Step, 'options'>, StepCounts {
  /** The pass, from 1, in which it has all its inputs. */
  pass: number;
  /** The files that stand rejected by it. `rejected` counts records, and counts them again whenever they are read again. */
  rejectedFiles: number;
  /** Over the last few seconds; once the run has ended, over all of it. */
  recordsPerS: number;
  /** The part of the transmitters' running time for which a full queue held it up, 0 to 1. */
  blockedShare: number;
}

export interface WorkerView {
  name: string;
  /** The transmitters that it is working on, and how many it has completed. */
  running: string[];
  completed: number;
}

export interface RunView {
  campaign: string;
  pipeline: string;
  status: 'starting' | 'running' | 'watching' | 'done' | 'failed' | 'cancelled';
  /** The latest notice until work goes on, or why the run ended. */
  message?: string;
  /** What holds a watch or a scan up, the most pressing first. */
  troubles: { kind: Trouble; message: string }[];
  /** Where the results were written. */
  out?: string;
  notices: { atS: number; message: string }[];
  /** The latest pass after the first, with how many of its transmitters are through. */
  pass?: { number: number; done: number; of: number };
  elapsedS: number;
  leftS?: number;
  /** Positions used or rejected so far, and expected in all. */
  settled: number;
  expected: number;
  /** Of the transmitters with curves to show, the one that was started last. */
  latest?: string;
  /** `expected` is how many positions each will have. */
  transmitters: { name: string; positions: number; expected: number; state: UnitState }[];
  stages: StageView[];
  workers: WorkerView[];
}

/** A piece of the state. It replaces the last one of the same kind, transmitter and position. */
export type Part =
  | { kind: 'run'; run: RunView }
  | { kind: 'grid'; transmitter: string; names: string[]; layout?: GridLayout }
  | { kind: 'position'; transmitter: string; position: PositionView }
  | { kind: 'curves'; transmitter: string; curves?: CurvesView }
  /** The page itself, since the server may be gone by the time that it is wanted. */
  | { kind: 'report'; page: Uint8Array }
  | { kind: 'summary'; summary: SummaryView; isFinal: boolean };

/** One WebSocket message. The frames of a connection add up to the whole state. */
export interface Frame {
  formatVersion: 1;
  parts: Part[];
}
