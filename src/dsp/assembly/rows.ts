import { convertNumber } from './number';
import { convertShaped, learnShape, LONGEST_SHAPE } from './shapes';

const TAB: u32 = 0x09;
const LF: u32 = 0x0a;
const CR: u32 = 0x0d;
const SPACE: u32 = 0x20;
const BANG: u32 = 0x21;
const QUOTE: u32 = 0x22;
const ZERO: u32 = 0x30;

// Vectors are kept in memory, since V8 builds a constant one anew at each use.
/** The bytes below + are blanks, quotes, brackets and comment marks. */
const LAST_BELOW_CELL = memory.data<u64>([0x2a2a2a2a2a2a2a2a, 0x2a2a2a2a2a2a2a2a], 16);
const DELIMITERS = memory.data(16, 16);

// A plan has four 32-bit words for each cell: its slot or kind, the byte that should follow it, and its label's place and
// length. A line feed follows a cell that ends a line, and the delimiter any other.
const CELL_BYTES = 16;
const SKIP_NUMBER = -1;
const LABEL = -3;

/** Enough to learn the shapes of a file's numbers. */
const FEW_ROWS = 32;

let delimiter: u32 = SPACE;

function byteAt(at: usize): u32 {
  return u32(load<u8>(at));
}

function pastBlanks(at: usize): usize {
  while (byteAt(at) == SPACE || (byteAt(at) == TAB && delimiter != TAB)) at++;
  return at;
}

/** A bit for each blank, quote, comment mark or delimiter among 16 bytes. */
function wordEnds(bytes: v128): i32 {
  const isLow = i8x16.eq(i8x16.sub_sat_u(bytes, v128.load(LAST_BELOW_CELL)), i8x16.splat(0));
  return i8x16.bitmask(v128.or(isLow, i8x16.eq(bytes, v128.load(DELIMITERS))));
}

function endOfWord(at: usize): usize {
  while (inline.always(wordEnds(v128.load(at))) == 0) at += 16;
  return at + ctz(inline.always(wordEnds(v128.load(at))));
}

/** Where a cell that is not converted ends, given the end of its first word; 0 if it is not as planned. */
function endOfText(at: usize, end: usize, plan: usize): usize {
  if (load<i32>(plan) == LABEL) {
    const length = load<i32>(plan, 12);
    for (let n = 0; n < length; n++) if (byteAt(at + n) != byteAt(load<usize>(plan, 8) + n)) return 0;
    return length < 0 ? 0 : at + length;
  }
  if (delimiter != SPACE) while (byteAt(end) == SPACE) end = endOfWord(end + 1);
  else if (end == at) return 0;
  return load<i32>(plan) == SKIP_NUMBER && byteAt(end - 1) - ZERO > 9 ? 0 : end;
}

/** Where the line feed or delimiter after a cell stands, past blanks and remarks; 0 if something else comes first. */
function followerAfter(at: usize, follower: u32): usize {
  if (follower == SPACE) return byteAt(at) == TAB ? at : 0;
  if (follower != LF) at = pastBlanks(at);
  else {
    const cellEnd = at;
    while (byteAt(at) == CR || byteAt(at) == SPACE || byteAt(at) == TAB || byteAt(at) == delimiter) at++;
    // In a table, only a blank before the mark and no quote after it make a remark.
    if (byteAt(at) == BANG && at > cellEnd && byteAt(at - 1) <= SPACE)
      while (byteAt(at) != LF && byteAt(at) != QUOTE) at++;
  }
  return byteAt(at) == follower ? at : 0;
}

/**
 * Reads one row, and returns where the next starts; 0 if it is not as planned. The usual cell enters no loop, since V8
 * checks the stack and saves registers at each.
 */
