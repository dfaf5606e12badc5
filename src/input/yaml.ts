import { readFile } from 'node:fs/promises';
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type Document, type YAMLError } from 'yaml';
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

/** A value in double quotes: as YAML ends it, or else at a quote after a backslash, as in "C:\data\". */
const DOUBLE_QUOTED = /(: +|[[,] *|^ *- +)"((?:[^"\\\n]|\\.)*|[^"\n]*\\)"(?= +#| *$| *[,}\]])/gm;

/** A backslash is that of a Windows path, unless the text has an escaped quote. */
function keepBackslashes(whole: string, before: string, text: string): string {
  return text.includes('\\') && !text.includes('"') ? `${before}'${text.replaceAll("'", "''")}'` : whole;
}

/** Mends what people type but YAML forbids, without moving any line. */
function forgive(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/^```\w* *$/gm, '')
    .replace(/^[ \t]+/gm, (indent) => indent.replaceAll('\t', '    '))
    .replace(/(: +)[“”‘’]([^“”‘’'\n]*)[“”‘’]/g, "$1'$2'")
    .replace(DOUBLE_QUOTED, keepBackslashes)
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

/** Parses, and takes a bare - between brackets for text, as in `columns: [delay, -, power]`. To YAML it starts a list. */
function parseWithDashes(text: string): { document: Document; lineCounter: LineCounter } {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, schema: 'failsafe', prettyErrors: false });
  // Going by the parser's errors spares the dashes in quotes and comments.
  const refused = new Set(document.errors.filter(({ code }) => code === 'BLOCK_IN_FLOW').map(({ pos }) => pos[0]));
  const mended = text.replace(/-(?=\s*[,\]}])/g, (dash, at: number) => (refused.has(at) ? "'-'" : dash));
  return mended === text ? { document, lineCounter } : parseWithDashes(mended);
}

function cureFor({ code, pos }: YAMLError, text: string, errors: YAMLError[]): string {
  if (code === 'DUPLICATE_KEY') return 'Remove one of the two.';
  if (code === 'BAD_DQ_ESCAPE')
    return 'Put text that holds both \\ and " between single quotes, with no \\ before the ".';
  if (errors.some((other) => other.code === 'BLOCK_IN_FLOW' && other.pos[0] === pos[0])) {
    return "Between brackets, part the items with commas and put no - before them. Quote a dash that is an item: '-'.";
  }
  if (/^ *\t/m.test(text) && /^ +[^\s#]/m.test(text) && /INDENT|IMPLICIT_KEY/.test(code)) {
    return 'Some lines are indented with tabs and some with spaces: use spaces throughout.';
  }
  return 'Write "key: value" with a space after the colon, indent neighbours alike, and quote text that holds { } [ ] or #.';
}

/** A file that `parseYaml` has accepted, with its comments and layout, so that it can be edited. */
export function documentOf(text: string): Document {
  return parseWithDashes(forgive(text)).document;
}

export function parseYaml(text: string, file: string): Source {
  const { document, lineCounter } = parseWithDashes(forgive(text));
  const placeAt = (offset: number): Place => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line, column: col };
  };
  // Later errors mostly follow from the first.
  const error = document.errors.at(0);
  if (error) {
    const cure = cureFor(error, text, document.errors);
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
