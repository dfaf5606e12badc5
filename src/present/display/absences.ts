// Why a transmitter is missing from a table or a figure that the others are in.
import { group } from 'd3-array';
import { someOf } from '../../input/some-of.js';
import type { Results, TransmitterResult } from '../../results/results.js';

function whyAbsent(result: TransmitterResult, { transmitters }: Results): string {
  const lacks = (key: keyof TransmitterResult): boolean => !result[key] && transmitters.some((other) => other[key]);
  const reasons = [
    lacks('diffuse') &&
      `no diffuse tail was found${result.noDiffuseReason ? ` (${result.noDiffuseReason.replace(/\.$/, '')})` : ''}`,
    result.tracer?.used === false && 'the rays do not match the measurement, and were not used',
    lacks('tracer') && 'no rays could be laid over the measurement',
    lacks('distanceM') && 'the first arrival gives no distance',
    result.paths?.length === 0 && 'no path stands clear of the diffuse field',
    lacks('diffuseField') &&
      result.diffuse &&
      'too little of the diffuse field is above the noise to tell its directions',
  ].filter(Boolean);
  return reasons.join('; ') || 'the data is too scant for it';
}

/** A sentence for each reason why transmitters are not among those that are `shown`. */
export function absenceNote(shown: ReadonlySet<unknown>, results: Results): string {
  const absent = results.transmitters.filter(({ name }) => !shown.has(name));
  return [...group(absent, (result) => whyAbsent(result, results))]
    .map(([reason, some]) => `Without ${someOf(some.map(({ name }) => name))}: ${reason}.`)
    .join(' ');
}

/** What a transmitter lacks of the figures that others have, and why. `ownFigures` are in the order of the results. */
export function lackingFiguresNote(
  at: number,
  ownFigures: { id: string; title: string }[][],
  results: Results,
): string | undefined {
  const [result, own] = [results.transmitters.at(at), ownFigures.at(at)];
  if (at < 0 || !result || !own) return undefined;
  const titles = new Map(ownFigures.flat().map(({ id, title }) => [id, `"${title}"`]));
  for (const { id } of own) titles.delete(id);
  if (titles.size === 0) return undefined;
  return `${result.name} has no figure ${[...titles.values()].join(' or ')}: ${whyAbsent(result, results)}.`;
}
