import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../../run/monitor/serve.js';
import { expectText, newPage, save } from '../../support/browser.js';
import { allEvents, HOSTILE, madeUpRun, startedEvent, unitEvents } from '../../support/made-up-run.js';

/** A tunnel to the monitor whose connections can be cut. */
async function tunnelTo(url) {
  const sockets = [];
  let isCut = false;
  const server = createServer((near) => {
    if (isCut) return near.destroy();
    const far = connect(Number(new URL(url).port), '127.0.0.1');
    for (const socket of [near, far]) sockets.push(socket.on('error', () => socket.destroy()));
    near.pipe(far).pipe(near);
  });
  function cut() {
    isCut = true;
    for (const socket of sockets) socket.destroy();
  }
  onTestFinished(() => void (server.close(), cut()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}/`, cut, mend: () => (isCut = false) };
}

test('the page follows a run, shows its rejects and bottleneck, and stays usable with no server', async (context) => {
  const page = await newPage(context);
  const run = madeUpRun([HOSTILE, 'tx2']);
  const [first, second] = run.analysis.transmitters;
  const monitor = await serve([startedEvent(run), ...unitEvents(first, 4)], { host: '127.0.0.1' });
  await page.goto(monitor.url);
  await expectText(page.locator('.tiles')).toContain('Positions4 of 18');
  await expectText(page.locator('[data-figure$=profile] h3')).toBe(`Power delay profile, ${HOSTILE}`);
  await expectText(page.locator('.verdict')).toBe('Bottleneck: sweeps, 75 % of the work');

  const rejected = { file: 'tx2/p9.s2p', reason: 'line 412: cut short', transmitter: 'tx2', position: 'p9' };
  [...unitEvents(second, 8), { type: 'rejected', transmitter: 'tx2', index: 8, rejected }].forEach(monitor.observe);
  await expectText(page.locator('[data-table=problems]')).toContain('line 412: cut short');
  await expectText(page.locator('[data-figure$=profile] h3')).toBe('Power delay profile, tx2');

  allEvents(run).forEach(monitor.observe);
  await expectText(page.locator('.status')).toBe('done');
  await monitor.close();
  await expectText(page.locator('.tiles')).toContain('Decay time50.0 ns');
  await page.getByLabel(`Positions of ${HOSTILE}`).click();
  await expectText(page.locator('.readout')).toBe(`${HOSTILE}, p5: path loss 55.44 dB`);
  const svg = (await save(page.locator('[data-figure$=profile]'), 'SVG')).bytes.toString();
  for (const name of ['measured', 'traced', 'diffuse', 'fit', 'position p5']) expect(svg).toContain(`>${name}<`);
  await expectText(page.locator('.status')).toBe('done');
});

test('a page that loses its connection says so, and catches up with its zoom kept', async (context) => {
  const page = await newPage(context);
  const run = madeUpRun(['tx1']);
  const monitor = await serve([startedEvent(run), ...unitEvents(run.analysis.transmitters[0], 2)]);
  const tunnel = await tunnelTo(monitor.url);
  await page.goto(tunnel.url);
  await page.getByRole('button', { name: 'Zoom in' }).click();
  const zoomed = page.getByRole('img', { name: '175 to 525 ns' });
  await zoomed.waitFor();

  tunnel.cut();
  await page.getByText('disconnected').waitFor();
  allEvents(run).forEach(monitor.observe);
  tunnel.mend();
  await expectText(page.locator('.tiles')).toContain('Positions9 of 9');
  await expectText(page.locator('.status')).toBe('done');
  expect(await zoomed.count()).toBe(1);
});
