// What hides a part of a drawing: the boundary that XCLIP gives a block, and a WIPEOUT.
import { boxAround } from '../../../dsp/geometry/box.js';
import { convexPieces, withoutRepeats, type Polygon } from '../../../dsp/geometry/polygon.js';
import { distance, plus, type Vector } from '../../../dsp/vector.js';
import { faultAt, type Shape } from '../drawing.js';
import { TRACE_LIMITS } from '../limits.js';
import { partition, type Prism } from '../prism.js';
import { hasArea } from '../shape-faults.js';
import { byRows, combined, inverseOf } from '../transform.js';
import type { DxfFile, DxfRecord } from './records.js';

export interface Clip {
  prism: Prism;
  keeps: 'inside' | 'outside';
}

const INVERTED = 'ACAD_INVERTEDCLIP_ROUNDTRIP';

/** Two points are the corners of a rectangle. */
function rimOf(record: DxfRecord, code: number): Polygon {
  const points = record.points(code);
  if (points.length > TRACE_LIMITS.cornersOfFacet) {
    throw faultAt(
      record.file,
      record.line,
      `this boundary has over ${TRACE_LIMITS.cornersOfFacet} corners. Simplify it.`,
    );
  }
  if (points.length !== 2) return points;
  const [a, b] = points;
  return [a, [b[0], a[1], 0], b, [a[0], b[1], 0]];
}

/** The object that a chain of names leads to, from the dictionary of an entity's own. */
function attachedTo(owner: DxfRecord, names: string[], { objects }: DxfFile): DxfRecord | undefined {
  return names.reduce(
    (dictionary, name) => {
      const entry = dictionary?.runs(3).find((each) => each.text(3)?.toUpperCase() === name);
      return objects.get(entry?.text(360) ?? entry?.text(350) ?? '');
    },
    objects.get(owner.text(360) ?? ''),
  );
}

/** The boundary that clips an INSERT, in the coordinates of its block. */
export function boundaryOf(
  insert: DxfRecord,
  dxf: DxfFile,
): { rim: Polygon; keeps: Clip['keeps']; hasDepth: boolean } | undefined {
  const filter = attachedTo(insert, ['ACAD_FILTER', 'SPATIAL'], dxf);
  if (!filter || filter.number(71, 1) === 0) return undefined;
  const numbers = filter.numbers(40);
  const toBlock = combined(inverseOf(byRows(numbers.slice(-12))), byRows(numbers.slice(-24, -12)));
  const hole = attachedTo(filter, ['ACAD_XREC_ROUNDTRIP'], dxf)
    ?.runs(102)
    .find((run) => run.text(102) === INVERTED);
  // An inverted clip is stored twice: as its hole, and as all round the hole. Either may come first.
  const [rim] = [filter, ...(hole ? [hole] : [])]
    .map((record) => rimOf(record, 10).map(toBlock))
    .sort((a, b) => spanOf(a) - spanOf(b));
  if (!hasArea(rim))
    throw faultAt(filter.file, filter.line, 'the boundary of this clipped block is damaged. Export it again.');
  return { rim, keeps: hole ? 'outside' : 'inside', hasDepth: filter.number(72) + filter.number(73) > 0 };
}

function spanOf(rim: Polygon): number {
  const { low, high } = boxAround(rim);
  return distance(low, high);
}

/** The parts of a shape that a clip leaves to be seen. */
export function clipped(shape: Shape, { prism, keeps }: Clip): Shape[] {
  const partsOf = (polygon: Polygon): Polygon[] => partition(polygon, prism)[keeps];
  if (shape.kind === 'other') return [shape];
  if (shape.kind === 'outline') {
    const stretches = shape.points.slice(1).flatMap((point, i) => partsOf([shape.points[i], point]));
    return stretches.map((points) => ({ ...shape, points }));
  }
  const whole = withoutRepeats(shape.corners);
  const pieces = hasArea(whole) && whole.length <= TRACE_LIMITS.cornersOfFacet ? convexPieces(whole) : [whole];
  return pieces.flatMap(partsOf).map((corners) => ({ ...shape, corners }));
}

/** A WIPEOUT is a blank picture. Its rim is in pixels, from the middle of the top left one. */
export function rimOfWipeout(record: DxfRecord): Vector[] {
  const [origin, right, up, height] = [record.point(), record.point(11), record.point(12), record.number(23, 1)];
  return rimOf(record, 14).map(([x, y]) => plus(plus(origin, right, x + 0.5), up, height - y - 0.5));
}
