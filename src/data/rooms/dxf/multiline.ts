import { distance, dot, minus, plus, type Vector } from '../../../dsp/vector.js';
import type { DxfRecord } from './records.js';

const CLOSED = 2;

/** The stretches of one line between two vertices. `marks` are the distances at which it starts, breaks off, and starts again. */
function stretchesOf(from: Vector, to: Vector, direction: Vector, [start = 0, ...breaks]: number[]): Vector[][] {
  const length = dot(minus(to, from), direction);
  if (start === 0 && breaks.length === 0) return [[from, to]];
  const marks = [0, ...breaks].map((mark) => Math.min(start + mark, length));
  return marks.flatMap((mark, i) =>
    i % 2 === 0 ? [[plus(from, direction, mark), plus(from, direction, marks.at(i + 1) ?? length)]] : [],
  );
}

/** The two outermost lines of an MLINE, which are the faces of its wall, and the ends of that wall. */
export function multiline(record: DxfRecord): Vector[][] | undefined {
  const vertices = record.runs(11).map((vertex) => {
    // A line's first number is its distance from the vertex, along the mitre.
    const lines = vertex.runs(74).map((line) => {
      const [aside = 0, ...marks] = line.numbers(41);
      return { at: plus(vertex.point(11), vertex.point(13), aside), aside, marks };
    });
    return { lines, direction: vertex.point(12) };
  });
  const [first, last] = [vertices.at(0)?.lines, vertices.at(-1)?.lines];
  if (!first?.length || !last || vertices.some(({ lines }) => lines.length !== first.length)) return undefined;
  const order = [...first.keys()].sort((a, b) => first[a].aside - first[b].aside);
  const outermost = [...new Set([order[0], order[order.length - 1]])];
  const isClosed = (record.number(71) & CLOSED) !== 0;
  const faces = (isClosed ? vertices : vertices.slice(0, -1)).flatMap(({ lines, direction }, i) => {
    const next = vertices[(i + 1) % vertices.length].lines;
    return outermost.flatMap((n) => stretchesOf(lines[n].at, next[n].at, direction, lines[n].marks));
  });
  const ends = isClosed ? [] : [first, last].map((lines) => outermost.map((n) => lines[n].at));
  return [...faces, ...ends].filter((line) => line.length === 2 && distance(line[0], line[1]) > 0);
}
