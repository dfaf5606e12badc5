import { readFile } from 'node:fs/promises';
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type Document } from 'yaml';
import { decodeText } from './encoding.js';
import { describeSystemError, messageOf, SetupError, type Place } from './errors.js';

export type Path = readonly PropertyKey[];

/** Parsed YAML that remembers where each part was written. Every scalar is text: the settings give it a type. */
export interface Source {
  value: unknown;
  /** Where the value at a path stands, or its key; failing that, the nearest thing round it. */
  placeOf: (path: Path, part?: 'key' | 'value') => Place;
}

const MAX_BYTES = 2 ** 20;

/** Mends what people type but YAML forbids, without moving any line. */
function forgive(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/^```\w* *$/gm, '')
    .replace(/^[ \t]+/gm, (indent) => indent.replaceAll('\t', '    '))
    .replace(/(: +)[“”‘’]([^“”‘’'\n]*)[“”‘’]/g, "$1'$2'")
    .replace(/(: +)"([^"'\n]*\\[^"'\n]*)"/g, "$1'$2'")
    .replace(/^( *\w+: +)((?:\{\w+\}|\*[.*/\\_])[^'#\n]*?)(?= +#| *$)/gm, "$1'$2'")
    .replace(/([:[,] *)(-?\d+,\d+ *[a-zµ]+)(?= *[,}\]])/gi, "$1'$2'");
}

function offsetOf(document: Document, path: Path, part: 'key' | 'value'): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const [depth, name] of path.entries()) {
    let key: unknown;
    if (isMap(node)) {
      const wanted = String(name).toLowerCase();
      const keys = node.items.map((item) => (isScalar(item.key) ? String(item.key.value) : ''));
      const at = keys.includes(String(name))
        ? keys.indexOf(String(name))
        : keys.findIndex((each) => each.toLowerCase() === wanted);
      const pair = at < 0 ? undefined : node.items[at];
      [key, node] = [pair?.key, pair?.value];
    } else node = isSeq(node) ? node.items[Number(name)] : undefined;
    const showsValue = part === 'value' && depth === path.length - 1 && !(isMap(node) && !node.flow);
    const shown = showsValue ? (node ?? key) : (key ?? node);
    if (isNode(shown) && shown.range) offset = shown.range[0];
  }
  return offset;
}

export function parseYaml(text: string, file: string): Source {
  const lineCounter = new LineCounter();
  const document = parseDocument(forgive(text), { lineCounter, schema: 'failsafe', prettyErrors: false });
  const placeAt = (offset: number): Place => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line, column: col };
  };
  // Later errors mostly follow from the first.
  const error = document.errors.at(0);
  if (error) {
    const cure =
      error.code === 'DUPLICATE_KEY'
        ? 'Remove one of the two.'
        : /^ *\t/m.test(text) && /^ +[^\s#]/m.test(text) && /INDENT|IMPLICIT_KEY/.test(error.code)
          ? 'Some lines are indented with tabs and some with spaces: use spaces throughout.'
          : 'Write "key: value" with a space after the colon, indent neighbours alike, and quote text that holds { } [ ] or #.';
    throw new SetupError([{ ...placeAt(error.pos[0]), message: `${error.message}. ${cure}` }]);
  }
  visit(document, {
    Scalar(_, node) {
      if (node.type === 'PLAIN' && /^(|~|null)$/i.test(String(node.value))) node.value = null;
    },
  });
  try {
    return { value: document.toJS(), placeOf: (path, part = 'value') => placeAt(offsetOf(document, path, part)) };
  } catch (error) {
    throw new SetupError([{ file, message: `${messageOf(error)}. Quote text that starts with * or &.` }]);
  }
}

export async function readYaml(file: string): Promise<Source> {
  const bytes = await readFile(file).catch((error: unknown) => {
    throw new SetupError([{ file, message: `cannot be read: ${describeSystemError(error)}.` }]);
  });
  if (bytes.length > MAX_BYTES) {
    throw new SetupError([{ file, message: 'is over 1 MB, so it is no campaign file or pipeline. Check the path.' }]);
  }
  return parseYaml(decodeText(bytes), file);
}
