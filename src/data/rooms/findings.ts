// Signs that a drawing, or a table of coordinates, was not read as it was meant.
import { someOf } from '../../input/some-of.js';
import { defineFinding, type Finding } from '../../results/define-finding.js';
import type { Quantity } from '../../results/findings.js';
import type { Site } from '../coordinate-table.js';
import type { ImportedDrawing, Tally } from './import-drawing.js';
import { describeLength } from './shape-faults.js';

const ALL_RAYS: Quantity[] = ['distance', 'level', 'share', 'model'];

export interface Tallies {
  file: string;
  tallies: Tally[];
}

function listOf({ tallies }: Tallies): string {
  return someOf(
    tallies.map(
      ({ what, count, firstLine }) =>
        `${count} ${what}${firstLine > 1 ? ` (${count > 1 ? 'from ' : ''}line ${firstLine})` : ''}`,
    ),
    12,
  );
}

const notTraceable = defineFinding({
  code: 'not-traceable',
  severity: 'warning',
  when: 'A layer of a drawing that has a material holds things that may be walls but make no flat surface, such as solids.',
  message: (facts: Tallies) => `${facts.file}: passed over on layers that have a material: ${listOf(facts)}.`,
  cure: 'If they are walls, convert them to faces, or to polylines on the floor. If not, move them to another layer.',
});

const passedOver = defineFinding({
  code: 'passed-over',
  severity: 'note',
  when: 'A drawing holds layers that are hidden or have no material, text, the rims of faces, or things of no size.',
  message: (facts: Tallies) => `${facts.file}: passed over ${listOf(facts)}.`,
  cure: ({ tallies }: Tallies) =>
    tallies.some(({ what }) => what.startsWith('on the'))
      ? 'To trace a layer, name it under "layers" in the room file.'
      : 'Nothing, unless walls are among them.',
});

const doubtfulWalls = defineFinding({
  code: 'doubtful-walls',
  severity: 'warning',
  when: 'Lines were raised to walls that are dashed, lie above the other lines, or are hidden by a WIPEOUT.',
  message: (facts: Tallies) => `${facts.file}: raised to walls, though they may be none: ${listOf(facts)}.`,
  cure: 'If they are no walls, trim them or move them to another layer. If they are, give their layer its "z" in the room file.',
  doubts: ['level', 'share', 'model'],
});

const drawingOnItsSide = defineFinding({
  code: 'drawing-on-its-side',
  severity: 'warning',
  when: 'A model would be a likelier room with its other axis up, by its floor, its origin or its proportions.',
  message: ({ file, up }: ImportedDrawing) =>
    `${file} looks like a room with ${up === 'z' ? 'y' : 'z'} up, but ${up} was taken for up.`,
  cure: ({ up }: ImportedDrawing) =>
    `Give it "up: ${up === 'z' ? 'y' : 'z'}" in the room file, or "up: ${up}" if that is right.`,
  doubts: ALL_RAYS,
  explains: ['outside-plan'],
});

const doubtfulUnit = defineFinding({
  code: 'doubtful-unit',
  severity: 'warning',
  when: 'A drawing is too large or too small for a building, in the unit that it states or else in metres.',
  message: ({ file, size, units }: Record<'file' | 'size' | 'units', string>) => `${file} ${size}. ${units}`,
  cure: 'Give the drawing its unit in the room file, even if its size is right.',
  doubts: ALL_RAYS,
  explains: ['outside-plan'],
});

const assumedThickness = defineFinding({
  code: 'assumed-thickness',
  severity: 'note',
  when: 'A scene states no thickness for a material.',
  message: ({ file, ofAssumedThickness: materials }: ImportedDrawing) =>
    `${file} states no thickness for ${someOf(materials.map(({ name }) => name))}, so ${describeLength(materials[0].thicknessM)} was taken, as Sionna RT does.`,
  cure: 'To change one, give a material of that name in the room file.',
});

const missingAxis = defineFinding({
  code: 'missing-axis',
  severity: 'warning',
  when: 'A table of coordinates lacks an axis, and has a column of numbers that was not read.',
  message: ({ file, doubt }: Record<'file' | 'doubt', string>) => `${file}: ${doubt}.`,
  cure: 'Head the axes "x (m)", "y (m)" and "z (m)".',
  doubts: ALL_RAYS,
  explains: ['inside-wall', 'outside-plan'],
});

export const DRAWING_FINDINGS = [
  drawingOnItsSide,
  doubtfulUnit,
  doubtfulWalls,
  notTraceable,
  passedOver,
  assumedThickness,
  missingAxis,
];

export function checkDrawing(drawing: ImportedDrawing): Finding[] {
  const { file, doubtfulSize } = drawing;
  const raise = (finding: (facts: Tallies) => Finding, tallies: Tally[]): Finding[] =>
    tallies.length > 0 ? [finding({ file, tallies })] : [];
  return [
    ...(drawing.seemsToLieOnItsSide ? [drawingOnItsSide(drawing)] : []),
    ...(doubtfulSize ? [doubtfulUnit({ file, ...doubtfulSize })] : []),
    ...raise(doubtfulWalls, drawing.doubtfulWalls),
    ...raise(
      notTraceable,
      drawing.passedOver.filter(({ isOnUsedLayer }) => isOnUsedLayer),
    ),
    ...raise(
      passedOver,
      drawing.passedOver.filter(({ isOnUsedLayer }) => !isOnUsedLayer),
    ),
    ...(drawing.ofAssumedThickness.length > 0 ? [assumedThickness(drawing)] : []),
  ];
}

/** `site` is any row of the table `file`. */
export function checkSite(file: string, { doubt }: Pick<Site, 'doubt'>): Finding[] {
  return doubt ? [missingAxis({ file, doubt })] : [];
}
