import type { ReportView } from '../../report/report-view.js';
import { plural } from '../../../results/format.js';
import { plainTable, type Table } from '../../../results/table.js';

/** Nested settings as dotted keys and their values. */
function flatten(value: unknown, path = ''): [string, string][] {
  if (value === null || value === undefined) return [];
  if (typeof value !== 'object' || Array.isArray(value)) {
    return [[path, typeof value === 'string' ? value : JSON.stringify(value)]];
  }
  return Object.entries(value).flatMap(([key, inner]) => flatten(inner, path ? `${path}.${key}` : key));
}

export function provenanceTables({ provenance, inputCount, inputs, summary }: ReportView): Table[] {
  const { version, startedAt, campaign, pipeline } = provenance;
  const run = [
    ['scatterflow', version],
    ['started', startedAt],
    ['campaign', campaign.name],
    ['pipeline', pipeline.name],
    ['method', summary.results.method],
    ['inputs', `${plural(inputCount, 'file')}; run.json has the SHA-256 of each`],
  ];
  const stages = pipeline.stages.map(({ id, use, from, options }) => [
    id,
    use,
    Object.values(from).join(', '),
    flatten(options)
      .map((option) => option.join(': '))
      .join('; '),
  ]);
  const units = 'Quantities are plain numbers here, in the unit that "scatterflow stages" gives for each option.';
  return [
    plainTable('run', 'Run', ['item', 'value'], run),
    plainTable(
      'campaign',
      'Campaign settings',
      ['setting', 'value'],
      flatten(campaign.settings),
      'Frequencies are in Hz, delays in ns, gains in dBi and powers in dBm.',
    ),
    plainTable('pipeline', 'Pipeline', ['stage', 'use', 'from', 'options'], stages, units),
    plainTable('inputs', 'Input files', ['file', 'sha256'], inputs),
  ];
}
