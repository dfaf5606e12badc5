import { DataError } from '../../input/errors.js';
import type { RayLink } from '../ray-file.js';
import type { RaySettings } from './settings.js';

/** The links that `links` names: pattern by pattern, and within a pattern in the file's order. */
export function selectLinks(links: RayLink[], selection: RaySettings['links']): RayLink[] {
  if (selection === undefined) return links;
  const patterns = [selection].flat().flatMap((item) =>
    String(item)
      .trim()
      .split(/\s*[,;]\s*/),
  );
  const byName = new Map(links.map((link) => [link.name.toLowerCase(), link]));
  const chosen = patterns.flatMap((pattern) => {
    const named = byName.get(pattern.toLowerCase());
    const matches = matcherOf(pattern);
    const found = named ? [named] : links.filter(({ name }) => matches(name));
    if (found.length > 0) return found;
    throw new DataError(`no link is called "${pattern}". The file holds ${describeLinks(links)}. Correct "links".`);
  });
  if (chosen.length === 0) throw new DataError(`"links" is empty. The file holds ${describeLinks(links)}.`);
  if (new Set(chosen).size < chosen.length) throw new DataError('"links" names a link twice. Name each once.');
  return chosen;
}

function describeLinks(links: readonly RayLink[]): string {
  const names = links.length > 6 ? [...links.slice(0, 4), { name: '...' }, ...links.slice(-1)] : links;
  return `${links.length} ${links.length === 1 ? 'link' : 'links'}: ${names.map(({ name }) => name).join(', ')}`;
}

/**
 * A name is parts joined by dashes, such as tx0-rx1-step7, and each part of the pattern must match one of them.
 * In a part the number may be * or a range such as 1..49; a part that is only * matches anything.
 */
function matcherOf(pattern: string): (name: string) => boolean {
  const wanted = pattern
    .toLowerCase()
    .split('-')
    .map((part) => {
      const [, label, from, to = from] = /^\s*([a-z]*)\s*(?:\*|(\d+)(?:\s*\.\.\s*(\d+))?)\s*$/.exec(part) ?? [];
      return { part, label, from: Number(from ?? 0), to: Number(to ?? Infinity) };
    });
  return (name) => {
    const parts = name
      .toLowerCase()
      .split('-')
      .map((part) => /^([a-z]*)(\d+)$/.exec(part));
    return wanted.every(
      ({ part, label, from, to }) =>
        part === '*' || parts.some((own) => own && own[1] === label && from <= Number(own[2]) && Number(own[2]) <= to),
    );
  };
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
