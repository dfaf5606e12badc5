import { group as groupBy } from 'd3-array';
import { posix } from 'node:path';
import { Files } from '../data/campaign/files.js';
import type { Drawing, Shape } from '../data/rooms/drawing.js';
import { checkDrawing } from '../data/rooms/findings.js';
import { boundsOf } from '../data/rooms/floor-plan.js';
import { importDrawing } from '../data/rooms/import-drawing.js';
import { ITU_MEDIA, type Material } from '../data/rooms/materials.js';
import { readDrawing, type ReadFile } from '../data/rooms/read-drawing.js';
import { readFloorPlan } from '../data/rooms/read.js';
import { describeLength } from '../data/rooms/shape-faults.js';
import { boxAround, type Box } from '../dsp/geometry/box.js';
import { minus, times, type Vector } from '../dsp/vector.js';
import { decodeText } from '../input/encoding.js';
import { DataError, SetupError } from '../input/errors.js';
import { someOf } from '../input/some-of.js';
import { toCsv } from '../results/csv.js';
import type { Finding } from '../results/define-finding.js';
import { LISTED, rounded, type Contents, type Fact } from './inspect-contents.js';

const UNIT_NAMES = new Map([
  [1, 'metres'],
  [0.01, 'centimetres'],
  [0.001, 'millimetres'],
  [0.0254, 'inches'],
  [0.3048, 'feet'],
]);
/** A plan's layers are what the user has to choose from, so nearly all are shown. */
const LISTED_LAYERS = 200;

