// What was made of a plan that its file does not say.
import { extent, group, sum } from 'd3-array';
import type { Facet } from '../../data/rooms/floor-plan.js';
import { areaOf } from '../../dsp/geometry/polygon.js';
import { someOf } from '../../input/some-of.js';
import { defineFinding, type Finding } from '../../results/define-finding.js';
import { doubledAmong } from '../prepare/solids.js';
import type { Tile } from '../prepare/tiles.js';
import type { Scene } from '../scene.js';
import { ordersIn, type SearchSettings } from '../search/settings.js';

function describeSolids(faces: Tile[]): string {
  const { material } = faces[0].facet;
  const [least = 0, most = 0] = extent(faces, ({ depthM }) => depthM);
  const depths = [...new Set([least, most].map((metres) => Number(metres.toPrecision(2))))].join(' to ');
  return `${material.name} from line ${faces[0].facet.line}, ${depths} m apart (the material says ${material.thicknessM} m)`;
}

const drawnByFaces = defineFinding({
  code: 'drawn-by-faces',
  severity: 'note',
  when: 'A drawing that does not say how it is drawn has double lines, narrow outlines or thin boxes.',
  message: (faces: Tile[]) =>
    `${faces[0].facet.file}: double lines and boxes were taken for the faces of solid walls, as thick as they are drawn: ` +
    `${someOf([...group(faces, ({ facet }) => facet.material).values()].map(describeSolids))}.`,
  cure: 'Give the drawing "drawn: faces" to confirm that, or "drawn: sheet" if each line is a wall of its own.',
});

/** Fewer are pillars and ducts in a plan of single lines. */
const DOUBLED_SHARE = 0.25;

const doubledWalls = defineFinding({
  code: 'doubled-walls',
  severity: 'warning',
  when: 'A quarter of the `walls` of room.yaml have a twin about their own thickness away, and both count as slabs.',
  message: ({ file, line }: Facet) =>
    `${file}:${line}: this wall and others have a twin about their own thickness away. Each is traced as a slab of its own, so a ray loses twice as much.`,
  cure: 'If they are the two faces of one wall, give them all "drawn: faces".',
});

function doubledIn({ tiles }: Scene): Facet | undefined {
  const walls = tiles.filter(({ facet }) => facet.drawn === 'sheet' && facet.entry?.[0] === 'walls');
  const doubled = doubledAmong(walls);
  const [doubledM2, allM2] = [doubled, walls].map((some) => sum(some, ({ corners }) => areaOf(corners)));
  return doubledM2 >= DOUBLED_SHARE * allM2 ? doubled.at(0)?.facet : undefined;
}

const copiedFacets = defineFinding({
  code: 'copied-facets',
  severity: 'note',
  when: 'Facets have the same corners.',
  message: (copies: Facet[]) =>
    `${copies[0].file}: ${copies.length === 1 ? 'a facet' : `${copies.length} facets`} (${copies.length > 1 ? 'from ' : ''}line ` +
    `${copies[0].line}) had the corners of a later one, and ${copies.length === 1 ? 'was' : 'were'} merged with it.`,
  cure: 'Nothing, unless the materials differ: the last one counts.',
});

const searchLimited = defineFinding({
  code: 'search-limited',
  severity: 'note',
  when: 'A plan has so many small surfaces or edges that some kinds of weak path are left out.',
  message: ({ details }: { details?: number }) =>
    details === undefined
      ? 'the plan has so many edges that a path runs over two only if they bound one surface.'
      : `the plan has ${details} small surfaces, so a path turns at no more than one of them. What they scatter among themselves counts as diffuse.`,
  cure: ({ details }) =>
    details === undefined
      ? 'Leave out the rooms that are far from the antennas.'
      : 'For more, at a time that grows with the square of their number, write "details: 2" under room in campaign.yaml.',
});

export const SCENE_FINDINGS = [drawnByFaces, doubledWalls, copiedFacets, searchLimited];

export function checkScene(scene: Scene, settings: SearchSettings): Finding[] {
  const guessed = scene.tiles.filter(({ facet, depthM }) => facet.drawn === undefined && depthM !== undefined);
  const { details, hasEdgePairs } = ordersIn(scene, settings);
  const isLimited = settings.details === undefined && details < Infinity;
  const doubled = doubledIn(scene);
  return [
    ...(doubled ? [doubledWalls(doubled)] : []),
    ...[...group(guessed, ({ facet }) => facet.file).values()].map((faces) => drawnByFaces(faces)),
    ...[...group(scene.copies, ({ file }) => file).values()].map((copies) => copiedFacets(copies)),
    ...(isLimited ? [searchLimited({ details: scene.surfaces.filter(({ isDetail }) => isDetail).length })] : []),
    ...(settings.diffractions > 1 && !hasEdgePairs ? [searchLimited({})] : []),
  ];
}
