import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';

/**
 * A link to one of the lab's servers that can be cut, stalled or slowed. Use its `port`, as in
 * `server.parent({}, { port: proxy.port })`, with its `args`.
 */
export async function openProxy(server, { delayMs = 0 } = {}) {
  const sockets = new Set();
  let cutAt = Number.POSITIVE_INFINITY;
  let stalled = false;
  let isAnswered = true;

  const relay = (from, to, count) => {
    const later = (work) => (delayMs ? setTimeout(work, delayMs) : work());
    sockets.add(from);
    from.on('error', () => {});
    from.on('close', () => later(() => sockets.delete(from) && to.end()));
    to.on('drain', () => stalled || from.resume());
    from.on('data', (data) => {
      if (stalled) return from.pause();
      count?.(data.length);
      later(() => to.write(data) || from.pause());
    });
  };
  const listener = createServer({ noDelay: true }, (client) => {
    proxy.connections++;
    const upstream = connect({ host: '127.0.0.1', port: server.port, noDelay: true });
    relay(client, upstream, (bytes) => {
      proxy.bytesSent += bytes;
      if (isAnswered) proxy.turns++;
      isAnswered = false;
      if (proxy.bytesSent >= cutAt) proxy.cut();
    });
    relay(upstream, client, () => setTimeout(() => (isAnswered = true), delayMs));
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');

  const { port } = listener.address();
  const knownHosts = join(server.folder, `known_hosts_${port}`);
  writeFileSync(knownHosts, server.publicKeys.map((key) => `[127.0.0.1]:${port} ${key}\n`).join(''));
  const proxy = {
    port,
    knownHosts,
    args: ['--known-hosts', knownHosts],
    connections: 0,
    /** From clients to the server. */
    bytesSent: 0,
    /** How often a client has sent something after hearing from the server. */
    turns: 0,
    /** Drops the open connections. New ones get through. */
    cut() {
      cutAt = Number.POSITIVE_INFINITY;
      stalled = false;
      for (const socket of sockets) socket.destroy();
    },
    /** Cuts once clients have sent this many more bytes. */
    cutAfter(bytes) {
      cutAt = proxy.bytesSent + bytes;
    },
    /** Passes nothing on, without closing anything, until the next cut. */
    stall() {
      stalled = true;
    },
    /** Drops the open connections and refuses new ones. */
    close() {
      listener.close();
      proxy.cut();
    },
  };
  return proxy;
}
