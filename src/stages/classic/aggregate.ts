import { argMax, sum } from '../../dsp/statistics.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import type { TransmitterAnalysis } from '../../results/analysis.js';
import type { Diffuse, Model } from '../../results/results.js';
import { doubtAboutBands } from '../band-doubts.js';
import { defineStage } from '../define.js';
import { meanModel } from '../mean-model.js';
import type { DelaySpread, Fits, RangeNs, WindowFit } from './records.js';

type Candidates = NonNullable<Model['windows']>;

function fitIn({ fits }: Fits, windowNs?: RangeNs): WindowFit | undefined {
  return fits.find(({ askedNs }) => String(askedNs) === String(windowNs));
}

function candidatesOf(all: Fits[]): Candidates {
  const windows = new Map(all.flatMap(({ fits }) => fits.map(({ askedNs }) => [String(askedNs), askedNs])));
  return [...windows.values()].map((windowNs) => {
    const scores = all.flatMap((each) => {
      const r2 = fitIn(each, windowNs)?.r2;
      return r2 === undefined ? [] : [[each.profiles.name, r2] as const];
    });
    return { windowNs, r2: Object.fromEntries(scores), r2Sum: sum(scores.map(([, r2]) => r2)) };
  });
}

function diffuseOf({ alpha, betaPerNs, r2, usedNs }: WindowFit, powers: Fits['powers']): Diffuse {
  const share = powers ? powers.diffusePower / powers.measuredPower : null;
  return { alpha, betaPerNs, reverberationNs: 1 / betaPerNs, r2, share, windowNs: usedNs, ...powers };
}

function analyse(
  { profiles, directDelayNs, powers }: Fits,
  spread: DelaySpread,
  chosen?: WindowFit,
): TransmitterAnalysis {
  const { name, positions, pathLossDb, curves } = profiles;
  const noDiffuseReason = chosen
    ? 'the profile does not decay in the fit window.'
    : 'the fit window lies outside the delay range.';
  const tail =
    chosen && chosen.betaPerNs > 0 ? { diffuse: diffuseOf(chosen, powers) } : { diffuse: null, noDiffuseReason };
  const distanceM = directDelayNs * LIGHT_M_PER_NS;
  return {
    result: { name, positions: positions.length, directDelayNs, distanceM, pathLossDb, ...spread, ...tail },
    curves,
    positions,
  };
}

export const aggregate = defineStage({
  name: 'aggregate',
  summary: "Chooses the campaign's fit window, and averages the transmitters' fits.",
  description:
    'It keeps the window with the highest sum of R² over all transmitters, and reports the mean and the sample ' +
    'standard deviation of alpha and beta, and the mean share.',
  inputs: { fits: { type: 'fits' }, spread: { type: 'delay-spread' } },
  output: 'analysis',

  gather(units, _, { warn }) {
    const candidates = candidatesOf(units.map(({ fits }) => fits));
    const windowNs = candidates.at(argMax(candidates.map(({ r2Sum }) => r2Sum)))?.windowNs;
    const transmitters = units.map(({ fits, spread }) => {
      const chosen = fitIn(fits, windowNs);
      const analysis = analyse(fits, spread, chosen);
      const { name, noDiffuseReason } = analysis.result;
      if (noDiffuseReason) warn(`${name}: no diffuse tail: ${noDiffuseReason}`);
      else
        for (const doubt of chosen?.doubts ?? [])
          warn(`${name}: ${doubt}. The robust pipeline chooses its window from the data.`);
      return analysis;
    });

    if (units.some(({ fits }) => !fits.powers)) {
      warn(
        'There are no rays, so the fit is made to the measured profile, specular paths included, and there is no share.',
      );
    }
    const binsNs = transmitters.map(({ curves }) => curves.binNs);
    if (Math.max(...binsNs) > 1.01 * Math.min(...binsNs)) {
      warn(
        'The transmitters were swept over different bandwidths. Alpha depends on the bandwidth, so its mean mixes unlike values.',
      );
    }
    const otherBands = doubtAboutBands(transmitters.map(({ curves }) => curves.tones));
    if (otherBands) warn(otherBands);
    const tails = transmitters.flatMap(({ result }) => result.diffuse ?? []);
    return {
      method: 'classic',
      transmitters,
      model: windowNs && tails.length > 0 ? { ...meanModel(tails, windowNs), windows: candidates } : null,
    };
  },
});
