/**
 * The power of a weighted sum of shifted series, in single precision. Each of the `count` series has `stride` bytes of
 * real parts and then as many of imaginary parts. A tap is three floats: its shift in samples, and its complex weight.
 * The series and `out` have room for a multiple of eight samples.
 */
export function beamPower(series: usize, stride: usize, taps: usize, count: i32, out: usize, samples: i32): void {
  for (let at: usize = 0; at < usize(samples << 2); at += 32) {
    let firstRe = f32x4.splat(0);
    let firstIm = firstRe;
    let secondRe = firstRe;
    let secondIm = firstRe;
    let row = series + at;
    for (let tap = taps; tap < taps + usize(12 * count); tap += 12) {
      const from = row + (usize(i32(load<f32>(tap))) << 2);
      const cos = v128.load32_splat(tap, 4);
      const sin = v128.load32_splat(tap, 8);
      let re = v128.load(from);
      let im = v128.load(from + stride);
      firstRe = f32x4.add(firstRe, f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin)));
      firstIm = f32x4.add(firstIm, f32x4.add(f32x4.mul(im, cos), f32x4.mul(re, sin)));
      re = v128.load(from, 16);
      im = v128.load(from + stride, 16);
      secondRe = f32x4.add(secondRe, f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin)));
      secondIm = f32x4.add(secondIm, f32x4.add(f32x4.mul(im, cos), f32x4.mul(re, sin)));
      row += stride << 1;
    }
    v128.store(out + at, f32x4.add(f32x4.mul(firstRe, firstRe), f32x4.mul(firstIm, firstIm)));
    v128.store(out + at, f32x4.add(f32x4.mul(secondRe, secondRe), f32x4.mul(secondIm, secondIm)), 16);
  }
}
