import { coordinatesOf } from '../../data/campaign/coordinates.js';
import { gridLayout, type GridLayout } from '../../present/report/grid-layout.js';
import { reportHtml } from '../../present/report/page.js';
import { reportView } from '../../present/report/report-view.js';
import { defineStage } from '../define.js';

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
    const view = reportView(declared(), { analysis, results: resultsOf(analysis) }, provenance(), layoutOf);
    await write('report.html', await reportHtml(view));
  },
});
