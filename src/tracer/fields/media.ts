import type { Facet } from '../../data/rooms/floor-plan.js';
import type { Material } from '../../data/rooms/materials.js';
import { Complex } from '../../dsp/complex-number.js';
import type { SlabInteraction } from '../path-set.js';
import { extraLengthM, layersOf, slabCoefficients, wavenumberAt, type Layer } from './slab.js';

/** Rows of a slab's table: these many, and these more for each radian of its thickness. They give it to about 1e-4. */
const [LEAST_ROWS, ROWS_PER_RADIAN] = [40, 4];
/** Nearer to grazing, metal and resonances change too fast for the table. */
const LEAST_TABULATED_COS = 0.01;
/** With fewer, the cubic at that cosine would reach to grazing itself. */
const FEWEST_COARSE_ROWS = 2 / Math.sqrt(LEAST_TABULATED_COS);
/** Nearer than this, all is as at grazing. */
export const GRAZING_COS = 1e-9;
export const BOUND_STEPS = 16;
/** Allows for a peak between the rows. */
const BETWEEN_ROWS = 1.03;
/** A permittivity larger than this is a metal's. */
const CONDUCTOR = 1e4;

/**
 * A slab at some frequencies, tabulated over the root of the cosine of incidence as rays ask for it. A row holds, for each
 * frequency, the real and imaginary parts for TE and TM: first of the reflection, then of the transmission.
 */
class SlabTable {
  readonly isConductor: boolean;
  private readonly rows: (Float64Array | undefined)[] = [];
  private grazing: Float64Array | undefined;
  private readonly steps: number;
  private readonly bounds: Partial<Record<SlabInteraction['kind'], Float64Array>> = {};

  constructor(
    private readonly atCarrier: readonly Layer[],
    private readonly layers: readonly (readonly Layer[])[],
    private readonly wavenumbers: Float64Array,
    rowShare: number,
  ) {
    const thicknessM = atCarrier.reduce((sum, layer) => sum + layer.thicknessM, 0);
    this.isConductor = atCarrier[0].eta.power() > CONDUCTOR ** 2;
    const radians =
      this.isConductor && atCarrier.length === 1 ? LEAST_ROWS / ROWS_PER_RADIAN : Math.max(...wavenumbers) * thicknessM;
    const rows = Math.max(FEWEST_COARSE_ROWS, rowShare * (LEAST_ROWS + ROWS_PER_RADIAN * radians));
    // Layers ring more sharply than one slab does.
    this.steps = Math.ceil(rows) * Math.min(3, atCarrier.length);
  }

  /** The time that a wave loses in it, as a length of air. The transmission lacks this length's phase. */
  extraM(cosTheta: number): number {
    return extraLengthM(this.atCarrier, cosTheta);
  }

  /** A bound on the size of a coefficient, in each of some even steps of the cosine. A reflection's holds for all steeper rays too. */
  most(kind: SlabInteraction['kind']): Float64Array {
    return (this.bounds[kind] ??= this.boundsOf(kind));
  }

  /** Turns a field's components by an angle, and multiplies them by the coefficients. This is the fields' hottest loop. */
  apply(kind: SlabInteraction['kind'], cosTheta: number, cos: number, sin: number, field: Float64Array): void {
    const place = Math.sqrt(cosTheta) * this.steps;
    const first = Math.min(Math.floor(place) - 1, this.steps - 3);
    const exact = cosTheta < LEAST_TABULATED_COS ? this.nearGrazing(cosTheta) : undefined;
    const a = exact ?? this.row(first);
    const b = exact ?? this.row(first + 1);
    const c = exact ?? this.row(first + 2);
    const d = exact ?? this.row(first + 3);
    // Lagrange's cubic through four rows.
    const x = place - first;
    const wa = ((1 - x) * (x - 2) * (x - 3)) / 6;
    const wb = (x * (x - 2) * (x - 3)) / 2;
    const wc = (x * (1 - x) * (x - 3)) / 2;
    const wd = (x * (x - 1) * (x - 2)) / 6;
    for (let i = 0, at = kind === 'reflection' ? 0 : field.length; i < field.length; i += 4, at += 4) {
      const teRe = cos * field[i] + sin * field[i + 2];
      const teIm = cos * field[i + 1] + sin * field[i + 3];
      const tmRe = cos * field[i + 2] - sin * field[i];
      const tmIm = cos * field[i + 3] - sin * field[i + 1];
      let re = wa * a[at] + wb * b[at] + wc * c[at] + wd * d[at];
      let im = wa * a[at + 1] + wb * b[at + 1] + wc * c[at + 1] + wd * d[at + 1];
      field[i] = teRe * re - teIm * im;
      field[i + 1] = teRe * im + teIm * re;
      re = wa * a[at + 2] + wb * b[at + 2] + wc * c[at + 2] + wd * d[at + 2];
      im = wa * a[at + 3] + wb * b[at + 3] + wc * c[at + 3] + wd * d[at + 3];
      field[i + 2] = tmRe * re - tmIm * im;
      field[i + 3] = tmRe * im + tmIm * re;
    }
  }

