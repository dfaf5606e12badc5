import { isUtf8 } from 'node:buffer';
import { unit, UP, type Vector } from '../../../dsp/vector.js';
import { foldName } from '../../../input/fold-name.js';
import { decodeDrawing, decodeIn } from '../code-pages.js';
import { faultAt } from '../drawing.js';

interface Group {
  code: number;
  value: string;
  /** The line of the value. */
  line: number;
}

/** The code pages of \M+1 to \M+5. */
const ASIAN_CODE_PAGES = ['932', '950', '949', '1361', '936'];

/** Before AutoCAD 2007, a letter outside the file's code page was written as \U+00E4, or as \M+5C7BD. */
function unescaped(text: string): string {
  return text
    .replace(/\\U\+([0-9a-f]{4})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .replace(
      /\\M\+([1-5])([0-9a-f]{4})/gi,
      (whole, page: string, hex: string) =>
        decodeIn(ASIAN_CODE_PAGES[Number(page) - 1], Buffer.from(hex, 'hex')) ?? whole,
    );
}

/** All from one group of code 0 to the next: an entity, a block's head, or a section's. */
export class DxfRecord {
  /** The vertices of a POLYLINE, or the entities of a BLOCK. */
  readonly members: DxfRecord[] = [];

  constructor(
    readonly type: string,
    readonly file: string,
    readonly line: number,
    /** Most records of a large file are never looked at, so their groups are read when they are. */
    private content: Group[] | (() => Group[]) = [],
  ) {}

  get groups(): Group[] {
    if (!Array.isArray(this.content)) this.content = this.content();
    return this.content;
  }

  text(code: number): string | undefined {
    const value = this.groups.find((group) => group.code === code)?.value;
    return value?.includes('\\') ? unescaped(value) : value;
  }

  number(code: number, otherwise = 0): number {
    const group = this.groups.find((each) => each.code === code);
    return group ? this.numberIn(group) : otherwise;
  }

  numbers(code: number): number[] {
    return this.groups.filter((group) => group.code === code).map((group) => this.numberIn(group));
  }

  /** `code` is that of its x. */
  point(code = 10): Vector {
    return [this.number(code), this.number(code + 10), this.number(code + 20)];
  }

  points(code = 10): Vector[] {
    return this.runs(code).map((run) => run.point(code));
  }

  /** The normal of a flat entity, along which its thickness counts. */
  extrusion(): Vector {
    const stated: Vector = [this.number(210), this.number(220), this.number(230, 1)];
    return stated.some((part) => part !== 0) ? unit(stated) : UP;
  }

  /** The groups from each one of a code up to the next, such as those of one vertex. */
  runs(code: number): DxfRecord[] {
    const runs: DxfRecord[] = [];
    for (const group of this.groups) {
      if (group.code === code) runs.push(new DxfRecord(this.type, this.file, group.line));
      runs.at(-1)?.groups.push(group);
    }
    return runs;
  }

  private numberIn({ value, line }: Group): number {
    const number = value === '' ? NaN : Number(value);
    if (Number.isFinite(number)) return number;
    throw faultAt(this.file, line, `"${value.slice(0, 20)}" is not a number with a decimal point. Export it again.`);
  }
}

export interface DxfFile {
  header?: DxfRecord;
  /** These three are by the `foldName` of their names. */
  blocks: Map<string, DxfRecord>;
  layers: Map<string, DxfRecord>;
  lineTypes: Map<string, DxfRecord>;
  /** By their handles. */
  objects: Map<string, DxfRecord>;
  entities: DxfRecord[];
}

const SAVE_AS_TEXT = 'Save it as an ASCII DXF file.';

/** Reads a text group by group, from a place in it. */
class GroupReader {
  constructor(
    private readonly text: string,
    private readonly file: string,
    public at = 0,
    public line = 0,
  ) {}

  next(): Group | undefined {
    let code = this.nextLine();
    // Where a code is due, a blank line can mean nothing.
    while (code === '') code = this.nextLine();
    if (code !== undefined && !/^-?\d+$/.test(code)) {
      throw faultAt(this.file, this.line, `"${code.slice(0, 20)}" stands where DXF has a group code. ${SAVE_AS_TEXT}`);
    }
    const value = this.nextLine();
    return value === undefined ? undefined : { code: Number(code), value, line: this.line };
  }

  restOfRecord(): Group[] {
    const groups: Group[] = [];
    for (let group = this.next(); group && group.code !== 0; group = this.next()) groups.push(group);
    return groups;
  }

  private nextLine(): string | undefined {
    const { text, at } = this;
    if (at >= text.length) return undefined;
    this.at = text.indexOf('\n', at) + 1 || text.length;
    this.line++;
    return text.slice(at, this.at).trim();
  }
}

function* recordsOf(saved: string, file: string): Generator<DxfRecord> {
  if (saved.startsWith('AutoCAD Binary DXF')) throw faultAt(file, undefined, `is a binary DXF file. ${SAVE_AS_TEXT}`);
  if (/^AC10\d\d/.test(saved)) throw faultAt(file, undefined, `is a DWG file. ${SAVE_AS_TEXT}`);
  const text = saved.slice(0, 4096).includes('\n') ? saved : saved.replaceAll('\r', '\n');
  const reader = new GroupReader(text, file);
  let type: string | undefined;
  for (let group = reader.next(); group; group = reader.next()) {
    if (group.code !== 0) continue;
    type = group.value.toUpperCase();
    if (type === 'EOF') return;
    const { at, line } = reader;
    yield new DxfRecord(type, file, line, () => new GroupReader(text, file, at, line).restOfRecord());
  }
  if (type !== 'ENDSEC') throw faultAt(file, reader.line || 1, 'the file is cut short here. Copy or export it again.');
}

/** From AutoCAD 2007 on, a file is UTF-8 whatever its header says. */
function codePageOf(bytes: Uint8Array): string | undefined {
  const head = Buffer.from(bytes.subarray(0, 2 ** 14)).toString('latin1');
  const variable = (name: string): string | undefined =>
    new RegExp(`\\$${name}\\s+\\d+\\s+(\\S+)`, 'i').exec(head)?.[1];
  return (variable('ACADVER') ?? '') >= 'AC1021' && isUtf8(bytes) ? undefined : variable('DWGCODEPAGE');
}

/** Sorts the records of an ASCII DXF file into its header, tables, blocks, entities and objects. */
export function parseDxf(bytes: Uint8Array, file: string, wantedLayers: readonly string[]): DxfFile {
  const text = decodeDrawing(bytes, wantedLayers, codePageOf(bytes));
  const dxf: DxfFile = { blocks: new Map(), layers: new Map(), lineTypes: new Map(), objects: new Map(), entities: [] };
  let section: string | undefined;
  let entities: DxfRecord[] | undefined;
  for (const record of recordsOf(text, file)) {
    if (record.type === 'SECTION' || record.type === 'ENDSEC') {
      section = record.text(2)?.toUpperCase();
      entities = section === 'ENTITIES' ? dxf.entities : undefined;
      if (section === 'HEADER') dxf.header = record;
    } else if (section === 'TABLES') {
      const table = record.type === 'LAYER' ? dxf.layers : record.type === 'LTYPE' ? dxf.lineTypes : undefined;
      table?.set(foldName(record.text(2) ?? ''), record);
    } else if (section === 'OBJECTS') {
      const handle = record.text(5);
      if (handle) dxf.objects.set(handle, record);
    } else if (section === 'BLOCKS' && record.type === 'BLOCK') {
      dxf.blocks.set(foldName(record.text(2) ?? ''), record);
      entities = record.members;
    } else if (record.type === 'VERTEX') entities?.at(-1)?.members.push(record);
    else if (!['SEQEND', 'ENDBLK', 'ATTRIB'].includes(record.type)) entities?.push(record);
  }
  return dxf;
}
