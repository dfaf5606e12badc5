// The figures of a transmitter's tail that every method fills.
import { markOn } from '../../results/findings.js';
import type { Results, TransmitterResult } from '../../results/results.js';
import type { FigureDeclaration } from './declaration.js';
import { significant } from '../../results/format.js';

export function fitNote({ name, diffuse, noDiffuseReason }: TransmitterResult, results: Results): string {
  if (!diffuse) return `No diffuse tail${noDiffuseReason ? `: ${noDiffuseReason}` : '.'}`;
  const { alpha, betaPerNs, reverberationNs, r2 } = diffuse;
  const [onLevel, onDecay] = [markOn(results, 'level', name), markOn(results, 'decay', name)];
  const times = diffuse.slopes?.map((slope) => slope.reverberationNs.toFixed(1) + onDecay) ?? [];
  const slopes = times.length > 1 ? ` The fit is the sum of two slopes, of ${times.join(' and ')} ns.` : '';
  const decay = `β = ${significant(betaPerNs, 4)}${onDecay} /ns (decay time ${reverberationNs.toFixed(1)}${onDecay} ns)`;
  return `α = ${significant(alpha, 4)}${onLevel}, ${decay}${typeof r2 === 'number' ? `, R² = ${r2.toFixed(3)}` : ''}.${slopes}`;
}

export const TAIL_FIGURES: FigureDeclaration[] = [
  ...['linear', 'dB'].map((scale): FigureDeclaration => ({
    id: `fit-${scale}`,
    title: `Diffuse fit, ${scale} scale`,
    per: 'transmitter',
    isReportOnly: true,
    isLinear: scale === 'linear',
    compute({ result, results, curves }) {
      if (!result.diffuse || !curves.fit || !curves.measured) return undefined;
      // The diffuse profile has had the noise taken out. The measured one has not, and was fitted with it.
      const hasNoise = !curves.diffuse && curves.noise;
      return {
        note: fitNote(result, results),
        curves: hasNoise
          ? ['measured', 'fit', 'fitWithNoise', 'noise']
          : [curves.diffuse ? 'diffuse' : 'measured', 'fit'],
        directDelayNs: result.directDelayNs,
        band: { name: 'fit window', range: result.diffuse.windowNs },
      };
    },
  })),
  {
    id: 'enhanced',
    title: 'Enhanced against measured',
    note: 'Enhanced is the traced profile with a diffuse tail added.',
    per: 'transmitter',
    isReportOnly: true,
    compute({ results: { model }, curves: { measured, enhancedOwn, enhancedModel } }) {
      if (!enhancedOwn && !enhancedModel) return undefined;
      const name = `traced + ${model?.gainDbPerNs === undefined ? 'mean fit' : 'room model'}`;
      return {
        ...(!measured && { title: 'Enhanced against traced' }),
        curves: ['traced', 'measured', 'enhancedOwn', { curve: 'enhancedModel', name }, 'noise'],
      };
    },
  },
];
