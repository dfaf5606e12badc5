import { BAND_FINDINGS } from './bands.js';
import { CLASSIC_FINDINGS } from './classic.js';
import { ESTIMATE_FINDINGS } from './estimate/index.js';
import { FILE_FINDINGS } from './files.js';
import type { DeclaredFinding } from './finding.js';
import { FLOOR_PLAN_FINDINGS } from './floor-plan.js';
import { PATH_FINDINGS } from './paths.js';
import { POSITION_FINDINGS } from './positions.js';
import { RAY_FINDINGS } from './rays.js';
import { STAGE_FINDINGS } from './stages.js';
import { SWEEP_FINDINGS } from './sweeps.js';
import { toneJump } from './tone-steps.js';

/** Under the headings, and in the order, of the reference. */
export const BUILT_IN_FINDINGS: Record<string, readonly DeclaredFinding[]> = {
  Files: FILE_FINDINGS,
  Sweeps: [...SWEEP_FINDINGS, toneJump, ...BAND_FINDINGS],
  Rays: RAY_FINDINGS,
  'Floor plans': FLOOR_PLAN_FINDINGS,
  Positions: POSITION_FINDINGS,
  'The robust method': ESTIMATE_FINDINGS,
  'The classic method': CLASSIC_FINDINGS,
  Paths: PATH_FINDINGS,
  Stages: STAGE_FINDINGS,
};
