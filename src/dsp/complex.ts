export interface ComplexArray {
  re: Float64Array;
  im: Float64Array;
}

export function complexArray(length: number): ComplexArray {
  const both = new Float64Array(2 * length);
  return { re: both.subarray(0, length), im: both.subarray(length) };
}

/** |z|² of each element. */
export function powerOf({ re, im }: ComplexArray): Float64Array {
  const power = new Float64Array(re.length);
  for (let n = 0; n < re.length; n++) power[n] = re[n] * re[n] + im[n] * im[n];
  return power;
}

/** The mean of |z|². */
export function meanPower({ re, im }: ComplexArray): number {
  let sum = 0;
  for (let n = 0; n < re.length; n++) sum += re[n] * re[n] + im[n] * im[n];
  return sum / re.length;
}

/** Each element times one real factor, or times its own. */
export function scaled({ re, im }: ComplexArray, factors: number | Float64Array): ComplexArray {
  const out = complexArray(re.length);
  for (let n = 0; n < re.length; n++) {
    const factor = typeof factors === 'number' ? factors : factors[n];
    out.re[n] = re[n] * factor;
    out.im[n] = im[n] * factor;
  }
  return out;
}
