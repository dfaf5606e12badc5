import { DataError } from '../../input/errors.js';
import { LIMITS } from '../limits.js';

/** A value of a JSON object, not yet parsed, with counts that say what parsing it would cost. */
export interface JsonField {
  bytes: Uint8Array;
  commas: number;
  containers: number;
}

export interface JsonObject {
  line: number;
  fields: Map<string, JsonField>;
}

const [QUOTE, BACKSLASH, COMMA, COLON, NEWLINE, SPACE] = [...'"\\,:\n '].map((mark) => mark.charCodeAt(0));
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [...'[]{}'].map((mark) => mark.charCodeAt(0));
const LONGEST_KEY = 64;

/**
 * The objects of a file that holds one after another, one a line or indented, with or without a list around them.
 * Only the fields with a wanted key are kept, under that key: lower case, without underscores.
 */
export function* jsonObjects(bytes: Uint8Array, wanted: readonly string[]): Generator<JsonObject> {
  let line = 1;
  let object: JsonObject | undefined;
  let depth = 0;
  let [key, keyAt, valueAt, commas, containers] = ['', 0, 0, 0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === NEWLINE) line++;
    else if (!object) {
      if (byte === OPEN_OBJECT) [object, depth, key, keyAt] = [{ line, fields: new Map() }, 1, '', at + 1];
      else if (byte > SPACE && byte !== COMMA && byte !== OPEN_LIST && byte !== CLOSE_LIST) {
        throw new DataError('expected a JSON object, which starts with {. Export the rays again.', line);
      }
    } else if (byte === QUOTE) {
      for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      containers++;
      if (++depth > LIMITS.nesting)
        throw new DataError(`the JSON nests deeper than the limit of ${LIMITS.nesting}.`, line);
    } else if (depth > 1) {
      if (byte === COMMA) commas++;
      else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--;
    } else if (byte === COLON) {
      key = String.fromCharCode(...bytes.subarray(Math.max(keyAt, at - LONGEST_KEY), at));
      [key, valueAt, commas, containers] = [key.replace(/["_\s]/g, '').toLowerCase(), at + 1, 0, 0];
    } else if (byte === COMMA || byte === CLOSE_OBJECT) {
      if (wanted.includes(key)) object.fields.set(key, { bytes: bytes.subarray(valueAt, at), commas, containers });
      [key, keyAt] = ['', at + 1];
      if (byte === CLOSE_OBJECT) {
        yield object;
        object = undefined;
      }
    }
  }
  if (object) throw new DataError('the file ends inside a JSON object: it is cut short. Copy it again.', line);
}
