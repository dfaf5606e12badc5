// The kernels, in AssemblyScript. They allocate nothing: src/kernels lays out their memory and passes addresses.
export { beamPower } from './beams';
export { multiplySwapping, unweaveAdding, weave } from './complex';
export { powersOfTen } from './number';
export { fromPolar } from './polar';
export { scanRows, stoppedAt } from './rows';
export { spectrumAt } from './spectrum';
export { spreadRays } from './spread';
export * from './vectors';

/** Where the kernels' own tables end. */
export function firstFreeByte(): usize {
  return __heap_base;
}
