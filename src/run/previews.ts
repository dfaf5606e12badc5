import { NothingUsable, type Conclusion } from './campaign-steps.js';
import type { Observer } from './events.js';

export function announce({ analysis, results, counts }: Conclusion, observe: Observer, isFinal: boolean): void {
  observe({ type: 'campaign-counts', steps: counts });
  observe({ type: 'analysis', analysis, results, isFinal });
}

const LEAST_PAUSE_MS = 250;
// Merging takes longer as the campaign grows, and may use only a small part of the run's time.
const PAUSE_PER_MS_SPENT = 30;

/** Shows provisional results as transmitters finish, without holding the run up. */
export class Previews {
  private timer?: NodeJS.Timeout;
  private running?: Promise<void>;
  private pauseMs = LEAST_PAUSE_MS;

  constructor(
    private readonly preview: () => Promise<Conclusion>,
    private readonly observe: Observer,
  ) {}

  request(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.running = Promise.resolve(this.running).then(() => this.show());
    }, this.pauseMs);
  }

  async stop(): Promise<void> {
    clearTimeout(this.timer);
    await this.running;
  }

  private async show(): Promise<void> {
    const start = performance.now();
    try {
      announce(await this.preview(), this.observe, false);
    } catch (error) {
      // A real fault comes up again in the final merge, and ends the run there.
      if (!(error instanceof NothingUsable))
        this.observe({ type: 'notice', message: 'The provisional results could not be made.' });
    }
    this.pauseMs = Math.max(LEAST_PAUSE_MS, PAUSE_PER_MS_SPENT * (performance.now() - start));
  }
}
