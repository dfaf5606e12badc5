import { setFlagsFromString } from 'node:v8';

/**
 * Node 20 optimises hundreds of lukewarm functions in every thread, on the cores that the numerics need. A higher bar
 * leaves it the hot loops. Later versions have a cheap tier for the lukewarm ones, and other flags.
 */
export function tuneCompiler(): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=400000');
}
