// Signs that a plan which reads well is not the room, or that the antennas are not where they stood.
import { describeHz } from '../../dsp/units.js';
import type { Vector } from '../../dsp/vector.js';
import { checkDrawing, DRAWING_FINDINGS } from '../../data/rooms/findings.js';
import type { FloorPlan } from '../../data/rooms/read.js';
import { someOf } from '../../input/some-of.js';
import type { Box } from '../../dsp/geometry/box.js';
import type { Facet } from '../../data/rooms/floor-plan.js';
import type { Material } from '../../data/rooms/materials.js';
import { areOutside, facetAround } from '../placement.js';
import type { Scene } from '../scene.js';
import { defineFinding, type Finding } from '../../results/define-finding.js';

/** An antenna, with where its coordinates were written, such as "positions.csv:12". */
export interface PlacedAntenna {
  name: string;
  at: Vector;
  source: string;
}

const WRONG_RAYS = ['no-path', 'poor-match', 'subtraction-adds-power'];

const metres = (value: number): number => Number(value.toFixed(3));

function describeFirst([first, ...others]: PlacedAntenna[]): { subject: string; rest: string } {
  return {
    subject: `${first.source}: ${first.name}, at (${first.at.map(metres).join(', ')}),`,
    rest: others.length > 0 ? ` So it is with ${someOf(others.map(({ name }) => name))}.` : '',
  };
}

const outsidePlan = defineFinding({
  code: 'outside-plan',
  severity: 'warning',
  when: "An antenna is outside the plan's bounding box, or in the open while others are between walls.",
  message({ antennas, bounds }: { antennas: PlacedAntenna[]; bounds: Box }) {
    const { subject, rest } = describeFirst(antennas);
    const spans = [...'xyz'].map((axis, i) => `${axis} ${metres(bounds.low[i])} to ${metres(bounds.high[i])}`);
    return `${subject} is outside the walls of the plan, which spans ${spans.join(', ')} m.${rest}`;
  },
  cure: 'Unless it stood there, check its unit, and that the plan has the same origin and axes. The report draws both.',
  doubts: ['distance', 'level', 'share', 'model'],
  explains: WRONG_RAYS,
});

const insideWall = defineFinding({
  code: 'inside-wall',
  severity: 'warning',
  when: 'An antenna is within the thickness of a wall, or on a level surface.',
  message({ antennas, facet: { material, file, line } }: { antennas: PlacedAntenna[]; facet: Facet }) {
    const { subject, rest } = describeFirst(antennas);
    const wall = `the wall or slab of ${file}:${line} (${material.name}, ${material.thicknessM} m thick)`;
    return `${subject} is inside ${wall}, so it may be traced on the wrong side.${rest}`;
  },
  cure: 'Move it clear of that surface, or correct the surface.',
  doubts: ['level', 'share', 'model'],
  explains: WRONG_RAYS,
});

const materialOutOfRange = defineFinding({
  code: 'material-out-of-range',
  severity: 'warning',
  when: 'The carrier is outside the frequencies for which ITU-R P.2040 gives a material.',
  message({ materials, carrierHz }: { materials: Material[]; carrierHz: number }) {
    const ranges = materials.map(({ name, validGHz }) => `${name} (${validGHz?.join(' to ')} GHz)`);
    return `the ITU figures for ${someOf(ranges)} were extrapolated to ${describeHz(carrierHz)}.`;
  },
  cure: 'Give a permittivity and a conductivity that hold there.',
});

export const unreachedPositions = defineFinding({
  code: 'no-path',
  severity: 'warning',
  when: 'The tracer finds no path to a position.',
  message: (names: string[]) => `the tracer finds no path to ${someOf(names)}.`,
  cure: 'Check the coordinates, or allow more reflections, transmissions or diffractions under room in campaign.yaml.',
  doubts: ['share'],
});

export const FLOOR_PLAN_FINDINGS = [
  outsidePlan,
  insideWall,
  unreachedPositions,
  ...DRAWING_FINDINGS,
  materialOutOfRange,
];

export function checkFloorPlan({ facets, drawings }: FloorPlan, carrierHz: number): Finding[] {
  const findings = drawings.flatMap(checkDrawing);
  const materials = [...new Set(facets.map(({ material }) => material))].filter(
    ({ validGHz }) => validGHz && (carrierHz < validGHz[0] * 1e9 || carrierHz > validGHz[1] * 1e9),
  );
  return materials.length > 0 ? [...findings, materialOutOfRange({ materials, carrierHz })] : findings;
}

export function checkAntennas(scene: Scene, transmitter: PlacedAntenna, positions: PlacedAntenna[]): Finding[] {
  const all = [transmitter, ...positions];
  const isOutside = areOutside(
    scene,
    all.map(({ at }) => at),
  );
  const outside = new Set(all.filter((_, i) => isOutside[i]));
  return [[transmitter], positions].flatMap((antennas) => {
    const astray = antennas.filter((antenna) => outside.has(antenna));
    const walledIn = antennas.filter(({ at }) => facetAround(scene, at));
    const facet = walledIn.length > 0 ? facetAround(scene, walledIn[0].at) : undefined;
    return [
      ...(astray.length > 0 ? [outsidePlan({ antennas: astray, bounds: scene.bounds })] : []),
      ...(facet ? [insideWall({ antennas: walledIn, facet })] : []),
    ];
  });
}
