// A plan with other numbers, as the text of a room.yaml.
import { Document, isMap, isScalar, isSeq, Scalar, visit, YAMLMap } from 'yaml';
import { boxAround } from '../../dsp/geometry/box.js';
import { documentOf, type Path } from '../../input/yaml.js';
import type { Facet } from './floor-plan.js';
import { METRES_PER } from './keys.js';
import { ITU_MEDIA, type Material } from './materials.js';

/** Coordinates are written to this, which keeps a slanting facet flat. */
const STEP_M = 1e-4;

const figure = (value: number): number => Number(value.toPrecision(4));
const length = (metres: number, unitM = 1): number =>
  Number(((Math.round(metres / STEP_M) * STEP_M) / unitM).toPrecision(12)) + 0;

function keysOf(material: Material): Record<string, unknown> {
  if (material.layers) return { layers: material.layers.map(keysOf) };
  const { permittivity, conductivity, exponent, validGHz, thicknessM: thickness } = material;
  const itu = Object.entries(ITU_MEDIA).find(
    ([, medium]) =>
      validGHz &&
      medium.permittivity === permittivity &&
      medium.conductivity === conductivity &&
      medium.exponent === exponent,
  );
  return itu
    ? { itu: itu[0], thickness }
    : { permittivity: figure(permittivity), conductivity: figure(conductivity), thickness };
}

/** Every facet by its corners, so that the file needs no drawing beside it. */
export function listedPlan(facets: readonly Facet[]): string {
  const document = new Document({
    materials: Object.fromEntries(facets.map(({ material }) => [material.name, keysOf(material)])),
    facets: facets.map(({ corners, material, drawn = 'auto', entry }) => ({
      // A ceiling's first layer is the lowest.
      corners: (entry?.[0] === 'ceiling' ? corners.toReversed() : corners).map((corner) =>
        corner.map((metres) => length(metres)),
      ),
      material: material.name,
      ...(drawn !== 'sheet' && { drawn }),
    })),
  });
  visit(document, { Map: (_, map, path) => void (map.flow = path.length > 3) });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

function childOf(node: unknown, key: PropertyKey): unknown {
  if (isSeq(node)) return node.items[Number(key)];
  const pairs = isMap(node) ? node.items : [];
  const named = (isIt: (name: string) => boolean): unknown =>
    pairs.find((pair) => isScalar(pair.key) && isIt(String(pair.key.value)))?.value;
  return named((name) => name === key) ?? named((name) => name.toLowerCase() === String(key).toLowerCase());
}

/**
 * The user's own file, with only the numbers changed that differ between two lists of its facets. Undefined where that
 * cannot be done, as in a file with drawings or aliases.
 */
export function editedPlan(text: string, given: readonly Facet[], fitted: readonly Facet[]): string | undefined {
  const document = documentOf(text);
  let isPlain = given.every(({ entry }) => entry !== undefined && entry[0] !== 'drawings');
  visit(document, { Alias: () => void (isPlain = false) });
  if (!isPlain) return undefined;
  const nodeAt = (path: Path): unknown => path.reduce<unknown>(childOf, document.contents);
  const unit = nodeAt(['unit']);
  const unitM =
    Object.entries(METRES_PER).find(([name]) => isScalar(unit) && name === String(unit.value).toLowerCase())?.[1] ?? 1;
  const setText = (node: unknown, value: number): void =>
    void (isScalar(node) && Object.assign(node, { value: String(value), source: undefined, type: Scalar.PLAIN }));
  const setLengths = (path: Path, before: readonly number[], after: readonly number[]): void => {
    for (const [i, metres] of after.entries())
      if (length(metres) !== length(before[i])) setText(nodeAt([...path, i]), length(metres, unitM));
  };

  for (const [f, { entry = [], corners: before }] of given.entries()) {
    const { corners: after } = fitted[f];
    if (entry[0] === 'facets') before.forEach((corner, i) => setLengths([...entry, 'corners', i], corner, after[i]));
    else if (entry[0] === 'walls') {
      setLengths([...entry, 'from'], before[0].slice(0, 2), after[0].slice(0, 2));
      setLengths([...entry, 'to'], before[1].slice(0, 2), after[1].slice(0, 2));
      setLengths([...entry, 'z'], [before[0][2], before[2][2]], [after[0][2], after[2][2]]);
    } else if (length(boxAround(after).low[2]) !== length(before[0][2]))
      setText(nodeAt([...entry, 'z']), length(after[0][2], unitM));
  }

  const changed = new Map(
    fitted.flatMap(({ material }, f) => (material === given[f].material ? [] : [[material.name, material]])),
  );
  for (const [name, material] of changed) {
    const node = nodeAt(['materials', name]);
    if (!(node instanceof YAMLMap)) return undefined;
    const { thickness, ...figures } = keysOf(material);
    const written = document.createNode(
      JSON.parse(JSON.stringify(figures), (_, value: unknown) => (typeof value === 'number' ? String(value) : value)),
      { flow: true },
    );
    const isKept = Object.keys(figures).every((key) => isScalar(childOf(node, key)));
    if (isKept) for (const [key, value] of Object.entries(figures)) setText(childOf(node, key), Number(value));
    else if (isMap(written))
      node.items = [
        ...written.items,
        ...node.items.filter((pair) => thickness && isScalar(pair.key) && /^thickness$/i.test(String(pair.key.value))),
      ];
  }
  return document.toString({ lineWidth: 0, flowCollectionPadding: true });
}
