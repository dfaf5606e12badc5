import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { UserError } from '../../input/errors.js';
import { buildDigest, codeDigest } from '../code-digest.js';
import { fenceAround } from '../fence.js';
import { realPath } from '../../results/folder/disk-entries.js';
import type { Mounts } from './mounts.js';
import { ENVELOPE, scratchOf, THIS_BUILD, unseal, type Envelope, type Order } from './protocol.js';

const MALFORMED = 'it is not one that scatterflow run makes. Give scatterflow a Redis database of its own.';

function refuse(why: string): never {
  throw new UserError(`A worker on ${hostname()} refused the job: ${why}`);
}

function describeBuild({ version, build }: Envelope): string {
  return `${version} (build ${build.slice(0, 8)})`;
}

/** Refuses unless the code on disk, which a new thread would load, is the code that the run has. */
export function checkCode({ code, job: { plan } }: Order): void {
  if (buildDigest() !== THIS_BUILD.build) refuse('scatterflow was replaced there while the worker ran. Restart it.');
  if (codeDigest(plan.modules) === code) return;
  refuse(
    `its copy of ${plan.modules.join(', ')}, or of a file named there, differs from the one that the run loaded. ` +
      'If you have just edited it, run again; otherwise put it on the shared storage.',
  );
}

/** The order in a job's data, with this machine's paths, if this worker can and may carry it out. */
export async function admit(id: string, data: unknown, mounts: Mounts): Promise<Order> {
  const envelope = ENVELOPE.safeParse(data).data ?? refuse(MALFORMED);
  if (envelope.version !== THIS_BUILD.version || envelope.build !== THIS_BUILD.build) {
    refuse(
      `it has scatterflow ${describeBuild(THIS_BUILD)}, and the run has ${describeBuild(envelope)}. ` +
        'Install the same version on every machine, and restart the workers.',
    );
  }
  const { job, ...order } = (/^[\w-]+$/.test(id) && unseal(envelope)) || refuse(MALFORMED);
  const root = mounts.localPath(job.campaign.root);
  const modules = job.plan.modules.map((path) => mounts.localPath(path));
  const fence = fenceAround(mounts.allowed);
  for (const path of [root, ...modules]) {
    await fence(path);
    // Node's module loader resolves links in a way of its own.
    await fence(realPath(path));
    if (existsSync(path)) continue;
    refuse(`there is no ${path} there. Mount the shared storage, or give the worker --map PATH_ON_RUN=PATH_ON_WORKER.`);
  }
  const admitted: Order = {
    ...order,
    job: {
      ...job,
      campaign: { ...job.campaign, root },
      plan: { ...job.plan, modules },
      stagingFolder: join(mounts.localPath(job.stagingFolder), scratchOf(id)),
    },
  };
  checkCode(admitted);
  return admitted;
}
