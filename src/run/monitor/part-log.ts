import { isDeepStrictEqual } from 'node:util';
import type { Part } from './frames.js';

/**
 * The latest of each part, in the order of their last change. A tab is only a version number in this log, so one
 * that falls behind costs no memory, and skips whatever was replaced meanwhile.
 */
export class PartLog {
  private readonly entries = new Map<string, { version: number; part: Part }>();
  version = 0;

  set(key: string, part: Part): void {
    const before = this.entries.get(key);
    if (before && isDeepStrictEqual(before.part, part)) return;
    this.entries.delete(key);
    this.entries.set(key, { version: ++this.version, part });
  }

  delete(key: string): void {
    this.entries.delete(key);
  }

  /** At most `limit` parts changed after one version and up to another, and the version that they lead to. */
  between(after: number, upTo: number, limit: number): { parts: Part[]; version: number } {
    const parts: Part[] = [];
    for (const { version, part } of this.entries.values()) {
      if (version > upTo) break;
      if (version > after && parts.push(part) === limit) return { parts, version };
    }
    return { parts, version: upTo };
  }
}
