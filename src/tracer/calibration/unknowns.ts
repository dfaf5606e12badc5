// The numbers that calibration may change. The fit counts each in units of its prior's width, from its start.
import type { Facet } from '../../data/rooms/floor-plan.js';
import { mediumAt, VACUUM_F_PER_M, type Material } from '../../data/rooms/materials.js';
import { softened } from '../../dsp/least-squares.js';
import { sum } from '../../dsp/statistics.js';
import type { Equipment, Scatterers } from '../../results/calibration.js';
import type { PlanPlanes } from './planes.js';

/** The priors' widths. Handbooks' conductivities differ by a factor of two or three, and drawings by some centimetres. */
const WIDTH = {
  permittivity: 0.5,
  conductivity: 0.9,
  shiftM: 0.05,
  gainDb: 10,
  transmitterDb: 4,
  levelDb: 100,
  delayNs: 1000,
};
/** The correlation of the materials' conductivities: a damp or reinforced building is lossier throughout. */
const SHARED_LOSS = 0.6;
/** A wall may be metal where the plan says concrete, so priors have the heavy tails of Student's t. */
const FREEDOM = 3;
/** A material that conducts this well, in S/m, is a mirror whatever its figures. */
const METAL = 1e4;
/** Not even wet concrete has more. A wall that reflects more strongly holds metal. */
const MOST_PERMITTIVITY = 15;

interface Scale {
  start: number;
  valueAt: (x: number) => number;
  xOf: (value: number) => number;
  /** What is physically possible. */
  range: [number, number];
}

export interface Unknown extends Scale {
  name: string;
  unit: string;
  /** Powers cannot tell the `diffuse` gain from the number of scatterers. Only what the paths leave, in phase, can. */
  kind: 'material' | 'place' | 'scatterer' | 'diffuse' | 'gain' | 'delay';
  /** The other names by which the user may fix it. */
  groups: string[];
}

/** All that a prediction depends on. */
export interface State {
  materials: ReadonlyMap<string, Material>;
  shiftsM: ReadonlyMap<number, number>;
  scatterers: Scatterers;
  sweeps: Equipment;
  survey: Equipment;
}

function linear(width: number, most = Infinity): Scale {
  return { start: 0, valueAt: (x) => width * x, xOf: (value) => value / width, range: [-most, most] };
}

function logarithmic(start: number, width: number, range: [number, number], floor = 0): Scale {
  const size = Math.max(start, range[0]) - floor;
  return {
    start,
    valueAt: (x) => (x === 0 ? start : floor + size * Math.exp(width * x)),
    xOf: (value) => Math.log((value - floor) / size) / width,
    range,
  };
}

function logistic(start: number, width: number): Scale {
  const logit = (value: number): number => Math.log(value / (1 - value));
  return {
    start,
    valueAt: (x) => 1 / (1 + Math.exp(-logit(start) - width * x)),
    xOf: (value) => (logit(value) - logit(start)) / width,
    range: [0.01, 0.99],
  };
}

const SCATTERERS: Record<keyof Scatterers, Scale & Pick<Unknown, 'name' | 'unit'>> = {
  clutterPerM: { name: 'clutter', unit: '1/m', ...logarithmic(0.015, 1.2, [0.001, 2]) },
  albedo: { name: 'albedo', unit: '', ...logistic(0.8, 1) },
  scattering: { name: 'scattering', unit: '', ...logistic(0.3, 0.7) },
  diffuseDb: { name: 'diffuse', unit: 'dB', ...linear(2, 6) },
  directShare: { name: 'direct', unit: '', ...logistic(0.5, 1.5) },
};

export const USUAL_SCATTERERS = Object.fromEntries(
  Object.entries(SCATTERERS).map(([key, { start }]) => [key, start]),
) as Record<keyof Scatterers, number>;