  private boundsOf(kind: SlabInteraction['kind']): Float64Array {
    const bounds = new Float64Array(BOUND_STEPS + 1);
    const stepAt = (row: number): number => Math.min(BOUND_STEPS, Math.floor(BOUND_STEPS * (row / this.steps) ** 2));
    for (let i = 1; i <= this.steps; i++) {
      const row = this.row(i).subarray(kind === 'reflection' ? 0 : 4 * this.wavenumbers.length);
      let power = 0;
      for (let at = 0; at < 4 * this.wavenumbers.length; at += 2)
        power = Math.max(power, row[at] ** 2 + row[at + 1] ** 2);
      for (let step = kind === 'reflection' ? 0 : stepAt(i - 1); step <= stepAt(i + 1); step++) {
        bounds[step] = Math.max(bounds[step], Math.min(1, BETWEEN_ROWS * Math.sqrt(power)));
      }
    }
    return bounds;
  }

  private nearGrazing(cosTheta: number): Float64Array {
    return cosTheta > GRAZING_COS ? this.exactly(cosTheta) : (this.grazing ??= this.exactly(GRAZING_COS));
  }

  private row(i: number): Float64Array {
    return (this.rows[i] ??= this.exactly((i / this.steps) ** 2));
  }

  private exactly(cosTheta: number): Float64Array {
    const row = new Float64Array(8 * this.wavenumbers.length);
    const put = ({ re, im }: Complex, at: number): void => {
      row[at] = re;
      row[at + 1] = im;
    };
    const extraM = this.extraM(cosTheta);
    for (let i = 0; i < this.wavenumbers.length; i++) {
      const wavenumber = this.wavenumbers[i];
      const { reflection, transmission } = slabCoefficients(this.layers[i], wavenumber, cosTheta);
      const advance = Complex.polar(1, wavenumber * extraM);
      for (let polarisation = 0; polarisation < 2; polarisation++) {
        put(reflection[polarisation], 4 * i + 2 * polarisation);
        put(transmission[polarisation].times(advance), row.length / 2 + 4 * i + 2 * polarisation);
      }
    }
    return row;
  }
}

/** The materials of a plan at some frequencies. It remembers what it has worked out, so one should serve many paths. */
export class Media {
  readonly wavenumbers: Float64Array;
  /** By material, then by thickness: negative from the side of the last layer. */
  private readonly tables = new Map<Material, Map<number, SlabTable>>();

  /**
   * @param carrierHz The frequency at which the time inside walls is taken.
   * @param materialOf Another material for a facet. Each must be the same object whenever it is asked for.
   * @param rowShare Of the usual rows of a table. The error goes as its inverse fourth power.
   */
  constructor(
    readonly frequenciesHz: readonly number[],
    readonly carrierHz: number,
    readonly materialOf: (facet: Facet) => Material = (facet) => facet.material,
    private readonly rowShare = 1,
  ) {
    this.wavenumbers = Float64Array.from(frequenciesHz, wavenumberAt);
  }

  slabOf({ facet, thicknessM }: Pick<SlabInteraction, 'facet' | 'thicknessM'>, isFromBehind = false): SlabTable {
    const material = this.materialOf(facet);
    let known = this.tables.get(material);
    if (!known) this.tables.set(material, (known = new Map<number, SlabTable>()));
    const key = (thicknessM ?? material.thicknessM) * (isFromBehind && material.layers ? -1 : 1);
    let table = known.get(key);
    if (!table) {
      const at = (frequencyHz: number): Layer[] => {
        const layers = layersOf(material, frequencyHz, this.carrierHz, Math.abs(key));
        return key < 0 ? layers.reverse() : layers;
      };
      table = new SlabTable(at(this.carrierHz), this.frequenciesHz.map(at), this.wavenumbers, this.rowShare);
      known.set(key, table);
    }
    return table;
  }
}
