import { between, distance, type Vector } from '../../dsp/vector.js';
import { BoxTree } from '../../dsp/geometry/box-tree.js';
import { PLAN_TOLERANCE_M } from '../../data/rooms/floor-plan.js';
import { heightAbove, type Plane } from '../../dsp/geometry/plane.js';
import { endsOfSide, type Tile } from './tiles.js';

/** A stretch of one tile's side that lies on another tile. */
export interface Contact {
  other: Tile;
  /** As shares of the side's length. */
  from: number;
  to: number;
  gapM: number;
  /** The other's side along which it runs; none if it runs across the other's face. */
  rim?: Plane;
}

/** By the index of a tile, and then by its side. */
export type Contacts = Contact[][][];

export const SHORTEST_CONTACT_M = 2.5 * PLAN_TOLERANCE_M;

function contactWith(other: Tile, a: Vector, b: Vector): Contact | undefined {
  const contact: Contact = { other, from: 0, to: 1, gapM: 0, rim: undefined };
  for (const side of other.sides) {
    const first = heightAbove(side, a);
    const last = heightAbove(side, b);
    if (Math.abs(first - last) <= 2 * PLAN_TOLERANCE_M) {
      const middle = (first + last) / 2;
      if (middle < -PLAN_TOLERANCE_M) return undefined;
      if (middle <= PLAN_TOLERANCE_M) contact.rim = side;
      contact.gapM = Math.max(contact.gapM, -first, -last);
    } else if (first < last) contact.from = Math.max(contact.from, first / (first - last));
    else contact.to = Math.min(contact.to, first / (first - last));
  }
  if ((contact.to - contact.from) * distance(a, b) < SHORTEST_CONTACT_M) return undefined;
  const heightAt = (share: number): number => Math.abs(heightAbove(other.plane, between(a, b, share)));
  const height = Math.max(heightAt(contact.from), heightAt(contact.to));
  contact.gapM += height;
  return height <= PLAN_TOLERANCE_M ? contact : undefined;
}

/** Numbers the tiles, and finds where each side of each touches the others. */
export function contactsOf(tiles: readonly Tile[]): Contacts {
  const tree = new BoxTree(tiles, ({ corners }) => corners);
  return tiles.map((tile, index) => {
    tile.index = index;
    return tile.sides.map((_, side) => {
      const [a, b] = endsOfSide(tile, side);
      const contacts: Contact[] = [];
      for (const other of tree.along(a, b, 2 * PLAN_TOLERANCE_M)) {
        const contact = other === tile ? undefined : contactWith(other, a, b);
        if (contact) contacts.push(contact);
      }
      return contacts;
    });
  });
}
