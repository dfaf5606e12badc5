import { formulaWithoutValue } from '../findings.js';
import { defineTable } from '../../present/display/declaration.js';
import type { TransmitterResult } from '../../results/results.js';
import { defineStage } from '../define.js';

const FORMULAS = defineTable({
  id: 'formulas',
  title: 'Formulas',
  compute({ results }) {
    const names = Object.keys(results.transmitters.at(0)?.columns ?? {});
    return {
      columns: Object.fromEntries(
        names.map((name) => [
          name,
          {
            value: (t: TransmitterResult) => t.columns?.[name],
            meaning: "The value of the pipeline's formula of this name.",
          },
        ]),
      ),
    };
  },
});

export const formula = defineStage({
  name: 'formula',
  summary: 'Adds result columns from formulas.',
  description:
    "Each formula is a [mathjs](https://mathjs.org/docs/expressions/syntax.html) expression of a transmitter's " +
    'results, by their names in results.json (`pathLossDb`, `betaPerNs` or `diffuse.betaPerNs`), of `model`, and of ' +
    "earlier columns. The values go into each transmitter's `columns`, and are null where an input is.",
  inputs: { analysis: { type: 'analysis' } },
  output: 'analysis',
  tables: [FORMULAS],
  options: { columns: { type: 'map', of: { type: 'formula' }, summary: 'The name and formula of each new column.' } },

  async map({ analysis }, { columns }, { warn }) {
    const { compileFormula } = await import('../../input/formula.js');
    const formulas = Object.entries(columns).map(([name, text]) => ({ name, evaluate: compileFormula(text) }));
    const transmitters = analysis.transmitters.map((transmitter) => ({
      ...transmitter,
      result: { ...transmitter.result },
    }));
    for (const { name, evaluate } of formulas) {
      const scopes = transmitters.map(({ result }) => ({
        ...result,
        ...result.diffuse,
        model: analysis.model,
        ...result.columns,
      }));
      for (const [i, value] of evaluate(scopes).entries()) {
        const { result } = transmitters[i];
        if (value === null) warn(formulaWithoutValue(name, [result.name]));
        result.columns = { ...result.columns, [name]: value };
      }
    }
    return { ...analysis, transmitters };
  },
});
