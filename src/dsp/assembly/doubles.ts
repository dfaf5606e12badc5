/** An array that the host has put in the memory. It has no length of its own, and no index is checked. */
export type Doubles = StaticArray<f64>;

/** A bin of a profile, which is a circle of `length` bins. */
export function wrapped(bin: i32, length: i32): i32 {
  return u32(bin) < u32(length) ? bin : ((bin % length) + length) % length;
}
