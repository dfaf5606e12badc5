// The Fresnel integrals behind one edge and two, without the phase of the path. Each is tabulated at its first use.
import { Complex, ZERO } from '../../dsp/complex-number.js';
import type { Spectrum } from './jones.js';

const DIAGONAL = Complex.polar(1, -Math.PI / 4);
const LOG_STEP = 0.25;

/** The integral of `f(t) exp(-j (t² - start²))` from `start` to infinity, along the diagonal on which it dies fastest. */
function tailIntegral(start: number, f: (t: Complex) => Complex): Complex {
  let sum = ZERO;
  for (let r = 1e-12; r < 6; r *= Math.exp(LOG_STEP)) {
    const decay = Complex.polar(r * Math.exp(-r * r - Math.SQRT2 * start * r), -Math.SQRT2 * start * r);
    sum = sum.plus(f(new Complex(start).plus(DIAGONAL.scaled(r))).times(decay));
  }
  return sum.times(DIAGONAL).scaled(LOG_STEP);
}

/** Tables run over `x / (1 + x)`, from 0 to 1. Their last row is worked out here. */
const FAR = 1e4;
const argumentAt = (share: number): number => Math.min(FAR, Math.max(1 / FAR ** 2, share / (1 - share)));

function tabulated(count: number, valueAt: (i: number) => Complex): Float64Array {
  return Float64Array.from(Array.from({ length: count }, (_, i) => valueAt(i)).flatMap(({ re, im }) => [re, im]));
}

const ONE_EDGE_ROWS = 128;
let oneEdgeTable: Float64Array | undefined;

/**
 * Sets `out` to the field behind a knife edge, over that of free space, at each wavenumber k:
 *
 *     Q(u) = exp(j u² + j pi/4) / sqrt(pi) × the integral of exp(-j t²) from u to infinity,   u² = k excess
 *
 * The transition function of the uniform theory of diffraction is `F(u²) = 2 sqrt(pi) u exp(j pi/4) Q(u)`.
 */
export function knifeEdge(out: Spectrum, rootWavenumbers: Float64Array, excessM: number): Spectrum {
  const table = (oneEdgeTable ??= tabulated(ONE_EDGE_ROWS + 1, (row) => {
    const u = argumentAt(row / ONE_EDGE_ROWS);
    return tailIntegral(u, () => Complex.polar((1 + u) / Math.sqrt(Math.PI), Math.PI / 4));
  }));
  const root = Math.sqrt(excessM);
  for (let i = 0; i < rootWavenumbers.length; i++) {
    const scale = 1 / (1 + root * rootWavenumbers[i]);
    const place = (1 - scale) * ONE_EDGE_ROWS;
    const at = 2 * (place | 0);
    const share = place - (place | 0);
    out[2 * i] = scale * (table[at] + share * (table[at + 2] - table[at]));
    out[2 * i + 1] = scale * (table[at + 1] + share * (table[at + 3] - table[at + 1]));
  }
  return out;
}

const [RADII, RATIOS] = [64, 12];
let twoEdgeTable: Float64Array | undefined;

/** Adds `factor × G(x, y)` for y up to x. The table runs over the radius and the ratio y / x. */
function addNarrow(out: Spectrum, rootWavenumbers: Float64Array, x: number, y: number, factor: number): void {
  const table = (twoEdgeTable ??= tabulated((RADII + 1) * (RATIOS + 2), (i) => {
    const [radius, ratio] = [argumentAt((i % (RADII + 1)) / RADII), Math.floor(i / (RADII + 1)) / RATIOS];
    const start = radius / Math.hypot(1, ratio);
    const top = new Complex((start * (1 + radius * radius)) / (2 * Math.PI));
    return tailIntegral(start, (t) => top.over(t.times(t).plus(new Complex((ratio * start) ** 2))));
  }));
  const ratio = x > 0 ? y / x : 1;
  const upper = ratio * RATIOS - ((ratio * RATIOS) | 0);
  const low = 2 * (RADII + 1) * ((ratio * RATIOS) | 0);
  const high = low + 2 * (RADII + 1);
  const root = Math.sqrt(x * x + y * y);
  for (let i = 0; i < rootWavenumbers.length; i++) {
    const radius = root * rootWavenumbers[i];
    const place = (radius / (1 + radius)) * RADII;
    const share = place - (place | 0);
    const scale = (factor * ratio) / (1 + radius * radius);
    for (let part = 0, at = 2 * (place | 0); part < 2; part++, at++) {
      const below = table[low + at] + share * (table[low + at + 2] - table[low + at]);
      const above = table[high + at] + share * (table[high + at + 2] - table[high + at]);
      out[2 * i + part] += scale * (below + upper * (above - below));
    }
  }
}

/**
 * Adds `factor × G(sqrt(k) x, sqrt(k) y)` at each wavenumber k, for x ≥ 0. G is the generalised Fresnel integral:
 *
 *     G(x, y) = y exp(j x²) / (2 pi) × the integral of exp(-j t²) / (t² + y²) from x to infinity
 *
 * It is odd in y, and `G(x, y) + G(y, x) = Q(x) Q(y)`.
 */
export function addGeneralisedFresnel(
  out: Spectrum,
  rootWavenumbers: Float64Array,
  x: number,
  y: number,
  factor: number,
  spare: readonly Spectrum[],
): void {
  const signed = y < 0 ? -factor : factor;
  if (Math.abs(y) <= x) return addNarrow(out, rootWavenumbers, x, Math.abs(y), signed);
  addNarrow(out, rootWavenumbers, Math.abs(y), x, -signed);
  addProduct(out, knifeEdge(spare[0], rootWavenumbers, x * x), knifeEdge(spare[1], rootWavenumbers, y * y), signed);
}

/** Adds `factor × a × b`. */
export function addProduct(out: Spectrum, a: Spectrum, b: Spectrum, factor: number): void {
  for (let i = 0; i < out.length; i += 2) {
    out[i] += factor * (a[i] * b[i] - a[i + 1] * b[i + 1]);
    out[i + 1] += factor * (a[i] * b[i + 1] + a[i + 1] * b[i]);
  }
}
