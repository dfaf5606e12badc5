// Runs before each test file. The helpers load only once for many files, so they cannot register their own hooks.
import fc from 'fast-check';
import { afterAll } from 'vitest';
import { closeBrowser } from './browser.js';
import { removeScratch } from './scratch.js';

fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 1) });
afterAll(removeScratch);
afterAll(closeBrowser);
