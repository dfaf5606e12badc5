// The uniform theory of diffraction for one edge and for two. Fields are over that of free space at the path's length.
import { cross, dot, norm } from '../../dsp/vector.js';
import type { Diffraction, Interaction, SlabInteraction } from '../path-set.js';
import type { TipExcesses } from '../search/keller.js';
import {
  boundariesOf,
  boundaryAt,
  couplingOf,
  FIRST,
  LAST,
  SHADOW,
  type Boundary,
  type EdgeIncidence,
} from './boundaries.js';
import { addGeneralisedFresnel, addProduct, knifeEdge } from './fresnel.js';
import { delayed, JonesVector, type Spectrum } from './jones.js';
import type { Media } from './media.js';
import { Wedge } from './wedge.js';

const RAYS = [SHADOW, FIRST, LAST];

/** How the corners of a path's edges change it. */
interface Corner {
  excessM: number;
  /** What it adds to the field of an endless edge, far from any boundary. */
  term: Spectrum;
}

export class Diffractor {
  private readonly wedge: Wedge;
  private readonly roots: Float64Array;
  private readonly sum: JonesVector;
  private readonly between: JonesVector;
  private readonly weighted: JonesVector[];
  private readonly factors: Spectrum[];
  private readonly spare: Spectrum[];
  private readonly cornerTerms: Spectrum[];
  private readonly term: Spectrum;
  private readonly one: Spectrum;
  private corners: Corner[] = [];
  private isOverCorner = false;

  constructor(private readonly media: Media) {
    const spectra = (count: number): Spectrum[] =>
      Array.from({ length: count }, () => new Float64Array(2 * media.wavenumbers.length));
    this.wedge = new Wedge(media);
    this.roots = media.wavenumbers.map(Math.sqrt);
    [this.sum, this.between, ...this.weighted] = Array.from({ length: 5 }, () => new JonesVector(media));
    [this.factors, this.spare, this.cornerTerms, [this.term, this.one]] = [
      spectra(6),
      spectra(2),
      spectra(2),
      spectra(2),
    ];
    delayed(this.one, media.wavenumbers, 0, 1);
  }

  /** Takes a field over a path's edges. Returns the time lost inside walls at and between them, as a length of air. */
  diffract(
    field: JonesVector,
    incidences: readonly EdgeIncidence[],
    interactions: readonly Interaction[],
    isAlongStrip: boolean,
    tips: TipExcesses,
    tipReachM: number,
  ): number {
    const [first, last] = [incidences[0], incidences[incidences.length - 1]];
    const [atFirst, atLast] = [interactions[0], interactions[interactions.length - 1]] as Diffraction[];
    this.placeCorners(tips, tipReachM);
    for (const factor of this.factors) factor.fill(0);
    field.resolve(first.edge.direction, first.incoming);
    this.sum.clear();
    let extraM = this.wedge.extraM(first, atFirst);
    if (first === last) this.overOne(field, first, atFirst);
    else {
      const slabs = interactions.slice(1, -1) as SlabInteraction[];
      let lostM = 0;
      const hop = (wave: JonesVector): JonesVector => {
        wave.aim(first.edge.direction, first.outgoing);
        lostM = slabs.reduce((sum, slab) => sum + wave.meet(slab, first.outgoing), 0);
        wave.resolve(last.edge.direction, last.incoming);
        return wave;
      };
      if (isAlongStrip) this.alongStrip(field, [first, last], [atFirst, atLast], hop);
      else this.overTwo(field, [first, last], [atFirst, atLast], hop);
      extraM += lostM + this.wedge.extraM(last, atLast);
    }
    field.copy(this.sum).aim(last.edge.direction, last.outgoing);
    return extraM;
  }

  /** Kouyoumjian and Pathak (1974): the sum over the boundaries of `size × Q(sqrt(k excess))`, each with its weight. */
  private overOne(field: JonesVector, incidence: EdgeIncidence, diffraction: Diffraction): void {
    const { factors } = this;
    let used = 0;
    for (const { ray, size, excessM } of boundariesOf(incidence)) {
      this.addFinite(factors[ray], knifeEdge(this.term, this.roots, excessM), size, excessM);
      used |= 1 << ray;
    }
    for (const ray of RAYS)
      if (used & (1 << ray)) this.wedge.addWeighted(this.sum, field, factors[ray], ray, incidence, diffraction);
  }

  /** Every boundary of one edge with every boundary of the other, and the product of their weights. */
  private overTwo(
    field: JonesVector,
    [first, last]: EdgeIncidence[],
    diffractions: Diffraction[],
    hop: (wave: JonesVector) => JonesVector,
  ): void {
    // The directions in which the ray between them moves as its angle about each edge grows.
    const [a, b] = [cross(first.edge.direction, first.outgoing), cross(first.outgoing, last.edge.direction)];
    const correlation = (couplingOf(first, last) * dot(a, b)) / (norm(a) * norm(b));
    const [ofFirst, ofLast] = [first, last].map(boundariesOf);
    const [firstRays, lastRays] = [ofFirst, ofLast].map((boundaries) =>
      RAYS.filter((ray) => boundaries.some((each) => each.ray === ray)),
    );
    for (const ray of firstRays)
      this.wedge.addWeighted(this.weighted[ray].clear(), field, this.one, ray, first, diffractions[0]);
    for (const ray of firstRays) hop(this.weighted[ray]);
    for (const lastRay of lastRays) {
      for (const factor of this.factors) factor.fill(0);
      for (const q of ofLast.filter(({ ray }) => ray === lastRay)) {
        for (const p of ofFirst) {
          const excessM = this.pair(this.term, p, q, p.byOut * q.byIn * correlation);
          this.addFinite(this.factors[p.ray], this.term, 1, excessM);
        }
      }
      this.between.clear();
      for (const ray of firstRays) this.between.add(this.weighted[ray], this.factors[ray]);
      this.wedge.addWeighted(this.sum, this.between, this.one, lastRay, last, diffractions[1]);
    }
  }

