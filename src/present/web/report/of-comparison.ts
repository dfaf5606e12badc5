import type { ComparisonView } from '../../report/report-view.js';
import { DOUBT_MARK } from '../../../results/findings.js';
import { chartList } from '../charts/chart.js';
import { card, html } from '../dom.js';
import { findingList } from '../findings.js';
import { intervalText, type Tile } from '../headline.js';
import { tableList } from '../tables.js';
import { filled, type Contents } from './contents.js';

function decayTile({ name: label, decayNs, doubts }: ComparisonView['compared'][0]): Tile {
  if (!decayNs) return { label, value: '–', detail: 'no diffuse tail' };
  const mark = doubts.length > 0 ? DOUBT_MARK : '';
  const interval = decayNs.interval ? intervalText(decayNs.interval, 'ns', mark) : 'no interval';
  return { label, value: decayNs.value.toFixed(1), unit: 'ns', interval, detail: 'decay time', doubts };
}

export function contentsOfComparison({
  compared,
  verdict,
  cautions,
  findings,
  tables,
  figures,
}: ComparisonView): Contents {
  const ofTransmitters = tables.filter(({ id }) => id.startsWith('transmitter'));
  const ofCampaigns = tables.filter((table) => !ofTransmitters.includes(table));
  const notes = cautions.length > 0 ? [card('Bear in mind', [], ...cautions.map((each) => html('p', {}, each)))] : [];
  return {
    title: compared.map(({ name }) => name).join(' · '),
    subtitle: 'compared',
    verdict,
    tiles: compared.map(decayTile),
    sections: {
      Differences: [
        ...filled(tableList({ isBrief: true }), ofCampaigns.slice(0, 1)),
        ...notes,
        ...filled(tableList(), ofCampaigns.slice(1)),
      ],
      Figures: filled(chartList(), figures),
      Transmitters: filled(tableList(), ofTransmitters),
      Findings: filled(findingList(), findings),
    },
  };
}
