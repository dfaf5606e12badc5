// What was made of a plan that its file does not say.
import { extent, group } from 'd3-array';
import type { Facet } from '../../data/rooms/floor-plan.js';
import { someOf } from '../../input/some-of.js';
import { defineFinding, type Finding } from '../../results/define-finding.js';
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

export const SCENE_FINDINGS = [drawnByFaces, copiedFacets, searchLimited];

export function checkScene(scene: Scene, settings: SearchSettings): Finding[] {
  const guessed = scene.tiles.filter(({ facet, depthM }) => facet.drawn === undefined && depthM !== undefined);
  const { details, hasEdgePairs } = ordersIn(scene, settings);
  const isLimited = settings.details === undefined && details < Infinity;
  return [
    ...[...group(guessed, ({ facet }) => facet.file).values()].map((faces) => drawnByFaces(faces)),
    ...[...group(scene.copies, ({ file }) => file).values()].map((copies) => copiedFacets(copies)),
    ...(isLimited ? [searchLimited({ details: scene.surfaces.filter(({ isDetail }) => isDetail).length })] : []),
    ...(settings.diffractions > 1 && !hasEdgePairs ? [searchLimited({})] : []),
  ];
}
