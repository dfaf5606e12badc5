import type { Vector } from '../../dsp/vector.js';
import { SetupError } from '../../input/errors.js';
import type { DrawnAs } from './floor-plan.js';
import type { Material } from './materials.js';

/** Past these a drawing is refused. */
export const DRAWING_LIMITS = {
  /** With the files that it names. */
  bytes: 50 * 2 ** 20,
  /** Blocks that hold copies of blocks can stand for any number. */
  shapes: 1_000_000,
} as const;

/** A material as a scene names it. */
export interface SceneMaterial {
  name: string;
  /** Unset if the scene gives it no electrical figures. */
  slab?: Material;
  isThicknessAssumed?: boolean;
}

export interface Drawn {
  /** The names that may give it a material, the most telling first. */
  layers: readonly string[];
  /** In a binary file, 1. */
  line: number;
  /** The layers, frozen or off, that keep it from being seen. */
  hiddenBy?: readonly string[];
  material?: SceneMaterial;
}

/** Straight stretches in plan, to be raised to walls. */
export interface Outline extends Drawn {
  kind: 'outline';
  points: readonly Vector[];
  /** The height that the drawing gives them, or 0. */
  thickness: number;
  /** That of the pen, which may be the wall's. */
  width?: number;
  drawn?: DrawnAs;
  isDashed?: boolean;
}

/** One thing in a drawing, in the drawing's own unit. */
export type Shape =
  | Outline
  | (Drawn &
      (
        | { kind: 'face'; corners: readonly Vector[]; /** Its format lets it be warped. */ mayBend?: boolean }
        /** A patch that blanks out what was drawn before it. */
        | { kind: 'mask'; corners: readonly Vector[] }
        | {
            kind: 'other';
            what: string;
            /** Text cannot be a wall. A model's loose lines seldom are, unless room.yaml names their layer. */
            isHarmless?: boolean | 'unless named';
          }
      ));

/** What the reader of each format gives. */
export interface Drawing {
  format: string;
  /** The length of its unit, if it states one. */
  metresPerUnit?: number;
  /** The axis that points up, if its format has a rule. */
  up?: 'y' | 'z';
  /** It was made for a radio tracer, so its size and its axes are not doubted. */
  isRadioScene?: boolean;
  /** Made as they are asked for, so that too many are refused before they take memory. */
  shapes: Iterable<Shape>;
}

/** Gives the bytes of a file that a drawing names, and its path. A fault is blamed on the line that names it. */
export type ReadBeside = (
  name: string,
  from: { file: string; line?: number },
) => Promise<{ file: string; bytes: Uint8Array }>;

export function faultAt(file: string, line: number | undefined, message: string): SetupError {
  return new SetupError([{ file, line, message }]);
}

export function tooManyShapes(file: string, line: number): SetupError {
  const cause = `here the drawing has over ${DRAWING_LIMITS.shapes} things, or a block inside itself`;
  return faultAt(file, line, `${cause}. Save the walls alone as a new drawing.`);
}