/** A material's figures at a frequency; of layers, their means by thickness. */
function figuresOf(material: Material, hz: number): [permittivity: number, conductivity: number] {
  const layers = (material.layers ?? [material]).map((layer) => {
    const { permittivity, permittivityExponent = 0, conductivity, exponent } = mediumAt(layer, hz);
    const share = layer.thicknessM / material.thicknessM;
    return [share * permittivity * (hz / 1e9) ** permittivityExponent, share * conductivity * (hz / 1e9) ** exponent];
  });
  return [sum(layers.map(([each]) => each)), sum(layers.map(([, each]) => each))];
}

/** The material with other figures, which then hold at every frequency. Layers keep their proportions. */
function withFigures(material: Material, permittivity: number, conductivity: number, hz: number): Material {
  const { name, thicknessM } = material;
  const plain = { name, thicknessM, permittivity, conductivity, exponent: 0 };
  if (!material.layers) return plain;
  const whole = figuresOf(material, hz);
  const layers = material.layers.map((layer) => {
    const own = figuresOf(layer, hz);
    return withFigures(
      layer,
      whole[0] > 1 ? 1 + ((own[0] - 1) * (permittivity - 1)) / (whole[0] - 1) : permittivity,
      whole[1] > 0 ? (own[1] * conductivity) / whole[1] : conductivity,
      hz,
    );
  });
  return { ...layers[0], name, thicknessM, layers };
}

/** The transmitters that have a gain of their own, by the kind of measurement; undefined for a kind that there is none of. */
export interface Measurements {
  sweeps?: string[];
  survey?: string[];
  isSurveyInDbm: boolean;
}

export class Unknowns {
  readonly all: Unknown[] = [];
  /** Indices into `all`. A material has two in a row. */
  readonly ofMaterial = new Map<string, number>();
  readonly ofPlane: number[];
  readonly materials: ReadonlyMap<string, Material>;
  /** The conductivities of the dielectrics. In a conductor, more conductivity means less loss. */
  private readonly ofLosses = new Set<number>();
  private readonly ofScatterer: [keyof Scatterers, number][];
  private readonly equipment: Record<'sweeps' | 'survey', { name?: string; gain: number; delay?: number }[]>;

  constructor(
    facets: readonly Facet[],
    { planes }: PlanPlanes,
    readonly carrierHz: number,
    { sweeps, survey, isSurveyInDbm }: Measurements,
  ) {
    this.materials = new Map(facets.map(({ material }) => [material.name, material]));
    for (const [name, material] of this.materials) {
      const [permittivity, conductivity] = figuresOf(material, carrierHz);
      this.ofMaterial.set(name, this.all.length);
      if (conductivity < 2 * Math.PI * carrierHz * VACUUM_F_PER_M * permittivity)
        this.ofLosses.add(this.all.length + 1);
      const groups = [name, 'materials'];
      this.add(
        `${name}.permittivity`,
        '',
        'material',
        logarithmic(permittivity, WIDTH.permittivity, [1.02, Math.max(MOST_PERMITTIVITY, 2 * permittivity)], 1),
        groups,
      );
      this.add(
        `${name}.conductivity`,
        'S/m',
        'material',
        logarithmic(conductivity, WIDTH.conductivity, [1e-4, Math.max(METAL, conductivity)]),
        groups,
      );
    }
    this.ofPlane = planes.map(({ name, facets: members }) =>
      this.add(name, 'm', 'place', linear(WIDTH.shiftM, 4 * WIDTH.shiftM), [
        'places',
        ...members.flatMap((i) => (facets[i].entry?.[0] === 'walls' ? `wall ${Number(facets[i].entry[1]) + 1}` : [])),
      ]),
    );
    this.ofScatterer = Object.entries(SCATTERERS).map(([key, each]) => [
      key as keyof Scatterers,
      this.add(each.name, each.unit, key === 'diffuseDb' ? 'diffuse' : 'scatterer', each, ['scatterers']),
    ]);
    const gain = (name: string, width: number): number => this.add(name, 'dB', 'gain', linear(width), ['gains']);
    const delay = (name: string): number => this.add(name, 'ns', 'delay', linear(WIDTH.delayNs), ['delays']);
    this.equipment = {
      sweeps: sweeps
        ? [
            { gain: gain('gain', WIDTH.gainDb), delay: delay('delay') },
            ...sweeps.map((name) => ({
              name,
              gain: gain(`gain of ${name}`, WIDTH.transmitterDb),
              delay: delay(`delay of ${name}`),
            })),
          ]
        : [],
      survey: survey
        ? [
            { gain: gain('level', isSurveyInDbm ? WIDTH.levelDb : WIDTH.gainDb) },
            ...survey.map((name) => ({ name, gain: gain(`level of ${name}`, WIDTH.transmitterDb) })),
          ]
        : [],
    };
  }

