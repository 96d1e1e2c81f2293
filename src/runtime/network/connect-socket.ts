import type { LookupAddress } from 'node:dns';
import { connect, isIP, type Socket } from 'node:net';

interface SocketAddress {
  host: string;
  port: number;
  /** 4 or 6, to use no other. */
  family?: number;
}

/** How long an address has to itself before the next is tried beside it. */
const HEAD_START_MS = 250;

/**
 * Connects to whichever of a name's addresses answers first. Node's own `autoSelectFamily` drops an attempt when it
 * starts the next, so it never reaches a server that is slow to answer unless that address is the last.
 */
export async function connectSocket({ host, port, family }: SocketAddress, signal: AbortSignal): Promise<Socket> {
  const untried = isIP(host) ? [host] : await addressesOf(host, family, signal);
  signal.throwIfAborted();
  const attempts = new Set<Socket>();
  let timer: NodeJS.Timeout | undefined;
  let giveUp = (): void => {};
  try {
    return await new Promise((resolve, reject) => {
      giveUp = () => reject(signal.reason);
      signal.addEventListener('abort', giveUp);
      const errors: Error[] = [];
      const tryNext = (): void => {
        clearTimeout(timer);
        const address = untried.shift();
        if (address === undefined) return;
        const socket = connect({ host: address, port, noDelay: true });
        const failed = (error: Error): void => {
          errors.push(error);
          attempts.delete(socket);
          tryNext();
          if (attempts.size === 0) reject(errors[0]);
        };
        attempts.add(socket.once('error', failed));
        socket.once('connect', () => {
          attempts.delete(socket.off('error', failed));
          resolve(socket);
        });
        timer = setTimeout(tryNext, HEAD_START_MS);
      };
      tryNext();
    });
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', giveUp);
    for (const socket of attempts) socket.destroy();
  }
}

/** The two families take turns, so that one which is broken here delays the other only once. */
async function addressesOf(host: string, family: number | undefined, signal: AbortSignal): Promise<string[]> {
  const { default: dns } = await import('node:dns');
  signal.throwIfAborted();
  const found = await new Promise<LookupAddress[]>((resolve, reject) => {
    const giveUp = (): void => reject(signal.reason);
    signal.addEventListener('abort', giveUp);
    dns.lookup(host, { all: true, family }, (error, all) => {
      signal.removeEventListener('abort', giveUp);
      if (error) reject(error);
      else resolve(all);
    });
  });
  const preferred = found.filter((each) => each.family === found[0]?.family);
  const others = found.filter((each) => !preferred.includes(each));
  return found.flatMap((_, at) => [preferred[at], others[at]].flatMap((each) => each?.address ?? []));
}
