import { EventEmitter, once } from 'node:events';
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from '../src/dsp/statistics.js';
import type { Observer } from '../src/run/events.js';
import { runCampaign } from '../src/run/run.js';
import type { Figure } from './figure.js';

const NEW_SWEEPS = 8;

/** The time from a sweep's file appearing to the new fit, for the last sweeps of the campaign's first transmitter. */
export async function benchWatch(campaign: string): Promise<Figure> {
  const folder = mkdtempSync(join(tmpdir(), 'scatterflow-bench-'));
  const live = join(folder, 'campaign');
  const sweeps = readdirSync(join(campaign, 'measured/tx1')).map((name) => join('measured/tx1', name));
  const held = sweeps.slice(-NEW_SWEEPS);
  cpSync(campaign, live, { recursive: true });
  for (const file of held) rmSync(join(live, file));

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
      cpSync(join(campaign, file), join(live, file));
      const start = performance.now();
      await fitOf(sweeps.length - held.length + i + 1);
      seconds.push((performance.now() - start) / 1e3);
    }
    const note = `slowest of ${seconds.length}: ${Math.max(...seconds).toFixed(2)} s`;
    return { name: `new sweep to new fit, ${sweeps.length} positions`, value: median(seconds), unit: 's', note };
  } finally {
    until.abort();
    await running;
    rmSync(folder, { recursive: true, force: true });
  }
}
