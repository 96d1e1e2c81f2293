import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { UsageError } from '../values/errors.ts';
import { systemReason } from '../values/system-reason.ts';

interface Refusal {
  status: 401 | 403;
  message: string;
}

const LOOPBACK_NAMES = ['127.0.0.1', 'localhost', '::1'];

export const newToken = (): string => randomBytes(24).toString('hex');

/**
 * Why a request must not be served, if so. Any page in the operator's browser can reach a loopback port, and one whose
 * name resolves there can read the answers too. `names` are further names that the server goes by.
 */
export function refusalOf(request: IncomingMessage, token: string, names: string[] = []): Refusal | undefined {
  const { localAddress = '', localPort } = request.socket;
  const own = [...LOOPBACK_NAMES, localAddress.replace(/^::ffff:/, ''), ...names].map((name) =>
    authority(name.toLowerCase(), localPort),
  );
  const { host = '', origin } = request.headers;
  if (!own.includes(host.toLowerCase())) return { status: 403, message: 'the Host header does not name this server' };
  if (origin !== undefined && origin !== `http://${host}`)
    return { status: 403, message: 'requests from another origin are refused' };
  if (timingSafeEqual(digest(tokenOf(request)), digest(token))) return undefined;
  return { status: 401, message: 'the token is missing or wrong: use the one that scc printed when it started' };
}

/** Starts the server and gives its origin. With no `--port`, the system picks a free one. */
export function listen(server: Server, port = '0', host = '127.0.0.1'): Promise<string> {
  if (!/^\d+$/.test(port) || Number(port) > 65535)
    throw new UsageError(`--port must be a number from 0 to 65535, not "${port}"`);
  return new Promise((resolve, reject) => {
    server.once('error', (error: NodeJS.ErrnoException) => {
      const reason = error.code === 'EADDRINUSE' ? 'the port is in use' : systemReason(error);
      reject(new UsageError(`cannot listen on ${host}:${port}: ${reason}`, 'choose another --port'));
    });
    server.listen(Number(port), host, () =>
      resolve(`http://${authority(host, (server.address() as AddressInfo).port)}`),
    );
  });
}

const authority = (name: string, port?: number): string =>
  `${name.includes(':') ? `[${name}]` : name}${port === 80 ? '' : `:${port}`}`;

const tokenOf = ({ headers, url = '' }: IncomingMessage): string =>
  /^Bearer (.*)$/i.exec(headers.authorization ?? '')?.[1] ?? /[?&]token=([^&]*)/.exec(url)?.[1] ?? '';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
