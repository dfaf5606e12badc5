import { argMax, sum } from '../../dsp/statistics.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import { checkBands, checkBandwidths } from '../../channel/room/band-findings.js';
import { checkIgnoredKeys, noLine, nothingSubtracted } from '../../channel/classic-findings.js';
import { findingOf } from '../findings.js';
import type { Analysis, TransmitterAnalysis } from '../../results/analysis.js';
import { CAMPAIGN_FIGURES } from '../../present/display/campaign-figures.js';
import { defineTable } from '../../present/display/declaration.js';
import { LINK_TABLES, SHARE } from '../../present/display/link-tables.js';
import { TAIL_FIGURES } from '../../present/display/tail-figures.js';
import { meanModel } from '../../results/mean-model.js';
import type { Diffuse, Model } from '../../results/results.js';
import { defineStage } from '../define.js';
import { eachPolarisation, type Analysing } from '../each-polarisation.js';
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

function diffuseOf({ alpha, betaPerNs, r2, askedNs, usedNs = askedNs }: WindowFit, powers: Fits['powers']): Diffuse {
  const share = powers ? powers.diffusePower / powers.measuredPower : null;
  return { alpha, betaPerNs, reverberationNs: 1 / betaPerNs, r2, share, windowNs: usedNs, ...powers };
}

function analyse(
  { profiles, directDelayNs, powers }: Fits,
  { correlation, ...spread }: DelaySpread,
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
    curves: { ...curves, correlation },
    positions,
  };
}

const WINDOWS = defineTable<Candidates[number]>({
  id: 'windows',
  title: 'R² of each candidate window',
  note: 'The window with the highest sum is kept. One that runs past the record is fitted only up to its end.',
  place: 'report',
  rows: 'model.windows',
  compute: ({ results }) => ({
    columns: {
      window_start_ns: {
        label: 'window start',
        unit: 'ns',
        value: 'windowNs.0',
        meaning: 'The excess delay at which the candidate window starts.',
      },
      window_end_ns: {
        label: 'window end',
        unit: 'ns',
        value: 'windowNs.1',
        meaning: 'The excess delay at which it ends.',
      },
      ...Object.fromEntries(
        results.transmitters.map(({ name }) => [
          `r2_${name}`,
          {
            label: name,
            meaning: 'R² of the line that was fitted to this transmitter there.',
            decimals: 4,
            value: ({ r2 }) => (Object.hasOwn(r2, name) ? r2[name] : null),
          },
        ]),
      ),
      sum: {
        label: 'sum of R²',
        decimals: 4,
        value: 'r2Sum',
        meaning: 'The sum of those. The window with the highest is kept.',
      },
    },
  }),
});

const POWERS = defineTable({
  id: 'powers',
  title: 'Diffuse and measured power',
  note: 'Sums of the normalized mean profiles, as linear power.',
  place: 'report',
  needs: 'diffuse.diffusePower',
  columns: {
    diffuse_power: {
      label: 'diffuse power',
      decimals: 4,
      value: 'diffuse.diffusePower',
      doubt: 'share',
      meaning: 'The sum of the mean residual profile, up to 450 ns of excess delay by default.',
    },
    measured_power: {
      label: 'measured power',
      decimals: 4,
      value: 'diffuse.measuredPower',
      meaning: 'The same sum of the mean measured profile. Each response is normalized to its peak.',
    },
    share_percent: { ...SHARE, decimals: 2, value: 'diffuse.share', meaning: 'The first over the second.' },
  },
});

function classicAnalysis(units: { fits: Fits; spread: DelaySpread }[], { campaign, warn }: Analysing): Analysis {
  const candidates = candidatesOf(units.map(({ fits }) => fits));
  const windowNs = candidates.at(argMax(candidates.map(({ r2Sum }) => r2Sum)))?.windowNs;
  const transmitters = units.map(({ fits, spread }) => {
    const chosen = fitIn(fits, windowNs);
    const analysis = analyse(fits, spread, chosen);
    const { name, noDiffuseReason } = analysis.result;
    const doubted = chosen?.doubts.map(
      (doubt) => chosen.findings?.find(({ message }) => message === doubt) ?? findingOf(doubt),
    );
    for (const finding of noDiffuseReason ? [noLine(noDiffuseReason)] : (doubted ?? []))
      warn({ ...finding, transmitters: [name] });
    return analysis;
  });

  if (units.some(({ fits }) => !fits.powers)) warn(nothingSubtracted(campaign.settings.rays !== undefined));
  const bands = transmitters.map(({ curves }) => curves.tones);
  [...checkIgnoredKeys(campaign.settings.sweeps), ...checkBandwidths(bands), ...checkBands(bands)].forEach(warn);
  const tails = transmitters.flatMap(({ result }) => result.diffuse ?? []);
  // The window that was asked for may run past the record.
  const endNs = Math.max(...tails.map((tail) => tail.windowNs[1]));
  return {
    method: 'classic',
    transmitters,
    model: windowNs && tails.length > 0 ? { ...meanModel(tails, [windowNs[0], endNs]), windows: candidates } : null,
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
  tables: [...LINK_TABLES, WINDOWS, POWERS],
  figures: [...TAIL_FIGURES, ...CAMPAIGN_FIGURES],

  gather: (units, _, context) => eachPolarisation(units, ({ fits }) => fits.profiles.name, context, classicAnalysis),
});
