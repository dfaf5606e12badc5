import { isUtf8 } from 'node:buffer';
import { unit, UP, type Vector } from '../../../dsp/vector.js';
import { decodeDrawing, decodeIn, layerKey } from '../code-pages.js';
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
  readonly groups: Group[] = [];
  /** The vertices of a POLYLINE, or the entities of a BLOCK. */
  readonly members: DxfRecord[] = [];

  constructor(
    readonly type: string,
    readonly file: string,
    readonly line: number,
  ) {}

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
  /** These three are by the `layerKey` of their names. */
  blocks: Map<string, DxfRecord>;
  layers: Map<string, DxfRecord>;
  lineTypes: Map<string, DxfRecord>;
  /** By their handles. */
  objects: Map<string, DxfRecord>;
  entities: DxfRecord[];
}

const SAVE_AS_TEXT = 'Save it as an ASCII DXF file.';

function* recordsOf(text: string, file: string): Generator<DxfRecord> {
  if (text.startsWith('AutoCAD Binary DXF')) throw faultAt(file, undefined, `is a binary DXF file. ${SAVE_AS_TEXT}`);
  if (/^AC10\d\d/.test(text)) throw faultAt(file, undefined, `is a DWG file. ${SAVE_AS_TEXT}`);
  let record: DxfRecord | undefined;
  let code: number | undefined;
  let line = 0;
  for (const [, content] of text.matchAll(/([^\r\n]*)(?:\r*\n|\r|$)/g)) {
    line++;
    const value = content.trim();
    if (code === undefined) {
      // Where a code is due, a blank line can mean nothing.
      if (value === '') continue;
      if (!/^-?\d+$/.test(value)) {
        throw faultAt(file, line, `"${value.slice(0, 20)}" stands where DXF has a group code. ${SAVE_AS_TEXT}`);
      }
      code = Number(value);
      continue;
    }
    if (code === 0) {
      if (record) yield record;
      if (value.toUpperCase() === 'EOF') return;
      record = new DxfRecord(value.toUpperCase(), file, line);
    } else record?.groups.push({ code, value, line });
    code = undefined;
  }
  if (record?.type !== 'ENDSEC') throw faultAt(file, line, 'the file is cut short here. Copy or export it again.');
  yield record;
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
      table?.set(layerKey(record.text(2) ?? ''), record);
    } else if (section === 'OBJECTS') {
      const handle = record.text(5);
      if (handle) dxf.objects.set(handle, record);
    } else if (section === 'BLOCKS' && record.type === 'BLOCK') {
      dxf.blocks.set(layerKey(record.text(2) ?? ''), record);
      entities = record.members;
    } else if (record.type === 'VERTEX') entities?.at(-1)?.members.push(record);
    else if (!['SEQEND', 'ENDBLK', 'ATTRIB'].includes(record.type)) entities?.push(record);
  }
  return dxf;
}
