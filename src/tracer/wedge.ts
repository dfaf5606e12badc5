import { Complex, ZERO } from '../dsp/complex-number.js';
import { dot, plus, times, type Vector } from '../dsp/vector.js';
import { angleAbout, type Edge, type Face } from './edges.js';
import { JonesVector } from './jones.js';
import type { Material } from '../data/rooms/materials.js';
import type { Slab } from './slab.js';
import { transitionFunction } from './transition-function.js';

/** How a ray meets an edge. */
export interface Incidence {
  /** The directions of travel toward the edge and away from it. */
  incoming: Vector;
  outgoing: Vector;
  /** The lengths of the path before the edge and after it, s' and s. */
  beforeM: number;
  afterM: number;
  /** Whether the path may still pass through the wedge's faces, so that its shadow is not dark. */
  mayPassThrough: boolean;
}

/** The materials at the carrier. */
export interface Media {
  /** In radians per metre. */
  wavenumber: number;
  slabOf: (material: Material) => Slab;
}

/** `cot((pi + angle) / 2n) F(k L a(angle))`, written in terms of the angle from its nearest boundary. */
function boundaryTerm(angle: number, n: number, kL: number): Complex {
  const period = 2 * Math.PI * n;
  const fromBoundary = Math.PI + angle - period * Math.round((Math.PI + angle) / period) || Number.EPSILON;
  return transitionFunction(2 * kL * Math.sin(fromBoundary / 2) ** 2).scaled(1 / Math.tan(fromBoundary / (2 * n)));
}

/**
 * The field that an edge diffracts, by the uniform theory of diffraction (Kouyoumjian and Pathak, 1974):
 *
 *     D = -exp(-j pi/4) / (2n sqrt(2 pi k) sin beta) × [(D1 + D2) (1 - T) + D3 R0 + D4 Rn]
 *
 * D1 and D2 are the terms of the shadow boundaries, and D3 and D4 those of the reflection boundaries. R0 and Rn are the
 * reflection matrices of the faces (Luebbers, 1984), and T is the transmission matrix of the wedge (Burnside and
 * Burgener, 1983). Each is that of a ray which is the true one on its own boundary, so the total field is continuous
 * there, and which only reverses when the antennas are swapped, so the path is reciprocal.
 *
 * The result is in m^1/2, and lacks the spreading and the phase of the path's length.
 */
export function diffract(field: JonesVector, edge: Edge, incidence: Incidence, media: Media): JonesVector {
  const { direction: axis, alongFace, offFace, n, faces } = edge;
  const { incoming, outgoing, beforeM, afterM } = incidence;
  const cosBeta = dot(incoming, axis);
  const sinBeta = Math.sqrt(1 - cosBeta * cosBeta);
  const phiIn = angleAbout(alongFace, offFace, times(incoming, -1));
  const phiOut = angleAbout(alongFace, offFace, outgoing);
  const kL = (media.wavenumber * beforeM * afterM * sinBeta * sinBeta) / (beforeM + afterM);
  /** The ray on Keller's cone that travels toward an angle about the edge. */
  const toward = (angle: number): Vector =>
    plus(plus(times(axis, cosBeta), alongFace, sinBeta * Math.cos(angle)), offFace, sinBeta * Math.sin(angle));
  field.resolve(axis, incoming);

  /** Off the face at an angle: the incoming ray's reflection, or the outgoing ray's if that is nearer to the face. */
  const reflected = ({ facet, normal }: Face, faceAngle: number): JonesVector => {
    const isSourceNearer = Math.abs(phiIn - faceAngle) <= Math.abs(phiOut - faceAngle);
    const heading = isSourceNearer ? phiIn + Math.PI : 2 * faceAngle - phiOut;
    const ray = toward(heading);
    const wave = field.turned(axis, ray);
    wave.meet(media.slabOf(facet.material), 'reflection', normal, ray);
    wave.resolve(axis, toward(2 * faceAngle - heading));
    return wave;
  };
  /** Straight through the faces, midway between the headings of the two rays. */
  const transmitted = (): JonesVector => {
    const ray = toward((phiIn + phiOut + (phiIn < phiOut ? Math.PI : -Math.PI)) / 2);
    const wave = field.turned(axis, ray);
    for (const { facet, normal } of phiIn < phiOut ? faces : faces.toReversed()) {
      wave.meet(media.slabOf(facet.material), 'transmission', normal, ray);
    }
    wave.resolve(axis, ray);
    return wave;
  };

  const factor = Complex.polar(-1 / (2 * n * Math.sqrt(2 * Math.PI * media.wavenumber) * sinBeta), -Math.PI / 4);
  const term = (angle: number): Complex => boundaryTerm(angle, n, kL).times(factor);
  const shadow = term(phiOut - phiIn).plus(term(phiIn - phiOut));
  const sum = new JonesVector(axis, outgoing, ZERO, ZERO);
  sum.add(field, shadow);
  if (incidence.mayPassThrough) sum.add(transmitted(), shadow.scaled(-1));
  sum.add(reflected(faces[0], 0), term(-phiIn - phiOut));
  sum.add(reflected(faces[faces.length - 1], n * Math.PI), term(phiIn + phiOut));
  return sum;
}
