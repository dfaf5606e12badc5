// Signs that a plan which reads well is not the room, or that the antennas are not where they stood.
import { describeHz } from '../../dsp/units.js';
import type { Site } from '../../data/coordinate-table.js';
import { checkDrawing, checkSite, DRAWING_FINDINGS } from '../../data/rooms/findings.js';
import type { FloorPlan } from '../../data/rooms/read.js';
import { someOf } from '../../input/some-of.js';
import type { Box } from '../../dsp/geometry/box.js';
import type { Facet } from '../../data/rooms/floor-plan.js';
import { TRACE_LIMITS } from '../../data/rooms/limits.js';
import { extrapolationOf, mediumAt, type Material } from '../../data/rooms/materials.js';
import { areOutside, facetAround } from '../placement.js';
import type { Scene } from '../scene.js';
import { SCENE_FINDINGS } from './scene-findings.js';
import { defineFinding, type Finding } from '../../results/define-finding.js';

/** An antenna, with where its coordinates were written, such as "positions.csv:12". */
export interface PlacedAntenna extends Pick<Site, 'name' | 'at' | 'orientation' | 'doubt'> {
  file: string;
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

/** As much as a furnished room's whole diffuse share. Fewer reflections than three are a choice, and show no trend. */
const [MOST_UNTRACED, FEWEST_REFLECTIONS] = [0.2, 3];

const tooFewReflections = defineFinding({
  code: 'too-few-reflections',
  severity: 'warning',
  when: `The power falls so slowly from one reflection to the next that further ones would add ${100 * MOST_UNTRACED} % or more.`,
  message: ({ reflections, share }: { reflections: number; share: number }) =>
    `paths of more than ${reflections} reflections would add about ${Math.round(10 * share) * 10} % to the traced power. They count as diffuse.`,
  cure: `Raise "reflections" under room in campaign.yaml, to at most ${TRACE_LIMITS.reflections}.`,
  doubts: ['share'],
});

export function checkOrders(reflections: number, share: number): Finding[] {
  return reflections >= FEWEST_REFLECTIONS && share >= MOST_UNTRACED ? [tooFewReflections({ reflections, share })] : [];
}

export const FLOOR_PLAN_FINDINGS = [
  outsidePlan,
  insideWall,
  unreachedPositions,
  tooFewReflections,
  ...DRAWING_FINDINGS,
  ...SCENE_FINDINGS,
  materialOutOfRange,
];

export function checkFloorPlan({ facets, drawings }: FloorPlan, carrierHz: number): Finding[] {
  const findings = drawings.flatMap(checkDrawing);
  const materials = [...new Set(facets.flatMap(({ material }) => material.layers ?? material))]
    .map((material) => ({ ...material, ...mediumAt(material, carrierHz) }))
    .filter((material) => extrapolationOf(material, carrierHz) > 1);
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
      ...antennas.slice(0, 1).flatMap((antenna) => checkSite(antenna.file, antenna)),
      ...(astray.length > 0 ? [outsidePlan({ antennas: astray, bounds: scene.bounds })] : []),
      ...(facet ? [insideWall({ antennas: walledIn, facet })] : []),
    ];
  });
}
