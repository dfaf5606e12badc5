import { isUtf8 } from 'node:buffer';

/** Text bytes in which ASCII stands for itself: without a byte-order mark, and converted if they were UTF-16. */
export function asciiCompatible(bytes: Uint8Array): Uint8Array {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3);
  const encoding = utf16Of(bytes);
  return encoding ? Buffer.from(new TextDecoder(encoding).decode(bytes)) : bytes;
}

function utf16Of(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, the zero half of each ASCII character gives it away.
  if (bytes[0] > 0 && bytes[1] === 0 && bytes[2] > 0 && bytes[3] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] > 0 && bytes[2] === 0 && bytes[3] > 0) return 'utf-16be';
  return undefined;
}

/** Decodes UTF-8 or UTF-16, and anything else as Windows' Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const plain = asciiCompatible(bytes);
  return new TextDecoder(isUtf8(plain) ? 'utf-8' : 'windows-1252').decode(plain);
}
