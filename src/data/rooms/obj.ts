import type { Vector } from '../../dsp/vector.js';
import { decodeDrawing } from './code-pages.js';
import { faultAt, type Drawing, type Shape } from './drawing.js';

/** Statements that draw something other than a face. The rest concern only looks. */
const NOT_FACES: Record<string, string | undefined> = {
  l: 'line',
  p: 'point',
  curv: 'curve',
  surf: 'curved surface',
};

/** The words of each statement, which a backslash continues on the next line. */
export function* statementsOf(text: string): Generator<{ words: string[]; line: number }> {
  let carried = '';
  let line = 0;
  for (const [, content] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    line++;
    const whole = carried + content.replace(/(^|\s)#.*/, '').trim();
    carried = whole.endsWith('\\') ? `${whole.slice(0, -1)} ` : '';
    if (!carried && whole) yield { words: whole.trim().split(/\s+/), line };
  }
}

function* shapesOf(text: string, file: string): Generator<Shape> {
  const vertices: Vector[] = [];
  const names = { usemtl: [] as string[], g: [] as string[], o: [] as string[] };
  for (const { words, line } of statementsOf(text)) {
    const [keyword, ...values] = words;
    if (keyword === 'v') {
      const [x, y, z] = values.map(Number);
      if (![x, y, z].every(Number.isFinite)) {
        throw faultAt(
          file,
          line,
          'a vertex needs three numbers with decimal points, as in "v 1.5 0 3". Export it again.',
        );
      }
      vertices.push([x, y, z]);
    } else if (keyword === 'usemtl' || keyword === 'g' || keyword === 'o') {
      // Several words after g are several groups, but some programs put spaces in one name.
      names[keyword] = [...new Set([values.join(' '), ...(keyword === 'g' ? values : [])])].filter(Boolean);
      if (keyword === 'o') names.g = [];
    } else if (keyword === 'f' || Object.hasOwn(NOT_FACES, keyword)) {
      const named = [...names.usemtl, ...names.g, ...names.o];
      const layers = named.length > 0 ? named : ['default'];
      const what = NOT_FACES[keyword];
      if (what) yield { kind: 'other', what, layers, line, isHarmless: keyword.length === 1 && 'unless named' };
      else yield { kind: 'face', corners: values.map((word) => vertexOf(word, vertices, file, line)), layers, line };
    }
  }
}

/** Vertices count from 1, or back from the latest if negative. What follows a slash is for textures and shading. */
function vertexOf(word: string, vertices: readonly Vector[], file: string, line: number): Vector {
  const number = Number(word.split('/')[0]);
  const vertex = Number.isInteger(number) && number !== 0 ? vertices.at(number > 0 ? number - 1 : number) : undefined;
  if (vertex) return vertex;
  const message = `this face uses the vertex "${word.slice(0, 20)}", but ${vertices.length} come before it. Export it again.`;
  throw faultAt(file, line, message);
}

/** Wavefront OBJ. It states no unit. */
export function readObj(bytes: Uint8Array, file: string, wantedLayers: readonly string[] = []): Drawing {
  return { format: 'OBJ', shapes: shapesOf(decodeDrawing(bytes, wantedLayers), file) };
}
