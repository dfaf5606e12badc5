import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseAddress } from '../../../src/run/cluster/address.js';
import { Connection } from '../../../src/run/cluster/connection.js';
import { scatterflow, startScatterflow } from '../../support/cli.js';
import { openLab, says } from './lab.js';
import { silentServer, startRedis } from './redis.js';

const PASSWORD = 'sesame/open#42';
const open = (url) => new Connection(url, () => undefined).open();

test('a URL gives the host, port, database, user and password, and is shown without the last two', () => {
  expect(parseAddress('rediss://ann:a%2Fb@c@[::1]:7000/3')).toEqual({
    shown: 'rediss://[::1]:7000/3',
    options: { host: '::1', port: 7000, db: 3, username: 'ann', password: 'a/b@c', tls: {} },
  });
  expect(parseAddress('redis://head').options).toMatchObject({ host: 'head', port: 6379, db: 0 });
});

test.each([
  'head:6379',
  'http://:sesame@head',
  'redis://:sesame/x@head',
  'redis://ann:12/sesame@head',
  'redis://ann:12#sesame@head',
  'redis://:sesame%@head',
  'redis://head?password=sesame',
])('%s is refused without being quoted', (url) => {
  expect(() => parseAddress(url)).toThrow(/^--queue needs a URL like (?!.*sesame)/);
});

test('a Redis that is not there is a clear error for the run and for the worker', async (context) => {
  const lab = await openLab(context);
  await lab.redis.stop();
  for (const { exited } of [lab.run(), lab.start(['worker'])]) {
    expect(await exited).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(`^Cannot reach Redis at ${lab.redis.url}: the connection was refused. Check .*\n$`),
    });
  }
});

test('a server that never answers is given up', async () => {
  const { port } = await silentServer();
  const { code, stderr } = await scatterflow(['worker', '--queue', `redis://127.0.0.1:${port}`]);
  expect([code, stderr]).toEqual([1, expect.stringMatching('no answer in 4 s')]);
});

test('a missing password, a wrong one and a database that does not exist are told apart', async (context) => {
  const { port } = await startRedis(context, { password: 'right' });
  await expect(open(`redis://127.0.0.1:${port}`)).rejects.toThrow(/needs a password.*SCATTERFLOW_REDIS_PASSWORD/);
  await expect(open(`redis://:sesame@127.0.0.1:${port}`)).rejects.toThrow(/^(?!.*sesame).*refused the user name or/);
  await expect(open(`redis://:right@127.0.0.1:${port}/99`)).rejects.toThrow('DB index is out of range');
});

test('the password, from the URL or the environment, reaches no log, page or file', async (context) => {
  const lab = await openLab(context, { password: PASSWORD });
  const env = { ...process.env, SCATTERFLOW_DEBUG: '1' };
  const url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${lab.redis.port}`;
  const run = lab.start(['run', 'data', '--pipeline', 'gated.yaml', '--out', 'out', '--queue', url, '--monitor', '0'], {
    env,
  });
  await says(run, 'Waiting for a worker');
  const metrics = await (await fetch(new URL('/metrics', /Monitor: (\S+)/.exec(run.output.stderr)[1]))).text();
  const worker = await lab.worker([], { env: { ...env, SCATTERFLOW_REDIS_PASSWORD: PASSWORD } });
  await lab.expectSuccess(run);
  await lab.redis.stop();
  await says(worker, 'Lost the connection');

  const mistyped = await Promise.all(
    [
      ['run', url],
      ['run', 'data', `--queu=${url}`],
    ].map((args) => scatterflow(args, { cwd: lab.path(), env })),
  );
  const files = readdirSync(lab.path('out'), { recursive: true }).map((file) => lab.path('out', file));
  const texts = files.filter((file) => statSync(file).isFile()).map((file) => readFileSync(file, 'latin1'));
  expect(files).toContain(lab.path('out/run.json'));
  expect(JSON.stringify([run.output, worker.output, mistyped, metrics, texts]).includes('sesame')).toBe(false);
});

test('SIGTERM stops a worker that is still connecting', async () => {
  const { server, port } = await silentServer();
  const { child, exited } = startScatterflow(['worker', '--queue', `redis://127.0.0.1:${port}`]);
  await once(server, 'connection');
  child.kill('SIGTERM');
  expect(await exited).toMatchObject({ code: 0, stderr: expect.stringMatching(/^\S+ Stopped.\n$/) });
});

test('a Redis that is too old is told so', async () => {
  const { server, port } = await silentServer();
  // Redis 3 knows neither HELLO nor CLIENT SETINFO.
  const answer = (command) =>
    /info\r\n\$6\r\nserver/.test(command) ? '+redis_version:3.0.504' : "-ERR unknown command 'hello'";
  server.on('connection', (socket) =>
    socket.on('data', (bytes) =>
      String(bytes)
        .split(/^\*/m)
        .slice(1)
        .forEach((command) => socket.write(`${answer(command)}\r\n`)),
    ),
  );
  await expect(open(`redis://127.0.0.1:${port}`)).rejects.toThrow('is version 3.0.504. Install Redis 5 or later.');
});
