import type { IncomingMessage } from 'node:http';
import { connectSocket } from '../network/connect-socket.ts';

export interface HttpRequest {
  url: URL;
  method: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  body?: Buffer;
}

export interface ConnectionSettings {
  signal: AbortSignal;
  /** Further certificate authorities, as PEM. Called only for https. */
  authorities(): string[];
}

/** As much as curl takes. Node's own limit is 16 kB, which a few cookies can pass. */
const LARGEST_HEAD = 300 * 1024;

/** Sends one request on a connection of its own, and gives the answer once its head has come. */
export async function open(request: HttpRequest, settings: ConnectionSettings): Promise<IncomingMessage> {
  const { url, method, body } = request;
  const { signal } = settings;
  const isSecure = url.protocol === 'https:';
  const client = isSecure ? await import('node:https') : await import('node:http');
  const trust = isSecure && (await trustIn(settings.authorities()));
  const defaultPort = isSecure ? 443 : 80;
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const socket = await connectSocket({ host, port: Number(url.port || defaultPort) }, signal);
  const options = {
    host,
    port: url.port,
    defaultPort,
    path: url.href.replace(/^\w+:\/\/[^/]*|#.*/g, ''),
    method,
    headers: { ...loginHeader(url), ...request.headers, ...(body && { 'content-length': body.length }) },
    maxHeaderSize: LARGEST_HEAD,
    signal,
    ...(trust ? { ...trust, agent: false, socket } : { createConnection: () => socket }),
  };
  try {
    return await new Promise((resolve, reject) => {
      const sent = client.request(options, resolve);
      sent.maxHeadersCount = 0;
      sent.on('error', reject).end(body);
    });
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

/** Unless `rejectUnauthorized` is given, an inherited NODE_TLS_REJECT_UNAUTHORIZED=0 switches every check off. */
async function trustIn(extra: string[]): Promise<{ rejectUnauthorized: true; ca?: string[] }> {
  const { rootCertificates } = await import('node:tls');
  return { rejectUnauthorized: true, ca: extra.length > 0 ? [...rootCertificates, ...extra] : undefined };
}

/** A `%` that starts no escape stands for itself, where Node would refuse the URL. */
function loginHeader({ username, password }: URL): { authorization?: string } {
  if (!username && !password) return {};
  const login = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, digits: string) =>
    String.fromCharCode(Number.parseInt(digits, 16)),
  );
  return { authorization: `Basic ${Buffer.from(login, 'latin1').toString('base64')}` };
}
