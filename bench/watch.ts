import { EventEmitter, once } from 'node:events';
import { cpSync, linkSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../src/dsp/statistics.js';
import type { Observer } from '../src/run/events.js';
import { runCampaign } from '../src/run/run.js';
import type { BenchCampaign } from './campaigns.js';
import { amount, type FigureTable } from './figure.js';

const NEW_SWEEPS = 8;

/** The time from a sweep's file appearing to the new fit, for the last sweeps of the campaign's first transmitter. */
async function watchFirstTransmitter(parent: string, campaign: string): Promise<string[]> {
  const folder = mkdtempSync(join(parent, 'watched-'));
  const live = join(folder, 'campaign');
  const [sweeps, rays] = ['measured/tx1', 'traced/tx1'].map((part) => {
    mkdirSync(join(live, part), { recursive: true });
    return readdirSync(join(campaign, part)).map((name) => join(part, name));
  });
  const held = sweeps.slice(-NEW_SWEEPS);
  for (const file of ['campaign.yaml', 'antenna.csv', ...rays, ...sweeps.slice(0, -NEW_SWEEPS)]) {
    linkSync(join(campaign, file), join(live, file));
  }

  const fits = new EventEmitter();
  const observe: Observer = (event) => {
    if (event.type === 'analysis') fits.emit(String(event.results.transmitters.at(0)?.positions));
  };
  const until = new AbortController();
  const running = runCampaign(live, { out: join(folder, 'out') }, { observe, isLive: true, watchUntil: until.signal });
  const fitOf = (positions: number): Promise<unknown> => Promise.race([once(fits, String(positions)), running]);
  try {
    await fitOf(sweeps.length - held.length);
    const seconds: number[] = [];
    for (const [i, file] of held.entries()) {
      // Files arrive at any moment between two looks at the folder.
      await sleep((i * 500) / NEW_SWEEPS);
      cpSync(join(campaign, file), join(live, file));
      const start = performance.now();
      await fitOf(sweeps.length - held.length + i + 1);
      seconds.push((performance.now() - start) / 1e3);
    }
    return [sweeps.length.toLocaleString('en'), amount(median(seconds), 's'), amount(Math.max(...seconds), 's')];
  } finally {
    until.abort();
    await running;
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function benchWatch(folder: string, campaigns: BenchCampaign[]): Promise<FigureTable> {
  const rows = [];
  for (const { path } of campaigns) rows.push(await watchFirstTransmitter(folder, path));
  return { header: ['positions', 'from a new sweep to the new fit', `slowest of ${NEW_SWEEPS}`], rows };
}
