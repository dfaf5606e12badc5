import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { HOSTILE, madeUpRun, startedEvent, unitEvents } from '../../support/made-up-run.js';
import { requireTool } from '../../support/tools.js';
import { get, serve } from './serve.js';

async function scrapeMidRun() {
  const run = madeUpRun();
  const [tx1, tx2] = run.analysis.transmitters;
  const bent = { code: 'bent', severity: 'note', transmitters: [], doubts: [] };
  run.results.findings = [
    { code: HOSTILE, severity: 'error', transmitters: ['tx1'], doubts: [], consequences: [bent] },
  ];
  const { url } = await serve([
    startedEvent(run, { campaign: `${HOSTILE}\nfake_metric 1` }),
    { type: 'workers', names: ['thread 1', HOSTILE] },
    ...unitEvents(tx1),
    ...unitEvents(tx2, 3),
    { type: 'rejected', transmitter: 'tx2', index: 3, rejected: { file: 'p4.s2p', reason: 'empty' } },
    { type: 'analysis', analysis: { transmitters: [] }, results: run.results, isFinal: false },
  ]);
  return (await get(`${url}metrics`)).text;
}

test('the metrics count records, time, queues, positions, workers and memory, all under one prefix', async () => {
  const samples = (await scrapeMidRun()).split('\n').filter((line) => line && !line.startsWith('#'));
  expect(samples.filter((line) => !line.startsWith('scatterflow_'))).toEqual([]);
  expect(samples).toEqual(
    expect.arrayContaining([
      'scatterflow_stage_records_total{stage="sweeps"} 12',
      'scatterflow_stage_errors_total{stage="sweeps"} 0',
      'scatterflow_stage_busy_seconds_total{stage="sweeps"} 0.06',
      'scatterflow_stage_queue_depth{stage="impulse"} 0',
      'scatterflow_positions{state="good"} 12',
      'scatterflow_positions{state="rejected"} 1',
      'scatterflow_positions{state="waiting"} 5',
      'scatterflow_transmitters{state="running"} 1',
      'scatterflow_findings{severity="error"} 1',
      'scatterflow_findings{severity="note"} 0',
      'scatterflow_finding_transmitters{code="bent"} 2',
      'scatterflow_workers 2',
      'scatterflow_worker_transmitters_total{worker="thread 1"} 1',
      expect.stringMatching(/^scatterflow_process_resident_memory_bytes \d{7,}$/),
    ]),
  );
});

test('promtool accepts the metrics, before a run and with hostile names in their labels', async (context) => {
  const promtool = requireTool(context, ['promtool']);
  for (const input of [(await get(`${(await serve()).url}metrics`)).text, await scrapeMidRun()]) {
    const { status, stdout, stderr } = spawnSync(promtool, ['check', 'metrics'], { input, encoding: 'utf8' });
    expect({ status, output: stdout + stderr }).toEqual({ status: 0, output: '' });
  }
});
