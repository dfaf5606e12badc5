import { countFading } from './count-fading.js';
import { fitTail } from './fit-tail.js';
import { roomModel } from './room-model.js';
import { samplePositions } from './sample-positions.js';
import { wideband } from './wideband.js';

export const ROBUST_STAGES = [samplePositions, fitTail, wideband, countFading, roomModel];
