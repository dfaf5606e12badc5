import { aligned, kernels } from './instance.js';

export interface Beamformer {
  /** How many complex series are summed, and the largest shift, in samples. */
  series: number;
  reach: number;
  /** For each beam and series: the shift, and the real and imaginary parts of the weight. */
  taps: Float32Array;
}

/**
 * Delays and sums some series for each beam, and writes `samples` powers a beam to `out`, `outStride` apart. `fill`
 * writes the `samples + reach` values of a series into `values`, from the two indices on.
 */
export function beamPowers(
  { series, reach, taps }: Beamformer,
  fill: (index: number, values: Float32Array, re: number, im: number) => void,
  samples: number,
  out: Float32Array,
  outStride: number,
): void {
  const wasm = kernels();
  const stride = aligned(4 * (samples + reach + 8));
  const first = wasm.borrow(stride * (2 * series + 1) + taps.byteLength);
  const [powers, firstTap] = [first + 2 * series * stride, first + (2 * series + 1) * stride];
  const floats = new Float32Array(wasm.bytes.buffer);
  for (let i = 0; i < series; i++) fill(i, floats, (first + 2 * i * stride) / 4, (first + (2 * i + 1) * stride) / 4);
  floats.set(taps, firstTap / 4);
  const beamOut = floats.subarray(powers / 4, powers / 4 + samples);
  for (let beam = 0; beam < taps.length / (3 * series); beam++) {
    wasm.run.beamPower(first, stride, firstTap + 12 * series * beam, series, powers, samples);
    out.set(beamOut, beam * outStride);
  }
}
