import type { Stage } from '../graph/stage.js';
import { average } from './average.js';
import { aggregate } from './classic/aggregate.js';
import { delaySpread } from './classic/delay-spread.js';
import { enhance } from './classic/enhance.js';
import { fit } from './classic/fit.js';
import { normalize } from './classic/normalize.js';
import { subtract } from './classic/subtract.js';
import { window } from './classic/window.js';
import { deEmbed } from './de-embed.js';
import type { Host } from './define.js';
import { formula } from './formula.js';
import { ifft } from './ifft.js';
import { readRays } from './read-rays.js';
import { readSweep } from './read-sweep.js';
import { ROBUST_STAGES } from './robust/index.js';
import { sampleRays } from './sample-rays.js';
import { writeReport } from './write-report.js';
import { writeResults } from './write-results.js';
import { writeTables } from './write-tables.js';

/** In the order in which the reference lists them. */
export const BUILT_IN_STAGES: Stage<Host>[] = [
  ...[readSweep, readRays, deEmbed, sampleRays, ifft, average],
  ...[normalize, subtract, window, fit, delaySpread, aggregate, enhance],
  ...ROBUST_STAGES,
  ...[formula, writeResults, writeTables, writeReport],
];
