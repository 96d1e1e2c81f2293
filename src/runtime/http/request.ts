import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { RunError } from '../../values/errors.ts';
import { readBody } from './body.ts';

export interface HttpRequest {
  url: URL;
  method: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  body?: Buffer;
}

export interface HttpResponse {
  /** The request that was answered, after any redirects. */
  request: HttpRequest;
  status: number;
  reason: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

interface HttpSettings {
  signal: AbortSignal;
  /** Further certificate authorities, as PEM. Called only for https. */
  authorities(): string[];
  /** A redirect that the step expects is its answer. */
  isExpected(status: number): boolean;
}

const MOST_REDIRECTS = 10;
/** Any other header may be a credential, so it stays with the origin that it was written for. */
const HARMLESS_HEADERS = /^(accept(-.*)?|content-type|user-agent|range)$/;

/** A URL for messages and records: without its user and password. */
export const shownUrl = (url: string | URL): string => String(url).replace(/^(\w+:\/\/)[^/?#]*@/, '$1');

export async function send(first: HttpRequest, settings: HttpSettings): Promise<HttpResponse> {
  let request = first;
  try {
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const message = await open(request, settings);
      const { statusCode: status = 0, statusMessage: reason = '', headers } = message;
      if (!headers.location || ![301, 302, 303, 307, 308].includes(status) || settings.isExpected(status)) {
        const body = await readBody(message);
        // A body that ends with its connection looks whole when it was cut off here.
        settings.signal.throwIfAborted();
        return { request, status, reason, headers, body };
      }
      message.destroy();
      request = redirected(request, status, Buffer.from(headers.location, 'latin1').toString());
    }
    throw new RunError(`it was redirected more than ${MOST_REDIRECTS} times`);
  } catch (error) {
    settings.signal.throwIfAborted();
    throw explain(error as NodeJS.ErrnoException, request);
  }
}

async function open({ url, method, headers, body }: HttpRequest, settings: HttpSettings): Promise<IncomingMessage> {
  const isSecure = url.protocol === 'https:';
  const client = isSecure ? await import('node:https') : await import('node:http');
  const extra = isSecure ? settings.authorities() : [];
  const options = {
    method,
    headers: body ? { ...headers, 'content-length': body.length } : headers,
    ca: extra.length > 0 ? [...(await import('node:tls')).rootCertificates, ...extra] : undefined,
    signal: settings.signal,
    agent: false,
    // Node 18 would otherwise try only the first address, and localhost is often ::1 first.
    autoSelectFamily: true,
  };
  return new Promise((resolve, reject) => client.request(url, options, resolve).on('error', reject).end(body));
}

function redirected({ url: from, method, headers, body }: HttpRequest, status: number, location: string): HttpRequest {
  const url = new URL(location, from);
  if (url.protocol !== 'https:' && url.protocol !== from.protocol) {
    throw new RunError(`it was redirected to ${shownUrl(url)}, which is not https`, 'if that is meant, use that URL');
  }
  const isSameOrigin = url.origin === from.origin;
  if (isSameOrigin && !url.username) Object.assign(url, { username: from.username, password: from.password });
  const becomesGet = status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST';
  const kept = Object.entries(headers).filter(
    ([name]) => (isSameOrigin || HARMLESS_HEADERS.test(name)) && !(becomesGet && name.startsWith('content-')),
  );
  return { url, headers: Object.fromEntries(kept), ...(becomesGet ? { method: 'GET' } : { method, body }) };
}

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was closed before the answer was whole',
  ENOTFOUND: 'the host name is not known',
  EAI_AGAIN: 'the host name could not be looked up',
  ETIMEDOUT: 'the connection timed out',
  EPROTO: 'the TLS handshake failed; the server may speak plain http',
  ERR_INVALID_URL: 'it was redirected to something that is not a URL',
};

function explain(error: NodeJS.ErrnoException, { method, url }: HttpRequest): RunError {
  const code = error.code ?? '';
  const help = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)
    ? "to trust a private CA, set NODE_EXTRA_CA_CERTS or SSL_CERT_FILE in the step's env to its PEM file"
    : (error as Partial<RunError>).help;
  const cause = code.startsWith('Z_') ? 'the compressed body is damaged' : (CAUSES[code] ?? (error.message || code));
  return new RunError(`${method} ${shownUrl(url)} failed: ${cause}`, help);
}
