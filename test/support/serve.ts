import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A server on a free loopback port, until the test ends. `drop` ends its connections. */
export async function serve(onConnection) {
  const sockets = new Set();
  const served = { address: '', connections: 0, drop: () => sockets.forEach((socket) => socket.destroy()), stop };
  const server = createServer({ noDelay: true }, (socket) => {
    served.connections++;
    sockets.add(socket.on('error', () => undefined).on('close', () => sockets.delete(socket)));
    onConnection(socket);
  });
  function stop() {
    server.close();
    served.drop();
  }
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(stop);
  served.address = `tcp://127.0.0.1:${server.address().port}`;
  return served;
}
