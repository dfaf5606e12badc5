import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';

export interface Access {
  /** Given only where the user chose where to listen. */
  host?: string;
  token?: string;
}

export interface Refusal {
  status: number;
  reason: string;
}

const LOOPBACK = ['127.0.0.1', 'localhost', '::1'];

/** Another site can point a name of its own at this machine. The port is free, as a tunnel may change it. */
function isOwnHost(header: string, { host }: Access): boolean {
  const [, bracketed, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(header) ?? [];
  const name = bracketed ?? plain ?? '';
  if (LOOPBACK.includes(name)) return true;
  if (host === undefined) return false;
  return isIP(name) !== 0 || [host, hostname(), `${hostname()}.local`].some((own) => own.toLowerCase() === name);
}

function sameSecret(given: string, token: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(token));
}

/** Why a request to any route is turned away, if it is. */
export function refusalOf({ headers, url = '' }: IncomingMessage, access: Access): Refusal | undefined {
  const host = headers.host?.toLowerCase() ?? '';
  if (!isOwnHost(host, access)) {
    return { status: 403, reason: 'The monitor does not answer to this host name. Open the URL that the run printed.' };
  }
  if (headers.origin !== undefined && headers.origin.toLowerCase().replace(/^https?:\/\//, '') !== host) {
    return { status: 403, reason: 'The monitor does not answer pages from other sites.' };
  }
  if (access.token === undefined) return undefined;
  const inQuery = new URLSearchParams(url.replace(/^[^?]*/, '')).get('token');
  const given = inQuery ?? /^Bearer (.+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
  if (sameSecret(given, access.token)) return undefined;
  return { status: 401, reason: 'The monitor needs its token. Open the whole URL that the run printed.' };
}
