import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import { parseAddress } from '../../../src/run/cluster/address.js';
import { scratch } from '../../support/scratch.js';
import { requireTool } from '../../support/tools.js';
import { openLab } from './lab.js';
import { freePort } from './redis.js';

/** A lab whose Redis speaks TLS, with a certificate for localhost, behind a relay that notes how each client opens. */
async function labWithTls(context, clientCertificates = 'no') {
  const folder = scratch();
  const [key, certificate] = [join(folder, 'key.pem'), join(folder, 'certificate.pem')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test';
  const args = [...request.split(' '), '-addext', 'subjectAltName=DNS:localhost', '-keyout', key, '-out', certificate];
  execFileSync(requireTool(context, ['openssl']), args, { stdio: 'pipe' });
  const tlsPort = await freePort();
  const tls = {
    port: `${tlsPort}`,
    'key-file': key,
    'cert-file': certificate,
    'ca-cert-file': certificate,
    'auth-clients': clientCertificates,
  };
  const settings = Object.entries(tls).flatMap(([name, value]) => [`--tls-${name}`, value]);
  const lab = await openLab(context, { settings });

  const hellos = [];
  const relay = createServer((client) => {
    client.once('data', (bytes) => hellos.push(bytes));
    pipeline(client, connect(tlsPort, '127.0.0.1'), client, () => undefined);
  }).listen(0, 'localhost');
  await once(relay, 'listening');
  onTestFinished(() => void relay.close());
  lab.redis.url = `rediss://localhost:${relay.address().port}`;
  return { lab, tlsPort, hellos, trusting: { env: { ...process.env, NODE_EXTRA_CA_CERTS: certificate } } };
}

async function complaintOf({ exited }) {
  const { code, stderr } = await exited;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^Cannot reach Redis at .*\n$/)]);
  return stderr;
}

test('the server name is the host, unless that is an address', () => {
  const hosts = ['head.lab', 'head.lab.', '127.0.0.1', '[::1]'];
  const names = hosts.map((host) => parseAddress(`rediss://${host}`).options.tls.servername);
  expect(names).toEqual(['head.lab', 'head.lab', undefined, undefined]);
});

test('a run works over TLS, and every connection sends the server name', async (context) => {
  const { lab, hellos, trusting } = await labWithTls(context);
  await lab.worker([], trusting);
  await lab.expectSuccess(lab.start(['run', 'data', '--pipeline', 'gated.yaml', '--out', 'out'], trusting));
  // The worker's three and the run's two. RFC 6066 sends the name in the clear, after its type and length.
  expect(hellos.map((hello) => hello.includes('\x00\x00\x09localhost'))).toEqual(Array(5).fill(true));
});

test('an unknown authority, another host and a missing rediss:// are told with their cures', async (context) => {
  const { lab, tlsPort, trusting } = await labWithTls(context);
  expect(await complaintOf(lab.start(['worker']))).toMatch(/self.signed.*NODE_EXTRA_CA_CERTS/);
  lab.redis.url = `rediss://127.0.0.1:${tlsPort}`;
  expect(await complaintOf(lab.start(['worker'], trusting))).toMatch(/does not match.*for the host in the URL/);
  lab.redis.url = `redis://127.0.0.1:${tlsPort}`;
  expect(await complaintOf(lab.start(['worker']))).toMatch('If it needs TLS, write rediss://');
});

test('a Redis that wants a client certificate is told so', async (context) => {
  const { lab, trusting } = await labWithTls(context, 'yes');
  expect(await complaintOf(lab.start(['worker'], trusting))).toMatch('--tls-auth-clients no');
});
