import { codeOf, UserError } from '../../input/errors.js';
import { causeOf, PASSWORD_VARIABLE, type Address } from './address.js';

// Redis's errors have no codes but their words. An error from inside a script has those in its middle.
const BAD_LOGIN = /^(NOAUTH|WRONGPASS)/;
const FORBIDDEN = /\bNOPERM\b|ACL failure|user executing the script/;
const PASSES = /\b(LOADING|BUSY)\b|max number of clients/;
const MAY_PASS = /\b(OOM|READONLY|MISCONF|NOREPLICAS|MASTERDOWN|UNBLOCKED|NOSCRIPT)\b/;
// OpenSSL's and Node's codes for a certificate that does not hold, and for a handshake that fails otherwise.
const BAD_CERTIFICATE = /^(?!ERR_SSL_).*(CERT|UNABLE_TO_VERIFY)/;
const BAD_HANDSHAKE = /^ERR_SSL_/;

const CURES: [answer: RegExp, cure: string][] = [
  [FORBIDDEN, 'Give the Redis user the rights "~scatterflow:* &scatterflow:* +@all -@dangerous +info +client|list".'],
  [/unknown command/, 'The queue needs a plain Redis, with no command renamed or taken away.'],
  [/\bOOM\b/, 'Raise its maxmemory.'],
  [/\b(READONLY|MASTERDOWN)\b/, 'It is a replica: give --queue the address of the primary.'],
  [/\bMISCONF\b/, "Mend its disk, or start it with --save ''."],
  [/\b(CROSSSLOT|CLUSTERDOWN|MOVED)\b/, 'Redis Cluster is not supported: use a single redis-server.'],
  [/\bWRONGTYPE\b/, 'Give scatterflow a Redis database of its own.'],
];

const NETWORK_CAUSES: Record<string, string | undefined> = {
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'there is no machine of that name',
};

const isAnswer = (error: unknown): error is Error => error instanceof Error && error.name === 'ReplyError';

/** Whether trying again cures an error. A lost connection always comes back; a full memory only may be freed. */
export function outlookOf(error: unknown): 'passes' | 'may-pass' | 'lasts' {
  if (!isAnswer(error))
    return BAD_CERTIFICATE.test(codeOf(error) ?? '') || asksForCertificate(error) ? 'lasts' : 'passes';
  return PASSES.test(error.message) ? 'passes' : MAY_PASS.test(error.message) ? 'may-pass' : 'lasts';
}

function asksForCertificate(error: unknown): boolean {
  return codeOf(error) === 'ERR_SSL_TLSV13_ALERT_CERTIFICATE_REQUIRED';
}

function describeAnswer(cause: string, { options }: Address): string {
  if (BAD_LOGIN.test(cause)) {
    const fault = options.password ? 'refused the user name or password' : 'needs a password';
    return `${fault}. Give the password in ${PASSWORD_VARIABLE}, or as redis://:PASSWORD@HOST.`;
  }
  return `answered: ${cause}. ${CURES.find(([answer]) => answer.test(cause))?.[1] ?? ''}`.trimEnd();
}

function describeNoAnswer(error: unknown, address: Address): string {
  const [code, cause] = [codeOf(error) ?? '', causeOf(error, address)];
  if (asksForCertificate(error)) {
    return 'it wants a client certificate, and scatterflow has none. Start it with --tls-auth-clients no and a password.';
  }
  if (BAD_CERTIFICATE.test(code)) {
    return `its certificate is not accepted (${cause}). It must be in date and for the host in the URL; name your own authority's certificate in NODE_EXTRA_CA_CERTS.`;
  }
  const known = NETWORK_CAUSES[code];
  const check = 'Check that redis-server runs there, and that it accepts connections from this machine.';
  if (known) return `${known}. ${check}`;
  const scheme = address.options.tls ? 'If it has no TLS, write redis://.' : 'If it needs TLS, write rediss://.';
  return `${BAD_HANDSHAKE.test(code) ? 'the TLS handshake failed' : cause}. ${check} ${scheme}`;
}

/** An error of Redis or of the connection to it, with its cure and without the password. */
export function explain(error: unknown, address: Address): UserError {
  if (error instanceof UserError) return error;
  return new UserError(
    isAnswer(error)
      ? `Redis at ${address.shown} ${describeAnswer(causeOf(error, address), address)}`
      : `Cannot reach Redis at ${address.shown}: ${describeNoAnswer(error, address)}`,
  );
}
