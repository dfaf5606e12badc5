import { once } from 'node:events';
import { expect, test } from 'vitest';
import { allEvents, madeUpRun, startedEvent } from '../../support/made-up-run.js';
import { openTab, serve } from './serve.js';

const SOON = { timeout: 30_000 };

test('a tab opened after the end gets the whole state, over as many frames as it takes', async () => {
  const tab = await openTab((await serve(allEvents(madeUpRun(['tx1', 'tx2'], { positions: 700 })))).url);
  await expect.poll(tab.run, SOON).toMatchObject({ status: 'done', settled: 1400, expected: 1400 });
  expect(tab.ofKind('position')).toHaveLength(1400);
  expect(tab.ofKind('curves').map(({ curves }) => Object.keys(curves.levels))).toEqual(
    Array(2).fill(['measured', 'traced', 'diffuse', 'fit']),
  );
  expect(tab.ofKind('summary')).toMatchObject([
    { isFinal: true, summary: { results: { model: { betaPerNs: 0.02 } } } },
  ]);
});

test('a stalled tab misses the frames in between, holds up no other, and catches up when it reads again', async () => {
  const monitor = await serve([startedEvent(madeUpRun())]);
  const [stalled, reading] = [await openTab(monitor.url), await openTab(monitor.url)];
  await expect.poll(stalled.run, SOON).toBeDefined();
  stalled.socket.pause();
  for (const message of ['one', 'two', 'three', 'four', 'five']) {
    monitor.observe({ type: 'notice', message });
    await expect.poll(reading.run, SOON).toMatchObject({ message });
  }
  stalled.socket.resume();
  await expect.poll(stalled.run, SOON).toMatchObject({ message: 'five' });
  const messages = stalled.ofKind('run').map(({ run }) => run.message);
  for (const missed of ['two', 'three', 'four']) expect(messages).not.toContain(missed);
});

test('closing gets the final state to a reading tab, and ends although another never reads', async () => {
  const monitor = await serve();
  const [stalled, reading] = [await openTab(monitor.url), await openTab(monitor.url)];
  stalled.socket.pause();
  const closed = once(reading.socket, 'close');
  allEvents(madeUpRun()).forEach(monitor.observe);
  await monitor.close();
  await closed;
  expect(reading.run().status).toBe('done');
  expect(reading.ofKind('position')).toHaveLength(18);
});

test('a tab that sends a large message is dropped, and the monitor carries on', async () => {
  const { url } = await serve();
  const { socket } = await openTab(url);
  socket.send(Buffer.alloc(10_000));
  await once(socket, 'close');
  await expect.poll((await openTab(url)).run, SOON).toBeDefined();
});
