import { setFlagsFromString } from 'node:v8';

// Any change of flags voids the bytecode that Node and scatterflow ship, so threads that are starting are given time.
const AFTER_MS = 250;
const FLAGS =
  '--interrupt-budget=1500000 --max-bytecode-size-for-early-opt=0 --semi-space-growth-factor=1 --no-parallel-scavenge';

let timer: NodeJS.Timeout | undefined;

/**
 * Node 20 optimises hundreds of lukewarm functions in every thread, on the cores that the numerics need. A higher bar,
 * for small functions too, leaves it the hot loops. Its nursery would grow to no purpose, and is too small to share out
 * among threads. Later versions have a cheap tier for the lukewarm functions, and other flags. Those of the optimiser
 * itself must stay: a change during a compilation aborts the process.
 */
export function tuneCompiler(): void {
  if (process.versions.node.startsWith('20.')) timer ??= setTimeout(setFlagsFromString, AFTER_MS, FLAGS).unref();
}
