/** Most runs calibrate nothing, and need not load this. */
export function calibration(): Promise<typeof import('../../tracer/calibration/index.js')> {
  return import('../../tracer/calibration/index.js');
}
