import { faultAt } from './drawing.js';

export interface Group {
  code: number;
  value: string;
  /** The line of the value. */
  line: number;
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
    // Before AutoCAD 2007, letters outside the code page were written as \U+00E4.
    return this.groups
      .find((group) => group.code === code)
      ?.value.replace(/\\U\+([0-9a-f]{4})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  }

  number(code: number, otherwise = 0): number {
    const group = this.groups.find((each) => each.code === code);
    return group ? this.numberIn(group) : otherwise;
  }

  numberIn({ value, line }: Group): number {
    const number = value === '' ? NaN : Number(value);
    if (Number.isFinite(number)) return number;
    throw faultAt(this.file, line, `"${value.slice(0, 20)}" is not a number with a decimal point. Export it again.`);
  }
}

export interface DxfFile {
  header?: DxfRecord;
  /** By their names in upper case. */
  blocks: Map<string, DxfRecord>;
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

/** Sorts the records of an ASCII DXF file into its header, blocks and entities. */
export function parseDxf(text: string, file: string): DxfFile {
  const dxf: DxfFile = { blocks: new Map(), entities: [] };
  let section: string | undefined;
  let entities: DxfRecord[] | undefined;
  for (const record of recordsOf(text, file)) {
    if (record.type === 'SECTION' || record.type === 'ENDSEC') {
      section = record.text(2)?.toUpperCase();
      entities = section === 'ENTITIES' ? dxf.entities : undefined;
      if (section === 'HEADER') dxf.header = record;
    } else if (section === 'BLOCKS' && record.type === 'BLOCK') {
      dxf.blocks.set(record.text(2)?.toUpperCase() ?? '', record);
      entities = record.members;
    } else if (record.type === 'VERTEX') entities?.at(-1)?.members.push(record);
    else if (!['SEQEND', 'ENDBLK', 'ATTRIB'].includes(record.type)) entities?.push(record);
  }
  return dxf;
}
