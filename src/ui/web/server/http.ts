import type { IncomingMessage, RequestListener } from 'node:http';
import { readPackageFile } from '../../../compiler/package.ts';
import { RunError } from '../../../values/errors.ts';
import { refusalOf } from '../../guard.ts';
import type { ApiFault } from '../api.ts';
import { RequestBody } from './body.ts';
import type { Routes } from './routes.ts';

const MAX_BODY_BYTES = 1024 * 1024;

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    "img-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; '),
  'cache-control': 'no-store',
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  // The address holds the token.
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

const ASSETS = new Map([
  ['/', { type: 'text/html', file: 'templates/web/index.html' }],
  ['/icon.svg', { type: 'image/svg+xml', file: 'templates/web/icon.svg' }],
  ['/page.js', { type: 'text/javascript', file: 'dist/web/page.js' }],
  ['/style.css', { type: 'text/css', file: 'dist/web/style.css' }],
]);

interface HttpReply {
  status: number;
  type: string;
  text: string;
}

const json = (status: number, value: unknown): HttpReply => ({
  status,
  type: 'application/json',
  text: JSON.stringify(value),
});

const fault = (status: number, { message, help }: ApiFault): HttpReply => json(status, { message, help });

export function requestHandler(token: string, routes: Routes): RequestListener {
  return async (request, response) => {
    const { status, type, text } = await reply(request, token, routes).catch((error) =>
      error instanceof RunError ? fault(400, error) : fault(500, { message: `${error}`, help: 'this is a bug in scc' }),
    );
    response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` }).end(text);
  };
}

async function reply(request: IncomingMessage, token: string, routes: Routes): Promise<HttpReply> {
  const refusal = refusalOf(request, token);
  if (refusal) return { status: refusal.status, type: 'text/plain', text: `${refusal.message}\n` };
  const [path = ''] = (request.url ?? '').split('?');
  const asset = ASSETS.get(path);
  const route = Object.entries(routes).find(([name]) => path === `/api/${name}`)?.[1];
  if (asset && request.method === 'GET') {
    const text = readPackageFile(asset.file);
    return { status: 200, type: asset.type, text: path === '/' ? text.replaceAll('TOKEN', token) : text };
  }
  if (!asset && !route) return fault(404, { message: 'there is no such route' });
  if (!route || request.method !== 'POST') return fault(405, { message: `this route takes ${route ? 'POST' : 'GET'}` });
  const text = await textOf(request);
  if (text === undefined) return fault(413, { message: `a request holds at most ${MAX_BODY_BYTES} bytes` });
  return json(200, await route(new RequestBody(text)));
}

async function textOf(request: IncomingMessage): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  return size > MAX_BODY_BYTES ? undefined : Buffer.concat(chunks).toString();
}