  /**
   * Along a face, an edge's four boundaries fall together in two pairs: a near one, where the outer ray lies in the face's
   * plane, and a far one. The wave runs straight along the face and by its mirror image, with opposite correlations. Each
   * term takes one weight, not a product, and just so that it makes up for the singly diffracted ray where that ends.
   */
  private alongStrip(
    field: JonesVector,
    incidences: EdgeIncidence[],
    diffractions: Diffraction[],
    hop: (wave: JonesVector) => JonesVector,
  ): void {
    const [first, last] = incidences;
    const correlation = couplingOf(first, last);
    const [a, b] = incidences.map(({ from, phiIn, phiOut, distanceM }, i) => {
      const outer = Math.abs(phiOut - phiIn);
      const isOnFirst = (i === 0 ? phiOut : phiIn) === from.first.angle;
      const [near, far] = [Math.PI - outer, Math.PI + outer].map((angle) =>
        boundaryAt(SHADOW, angle, from.n, distanceM, 0, 0),
      );
      return {
        near,
        far,
        shadow: this.factors[3 * i + SHADOW],
        strip: this.factors[3 * i + (isOnFirst ? FIRST : LAST)],
        other: this.factors[3 * i + (isOnFirst ? LAST : FIRST)],
      };
    });
    const add = (
      p: Boundary,
      q: Boundary,
      sign: number,
      toFirst: Spectrum,
      toLast: Spectrum,
      lastShare: number,
    ): void => {
      const excessM = this.pair(this.term, p, q, sign * correlation);
      if (lastShare < 1) this.addFinite(toFirst, this.term, 1 - lastShare, excessM);
      if (lastShare > 0) this.addFinite(toLast, this.term, lastShare, excessM);
    };
    const share = Math.abs(b.near.angle) / (Math.abs(a.near.angle) + Math.abs(b.near.angle));
    add(a.near, b.near, 1, a.shadow, b.shadow, share);
    add(a.near, b.near, -1, a.strip, b.strip, share);
    add(a.far, b.near, 1, a.other, b.other, 0);
    add(a.far, b.near, -1, a.shadow, b.shadow, 0);
    add(a.near, b.far, 1, a.other, b.other, 1);
    add(a.near, b.far, -1, a.shadow, b.shadow, 1);
    add(a.far, b.far, 1, a.shadow, b.shadow, 0.5);
    add(a.far, b.far, -1, a.other, b.other, 0.5);

    for (const ray of RAYS) this.wedge.addWeighted(this.sum, field, this.factors[ray], ray, first, diffractions[0]);
    hop(this.sum);
    hop(this.between.copy(field));
    for (const ray of RAYS)
      this.wedge.addWeighted(this.sum, this.between, this.factors[3 + ray], ray, last, diffractions[1]);
  }

  /**
   * One boundary of each edge. Near both, this is the exact double Fresnel integral of two knife edges, which holds slope
   * diffraction too (Capolino, Albani, Maci and Tiberio, 1997). Far from either, it is the product of the single terms.
   * Writes it into `term`, and returns the excess length over both edges.
   */
  private pair(term: Spectrum, p: Boundary, q: Boundary, correlation: number): number {
    const { roots, spare } = this;
    const [signP, signQ] = [-Math.sign(p.angle), -Math.sign(q.angle)];
    const [u, v] = [signP * Math.sqrt(p.excessM), signQ * Math.sqrt(q.excessM)];
    const rest = Math.sqrt(1 - correlation * correlation);
    const size = p.size * q.size;
    term.fill(0);
    addGeneralisedFresnel(term, roots, Math.abs(v) * rest, u + correlation * v, signP * size, spare);
    addGeneralisedFresnel(term, roots, Math.abs(u) * rest, v + correlation * u, signQ * size, spare);
    return u * u + v * v + 2 * correlation * u * v;
  }

  /** The Fresnel integral along an edge stops at its corners. What each takes or adds fades out over `reachM`. */
  private placeCorners(tips: TipExcesses, reachM: number): void {
    const ownM = Math.max(0, -tips[0], -tips[1]);
    this.isOverCorner = ownM > 0;
    this.corners = [];
    for (let hand = 0; hand < 2; hand++) {
      const excessM = Math.abs(tips[hand]);
      if (excessM >= reachM) continue;
      const fade = 1 - (excessM / reachM) ** 2;
      const term = this.cornerTerms[hand].fill(0);
      const late = delayed(this.spare[1], this.media.wavenumbers, excessM - ownM, -Math.sign(tips[hand]) * fade);
      addProduct(term, knifeEdge(this.spare[0], this.roots, excessM), late, 1);
      this.corners.push({ excessM, term });
    }
  }

  /**
   * Adds a term of an endless edge, as the corners leave it. The two edges of a corner share its field, by how far the
   * path is from the boundary and from the corner; on the boundary itself, an edge is as good as endless.
   */
  private addFinite(out: Spectrum, term: Spectrum, size: number, excessM: number): void {
    if (!this.isOverCorner) for (let i = 0; i < out.length; i++) out[i] += size * term[i];
    for (const corner of this.corners)
      addProduct(out, term, corner.term, (size * excessM) / (excessM + corner.excessM));
  }
}
