import type { Observer } from '../events.js';
import type { Connection } from './connection.js';
import type { Submissions } from './submissions.js';

// Jobs of other runs are ahead, unless a worker is only between two jobs.
const CALLS_BEFORE_BUSY = 3;

/** Tells the run which workers there are, and why nothing is happening when nothing is. */
export class RollCall {
  private names?: string[];
  private idleCalls = 0;

  constructor(
    private readonly server: Connection,
    private readonly submissions: Submissions,
    private readonly observe: Observer,
  ) {}

  async take(): Promise<void> {
    const { shown, options } = this.server.address;
    const [clients, active, waiting] = await Promise.all([
      this.submissions.queue.getWorkers(),
      this.submissions.ids(['active']),
      this.submissions.ids(['wait']),
    ]);
    // Redis lists the clients of all its databases.
    const ours = clients.filter(({ db }) => Number(db) === options.db);
    const names = [...new Set(ours.map(({ rawname }) => rawname.replace(/^.*?:w:/, '')))].sort();
    if (names.join() !== this.names?.join()) {
      this.names = names;
      this.observe({ type: 'workers', names });
      if (names.length === 0) this.say(`Waiting for a worker. Start one with: scatterflow worker --queue ${shown}`);
    }
    this.idleCalls = names.length > 0 && active.length === 0 && waiting.length > 0 ? this.idleCalls + 1 : 0;
    if (this.idleCalls === CALLS_BEFORE_BUSY) this.say('Waiting for a worker: all are busy with other runs.');
  }

  private say(message: string): void {
    this.observe({ type: 'notice', message });
  }
}
