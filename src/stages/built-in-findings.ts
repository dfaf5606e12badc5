import { BAND_FINDINGS } from '../channel/room/band-findings.js';
import { CLASSIC_FINDINGS } from '../channel/classic-findings.js';
import { ALIGNMENT_FINDINGS } from '../channel/alignment/findings.js';
import { CORRECTION_FINDINGS } from '../channel/conditioning/findings.js';
import { ROOM_FINDINGS } from '../channel/room/findings.js';
import { STATISTICS_FINDINGS } from '../channel/statistics/findings.js';
import { TAIL_FINDINGS } from '../channel/tail/findings.js';
import { PATTERN_FILE_FINDINGS } from '../data/antennas/files/findings.js';
import { ANTENNA_FINDINGS } from '../data/antennas/findings.js';
import { FILE_FINDINGS } from '../data/checks/files.js';
import type { DeclaredFinding } from '../results/define-finding.js';
import { CALIBRATION_FINDINGS } from '../tracer/calibration/findings.js';
import { PREDICTION_FINDINGS } from '../tracer/prediction/findings.js';
import { FLOOR_PLAN_FINDINGS } from '../tracer/links/findings.js';
import { PATH_FINDINGS } from '../channel/paths/findings.js';
import { POLARISATION_FINDINGS } from '../channel/polarisation/findings.js';
import { POSITION_FINDINGS } from '../channel/positions/findings.js';
import { REFERENCE_FINDINGS } from '../data/reference/findings.js';
import { RAY_FINDINGS } from '../data/checks/rays.js';
import { STAGE_FINDINGS } from './findings.js';
import { SWEEP_FINDINGS } from '../data/checks/sweeps.js';
import { toneJump } from '../data/checks/tone-steps.js';

/** Under the headings, and in the order, of the reference. */
export const BUILT_IN_FINDINGS: Record<string, readonly DeclaredFinding[]> = {
  Files: FILE_FINDINGS,
  Sweeps: [...SWEEP_FINDINGS, toneJump, ...REFERENCE_FINDINGS, ...BAND_FINDINGS],
  Rays: RAY_FINDINGS,
  Antennas: [...ANTENNA_FINDINGS, ...PATTERN_FILE_FINDINGS],
  Polarisations: POLARISATION_FINDINGS,
  'Floor plans': FLOOR_PLAN_FINDINGS,
  Positions: POSITION_FINDINGS,
  'The robust method': [...CORRECTION_FINDINGS, ...ALIGNMENT_FINDINGS, ...TAIL_FINDINGS, ...ROOM_FINDINGS],
  'The classic method': CLASSIC_FINDINGS,
  Paths: PATH_FINDINGS,
  Statistics: STATISTICS_FINDINGS,
  'Calibration and prediction': [...CALIBRATION_FINDINGS, ...PREDICTION_FINDINGS],
  Stages: STAGE_FINDINGS,
};
