import { coordinatesOf } from '../data/campaign/coordinates.js';
import { ONLY_TRANSMITTER } from '../data/campaign/listing.js';
import type { LoadedCampaign } from '../data/campaign/load.js';
import { byName, sortNaturally } from '../data/campaign/names.js';
import { matchPattern, namesTransmitters } from '../data/campaign/pattern.js';
import { listedTransmitters } from '../data/campaign/transmitter-sites.js';
import { median } from '../dsp/statistics.js';
import { duration, plural } from '../results/format.js';
import type { Observer, RunEvent } from './events.js';
import { partsOfName } from '../results/polarisation.js';

/** A scan has stalled after this many of its usual gaps between sweeps, or after a minute while they are not known. */
const [STALLED_GAPS, LEAST_STALL_MS, FIRST_STALL_MS] = [5, 5000, 60_000];
const REMEMBERED_GAPS = 15;

type Started = Extract<RunEvent, { type: 'started' }>;

/** Adds to a watch's events what is still to come, and says when nothing does. */
export class Outlook {
  hasBegun = false;
  /** The transmitters that are to come, each with the number of its ray files. */
  private listed: { name: string; traced: number }[] = [];
  private readonly troubles = new Map<string, string>();
  private sweeps = 0;
  private arrivedMs?: number;
  private gapsMs: number[] = [];
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly passOn: Observer,
    private readonly awaited?: string[],
  ) {}

  /** Notes the transmitters that the campaign's tables and rays list. */
  async expect({ campaign }: LoadedCampaign): Promise<void> {
    const { sweeps, rays } = campaign.settings;
    const traced = rays ? matchPattern(campaign.root, rays.files).matches : [];
    const tracedOf = byName(traced.map(({ transmitter = ONLY_TRANSMITTER }) => ({ name: transmitter })));
    // The run says what is wrong with a table, if it needs it.
    const tabled = await coordinatesOf(campaign)
      .then((coordinates) => listedTransmitters(campaign, coordinates))
      .catch(() => []);
    const named =
      tabled.length > 0 ? tabled.map(({ name }) => name) : traced.flatMap(({ transmitter }) => transmitter ?? []);
    const names = this.awaited ?? (!sweeps ? [] : namesTransmitters(sweeps.files) ? named : [ONLY_TRANSMITTER]);
    this.listed = [...new Set(names)].map((name) => ({ name, traced: tracedOf(name).length }));
  }

  observe(event: RunEvent): void {
    if (event.type === 'trouble') {
      if (this.troubles.get(event.kind) === event.message) return;
      if (event.message === undefined) this.troubles.delete(event.kind);
      else this.troubles.set(event.kind, event.message);
    }
    if (event.type !== 'started') return this.passOn(event);
    this.hasBegun = true;
    this.close();
    if (!event.isWatching) return this.passOn(event);
    const transmitters = this.withExpected(event);
    this.passOn({ ...event, transmitters });
    this.noteArrival(transmitters);
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private withExpected({ transmitters, coordinates }: Started): Started['transmitters'] {
    const stations = transmitters.flatMap(({ name }) => [{ name }, { name: partsOfName(name).station }]);
    const [begunAs, listedAs] = [byName(stations), byName(this.listed)];
    const toCome = this.listed.flatMap(({ name }) => (begunAs(name).length > 0 ? [] : { name, positions: 0 }));
    return sortNaturally([...transmitters, ...toCome], ({ name }) => name).map((each) => {
      const listed = listedAs(each.name).at(0);
      if (this.awaited && !listed) return { ...each, expected: each.positions };
      // One file of rays may hold any number of positions.
      const traced = listed && listed.traced > 1 ? listed.traced : undefined;
      return { ...each, expected: coordinates?.sitesOf(each.name).length || traced };
    });
  }

  private noteArrival(transmitters: Started['transmitters']): void {
    const [nowMs, sweeps] = [performance.now(), transmitters.reduce((sum, { positions }) => sum + positions, 0)];
    if (sweeps > this.sweeps && this.arrivedMs !== undefined)
      this.gapsMs = [nowMs - this.arrivedMs, ...this.gapsMs].slice(0, REMEMBERED_GAPS);
    if (sweeps !== this.sweeps) this.observe({ type: 'trouble', kind: 'stalled' });
    if (sweeps !== this.sweeps || this.arrivedMs === undefined) [this.sweeps, this.arrivedMs] = [sweeps, nowMs];

    const isComplete = sweeps > 0 && transmitters.every(({ positions, expected = Infinity }) => positions >= expected);
    const allIn = `All ${plural(sweeps, 'position')} have come. Ctrl-C in the terminal writes the results.`;
    this.observe({ type: 'trouble', kind: 'complete', message: isComplete && !this.awaited ? allIn : undefined });
    if (isComplete) return this.observe({ type: 'trouble', kind: 'stalled' });
    if (sweeps === 0) return;
    const gapMs = this.gapsMs.length > 1 ? median(this.gapsMs) : undefined;
    const waitMs = gapMs === undefined ? FIRST_STALL_MS : Math.max(LEAST_STALL_MS, STALLED_GAPS * gapMs);
    const usual = gapMs === undefined ? '' : `, where one came every ${duration(gapMs / 1000)}`;
    const message = `No new sweep has come for over ${duration(waitMs / 1000)}${usual}. Unless the scan is over or waits for you, it has stalled.`;
    const stall = (): void => this.observe({ type: 'trouble', kind: 'stalled', message });
    this.timer = setTimeout(stall, this.arrivedMs + waitMs - nowMs).unref();
  }
}
