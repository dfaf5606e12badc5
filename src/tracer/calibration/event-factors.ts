import type { Band } from '../../dsp/band-factors.js';
import type { Material } from '../../data/rooms/materials.js';
import { Complex } from '../../dsp/complex-number.js';
import { dbToPower } from '../../dsp/units.js';
import type { Coefficients } from '../fields/slab.js';
import { frequenciesIn, middleOf } from '../transport/enclosure.js';
import {
  coefficientRows,
  COLLISION,
  meanPowers,
  MIRRORED,
  PASSED,
  powerAt,
  slabEventOf,
  type SlabEvent,
  type SlabKind,
} from '../transport/slab-events.js';
import { NODES } from './link-model.js';
import type { State } from './unknowns.js';

const MOST_REMEMBERED = 400;

interface Table {
  powers: Float64Array;
  /** Fits to powers never need it. */
  atNodes?: Coefficients[][];
}

export interface Factors {
  /** By event: of its power; and at each node, the real and the imaginary part of that of its field. */
  power: Float64Array;
  field: Float64Array;
  /** The change in the clutter's loss for each metre of a way, and of the straight one. */
  perM: [number, number];
}

/** How the events' factors at some state differ from those at the centre, where the ways were found. */
export class EventFactors {
  private readonly events: (number | SlabEvent)[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly slabs: SlabKind[] = [];
  private readonly tables = new Map<string, Table>();
  private readonly frequenciesHz: number[];
  private readonly nodesHz: number[];

  constructor(
    private readonly centre: State,
    private readonly band: Band,
  ) {
    this.frequenciesHz = frequenciesIn(band);
    this.nodesHz = NODES.map((node) => middleOf(band) + node * (band.stopHz - band.startHz));
  }

  /** Gives a transmitter's events the numbers by which `at` lists their factors. */
  renumbered(events: Int32Array, slabs: readonly SlabKind[]): Int32Array {
    const known = new Map<number, number>();
    const numberOf = (event: number): number => {
      const onSlab = slabEventOf(event);
      const kind = onSlab && slabs[onSlab.slab];
      let slab = this.slabs.findIndex(
        ({ material, thicknessM }) => material === kind?.material && thicknessM === kind.thicknessM,
      );
      if (kind && slab < 0) slab = this.slabs.push(kind) - 1;
      const described = onSlab ? { ...onSlab, slab } : event;
      const key = JSON.stringify(described);
      const number = this.numbers.get(key) ?? this.events.push(described) - 1;
      this.numbers.set(key, number);
      known.set(event, number);
      return number;
    };
    return events.map((event) => known.get(event) ?? numberOf(event));
  }

  at({ materials, scatterers }: State, wantsFields: boolean): Factors {
    const [now, then] = [scatterers, this.centre.scatterers];
    const ratio = (a: number, b: number): number => (b > 0 ? a / b : 1);
    const outcomes = [
      ratio(1 - now.scattering ** 2, 1 - then.scattering ** 2),
      1,
      ratio(now.scattering ** 2, then.scattering ** 2),
    ];
    const [tables, centres] = [materials, this.centre.materials].map((each) =>
      this.slabs.map((slab) => this.tableOf(slab, each, wantsFields)),
    );
    const power = new Float64Array(this.events.length);
    const field = new Float64Array(wantsFields ? 2 * NODES.length * power.length : 0);
    for (const [e, event] of this.events.entries()) {
      if (typeof event === 'number') {
        power[e] =
          event === COLLISION
            ? ratio(now.albedo * now.clutterPerM, then.albedo * then.clutterPerM)
            : dbToPower(now.diffuseDb - then.diffuseDb);
        continue;
      }
      const { slab, outcome, cosine, teShare } = event;
      const [table, centre] = [tables[slab], centres[slab]];
      power[e] =
        outcomes[outcome] *
        ratio(
          powerAt(table.powers, cosine, outcome === PASSED, teShare),
          powerAt(centre.powers, cosine, outcome === PASSED, teShare),
        );
      if (!wantsFields || outcome > PASSED || !table.atNodes || !centre.atNodes) continue;
      for (let node = 0; node < NODES.length; node++) {
        const key = outcome === MIRRORED ? 'reflection' : 'transmission';
        const { re, im } = projected(
          table.atNodes[cosine][node][key],
          centre.atNodes[cosine][node][key],
          teShare,
        ).scaled(Math.sqrt(outcomes[outcome]));
        field[2 * (e * NODES.length + node)] = re;
        field[2 * (e * NODES.length + node) + 1] = im;
      }
    }
    return {
      power,
      field,
      perM: [
        now.clutterPerM - then.clutterPerM,
        now.clutterPerM * now.directShare - then.clutterPerM * then.directShare,
      ],
    };
  }

  private tableOf(
    { material: name, thicknessM }: SlabKind,
    materials: ReadonlyMap<string, Material>,
    wantsFields: boolean,
  ): Table {
    const material = materials.get(name);
    if (!material) throw new Error(`The plan has no material "${name}".`);
    const key = `${name} ${thicknessM} ${material.permittivity} ${material.conductivity}`;
    const rowsAt = (frequenciesHz: number[]): Coefficients[][] =>
      coefficientRows(material, thicknessM, frequenciesHz, middleOf(this.band));
    const table = this.tables.get(key) ?? { powers: meanPowers(rowsAt(this.frequenciesHz)) };
    if (wantsFields) table.atNodes ??= rowsAt(this.nodesHz);
    this.tables.delete(key);
    this.tables.set(key, table);
    for (const oldest of this.tables.keys())
      if (this.tables.size <= MOST_REMEMBERED || !this.tables.delete(oldest)) break;
    return table;
  }
}

/** The part of the new field that is like the old, over the old. It is exact for a ray of one polarisation. */
function projected(now: readonly Complex[], then: readonly Complex[], teShare: number): Complex {
  const along = (i: number, share: number): Complex => now[i].times(new Complex(then[i].re, -then[i].im)).scaled(share);
  const power = teShare * then[0].power() + (1 - teShare) * then[1].power();
  return power > 0
    ? along(0, teShare)
        .plus(along(1, 1 - teShare))
        .scaled(1 / power)
    : new Complex(1);
}
