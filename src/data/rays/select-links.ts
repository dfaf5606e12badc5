import { DataError } from '../../input/errors.js';
import { foldName } from '../../input/fold-name.js';
import type { RayLink } from '../ray-file.js';
import { tidyLabel } from '../text/row-labels.js';
import type { RaySettings } from './settings.js';

/** The links that `links` names: pattern by pattern, and within a pattern in the file's order. */
export function selectLinks(links: RayLink[], selection: RaySettings['links']): RayLink[] {
  if (selection === undefined) return links;
  const patterns = [selection].flat().flatMap((item) =>
    String(item)
      .trim()
      .split(/\s*[,;]\s*/),
  );
  const byName = new Map(links.map((link) => [foldName(link.name), link]));
  const chosen = patterns.flatMap((pattern) => {
    const named = byName.get(foldName(tidyLabel(pattern)));
    if (named) return named;
    const parts = pattern.toLowerCase().split('-').map(partOf);
    const found = links.filter(({ name }) =>
      parts.every((part) => part.text === '*' || numberIn(name, part) !== undefined),
    );
    const missing = found.length === 0 ? pattern : parts.map((part) => firstMissing(found, part)).find(Boolean);
    if (!missing) return found;
    throw new DataError(`no link is called "${missing}". The file holds ${describeLinks(links)}. Correct "links".`);
  });
  if (chosen.length === 0) throw new DataError(`"links" is empty. The file holds ${describeLinks(links)}.`);
  if (new Set(chosen).size < chosen.length) throw new DataError('"links" names a link twice. Name each once.');
  return chosen;
}

function describeLinks(links: readonly RayLink[]): string {
  const names = links.length > 6 ? [...links.slice(0, 4), { name: '...' }, ...links.slice(-1)] : links;
  return `${links.length} ${links.length === 1 ? 'link' : 'links'}: ${names.map(({ name }) => name).join(', ')}`;
}

/** A name is parts joined by dashes, such as tx0-rx1-step7. In a pattern a number may be * or a range such as 1..49. */
interface Part {
  text: string;
  label?: string;
  from: number;
  to: number;
}

function partOf(text: string): Part {
  const [, label, from, to = from] = /^\s*([a-z]*)\s*(?:\*|(\d+)(?:\s*\.\.\s*(?:\1)?(\d+))?)\s*$/.exec(text) ?? [];
  return { text, label, from: Number(from ?? 0), to: Number(to ?? Infinity) };
}

function numberIn(name: string, { label, from, to }: Part): number | undefined {
  for (const [, ownLabel, digits] of name.toLowerCase().matchAll(/(?:^|-)([a-z]*)(\d+)(?=-|$)/g)) {
    // A bare number is a receiver's.
    if ((ownLabel === label || (label === '' && ownLabel === 'rx')) && from <= Number(digits) && Number(digits) <= to)
      return Number(digits);
  }
  return undefined;
}

/** A gap in a range would pair every later link with the wrong position. */
function firstMissing(found: readonly RayLink[], part: Part): string | undefined {
  if (part.to === Infinity) return undefined;
  const numbers = new Set(found.map(({ name }) => numberIn(name, part)));
  let number = part.from;
  while (numbers.has(number)) number++;
  return number <= part.to ? `${part.label}${number}` : undefined;
}

/** Positions belong to one transmitter, so links from several are probably not what was meant. */
export function mixedTransmittersWarning(links: readonly RayLink[]): string[] {
  const transmitters = [...new Set(links.flatMap(({ name }) => /\btx\d+\b/.exec(name) ?? []))];
  if (transmitters.length < 2) return [];
  return [
    `its links come from ${transmitters.length} transmitters. To use those of one, write "links: ${transmitters[0]}" ` +
      'under rays: in campaign.yaml.',
  ];
}
