// The kernels, in AssemblyScript. They allocate nothing: src/dsp/kernels lays out their memory and passes addresses.
export { beamPower } from './beams';
export { powersOfTen } from './number';
export { fromPolar } from './polar';
export { scanRows, stoppedAt } from './rows';
export * from './spread';

/** Where the kernels' own tables end. */
export function firstFreeByte(): usize {
  return __heap_base;
}
