import { encode } from 'fast-png';
import type { Pixels } from '../layout/drawing.js';

/** The signature and the header chunk, which must come first. */
const HEADER_BYTES = 33;

/** On white, since some publishers refuse transparency. */
export function pngOf({ columns, rows, rgba }: Pixels): Uint8Array {
  const data = Uint8Array.from({ length: 3 * columns * rows }, (_, i) => rgba[i + Math.floor(i / 3)]);
  return encode({ width: columns, height: rows, data, channels: 3 });
}

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** Adds the pHYs chunk (PNG, 11.3.5.3), from which a word processor takes the picture's size on the page. */
export function withResolution(png: Uint8Array<ArrayBuffer>, pixelsPerMm: number): Uint8Array<ArrayBuffer>[] {
  const chunk = Uint8Array.of(0, 0, 0, 9, ...new TextEncoder().encode('pHYs'), ...new Uint8Array(8), 1, 0, 0, 0, 0);
  const fields = new DataView(chunk.buffer);
  for (const at of [8, 12]) fields.setUint32(at, Math.round(1000 * pixelsPerMm));
  fields.setUint32(17, crc32(chunk.subarray(4, 17)));
  return [png.subarray(0, HEADER_BYTES), chunk, png.subarray(HEADER_BYTES)];
}
