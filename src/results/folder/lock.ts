import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { mkdir, readdir, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, UserError } from '../../input/errors.js';

// Lock libraries go by a file's age alone, and would keep a run waiting after kill -9. A process on this machine
// can simply be asked; age decides only for other machines, and for a process id that was given out again.
const HEARTBEAT_MS = 5_000;
const STALE_MS = 60_000;
const STALE_HERE_MS = 24 * 3_600_000;
const ATTEMPTS = 4;

const heldHere = new Set<string>();

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process that its parent has not collected still answers.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Who holds a claim, if anybody still does. An abandoned claim is removed. */
async function holderOf(folder: string, claim: string): Promise<string | undefined> {
  const [pid, , host] = claim.split('@');
  const ageMs = Date.now() - ((await stat(join(folder, claim)).catch(() => undefined))?.mtimeMs ?? 0);
  const isHeld =
    host !== encodeURIComponent(hostname())
      ? ageMs < STALE_MS
      : heldHere.has(claim) || (Number(pid) !== process.pid && ageMs < STALE_HERE_MS && isRunning(Number(pid)));
  if (isHeld) return `process ${pid} on ${host}`;
  await rm(join(folder, claim), { force: true });
  return undefined;
}

/**
 * Takes an output folder for one run, and returns the function that gives it back. Each run first files its own
 * claim and then looks for others, so of two that start together at least one sees the other.
 */
export async function lock(folder: string, outFolder: string): Promise<() => Promise<void>> {
  const claim = `${process.pid}@${randomUUID()}@${encodeURIComponent(hostname())}`;
  const path = join(folder, claim);
  const withdraw = async (): Promise<void> => {
    // A claim that stays behind is an abandoned one.
    await rm(path, { force: true }).catch(() => undefined);
    heldHere.delete(claim);
  };
  const rival = async (): Promise<string | undefined> => {
    heldHere.add(claim);
    await mkdir(folder, { recursive: true });
    await writeFile(path, '');
    const others = (await readdir(folder)).filter((other) => other !== claim);
    return (await Promise.all(others.map((other) => holderOf(folder, other)))).find(Boolean);
  };
  for (let attempt = 1; ; attempt++) {
    const holder = await rival().catch(async (error: unknown) => {
      await withdraw();
      // A run that ends takes the empty folder of claims with it.
      if (codeOf(error) === 'ENOENT' && attempt < ATTEMPTS) return 'one that has just ended';
      throw error;
    });
    if (!holder) break;
    await withdraw();
    if (attempt === ATTEMPTS) {
      throw new UserError(
        `Another run (${holder}) is writing to ${outFolder}. Wait for it, or choose another --out. If there is no such run, delete ${folder}.`,
      );
    }
    await sleep(50 * Math.random());
  }
  const heartbeat = setInterval(
    () => void utimes(path, new Date(), new Date()).catch(() => undefined),
    HEARTBEAT_MS,
  ).unref();
  return () => {
    clearInterval(heartbeat);
    return withdraw();
  };
}
