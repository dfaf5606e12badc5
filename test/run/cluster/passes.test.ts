import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readJson, scatterflow, startScatterflow } from '../../support/cli.js';
import { WITH_PASSES } from '../../support/passes.js';
import { writeFiles } from '../../support/scratch.js';
import { eventually, openLab } from './lab.js';

test('passes give the same bytes on no threads, two threads and the cluster, and after kill -9 in a later pass', async (context) => {
  const lab = await openLab(context);
  writeFiles(lab.path(), WITH_PASSES);
  const cwd = lab.path();
  const args = (out, ...more) => ['run', 'data', '--pipeline', 'passes.yaml', '--out', out, ...more];
  const bytesIn = (out) =>
    readJson(lab.path(out, 'run.json'))
      .outputs.filter((file) => file !== 'report.html')
      .map((file) => [file, readFileSync(lab.path(out, file), 'utf8')]);
  await lab.worker(['--workers', '2']);
  await scatterflow(args('none', '--workers', '0'), { cwd });
  await scatterflow(args('two', '--workers', '2'), { cwd });
  await lab.start(args('cluster')).exited;
  const expected = bytesIn('none');
  expect(expected.map(([file]) => file)).toContain('apart/tx3.json');
  expect([bytesIn('two'), bytesIn('cluster')]).toEqual([expected, expected]);

  const checkpointsIn = (out) =>
    readdirSync(lab.path(out, '.scatterflow/checkpoints')).filter((name) => name.endsWith('.msgpack'));
  for (const [out, ...flags] of [
    ['killed', '--workers', '2'],
    ['killed-on-queue', '--queue', lab.redis.url],
  ]) {
    rmSync(lab.path('starts'));
    lab.ask('hold-tx2');
    const killed = startScatterflow(args(out, ...flags), { cwd });
    await lab.started('tx2');
    await eventually(() => expect(checkpointsIn(out)).toHaveLength(checkpointsIn('none').length - 1));
    killed.child.kill('SIGKILL');
    await killed.exited;
    lab.release('hold-tx2');
    expect(await scatterflow(args(out, ...flags), { cwd })).toMatchObject({ code: 0 });
    expect(bytesIn(out)).toEqual(expected);
    expect(readJson(lab.path(out, 'run.json')).reused).toEqual(['tx1', 'tx3']);
  }
});
