import { CELLS, countBins } from '../../dsp/fading/histogram.js';
import { BINS_PER_SAMPLE } from '../../dsp/hann.js';
import { defineTable, type FigureDeclaration } from '../../present/display/declaration.js';
import { MODEL_LOOK, roundRange, type Look } from '../../results/figure.js';
import type { FadingFit } from '../../results/robust-results.js';
import { defineStage } from '../define.js';

const FADING = defineTable<FadingFit>({
  id: 'fading',
  title: 'Fading of the diffuse bins',
  note: 'Best first. The shape is m for Nakagami, k for Weibull, and the s.d. in dB for lognormal.',
  place: 'report',
  rows: 'model.fading',
  columns: {
    family: {
      value: 'family',
      doubt: 'fading',
      meaning: 'rayleigh, nakagami, weibull or lognormal. The best comes first.',
    },
    shape: {
      decimals: 3,
      value: 'shape',
      doubt: 'fading',
      meaning:
        "Nakagami's m (1 is Rayleigh), Weibull's k of the amplitude (2 is Rayleigh), or the lognormal's deviation in dB.",
    },
    delta_bic: {
      label: 'BIC over the best',
      decimals: 1,
      value: 'deltaBic',
      meaning:
        "Its Bayesian information criterion less the best family's. Rayleigh's is first lowered by 6, so only strong evidence ranks another above it.",
    },
    ks_distance: {
      label: 'KS distance',
      decimals: 4,
      value: 'ksDistance',
      meaning: 'The largest gap between the fitted and the measured distribution function.',
    },
  },
});

const RAREST = 0.001;

const FAMILY_LOOKS: Record<string, Look> = {
  rayleigh: MODEL_LOOK,
  nakagami: { colour: 'orange' },
  weibull: { colour: 'green', dash: 'dotted', width: 1.8 },
  lognormal: { colour: 'purple', dash: 'dashed' },
} satisfies Record<FadingFit['family'], Look>;

const FADING_FIGURE: FigureDeclaration = {
  id: 'fading',
  title: 'Fading distribution',
  note: 'Diffuse amplitudes round their local mean, against the fitted families, best first.',
  isReportOnly: true,
  y: { label: 'Cumulative probability', isLog: true, range: [RAREST, 1] },
  compute({ analysis: { fading } }) {
    if (!fading) return undefined;
    const { amplitudeDb: x, measuredCdf, fits } = fading;
    const shownDb = x.filter((_, i) => measuredCdf[i] >= RAREST && (measuredCdf[i - 1] ?? 0) < 1 - RAREST);
    const range = roundRange([Math.min(...shownDb), Math.max(...shownDb)]);
    const curve = (name: string, cdf: number[]): { name: string; x: number[]; y: number[] } => ({
      name,
      x,
      y: cdf.map((p) => p || NaN),
    });
    const families = fits.map(({ name, cdf }) => ({
      ...curve(name[0].toUpperCase() + name.slice(1), cdf),
      ...FAMILY_LOOKS[name],
    }));
    return {
      x: { label: 'Amplitude over its local mean', unit: 'dB', range },
      series: [{ ...curve('measured', measuredCdf), colour: 'blue', width: 3, doubt: 'fading' }, ...families],
    };
  },
};

export const countFading = defineStage({
  name: 'count-fading',
  summary: 'Counts how the diffuse bins of single positions fluctuate round the fitted mean.',
  description:
    'A bin is counted if the tail outweighs noise and rays together, and it holds no path that the tracer missed. ' +
    'The counts are a histogram of fixed size, from which `room-model` ranks the distributions.',
  inputs: { tail: { type: 'tail' }, sample: { type: 'position-sample', ignores: ['sweeps'] } },
  output: 'fading',
  tables: [FADING],
  figures: [FADING_FIGURE],

  map({ tail: { tail }, sample }) {
    const { powers } = sample.residual ?? sample;
    const counts = new Float64Array(CELLS);
    if (typeof tail === 'string') return { counts, independent: 0 };
    const { diffuseBins, expected, looks } = tail;
    for (const power of powers) countBins(counts, power, diffuseBins, expected);
    return { counts, independent: (diffuseBins.length / BINS_PER_SAMPLE) * Math.min(looks, powers.length) };
  },
});
