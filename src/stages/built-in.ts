import { crossValidate } from './calibrate/cross-validate.js';
import { fitPlan } from './calibrate/fit-plan.js';
import { groupLinks } from './calibrate/group-links.js';
import { modelLinks } from './calibrate/model-links.js';
import { predictHeldOut } from './calibrate/predict-held-out.js';
import { reportCalibration } from './calibrate/report-calibration.js';
import { addFits } from './classic/add-fits.js';
import { aggregate } from './classic/aggregate.js';
import { delaySpread } from './classic/delay-spread.js';
import { fit } from './classic/fit.js';
import { normalize } from './classic/normalize.js';
import { subtract } from './classic/subtract.js';
import { window } from './classic/window.js';
import type { Stage } from './define.js';
import { applyModel } from './enhance/apply-model.js';
import { collectPredictions } from './enhance/collect-predictions.js';
import { predict } from './enhance/predict.js';
import { realise } from './enhance/realise.js';
import { writeProfiles } from './enhance/write-profiles.js';
import { formula } from './output/formula.js';
import { writeReport } from './output/write-report.js';
import { writeResults } from './output/write-results.js';
import { writeTables } from './output/write-tables.js';
import { findPaths } from './paths/find-paths.js';
import { keepStrongRays } from './paths/keep-strong-rays.js';
import { collectMaps } from './predict/collect-maps.js';
import { mapFloor } from './predict/map-floor.js';
import { writeCoverage } from './predict/write-coverage.js';
import { average } from './profile/average.js';
import { deEmbed } from './profile/de-embed.js';
import { ifft } from './profile/ifft.js';
import { sampleRays } from './profile/sample-rays.js';
import { readRays } from './read/read-rays.js';
import { readSweep } from './read/read-sweep.js';
import { conditionSweeps } from './robust/condition-sweeps.js';
import { countFading } from './robust/count-fading.js';
import { fitTail } from './robust/fit-tail.js';
import { poolTails } from './robust/pool-tails.js';
import { refitTail } from './robust/refit-tail.js';
import { roomModel } from './robust/room-model.js';
import { samplePositions } from './robust/sample-positions.js';
import { splitBands } from './robust/split-bands.js';
import { wideband } from './robust/wideband.js';
import { chooseUsers } from './statistics/choose-users.js';
import { keepTraced } from './statistics/keep-traced.js';
import { measureLinks } from './statistics/measure-links.js';
import { mimo } from './statistics/mimo.js';
import { modelChannels } from './statistics/model-channels.js';
import { stackChannels } from './statistics/stack-channels.js';
import { summariseLinks } from './statistics/summarise-links.js';
import { tryPaths } from './statistics/try-paths.js';
import { writeLatex } from './statistics/write-latex.js';
import { listRays } from './trace/list-rays.js';
import { traceRays } from './trace/trace-rays.js';
import { writeRays } from './trace/write-rays.js';

/** In the order in which the reference lists them. */
export const BUILT_IN_STAGES: Stage[] = [
  ...[readSweep, readRays, traceRays, deEmbed, sampleRays, ifft, average],
  ...[normalize, subtract, window, fit, delaySpread, aggregate, addFits],
  ...[samplePositions, conditionSweeps, fitTail, poolTails, refitTail, wideband, countFading, splitBands, roomModel],
  ...[keepStrongRays, findPaths],
  ...[keepTraced, measureLinks, tryPaths, summariseLinks, stackChannels, chooseUsers, modelChannels, mimo],
  ...[groupLinks, modelLinks, fitPlan, crossValidate, predictHeldOut, reportCalibration],
  ...[applyModel, realise, writeProfiles, predict, collectPredictions, mapFloor, collectMaps],
  ...[writeRays, listRays],
  ...[formula, writeResults, writeTables, writeCoverage, writeLatex, writeReport],
];
