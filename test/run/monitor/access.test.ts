import { hostname } from 'node:os';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SetupError } from '../../../src/input/errors.js';
import { refusalOf } from '../../../src/run/monitor/access.js';
import { startMonitor } from '../../../src/run/monitor/server.js';
import { get, openTab, serve } from './serve.js';

test('it listens on 127.0.0.1, and serves the page and the metrics but nothing else', async () => {
  const { url } = await serve();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect((await get(url)).text).toContain('<title>scatterflow monitor</title>');
  expect((await get(`${url}metrics`)).status).toBe(200);
  expect((await get(`${url}package.json`)).status).toBe(404);
  expect((await get(url, {}, 'POST')).status).toBe(405);
});

test.for([
  { host: 'other.example' },
  { host: 'localhost.other.example' },
  { host: 'other.example@127.0.0.1' },
  { origin: 'http://other.example' },
  { origin: 'http://127.0.0.1:1' },
  { origin: 'null' },
])('every route refuses the header %o', async (headers) => {
  const { url } = await serve();
  expect((await get(url, headers)).status).toBe(403);
  expect((await get(`${url}metrics`, headers)).status).toBe(403);
  await expect(openTab(url, { headers })).rejects.toThrow('403');
});

test('a tunnel from another local port is let in', async () => {
  const { url } = await serve();
  expect((await get(url, { host: 'localhost:9000', origin: 'http://localhost:9000' })).status).toBe(200);
});

test('with a host given, every route needs the token that the URL carries', async () => {
  const { url } = await serve([], { host: '127.0.0.1' });
  const [bare, token] = url.split('?token=');
  expect(token.length).toBeGreaterThan(20);
  for (const query of ['', '?token=', `?token=${token}x`]) {
    expect((await get(bare + query)).status).toBe(401);
    expect((await get(`${bare}metrics${query}`)).status).toBe(401);
    await expect(openTab(bare + query)).rejects.toThrow('401');
  }
  expect((await get(url)).status).toBe(200);
  expect((await get(`${bare}metrics`, { authorization: `Bearer ${token}` })).status).toBe(200);
  await expect.poll((await openTab(url)).run).toMatchObject({ status: 'starting' });
});

test('the token can come from the environment', async () => {
  vi.stubEnv('SCATTERFLOW_MONITOR_TOKEN', 'a b&c');
  onTestFinished(() => void vi.unstubAllEnvs());
  const { url } = await serve([], { host: '127.0.0.1' });
  expect(url).toContain('?token=a%20b%26c');
  expect((await get(url)).status).toBe(200);
});

test('listening wider, it answers to addresses and to its own name, and still to no other', () => {
  const statusFor = (host) =>
    refusalOf({ headers: { host }, url: '/?token=t' }, { host: '0.0.0.0', token: 't' })?.status;
  expect(['192.0.2.7:80', '[2001:db8::1]:80', hostname()].map(statusFor)).toEqual([undefined, undefined, undefined]);
  expect(statusFor('other.example')).toBe(403);
});

test('a port in use is a setup error that gives the cure', async () => {
  const port = Number(new URL((await serve()).url).port);
  const error = await startMonitor({ port }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SetupError);
  expect(error.message).toMatch(new RegExp(`port ${port} is in use.*another port`));
});

test('with no port given, a second run takes a free one', async () => {
  const [first, second] = [await serve([], { port: undefined }), await serve([], { port: undefined })];
  expect(second.url).not.toBe(first.url);
  expect((await get(second.url)).status).toBe(200);
});
