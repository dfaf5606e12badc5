import { defineStage } from '../define.js';

export const writeLatex = defineStage({
  name: 'write-latex',
  summary:
    'Writes the statistics and the MIMO figures as LaTeX: statistics.tex, a document whose tables can be copied into a paper.',
  inputs: { analysis: { type: 'analysis' } },
  rate: 'run',

  async map({ analysis }, _, { write, resultsOf }) {
    const { statisticsLatex } = await import('../../present/statistics-latex.js');
    await write('statistics.tex', statisticsLatex(resultsOf(analysis)));
  },
});
