import { once } from 'node:events';
import { request } from 'node:http';
import { unpack } from 'msgpackr';
import { onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { startMonitor } from '../../../src/run/monitor/server.js';

/** A monitor on a free port that has seen these events, and stops with the test. */
export async function serve(events = [], options = {}) {
  const monitor = await startMonitor({ port: 0, ...options });
  onTestFinished(() => monitor.close());
  events.forEach(monitor.observe);
  return monitor;
}

/** A plain WebSocket client: every part that it got, and the latest of a kind. */
export async function openTab(url, options = {}) {
  const socket = new WebSocket(url.replace('http', 'ws').replace(/\/(\?|$)/, '/ws$1'), options);
  onTestFinished(() => socket.terminate());
  const parts = [];
  socket.on('message', (data) => parts.push(...unpack(data).parts));
  await once(socket, 'open');
  const ofKind = (kind) => parts.filter((part) => part.kind === kind);
  return { socket, parts, ofKind, run: () => ofKind('run').at(-1)?.run };
}

/** Unlike fetch, this can send any Host header. */
export async function get(url, headers = {}, method = 'GET') {
  const [response] = await once(request(url, { headers, method }).end(), 'response');
  return { status: response.statusCode, text: Buffer.concat(await response.toArray()).toString() };
}
