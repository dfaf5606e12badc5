// What a scan asks of its two instruments. A user's driver gives the same.
import type { ComplexArray } from '../../dsp/complex.js';
import type { Tones } from '../../dsp/tones.js';
import { UserError } from '../../input/errors.js';

/** Silence, a broken connection or a garbled reply: a new connection may mend it. */
export class LostContact extends UserError {}

export interface Stimulus {
  tones: Tones;
  /** Such as S21. */
  parameter: string;
  averages: number;
  /** These two are left as the analyser has them, unless they are given. */
  bandwidthHz?: number;
  powerDbm?: number;
}

export interface Reading extends ComplexArray {
  /** What the analyser reported against this sweep, such as an overload. */
  complaint?: string;
}

export interface Analyser {
  identity: string;
  /** As read back, once it is prepared. */
  stimulus: Stimulus;
  correction: 'on' | 'interpolated' | 'off' | 'unknown';
  /** Sets it up. After a LostContact, this and `sweep` may be called again. */
  prepare(signal: AbortSignal): Promise<void>;
  /** Starts a new sweep, and waits for it. */
  sweep(signal: AbortSignal): Promise<Reading>;
  /** Puts back what was changed. */
  close(): Promise<void>;
}

/** In machine coordinates. */
export type PlaceMm = readonly [x: number, y: number];

export interface Scanner {
  /** Finds its zero at the limit switches. */
  home(signal: AbortSignal): Promise<void>;
  /** Where it stands. It throws unless it is at rest, and has been since its last move. */
  place(signal: AbortSignal): Promise<PlaceMm>;
  /** Resolves at rest. */
  moveTo(target: PlaceMm, signal: AbortSignal): Promise<void>;
  /** Ends any motion at once. */
  stop(): Promise<void>;
  close(): Promise<void>;
}

/** Half a motor step at 5 steps a millimetre, which is coarser than any belt drive. */
const ARRIVAL_MM = 0.1;

export function isAt(place: PlaceMm, target: PlaceMm): boolean {
  return place.every((mm, axis) => Math.abs(mm - target[axis]) <= ARRIVAL_MM);
}

export function describePlace([x, y]: PlaceMm): string {
  return `X ${Number(x.toFixed(3))} mm, Y ${Number(y.toFixed(3))} mm`;
}

/** The IF bandwidth that stands in where none is given. */
export const USUAL_BANDWIDTH_HZ = 1000;
/** A point takes about 1.2 periods of the IF bandwidth, and the source some time to step. */
const [PERIODS_PER_POINT, STEP_S] = [1.2, 2e-4];

/** Roughly, in one direction: a full two-port correction sweeps both. */
export function sweepSeconds({ tones, averages, bandwidthHz = USUAL_BANDWIDTH_HZ }: Stimulus): number {
  return averages * tones.count * (PERIODS_PER_POINT / bandwidthHz + STEP_S);
}
