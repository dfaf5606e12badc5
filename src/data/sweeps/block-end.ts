import { LF, lineFrom, type Line } from '../text/lines.js';

/** The next line that is END alone, found without decoding the rows before it. */
export function findEnd(bytes: Buffer, from: number): Line | undefined {
  for (let start = from; start < bytes.length; start = bytes.indexOf(LF, start) + 1 || bytes.length) {
    let at = start;
    while (bytes[at] === 0x20 || bytes[at] === 0x09 || bytes[at] === 0x22) at++;
    const line = (bytes[at] | 0x20) === 0x65 ? lineFrom(bytes, start) : undefined;
    if (line && /^[\s"]*END[\s,;"]*$/i.test(line.text)) return line;
  }
  return undefined;
}
