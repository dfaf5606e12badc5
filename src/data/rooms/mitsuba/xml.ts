import { SaxesParser } from 'saxes';
import { decodeText } from '../../../input/encoding.js';
import { LIMITS } from '../../limits.js';
import { DRAWING_LIMITS, faultAt, tooManyShapes, type ReadBeside } from '../drawing.js';

export interface Element {
  tag: string;
  attributes: Record<string, string | undefined>;
  children: Element[];
  file: string;
  line: number;
}

const MOST_INCLUDED = 1000;

/** The property of an object. Before Mitsuba 2, to_world was spelt toWorld. */
export function propertyOf({ children }: Element, ...names: string[]): Element | undefined {
  const plain = (name = ''): string => name.replaceAll('_', '').toLowerCase();
  return children.find(({ attributes }) => names.some((name) => plain(name) === plain(attributes.name)));
}

/** The numbers of an attribute, of which there may be any of `counts`. */
export function numbersIn({ tag, attributes, file, line }: Element, attribute: string, ...counts: number[]): number[] {
  const text = attributes[attribute] ?? '';
  const numbers = text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(Number);
  if (counts.includes(numbers.length) && numbers.every(Number.isFinite)) return numbers;
  const wanted = counts.join() === '1' ? 'a number with a decimal point' : `${counts.join(' or ')} numbers`;
  throw faultAt(
    file,
    line,
    `the ${attribute} of this <${tag}> must be ${wanted}, and is "${text.slice(0, 40)}". Correct it.`,
  );
}

function parseXml(bytes: Uint8Array, file: string): Element {
  const parser = new SaxesParser();
  const open: Element[] = [{ tag: '', attributes: {}, children: [], file, line: 1 }];
  let [count, line] = [0, 1];
  parser.on('error', ({ message }) => {
    throw faultAt(
      file,
      parser.line,
      `the XML is damaged or cut short: ${message.replace(/^[\d:]+ |\.$/g, '')}. Correct it, or export it again.`,
    );
  });
  parser.on('opentagstart', () => (line = parser.line));
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length === 1 && name !== 'scene') {
      throw faultAt(
        file,
        line,
        `a Mitsuba scene starts with <scene>, and this file with <${name}>. Export it as Mitsuba XML, glTF or OBJ.`,
      );
    }
    if (++count > DRAWING_LIMITS.shapes || open.length > LIMITS.nesting) throw tooManyShapes(file, line);
    const element = { tag: name.toLowerCase(), attributes, children: [], file, line };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.write(decodeText(bytes)).close();
  return open[0].children[0];
}

/** The objects of a scene, with its included files put in and each $name given its <default>. */
export async function readSceneXml(bytes: Uint8Array, file: string, read: ReadBeside): Promise<Element[]> {
  const defaults = new Map<string, string>();
  let included = 0;
  async function expanded(elements: Element[], depth: number): Promise<Element[]> {
    const objects: Element[] = [];
    for (const element of elements) {
      const { tag, attributes } = element;
      for (const [key, text] of Object.entries(attributes)) {
        attributes[key] = text
          ?.replace(/\$(\w+)/g, (whole, name: string) => defaults.get(name) ?? whole)
          .slice(0, LIMITS.lineBytes);
      }
      const { name = '', value = '', filename = '' } = attributes;
      if (tag === 'default' && !defaults.has(name)) defaults.set(name, value.slice(0, 1000));
      if (tag !== 'include') {
        objects.push({ ...element, children: await expanded(element.children, depth + 1) });
        continue;
      }
      if (++included > MOST_INCLUDED || depth > LIMITS.nesting) {
        throw faultAt(
          element.file,
          element.line,
          `the scene includes itself, or over ${MOST_INCLUDED} files. Remove this line.`,
        );
      }
      const other = await read(filename, element);
      for (const object of await expanded(parseXml(other.bytes, other.file).children, depth + 1)) objects.push(object);
    }
    return objects;
  }
  return expanded(parseXml(bytes, file).children, 0);
}
