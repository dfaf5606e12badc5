import { UserError } from '../../input/errors.js';

export type Address = { host: string; port: number } | { device: string };

const TCP = /^(?:tcp:\/\/)?(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})\/?$/i;
/** How VISA names a raw socket. */
const VISA = /^TCPIP\d*::(?:\[([\da-f:.]+)\]|([\w.-]+))::(\d{1,5})::SOCKET$/i;
const SERIAL_PORT = /^((\\\\\.\\)?COM\d+|\/[^\p{Cc}]+)$/iu;
const LAST_PORT = 65535;

/** Nothing is assumed, not even a port: only what the user wrote is ever contacted. */
export function parseAddress(text: string, instrument: 'analyser' | 'scanner'): Address {
  const socket = TCP.exec(text) ?? VISA.exec(text);
  const port = Number(socket?.[3]);
  if (socket && port >= 1 && port <= LAST_PORT) return { host: socket.at(1) ?? socket[2], port };
  if (instrument === 'scanner' && SERIAL_PORT.test(text)) return { device: text };
  const cure =
    instrument === 'scanner'
      ? 'Give a serial port, such as COM3 or /dev/ttyUSB0, or "tcp://HOST:PORT".'
      : 'Give its raw socket as "tcp://HOST:PORT". Most listen on port 5025, and LibreVNA on 19542.';
  throw new UserError(`"${text}" is not an address. ${cure}`);
}
