import type { Vector } from '../../dsp/vector.js';
import { SetupError } from '../../input/errors.js';

interface Drawn {
  /** The names that may give it a material, the most telling first. */
  layers: readonly string[];
  line: number;
}

/** One thing in a drawing, in the drawing's own unit. */
export type Shape = Drawn &
  (
    | { kind: 'face'; corners: Vector[] }
    /** Straight stretches in plan, to be raised to walls. `thickness` is the height that the drawing gives them. */
    | { kind: 'outline'; points: Vector[]; thickness: number }
    | { kind: 'other'; what: string }
  );

/** What the readers of DXF and OBJ give. */
export interface Drawing {
  /** The length of its unit, if it states one. */
  metresPerUnit?: number;
  /** Made as they are asked for, so that too many are refused before they take memory. */
  shapes: Iterable<Shape>;
}

export function faultAt(file: string, line: number | undefined, message: string): SetupError {
  return new SetupError([{ file, line, message }]);
}
