import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { requireTool } from './tools.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const QUIET = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

let browser;

export async function closeBrowser() {
  await browser?.close();
  browser = undefined;
}

/** A new Chromium page. The test fails if the page logs an error, opens a dialog or loads anything but itself. */
export async function newPage(context, options = {}) {
  const executablePath = requireTool(context, NAMES, 'CHROMIUM');
  const { chromium } = await import('playwright-core');
  browser ??= await chromium.launch({ executablePath, args: QUIET });
  const page = await browser.newPage({ viewport: { width: 1400, height: 1000 }, ...options });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (line) => line.type() === 'error' && !/^WebSocket/.test(line.text()) && faults.push(line.text()));
  page.on('dialog', (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on('request', (request) => {
    if (!request.isNavigationRequest() && !/^(data|blob):/.test(request.url())) faults.push(`loads ${request.url()}`);
  });
  context.onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  return page;
}

/** Presses a download button in a card: { name, bytes }. */
export async function save(card, format) {
  const [download] = await Promise.all([
    card.page().waitForEvent('download'),
    card.getByRole('button', { name: `as ${format}` }).click(),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Polls until an element's text satisfies the matcher that follows. */
export function expectText(locator) {
  return expect.poll(() => locator.textContent(), { timeout: 30_000 });
}
