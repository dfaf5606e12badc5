import { ALIGNMENT_FINDINGS } from './alignment.js';
import { CORRECTION_FINDINGS } from './corrections.js';
import { ROOM_FINDINGS } from './room.js';
import { TAIL_FINDINGS } from './tail.js';

export const ESTIMATE_FINDINGS = [...CORRECTION_FINDINGS, ...ALIGNMENT_FINDINGS, ...TAIL_FINDINGS, ...ROOM_FINDINGS];
