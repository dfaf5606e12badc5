import { EXIT } from './exit.js';

/** Calls the next action at each Ctrl-C or termination request, and exits at once when none is left. */
export function onInterrupts(actions: (() => void)[]): () => void {
  const waiting = [...actions];
  let lastAt = -Infinity;
  const interrupted = (): void => {
    // Under npm or npx, one Ctrl-C arrives twice: from the terminal, and passed on.
    if (performance.now() - lastAt < 500) return;
    lastAt = performance.now();
    (waiting.shift() ?? (() => process.exit(EXIT.interrupted)))();
  };
  process.on('SIGINT', interrupted).on('SIGTERM', interrupted);
  return () => void process.off('SIGINT', interrupted).off('SIGTERM', interrupted);
}
