const SERIES_BELOW = 6;

/**
 * The transition function of the uniform theory of diffraction (Kouyoumjian and Pathak, 1974), to 1e-7:
 *
 *     F(x) = 2j sqrt(x) exp(jx) × the integral of exp(-j t²) from sqrt(x) to infinity
 *
 * It equals `sqrt(pi w) exp(w) erfc(sqrt(w))` with `w = jx`, so the series and the continued fraction of erfc serve.
 */
export function transitionFunction(x: number): [re: number, im: number] {
  if (x < SERIES_BELOW) {
    // sqrt(pi w) exp(w) less the sum of (2w)^n / (2n - 1)!! from n = 1
    let re = Math.sqrt(Math.PI * x) * Math.cos(x + Math.PI / 4);
    let im = Math.sqrt(Math.PI * x) * Math.sin(x + Math.PI / 4);
    let termRe = 0;
    let termIm = 2 * x;
    for (let odd = 3; Math.abs(termRe) + Math.abs(termIm) > 1e-10 * x; odd += 2) {
      re -= termRe;
      im -= termIm;
      const nextRe = (-termIm * 2 * x) / odd;
      termIm = (termRe * 2 * x) / odd;
      termRe = nextRe;
    }
    return [re, im];
  }
  // w / (w + 1/2 - (1 × 2/4) / (w + 5/2 - (3 × 4/4) / (w + 9/2 - ...)))
  const depth = Math.ceil(1.5 + 50 / x);
  let re = 2 * depth + 0.5;
  let im = x;
  for (let n = depth; n > 0; n--) {
    const ratio = (n * (n - 0.5)) / (re * re + im * im);
    re = 2 * n - 1.5 - ratio * re;
    im = x + ratio * im;
  }
  const scale = x / (re * re + im * im);
  return [scale * im, scale * re];
}