  /** The gain that all measurements of a kind share, and the delays: first the shared one, then those of single transmitters. */
  offsetsOf(kind: 'sweeps' | 'survey'): readonly { name?: string; gain: number; delay?: number }[] {
    return this.equipment[kind];
  }

  stateAt(x: ArrayLike<number>): State {
    const valueOf = (i?: number): number => (i === undefined ? 0 : this.all[i].valueAt(x[i]));
    const equipmentOf = (kind: 'sweeps' | 'survey'): Equipment => {
      const [shared = { gainDb: 0, delayNs: 0 }, ...own] = this.equipment[kind].map(({ name = '', gain, delay }) => ({
        name,
        gainDb: valueOf(gain),
        delayNs: valueOf(delay),
      }));
      return { gainDb: shared.gainDb, delayNs: shared.delayNs, transmitters: own };
    };
    const materials = new Map(this.materials);
    for (const [name, material] of this.materials) {
      const i = this.ofMaterial.get(name) ?? 0;
      if (x[i] !== 0 || x[i + 1] !== 0)
        materials.set(name, withFigures(material, valueOf(i), valueOf(i + 1), this.carrierHz));
    }
    return {
      materials,
      shiftsM: new Map(this.ofPlane.flatMap((i, plane) => (x[i] === 0 ? [] : [[plane, valueOf(i)] as const]))),
      scatterers: Object.fromEntries(this.ofScatterer.map(([key, i]) => [key, valueOf(i)])) as Record<
        keyof Scatterers,
        number
      >,
      sweeps: equipmentOf('sweeps'),
      survey: equipmentOf('survey'),
    };
  }

  /** The misfits of the free unknowns against what was believed of them. */
  priorResiduals(x: Float64Array, free: readonly number[]): number[] {
    const losses = free.filter((i) => this.ofLosses.has(i));
    // What the conductivities have in common, by a weighted mean in which an outlier counts little.
    const weights = losses.map((i) => 1 / (1 + x[i] ** 2 / (4 * FREEDOM)) ** 2);
    const own = 1 - SHARED_LOSS;
    const shared = (SHARED_LOSS * sum(losses.map((i, n) => weights[n] * x[i]))) / (own + SHARED_LOSS * sum(weights));
    return [
      shared / Math.sqrt(SHARED_LOSS),
      ...free.map((i) => softened(losses.includes(i) ? (x[i] - shared) / Math.sqrt(own) : x[i], FREEDOM)),
    ];
  }

  private add(name: string, unit: string, kind: Unknown['kind'], scale: Scale, groups: string[]): number {
    return this.all.push({ ...scale, name, unit, kind, groups }) - 1;
  }
}

/** What the equipment adds for one transmitter. */
export function offsetsFor(
  { gainDb, delayNs, transmitters }: Equipment,
  transmitter: string,
): { gainDb: number; delayNs: number } {
  const own = transmitters.find(({ name }) => name === transmitter);
  return { gainDb: gainDb + (own?.gainDb ?? 0), delayNs: delayNs + (own?.delayNs ?? 0) };
}
