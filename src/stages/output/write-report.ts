import { hasPatterns } from '../../data/antennas/keys.js';
import type { Campaign } from '../../data/campaign/campaign.js';
import { coordinatesOf } from '../../data/campaign/coordinates.js';
import type { FigureDeclaration } from '../../present/display/declaration.js';
import { patternFigures } from '../../present/display/pattern-figures.js';
import { gridLayout, type GridLayout } from '../../present/report/grid-layout.js';
import { reportHtml } from '../../present/report/page.js';
import { reportView } from '../../present/report/report-view.js';
import type { Results } from '../../results/results.js';
import { defineStage } from '../define.js';

async function figuresOfPatterns(campaign: Campaign, { band, tracing }: Results): Promise<FigureDeclaration[]> {
  if (!hasPatterns(campaign.settings.antennas)) return [];
  const frequencyHz = tracing?.carrierHz ?? (band?.startHz ? (band.startHz + band.stopHz) / 2 : 0);
  const { patternsInUse } = await import('../../data/antennas/cuts.js');
  return patternFigures(await patternsInUse(campaign, frequencyHz), frequencyHz);
}

export const writeReport = defineStage({
  name: 'write-report',
  summary: 'Writes report.html: the figures and tables in one file that opens offline.',
  description: 'Figures download as SVG and PNG, and tables as CSV. Curves are kept to 0.01 dB.',
  rate: 'run',
  inputs: { analysis: { type: 'analysis' } },
  async map({ analysis }, _options, { campaign, write, resultsOf, declared, provenance }) {
    const coordinates = await coordinatesOf(campaign);
    const layoutOf = (transmitter: string, names: string[]): GridLayout | undefined =>
      coordinates && gridLayout(coordinates.sitesOf(transmitter), coordinates.match(transmitter, names));
    const results = resultsOf(analysis);
    const { tables, figures } = declared();
    const shown = { tables, figures: [...figures, ...(await figuresOfPatterns(campaign, results))] };
    const view = reportView(shown, { analysis, results }, provenance(), layoutOf);
    await write('report.html', await reportHtml(view));
  },
});
