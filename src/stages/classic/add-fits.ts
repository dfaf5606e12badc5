import { firstBinFrom } from '../../dsp/excess-bins.js';
import type { TransmitterAnalysis } from '../../results/analysis.js';
import type { Model } from '../../results/results.js';
import { defineStage } from '../define.js';

type Exponential = Pick<Model, 'alpha' | 'betaPerNs'>;

function enhanced(transmitter: TransmitterAnalysis, model: Model | null, startNs: number): TransmitterAnalysis {
  const { result, curves } = transmitter;
  const directBin = Math.round(result.directDelayNs / curves.binNs);
  const firstBin = firstBinFrom(directBin, curves.binNs, startNs);
  const curveOf = ({ alpha, betaPerNs }: Exponential): Float64Array =>
    new Float64Array(curves.tones.count).map((_, n) =>
      n < directBin ? NaN : alpha * Math.exp(-betaPerNs * (n - directBin) * curves.binNs),
    );
  const tracedPlus = (tail?: Float64Array): Float64Array | undefined =>
    tail && curves.traced?.map((power, n) => (n < firstBin ? power : power + tail[n]));
  const [fit, mean] = [result.diffuse, model].map((exponential) => (exponential ? curveOf(exponential) : undefined));
  return {
    ...transmitter,
    curves: { ...curves, fit, model: mean, enhancedOwn: tracedPlus(fit), enhancedModel: tracedPlus(mean) },
  };
}

export const addFits = defineStage({
  name: 'add-fits',
  formerNames: ['enhance'],
  summary: "Adds the diffuse tail to each traced profile: once the transmitter's own fit, and once the mean fit.",
  inputs: { analysis: { type: 'analysis' } },
  output: 'analysis',
  options: {
    start: {
      type: 'quantity',
      unit: 'ns',
      min: 0,
      default: '30 ns',
      summary: 'The excess delay from which the tail is added.',
    },
  },

  map({ analysis }, { start: startNs }) {
    const modelOf = ({ result }: TransmitterAnalysis): Model | null =>
      (analysis.polarisations?.find(({ name }) => name === result.polarisation) ?? analysis).model;
    return { ...analysis, transmitters: analysis.transmitters.map((each) => enhanced(each, modelOf(each), startNs)) };
  },
});
