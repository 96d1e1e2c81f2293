import { isIP } from 'node:net';
import type { Duplex } from 'node:stream';
import { connectSocket } from '../../../network/connect-socket.ts';
import type { Route } from '../config/route.ts';

const BATCH_BYTES = 512 * 1024;
const FAMILIES: Record<string, number> = { inet: 4, inet6: 6 };

/** With no-delay on, each of the three writes that ssh2 makes for a packet would be a segment. They are batched. */
export async function openSocket({ hostname, port, setting }: Route, signal: AbortSignal): Promise<Duplex> {
  const family = FAMILIES[setting('addressfamily') ?? ''];
  if (family && isIP(hostname) && isIP(hostname) !== family) throw new Error('AddressFamily rules out this address');
  const socket = await connectSocket({ host: hostname, port, family }, signal);
  const write = socket.write.bind(socket);
  socket.write = (data: Uint8Array | string): boolean => {
    if (!socket.writableCorked) {
      socket.cork();
      process.nextTick(() => socket.uncork());
    }
    const hasRoom = write(data);
    if (socket.writableLength >= BATCH_BYTES) socket.uncork();
    return hasRoom;
  };
  return socket;
}

/**
 * Drops a link on which nothing at all arrives. ssh2 counts only answers to its pings, which on a slow line wait
 * behind an upload.
 */
export function dropWhenSilent(socket: Duplex, { keepalive }: Route, drop: () => void): () => void {
  let silences = 0;
  socket.on('data', () => (silences = 0));
  const timer = setInterval(() => ++silences > keepalive.count + 1 && drop(), keepalive.seconds * 1000).unref();
  return () => clearInterval(timer);
}
