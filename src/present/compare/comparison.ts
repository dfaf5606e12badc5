import { group } from 'd3-array';
import { someOf } from '../../input/some-of.js';
import type { ComparisonView } from '../report/report-view.js';
import { doubtsOn, markOn, SEVERITIES, type ReportedFinding } from '../../results/findings.js';
import { isFitted } from '../../results/results.js';
import { differencesIn, VERDICTS, type Difference } from '../../results/compare/differences.js';
import { comparisonFigures } from './figures.js';
import {
  bandName,
  bandsOf,
  DECAY_TIME,
  decayInBand,
  decayOfTransmitter,
  OF_CAMPAIGNS,
  shown,
} from '../../results/compare/measures.js';
import { pairsOf, sharedNames, shareSweeps, type Side } from '../../results/compare/side.js';
import { comparedTable, differencesTable, summaryTable, transmittersTable } from './tables.js';

/** Those that some comparisons lack. */
export const OPTIONAL_TABLES = ['summary', 'differences', 'transmitters', 'transmitter-differences'];

/** What a reader should know before taking a difference for one between rooms. */
function cautionsOn(sides: Side[]): string[] {
  const about = (isMeant: (side: Side) => unknown, caution: string): string[] => {
    const names = sides.filter(isMeant).map(({ name }) => name);
    return names.length > 0 ? [`${someOf(names)}: ${caution}`] : [];
  };
  const sharing = pairsOf(sides).filter((pair) => shareSweeps(...pair));
  const methods = [...new Set(sides.map(({ results }) => results.method))];
  const widthsHz = sides.flatMap(({ results: { band } }) => (band ? band.stopHz - band.startHz : []));
  return [
    ...about(({ results }) => !results.model, 'no diffuse tail, so no decay time, gain or share to compare.'),
    ...about(
      ({ results }) => results.model && !isFitted(results),
      'a stored model was applied, so the decay time and gain have no interval.',
    ),
    ...about(
      ({ results }) => isFitted(results) && !results.transmitters.some(({ diffuse }) => diffuse?.betaCi95),
      'the method gives no intervals. Only the scatter of two or more transmitters can stand in for them.',
    ),
    ...about(
      (side) => sharing.flat().includes(side),
      'made from the same sweeps. A difference between those is one of the analysis or the band, and not of the room.',
    ),
    ...(methods.length > 1
      ? [`The methods differ (${methods.join(', ')}), and each has its own bias. No test allows for that.`]
      : []),
    ...(Math.max(...widthsHz) > 1.1 * Math.min(...widthsHz)
      ? ['The bands differ in width, which itself changes the K-factor and the profiles.']
      : []),
    ...about(
      ({ results }) => results.findings.some(({ code }) => code === 'earlier-warning'),
      'an earlier release warned of something, and marked no numbers as in doubt. The report lists its warnings.',
    ),
    ...about(({ curves }) => curves.includes(undefined), 'files are missing from profiles/, so the figures lack them.'),
    ...about(({ run }) => !run, 'no run.json, so the sweeps are taken to differ from those of the others.'),
  ];
}

/** Every result's findings, worst first, each under its result's name. */
function findingsOf(sides: Side[]): ReportedFinding[] {
  const all = sides.flatMap(({ name, results }) =>
    results.findings.map((finding) => {
      const { transmitters } = finding;
      return { ...finding, transmitters: [transmitters.length > 0 ? `${name} (${transmitters.join(', ')})` : name] };
    }),
  );
  return all.sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
}

/** The answer in a sentence or three: which quantities differ, and which do not. */
function verdictOn(differences: Difference[]): string {
  const worst = (some: Difference[]): Difference['verdict'] | undefined =>
    VERDICTS.find((verdict) => some.some((each) => each.verdict === verdict));
  const quantities = [...group(differences, ({ measure }) => measure)].map(([{ name, doubt }, some]) => {
    const deciding = some.filter(({ verdict }) => verdict === worst(some));
    const isDoubted = deciding.some(({ sides }) => sides.some(({ results }) => markOn(results, doubt)));
    return { name: name + (isDoubted ? ' (in doubt)' : ''), verdict: worst(some) };
  });
  const sentences = VERDICTS.flatMap((verdict) => {
    const names = quantities.filter((each) => each.verdict === verdict).map(({ name }) => name);
    return names.length > 0 ? `${verdict[0].toUpperCase()}${verdict.slice(1)}: ${names.join('; ')}.` : [];
  });
  const isAlike = quantities.length > 0 && !quantities.some(({ verdict }) => verdict === VERDICTS[0]);
  return [...(isAlike ? ['No difference is shown to be more than chance.'] : []), ...sentences].join('\n');
}

export function comparisonOf(sides: Side[]): ComparisonView {
  const inBands = [...new Set(sides.flatMap(({ results }) => bandsOf(results).map(bandName)))].map(decayInBand);
  const families = [...OF_CAMPAIGNS.map((measure) => [measure]), inBands];
  const ofCampaigns = families.flatMap((family) => differencesIn(family, sides));
  const ofTransmitters = differencesIn(sharedNames(sides).map(decayOfTransmitter), sides);
  const tables = [
    differencesTable('differences', 'Is the difference more than chance?', ofCampaigns),
    summaryTable(families.flat(), sides),
    comparedTable(sides),
    transmittersTable(sides),
    differencesTable('transmitter-differences', 'Decay times of transmitters of the same name', ofTransmitters),
  ];
  return {
    compared: sides.map((side) => {
      const decay = DECAY_TIME.of(side);
      return { name: side.name, decayNs: decay && shown(DECAY_TIME, decay), doubts: doubtsOn(side.results, 'decay') };
    }),
    verdict: verdictOn(ofCampaigns),
    cautions: cautionsOn(sides),
    findings: findingsOf(sides),
    tables: tables.filter(({ rows }) => rows.length > 0),
    figures: comparisonFigures(sides),
  };
}
