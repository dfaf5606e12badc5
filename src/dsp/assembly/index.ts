// The kernels, in AssemblyScript. They allocate nothing: src/dsp/kernels lays out their memory and passes addresses.
export { beamPower } from './beams';
export { multiplySwapping, unweaveAdding, weave } from './complex';
export * from './delay-profile';
export * from './ensemble';
export * from './free-space';
export { updatePathRates } from './missed-paths';
export { powersOfTen } from './number';
export { fromPolar } from './polar';
export { scanRows, stoppedAt } from './rows';
export * from './spread';
export * from './tail-curve';
export { addOnsetLikelihoods, weighBins } from './tail-likelihood';
export * from './tones';
export * from './vectors';
export * from './write-numbers';

/** Where the kernels' own tables end. */
export function firstFreeByte(): usize {
  return __heap_base;
}
