import { isIP } from 'node:net';
import { messageOf, SetupError } from '../../input/errors.js';

export const PASSWORD_VARIABLE = 'SCATTERFLOW_REDIS_PASSWORD';

export interface Address {
  /** The URL without its user and password: the only form that is ever shown. */
  shown: string;
  options: { host: string; port: number; db: number; username?: string; password?: string; tls?: object };
}

function read(text: string, fallbackPassword?: string): Address | undefined {
  const { protocol, username, password, host, hostname, port, pathname, search, hash } = new URL(text);
  // A bare / ? or # in a password ends the host early, and would put a part of the password in its place.
  if (!/^rediss?:$/.test(protocol) || !hostname || !/^(\/\d*)?$/.test(pathname) || search || hash) return undefined;
  const machine = hostname.replace(/^\[(.*)\]$/, '$1');
  // A proxy picks the server by this name (SNI), and Node sends none unasked. RFC 6066 forbids addresses and a last dot.
  const tls = isIP(machine) ? {} : { servername: machine.replace(/\.$/, '') };
  return {
    shown: `${protocol}//${host}${pathname}`,
    options: {
      host: machine,
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || fallbackPassword || undefined,
      tls: protocol === 'rediss:' ? tls : undefined,
    },
  };
}

export function parseAddress(text: string): Address {
  try {
    const address = read(text, process.env[PASSWORD_VARIABLE]);
    if (address) return address;
  } catch {
    // The parser's own error quotes the URL, password and all.
  }
  throw new SetupError(
    '--queue needs a URL like redis://HOST:6379 or redis://:PASSWORD@HOST:6379/DATABASE_NUMBER. ' +
      `A password with any of / ? # % is best given in ${PASSWORD_VARIABLE}.`,
  );
}

/** What Redis or its client said. Their errors are never passed on whole: they may hold the command that logged in. */
export function causeOf(error: unknown, { options: { password } }: Address): string {
  const first: unknown = error instanceof AggregateError ? error.errors[0] : error;
  const cause = messageOf(first).replace(/(, with args beginning with| script: \w{40}).*|\.$/s, '');
  return password ? cause.replaceAll(password, '***') : cause;
}
