// Measured against modelled impulse responses, as complex numbers. Each bin counts by one over the power that the paths
// leave there. A link's own phase is left free, since cables drift, unless the links show that they did not.
import { Complex, ZERO } from '../../dsp/complex-number.js';
import type { ComplexArray } from '../../dsp/complex.js';
import { BINS_PER_SAMPLE, MAIN_LOBE } from '../../dsp/hann.js';
import { REACH } from './pulses.js';
import type { Channels } from './surrogate.js';
import { blocksIn, type Target } from './targets.js';

/** What the paths leave is partly the model's own error, which is alike in neighbouring bins and positions. */
const OVERCOUNTING = 2;
/** The mean of the links' turns is this long if they scatter by half a radian, as clutter alone may make them. */
const STEADY = Math.exp(-(0.5 ** 2) / 2);

interface Term {
  target: Target;
  /** By bin. The sum of the weighted squares of the differences is a chi-squared. */
  weights: Float64Array;
  /** The turn of the modelled responses, if it is not free. */
  turn?: Complex;
}

export class PhaseMisfit {
  private readonly terms: Term[];

  /** `remainders` are the profiles of what the paths are expected to leave. */
  constructor(targets: readonly Target[], remainders: readonly Float64Array[]) {
    this.terms = targets.map((target, i) => {
      const { edges, early, responses, link } = target;
      const independent = link.sweeps.looks / responses.length / BINS_PER_SAMPLE / OVERCOUNTING;
      const weights = new Float64Array(early.length);
      for (const [block, power] of blocksIn(remainders[i], edges).entries())
        weights.fill((2 * independent * (edges[block + 1] - edges[block])) / power, edges[block], edges[block + 1]);
      return { target, weights };
    });
  }

  /** If all links want much the same turn, they get their mean from here on. That tells the planes' places far better. */
  shareSteadyPhase(channels: Channels): void {
    const turns = this.terms.map((term) => bestTurn(term, modelledOf(term, channels)));
    const usual = turns.reduce((total, turn) => total.plus(turn), ZERO).scaled(1 / turns.length);
    if (usual.abs() > STEADY) for (const term of this.terms) term.turn = usual.scaled(1 / usual.abs());
  }

  /** Of at most so many positions of each link. */
  residualsAt(channels: Channels, positions = Infinity): Float64Array {
    const count = this.terms.reduce(
      (total, { target, weights }) => total + 2 * Math.min(positions, target.responses.length) * weights.length,
      0,
    );
    const residuals = new Float64Array(count);
    let at = 0;
    for (const term of this.terms) {
      const roots = term.weights.map(Math.sqrt);
      for (const [p, { re, im }] of turnedOnto(term, channels, positions).entries()) {
        const measured = term.target.responses[p];
        for (let n = 0; n < roots.length; n++) {
          residuals[at++] = roots[n] * (measured.re[n] - re[n]);
          residuals[at++] = roots[n] * (measured.im[n] - im[n]);
        }
      }
    }
    return residuals;
  }

  /** Each link's mean profile, less its paths. */
  remaindersAt(channels: Channels): Float64Array[] {
    return this.terms.map((term) => {
      const { profile, responses, early } = term.target;
      const remainder = profile.slice().fill(0, 0, early.length);
      for (const [p, { re, im }] of turnedOnto(term, channels).entries())
        for (let n = 0; n < early.length; n++)
          remainder[n] += ((responses[p].re[n] - re[n]) ** 2 + (responses[p].im[n] - im[n]) ** 2) / responses.length;
      return remainder;
    });
  }

  /**
   * After the straight path: the factor by which the modelled responses best fit the measured, which is near 0 if
   * their phases mean nothing, and the chi-squared that they take away with it.
   */
  coherenceAt(channels: Channels): { factor: number; gain: number } {
    let [along, power] = [0, 0];
    for (const term of this.terms) {
      for (const [p, { re, im }] of turnedOnto(term, channels).entries()) {
        const measured = term.target.responses[p];
        for (let n = REACH + MAIN_LOBE + 1; n < re.length; n++) {
          along += term.weights[n] * (measured.re[n] * re[n] + measured.im[n] * im[n]);
          power += term.weights[n] * (re[n] ** 2 + im[n] ** 2);
        }
      }
    }
    return power > 0 ? { factor: along / power, gain: along ** 2 / power } : { factor: 0, gain: 0 };
  }
}

function modelledOf({ target }: Term, channels: Channels, positions = Infinity): ComplexArray[] {
  return target.responses.slice(0, positions).map((_, p) => channels.responseOf(target.link, p, target.early));
}

/** The one phase by which a link's modelled responses fit the measured ones best. */
function bestTurn({ target: { responses }, weights }: Term, modelled: readonly ComplexArray[]): Complex {
  let [cos, sin] = [0, 0];
  for (const [p, { re, im }] of modelled.entries()) {
    for (let n = 0; n < re.length; n++) {
      cos += weights[n] * (responses[p].re[n] * re[n] + responses[p].im[n] * im[n]);
      sin += weights[n] * (responses[p].im[n] * re[n] - responses[p].re[n] * im[n]);
    }
  }
  return Complex.polar(1, Math.atan2(sin, cos));
}

function turnedOnto(term: Term, channels: Channels, positions?: number): ComplexArray[] {
  const modelled = modelledOf(term, channels, positions);
  const { re: cos, im: sin } = term.turn ?? bestTurn(term, modelled);
  for (const { re, im } of modelled) {
    for (let n = 0; n < re.length; n++) {
      const turned = re[n] * cos - im[n] * sin;
      im[n] = re[n] * sin + im[n] * cos;
      re[n] = turned;
    }
  }
  return modelled;
}
