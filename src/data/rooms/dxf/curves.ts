// Curves as chords, each of which becomes a flat wall.
import { clamp } from '../../../dsp/clamp.js';
import { boxAround } from '../../../dsp/geometry/box.js';
import { cross, distance, dot, minus, plus, times, type Vector } from '../../../dsp/vector.js';
import type { DxfRecord } from './records.js';

/** The most that a curve turns along one chord. */
const CHORD_ANGLE = Math.PI / 12;
const SAMPLES_OF_A_SPAN = 32;
/** AutoCAD's limit. */
const HIGHEST_DEGREE = 11;

export function arc([x, y, z]: Vector, radius: number, start: number, sweep: number): Vector[] {
  const chords = Math.max(1, Math.ceil(Math.abs(sweep) / CHORD_ANGLE - 1e-9));
  return Array.from({ length: chords + 1 }, (_, i) => {
    const angle = start + (sweep * i) / chords;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle), z];
  });
}

/** Of close points along a curve, as few as keep it as near as a circle's chords do (Douglas and Peucker). */
function chordsThrough(points: readonly Vector[]): Vector[] {
  const { low, high } = boxAround(points);
  const tolerance = (Math.max(...minus(high, low)) / 2) * (1 - Math.cos(CHORD_ANGLE / 2));
  const after = (first: number, last: number): Vector[] => {
    const chord = minus(points[last], points[first]);
    const offs = points.slice(first, last).map((point) => {
      const share = dot(minus(point, points[first]), chord) / dot(chord, chord) || 0;
      return distance(point, plus(points[first], chord, clamp(share, 0, 1)));
    });
    const farthest = offs.indexOf(Math.max(...offs));
    return offs[farthest] > tolerance
      ? [...after(first, first + farthest), ...after(first + farthest, last)]
      : [points[last]];
  };
  return [points[0], ...after(0, points.length - 1)];
}

export function ellipse(record: DxfRecord): Vector[] {
  const [centre, major, start] = [record.point(), record.point(11), record.number(41)];
  const minor = times(cross(record.extrusion(), major), record.number(40, 1));
  const turns = (record.number(42, 2 * Math.PI) - start) / (2 * Math.PI);
  const sweep = 2 * Math.PI * (turns - Math.floor(turns - 1e-6));
  const samples = 8 * SAMPLES_OF_A_SPAN;
  return chordsThrough(
    Array.from({ length: samples + 1 }, (_, i) => {
      const angle = start + (sweep * i) / samples;
      return plus(plus(centre, major, Math.cos(angle)), minor, Math.sin(angle));
    }),
  );
}

/** A rational B-spline, by de Boor's algorithm. Undefined if it has only points to be fitted. */
export function spline(record: DxfRecord): Vector[] | undefined {
  const [degree, knots, weights, controls] = [
    record.number(71),
    record.numbers(40),
    record.numbers(41),
    record.points(),
  ];
  const isUsual = Number.isInteger(degree) && degree >= 1 && degree <= HIGHEST_DEGREE;
  if (!isUsual || controls.length <= degree || knots.length !== controls.length + degree + 1) return undefined;
  // So many control points lie along the curve.
  if (degree === 1 || controls.length > SAMPLES_OF_A_SPAN ** 2) return controls;
  const pointAt = (span: number, t: number): Vector => {
    const own = Array.from({ length: degree + 1 }, (_, j) => {
      const weight = weights.at(span - degree + j) ?? 1;
      return { point: times(controls[span - degree + j], weight), weight };
    });
    for (let round = 1; round <= degree; round++) {
      for (let j = degree; j >= round; j--) {
        const low = knots[span - degree + j];
        const share = (t - low) / (knots[span + 1 + j - round] - low);
        own[j] = {
          point: plus(times(own[j - 1].point, 1 - share), own[j].point, share),
          weight: (1 - share) * own[j - 1].weight + share * own[j].weight,
        };
      }
    }
    return times(own[degree].point, 1 / own[degree].weight);
  };
  const samples = Math.min(SAMPLES_OF_A_SPAN, Math.ceil(SAMPLES_OF_A_SPAN ** 2 / controls.length));
  const points: Vector[] = [];
  for (let span = degree; span < controls.length; span++) {
    const step = (knots[span + 1] - knots[span]) / samples;
    for (let i = points.length > 0 ? 1 : 0; step > 0 && i <= samples; i++)
      points.push(pointAt(span, knots[span] + i * step));
  }
  return points.length > 0 ? chordsThrough(points) : undefined;
}
