import { group } from 'd3-array';
import { pooledPolarisations } from '../channel/polarisation/findings.js';
import { polarisationOf } from '../data/campaign/polarised.js';
import type { Analysis } from '../results/analysis.js';
import type { Finding } from '../results/define-finding.js';
import { polarisationsIn } from '../results/polarisation.js';
import type { Context } from './define.js';

export type Analysing = Pick<Context, 'campaign'> & { warn: (finding: Finding) => void };

/** `main` are the units of the main polarisation. */
type Analyse<Unit> = (units: Unit[], context: Analysing, main: Unit[]) => Analysis;

/** Analyses each polarisation's transmitters by themselves. What is said of the whole campaign is the main one's. */
export async function eachPolarisation<Unit>(
  units: Unit[],
  nameOf: (unit: Unit) => string,
  { campaign, warn }: Context,
  analyse: Analyse<Unit>,
): Promise<Analysis> {
  const groups = [...group(units, (unit) => polarisationOf(campaign.settings, nameOf(unit)))];
  const [[first, main]] = groups;
  if (!first) {
    const spelled = units.map((unit) => polarisationsIn(nameOf(unit)));
    const names = [...new Set(spelled.flat())];
    if (names.length > 1 && spelled.every(({ length }) => length === 1)) warn(pooledPolarisations(names));
    return analyse(units, { campaign, warn }, units);
  }
  const ofCampaign = new Set<string>();
  const fits = groups.map(([name = first, own]) => {
    // What is wrong with one polarisation's model must not mark the main one's.
    const warnOfOwn = (finding: Finding): void => {
      const isOfAll = finding.transmitters.length === 0;
      if (isOfAll && own === main) ofCampaign.add(finding.code);
      if (!isOfAll || own === main) warn(finding);
      else if (!ofCampaign.has(finding.code)) warn({ ...finding, transmitters: own.map(nameOf) });
    };
    return { name, analysis: analyse(own, { campaign, warn: warnOfOwn }, main) };
  });
  const transmitters = fits.flatMap(({ name, analysis }) =>
    analysis.transmitters.map((each) => ({ ...each, result: { ...each.result, polarisation: name } })),
  );
  const isAbsolute = transmitters.every(({ curves }) => curves.measured && !curves.isNormalized);
  const crossPolar = isAbsolute
    ? (await import('../channel/polarisation/cross-polar.js')).crossPolarOf(transmitters)
    : [];
  return {
    ...fits[0].analysis,
    transmitters,
    polarisations: fits.map(
      ({
        name,
        analysis: {
          transmitters: { length },
          model,
          pathLossLaw,
        },
      }) => ({ name, transmitters: length, model, pathLossLaw }),
    ),
    ...(crossPolar.length > 0 && { crossPolar }),
  };
}
