import { Redis } from 'ioredis';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { scratch } from '../../support/scratch.js';
import { requireTool } from '../../support/tools.js';

/** A server on a free loopback port that accepts connections and says nothing. */
export async function silentServer() {
  const server = createServer((socket) => socket.on('error', () => undefined).resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return { server, port: server.address().port };
}

export async function freePort() {
  const { server, port } = await silentServer();
  await new Promise((closed) => server.close(closed));
  return port;
}

/** Starts a real redis-server for one test. It forgets all when it is stopped, unless it was told to SAVE. */
export async function startRedis(context, { password, settings = [] } = {}) {
  const program = requireTool(context, ['redis-server']);
  const port = await freePort();
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--dir', scratch(), ...settings];
  let child;
  const redis = {
    port,
    url: `redis://127.0.0.1:${port}`,
    async start(...more) {
      child = spawn(program, [...args, ...(password ? ['--requirepass', password] : []), ...more]);
      let log = '';
      await new Promise((ready, failed) => {
        child.stdout.on('data', (text) => /ready to accept/i.test((log += text)) && ready());
        child.on('exit', () => failed(new Error(`redis-server stopped:\n${log}`)));
      });
    },
    async stop() {
      if (child.kill('SIGKILL')) await once(child, 'exit');
    },
    freeze: () => child.kill('SIGSTOP'),
    async call(...command) {
      const client = new Redis({ host: '127.0.0.1', port, password, retryStrategy: null });
      return client.call(...command).finally(() => client.disconnect());
    },
    jobKeys: () => redis.call('KEYS', 'scatterflow:units:*-*-*'),
    finishedJobs: () => redis.call('ZCARD', 'scatterflow:units:completed'),
  };
  onTestFinished(redis.stop);
  await redis.start();
  return redis;
}
