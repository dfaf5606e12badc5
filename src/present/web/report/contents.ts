import type { Panel } from '../dom.js';
import type { Tile } from '../headline.js';

/** What a report shows, from top to bottom. */
export interface Contents {
  title: string;
  subtitle: string;
  /** The answer, where that is no number. */
  verdict?: string;
  tiles: Tile[];
  /** By heading. An empty one is left out. */
  sections: Record<string, HTMLElement[]>;
}

/** Nothing, where it has nothing to show. */
export function filled<Item>({ element, show }: Panel<Item[]>, items: Item[]): HTMLElement[] {
  show(items);
  return element.hasChildNodes() && !element.hidden ? [element] : [];
}
