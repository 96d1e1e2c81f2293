import type { IncomingHttpHeaders } from 'node:http';
import { RunError } from '../../values/errors.ts';
import { readBody } from './body.ts';
import { type ConnectionSettings, type HttpRequest, open } from './open.ts';

export interface HttpResponse {
  /** The request that was answered, after any redirects. */
  request: HttpRequest;
  status: number;
  reason: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

interface HttpSettings extends ConnectionSettings {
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

function redirected({ url: from, method, headers, body }: HttpRequest, status: number, location: string): HttpRequest {
  const url = new URL(location, from);
  if (!/^https?:$/.test(url.protocol)) throw new RunError('it was redirected to something that is not an http URL');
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
  HPE_HEADER_OVERFLOW: 'the headers of the answer are too large',
  ERR_INVALID_URL: 'it was redirected to something that is not an http URL',
};

function explain(error: NodeJS.ErrnoException, { method, url }: HttpRequest): RunError {
  const code = error.code ?? '';
  const help = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)
    ? "to trust a private CA, set NODE_EXTRA_CA_CERTS or SSL_CERT_FILE in the step's env to its PEM file"
    : (error as Partial<RunError>).help;
  const cause = CAUSES[code] ?? (error.message || code);
  return new RunError(`${method} ${shownUrl(url)} failed: ${cause}`, help);
}
