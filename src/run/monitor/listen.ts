import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { codeOf, messageOf, SetupError } from '../../input/errors.js';

const DEFAULT_PORT = 8350;

function explain(error: unknown, host: string, port: number): string {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return `port ${port} is in use, perhaps by another run. Give --monitor another port, or none to take a free one.`;
    case 'EACCES':
      return `this user may not listen on port ${port}. Give --monitor a port above 1023, or none to take a free one.`;
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return `${host} is not an address of this machine. Give --monitor-host one that is, or 0.0.0.0 for all of them.`;
    default:
      return `${messageOf(error)}. Check --monitor and --monitor-host.`;
  }
}

/** Without a port it takes the default one, or any that is free if that is taken. */
export async function listen(server: Server, host: string, port?: number): Promise<AddressInfo> {
  try {
    await once(server.listen(port ?? DEFAULT_PORT, host), 'listening');
    return server.address() as AddressInfo;
  } catch (error) {
    if (port === undefined) return listen(server, host, 0);
    throw new SetupError(`The monitor cannot start: ${explain(error, host, port)}`);
  }
}
