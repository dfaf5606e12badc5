import { Complex } from '../dsp/complex-number.js';

const SERIES_BELOW = 6;

/**
 * The transition function of the uniform theory of diffraction (Kouyoumjian and Pathak, 1974), to 1e-7:
 *
 *     F(x) = 2j sqrt(x) exp(jx) × the integral of exp(-j t²) from sqrt(x) to infinity
 *
 * It equals `sqrt(pi w) exp(w) erfc(sqrt(w))` with `w = jx`, so the series and the continued fraction of erfc serve.
 */
export function transitionFunction(x: number): Complex {
  const w = new Complex(0, x);
  if (x < SERIES_BELOW) {
    // sqrt(pi w) exp(w) less the sum of (2w)^n / (2n - 1)!! from n = 1
    let sum = Complex.polar(Math.sqrt(Math.PI * x), x + Math.PI / 4);
    for (let odd = 3, term = w.scaled(2); term.power() > 1e-20 * x * x; odd += 2) {
      sum = sum.minus(term);
      term = term.times(w).scaled(2 / odd);
    }
    return sum;
  }
  // w / (w + 1/2 - (1 × 2/4) / (w + 5/2 - (3 × 4/4) / (w + 9/2 - ...)))
  const depth = Math.ceil(1.5 + 50 / x);
  let rest = new Complex(2 * depth + 0.5, x);
  for (let n = depth; n > 0; n--) rest = new Complex(2 * n - 1.5, x).minus(new Complex(n * (n - 0.5)).over(rest));
  return w.over(rest);
}