function scanRow(at: usize, plan: usize, planEnd: usize, mark: u32, out: usize, pitch: i32): usize {
  do {
    if (byteAt(at) <= SPACE) at = pastBlanks(at);
    // The cell's end is found apart from its value, so that the processor can start on the next cell meanwhile.
    const ends = inline.always(wordEnds(v128.load(at)));
    let end = at + ctz(ends);
    if (ends == 0) end = endOfWord(at + 16);
    const slot = load<i32>(plan);
    if (slot >= 0) {
      if (!inline.always(convertNumber(at, end, mark, out + slot * pitch))) return 0;
    } else if (slot != SKIP_NUMBER || byteAt(end - 1) - ZERO > 9 || byteAt(end) != load<u32>(plan, 4)) {
      end = endOfText(at, end, plan);
      if (end == 0) return 0;
    }
    if (byteAt(end) != load<u32>(plan, 4)) {
      end = followerAfter(end, load<u32>(plan, 4));
      if (end == 0) return 0;
    }
    at = end + 1;
    plan += CELL_BYTES;
  } while (plan < planEnd);
  return at;
}

let stop: usize = 0;
/** The cell whose shape was unknown, if that ended the last stretch of plain rows. */
let unknownAt: usize = 0;
let unknownLength = 0;

/**
 * Reads rows from `stop` on while their cells are numbers of known shapes, with nothing round them but their followers.
 * Returns where in `out` the next row goes. It calls nothing, so that V8 keeps all in registers.
 */
function scanPlainRows(
  end: usize,
  origin: f64,
  first: usize,
  planEnd: usize,
  mark: u32,
  row: usize,
  rowsEnd: usize,
  pitch: i32,
  offsets: i32,
): usize {
  let at = stop;
  let plan = first;
  unknownAt = 0;
  while (true) {
    const bytes = v128.load(at);
    const length = ctz(inline.always(wordEnds(bytes)));
    if (u32(length - 1) >= u32(LONGEST_SHAPE)) return row;
    const slot = load<i32>(plan);
    at += length;
    if (slot >= 0) {
      if (!inline.always(convertShaped(bytes, length, at, mark, row + slot * pitch))) {
        unknownAt = at - length;
        unknownLength = length;
        return row;
      }
    } else if (u32(slot == LABEL) | u32(byteAt(at - 1) - ZERO > 9)) return row;
    if (byteAt(at) != load<u32>(plan, 4)) {
      if (u32(load<u16>(at)) != (CR | (LF << 8)) || load<u32>(plan, 4) != LF) return row;
      at++;
    }
    at++;
    plan += CELL_BYTES;
    if (plan < planEnd) continue;
    if (at > end) return row;
    store<f64>(row + offsets, f64(i32(stop)) + origin);
    stop = at;
    row += 8;
    if (row == rowsEnd) return row;
    plan = first;
  }
}

/** Where the last scan met the first line that it left unread. */
export function stoppedAt(): usize {
  return stop;
}

/**
 * Reads up to `room` rows that are just as planned, and returns how many. A zero byte and a line feed must follow `end`.
 * `out` gets a column of `room` doubles for each slot, and one more for each row's address plus `origin`.
 * A space as the separator stands for any run of blanks.
 */
export function scanRows(
  at: usize,
  end: usize,
  origin: f64,
  plan: usize,
  cells: i32,
  separator: u32,
  mark: u32,
  out: usize,
  slots: i32,
  room: i32,
): i32 {
  delimiter = separator;
  v128.store(DELIMITERS, i8x16.splat(i8(separator)));
  const pitch = room << 3;
  const planEnd = plan + cells * CELL_BYTES;
  let count = 0;
  stop = at;
  for (let others = 0; stop < end && count < room; others++) {
    // Where most rows are not plain, trying that first would only cost time.
    if (others < FEW_ROWS + (count >> 2)) {
      const row = out + (usize(count) << 3);
      count = i32(scanPlainRows(end, origin, plan, planEnd, mark, row, out + pitch, pitch, slots * pitch) - out) >> 3;
      if (unknownAt != 0) learnShape(unknownAt, unknownLength, mark);
    }
    while (stop < end && (byteAt(stop) == LF || byteAt(stop) == CR)) stop++;
    if (stop >= end || count == room) break;
    const row = out + (usize(count) << 3);
    const next = inline.always(scanRow(stop, plan, planEnd, mark, row, pitch));
    if (next == 0 || next > end) break;
    store<f64>(row + slots * pitch, f64(i32(stop)) + origin);
    count++;
    stop = next;
  }
  return count;
}
