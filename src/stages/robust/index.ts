import { applyModel } from './apply-model.js';
import { collectPredictions } from './collect-predictions.js';
import { conditionSweeps } from './condition-sweeps.js';
import { countFading } from './count-fading.js';
import { fitTail } from './fit-tail.js';
import { predict } from './predict.js';
import { realise } from './realise.js';
import { roomModel } from './room-model.js';
import { samplePositions } from './sample-positions.js';
import { wideband } from './wideband.js';
import { writeProfiles } from './write-profiles.js';

export const ROBUST_STAGES = [
  samplePositions,
  conditionSweeps,
  fitTail,
  wideband,
  countFading,
  roomModel,
  applyModel,
  realise,
  writeProfiles,
  predict,
  collectPredictions,
];