const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 || !/^(line|face|facet)$/.test(noun) ? '' : 's'}`;
const pointsOf = (shape: Shape): readonly Vector[] =>
  shape.kind === 'outline' ? shape.points : shape.kind === 'face' ? shape.corners : [];
const labelled = (label: string, texts: string[]): Fact[] => texts.map((text, i) => [i === 0 ? label : '', text]);
const warningsOf = (findings: Finding[]): string[] =>
  findings.filter(({ severity }) => severity !== 'note').map(({ message, cure }) => `${message} ${cure}`);

function describeBox({ low, high }: Box, unit: string): string {
  const sizes = minus(high, low);
  const short = (value: number): string => rounded(Number(value.toFixed(4)));
  return `${sizes
    .slice(0, sizes[2] === 0 ? 2 : 3)
    .map(short)
    .join(' x ')}${unit}, from (${low.map(short).join(', ')})`;
}

function describeMaterial({ permittivity, thicknessM, layers }: Material): string {
  return `${describeLength(thicknessM)} thick, ${layers ? `of ${layers.length} layers` : `permittivity ${permittivity}`}`;
}

/** The counts of the things on each layer, and the box round those that are seen. */
function surveyOf({ shapes }: Drawing): { layers: string[]; box: Box } {
  const layers = new Map<string, Map<string, number>>();
  function* seenPoints(): Generator<Vector> {
    for (const shape of shapes) {
      const { hiddenBy = [], material } = shape;
      const made = material && (material.slab ? describeMaterial(material.slab) : 'no radio material');
      const remark = hiddenBy.length > 0 ? 'hidden' : made;
      const layer = `${shape.layers[0]}${remark ? ` (${remark})` : ''}`;
      const counts = layers.get(layer) ?? new Map<string, number>();
      const noun = shape.kind === 'other' ? shape.what : { outline: 'line', face: 'face', mask: 'WIPEOUT' }[shape.kind];
      layers.set(
        layer,
        counts.set(noun, (counts.get(noun) ?? 0) + (shape.kind === 'outline' ? shape.points.length - 1 : 1)),
      );
      if (hiddenBy.length === 0) yield* pointsOf(shape);
    }
  }
  const box = boxAround(seenPoints());
  return {
    box,
    layers: [...layers].map(
      ([layer, counts]) =>
        `${layer}: ${someOf(
          [...counts].map(([noun, count]) => counted(count, noun)),
          LISTED,
        )}`,
    ),
  };
}

/** What a run would say of the drawing's unit and axes, if all of it had one material. */
function doubtsOf(drawing: Drawing, file: string): string[] {
  const materials = [{ ...ITU_MEDIA.concrete, name: 'wall', thicknessM: 0.2 }];
  const room = { entry: [], placeOf: () => ({}), materials, scale: 1, isAllWalls: false };
  try {
    const imported = importDrawing(drawing, file, { file, material: 'wall', z: [0, 3] }, room);
    return warningsOf(checkDrawing({ ...imported, passedOver: [], doubtfulWalls: [] }));
  } catch (error) {
    if (error instanceof SetupError) return [`a run of all of it would be refused: ${error.message}`];
    throw error;
  }
}

async function drawingContents(file: string, read: ReadFile): Promise<Contents> {
  const opened = await readDrawing(file, read);
  const drawing = { ...opened, shapes: [...opened.shapes] };
  const { format, metresPerUnit, up, isRadioScene } = drawing;
  const { layers, box } = surveyOf(drawing);
  const inMetres = { low: times(box.low, metresPerUnit ?? 1), high: times(box.high, metresPerUnit ?? 1) };
  const name = posix.basename(file);
  const facts: Fact[] = [
    ['format', isRadioScene ? format : `${format} drawing`],
    [
      'unit',
      metresPerUnit
        ? (UNIT_NAMES.get(Number(rounded(metresPerUnit))) ?? describeLength(metresPerUnit))
        : 'not stated, so metres',
    ],
    ...labelled('up', up ? [up] : []),
    ...labelled('size', Number.isFinite(box.low[0]) ? [describeBox(inMetres, ' m')] : []),
    ...labelled('layers', [
      ...layers.slice(0, LISTED_LAYERS),
      ...(layers.length > LISTED_LAYERS ? [`and ${layers.length - LISTED_LAYERS} more`] : []),
    ]),
    [
      'to trace it',
      isRadioScene
        ? `"room: { file: ${name} }" in campaign.yaml`
        : `"drawings: [{ file: ${name}, layers: { LAYER: MATERIAL } }]" in room.yaml`,
    ],
  ];
  function* corners(): Generator<Polygon> {
    for (const shape of drawing.shapes)
      yield {
        name: shape.layers[0],
        line: shape.line,
        corners: pointsOf(shape).map((point) => times(point, metresPerUnit ?? 1)),
      };
  }
  return { facts, warnings: doubtsOf(drawing, file), csv: () => cornerCsv('layer', corners()) };
}

interface Polygon {
  name: string;
  line: number;
  corners: readonly Vector[];
}

function* cornerCsv(heading: string, polygons: Iterable<Polygon>): Generator<string> {
  yield `shape,${heading},line,x_m,y_m,z_m`;
  let count = 0;
  for (const { name, line, corners } of polygons) {
    const start = `${++count},${toCsv([name], []).slice(0, -1)},${line}`;
    for (const corner of corners) yield `${start},${corner.join()}`;
  }
}

async function roomContents(file: string, read: ReadFile): Promise<Contents> {
  const bytes = await read(file);
  if (!/^\s*(materials|walls|facets|drawings) *:/im.test(decodeText(bytes))) {
    throw new DataError(`it is no floor plan. If it is a campaign or a pipeline, try "scatterflow check ${file}".`);
  }
  const { facets, drawings } = await readFloorPlan(bytes, file, read);
  const materials = [...groupBy(facets, ({ material }) => material.name)].map(
    ([name, own]) => `${name} (${describeMaterial(own[0].material)}): ${counted(own.length, 'facet')}`,
  );
  return {
    facts: [
      ['format', 'floor plan'],
      ['size', describeBox(boundsOf(facets), ' m')],
      ...labelled('materials', materials),
    ],
    warnings: warningsOf(drawings.flatMap(checkDrawing)),
    csv: () =>
      cornerCsv(
        'material',
        facets.map(({ material, line, corners }) => ({ name: material.name, line, corners })),
      ),
  };
}

/** What a drawing, a scene or a room.yaml holds. */
export function planContents(file: string): Promise<Contents> {
  const files = new Files('.');
  return (/\.ya?ml$/i.test(file) ? roomContents : drawingContents)(file, (path) => files.read(path));
}
