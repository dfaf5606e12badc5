import { randomBytes } from 'node:crypto';
import { createServer, STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { hostname } from 'node:os';
import { WebSocketServer } from 'ws';
import { messageOf } from '../../input/errors.js';
import { readPage } from '../../present/report/page.js';
import type { Observer } from '../events.js';
import { refusalOf, type Access, type Refusal } from './access.js';
import { listen } from './listen.js';
import { RunState } from './run-state.js';
import { Tabs } from './tabs.js';

export interface Monitor {
  url: string;
  observe: Observer;
  /** Gets the final state to the tabs that are reading, and stops serving. */
  close(): Promise<void>;
}

const NOT_FOUND: Refusal = { status: 404, reason: 'The monitor serves /, /ws and /metrics.' };

function pathOf({ url = '' }: IncomingMessage): string {
  return url.split('?')[0];
}

function reply(response: ServerResponse, status: number, body: string | Buffer, type = 'text/plain'): void {
  response.writeHead(status, {
    'Content-Type': type,
    'Cache-Control': 'no-store',
    'Referrer-Policy': 'no-referrer',
    'X-Content-Type-Options': 'nosniff',
    'X-Frame-Options': 'DENY',
    ...(status === 401 && { 'WWW-Authenticate': 'Bearer' }),
    ...(status === 405 && { Allow: 'GET, HEAD' }),
  });
  response.end(body);
}

function urlOf({ address, port }: AddressInfo, { host = address, token }: Access): string {
  const name = address === '0.0.0.0' || address === '::' ? hostname() : isIPv6(host) ? `[${host}]` : host;
  return `http://${name}:${port}/${token === undefined ? '' : `?token=${encodeURIComponent(token)}`}`;
}

/** Serves the page, its frames and the metrics. Naming a host makes every route ask for a token. */
export async function startMonitor(options: { port?: number; host?: string; token?: string }): Promise<Monitor> {
  const { port, host } = options;
  const chosen = options.token || process.env.SCATTERFLOW_MONITOR_TOKEN;
  const access = { host, token: chosen || (host === undefined ? undefined : randomBytes(18).toString('base64url')) };
  const page = await readPage('monitor');
  const state = new RunState();
  const tabs = new Tabs(state);

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = pathOf(request);
    const refusal = refusalOf(request, access) ?? (path === '/' || path === '/metrics' ? undefined : NOT_FOUND);
    if (refusal) return reply(response, refusal.status, `${refusal.reason}\n`);
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return reply(response, 405, 'The monitor is read only.\n');
    if (path === '/') return reply(response, 200, page, 'text/html; charset=utf-8');
    // prom-client is slow to load, and most runs are never scraped.
    const { contentType, text } = await (await import('./metrics.js')).metricsOf(state);
    reply(response, 200, text, contentType);
  }

  const server = createServer((request, response) => {
    answer(request, response).catch((error: unknown) => reply(response, 500, `${messageOf(error)}\n`));
  });
  // Tabs have nothing to say, so nothing larger than a control frame is taken from them.
  const sockets = new WebSocketServer({ noServer: true, clientTracking: false, maxPayload: 128 });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const refusal = refusalOf(request, access) ?? (pathOf(request) === '/ws' ? undefined : NOT_FOUND);
    if (!refusal) return sockets.handleUpgrade(request, socket, head, (tab) => tabs.add(tab));
    const { status, reason } = refusal;
    socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n${reason}\n`, () =>
      socket.destroy(),
    );
  });

  return {
    url: urlOf(await listen(server, host ?? '127.0.0.1', port), access),
    observe: (event) => state.observe(event),
    async close() {
      server.close();
      server.closeAllConnections();
      await tabs.close();
    },
  };
}
