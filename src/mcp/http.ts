import { randomUUID } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { listen, newToken, refusalOf } from '../ui/guard.ts';
import { UsageError } from '../values/errors.ts';
import { SSEServerTransport, StreamableHTTPServerTransport } from './sdk.ts';
import type { Service } from './service.ts';

export interface McpAddress {
  transport: string;
  host?: string;
  port?: string;
  token?: string;
}

type Handler = (request: IncomingMessage, response: ServerResponse, url: URL) => Promise<void>;

/** Clients often leave without ending their session. */
const MAX_SESSIONS = 1000;

/** Starts to listen, and gives the lines that tell the user where. */
export async function serveHttp(service: Service, address: McpAddress): Promise<string[]> {
  const { transport, host, port, token: chosen } = address;
  const token = chosen || newToken();
  if (!/^[\w.~-]{16,}$/.test(token))
    throw new UsageError('SCC_MCP_TOKEN must be 16 or more letters, digits or ._~-', 'make one: openssl rand -hex 24');
  const [path, handle] = transport === 'sse' ? ['/sse', overSse(service, token)] : ['/mcp', streamable(service)];
  const route = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const refusal = refusalOf(request, token, host ? [host] : []);
    if (refusal) return refuse(response, refusal.status, refusal.message);
    const url = new URL(request.url ?? '', 'http://localhost');
    return url.pathname === path ? handle(request, response, url) : refuse(response, 404, `the server is at ${path}`);
  };
  const server = createServer((request, response) => route(request, response).catch(() => response.destroy()));
  const origin = await listen(server, port, host);
  const names = service.tools.map(({ listing }) => listing.name).join(', ');
  const lines = [
    `Serving ${names} at ${origin}${path}${chosen ? '' : `?token=${token}`}`,
    `Every request needs ${chosen ? 'SCC_MCP_TOKEN' : 'that token'}, as ?token= or as "Authorization: Bearer". Ctrl-C stops.`,
  ];
  if (!/^http:\/\/(127\.[\d.]+|localhost|\[::1\])(:|$)/.test(origin))
    lines.push('warning: other machines can reach this address, and the token and all calls travel unencrypted');
  return lines;
}

/** With sessions, because a cancellation comes in a request of its own and must find its call. */
function streamable(service: Service): Handler {
  const sessions = new Map<string, StreamableHTTPServerTransport>();
  const keep = (id: string, transport: StreamableHTTPServerTransport): void => {
    sessions.delete(id);
    sessions.set(id, transport);
    // Forgotten, not closed: closing would cancel a call that it still runs.
    if (sessions.size > MAX_SESSIONS) sessions.delete(sessions.keys().next().value as string);
  };
  return async (request, response) => {
    const id = request.headers['mcp-session-id']?.toString();
    if (id !== undefined) {
      const known = sessions.get(id);
      if (!known) return refuse(response, 404, 'this session has ended; initialize again');
      keep(id, known);
      return known.handleRequest(request, response);
    }
    const transport: StreamableHTTPServerTransport = new StreamableHTTPServerTransport({
      sessionIdGenerator: randomUUID,
      onsessioninitialized: (fresh) => keep(fresh, transport),
      onsessionclosed: (ended) => void sessions.delete(ended),
    });
    await service.newServer().connect(transport);
    return transport.handleRequest(request, response);
  };
}

/** The protocol's older transport: a GET opens a session, which lasts as long as that stream. */
function overSse(service: Service, token: string): Handler {
  const sessions = new Map<string, SSEServerTransport>();
  return async (request, response, url) => {
    if (request.method !== 'GET') {
      const known = sessions.get(url.searchParams.get('sessionId') ?? '');
      return known ? known.handlePostMessage(request, response) : refuse(response, 404, 'this session has ended');
    }
    const transport = new SSEServerTransport(`${url.pathname}?token=${token}`, response);
    sessions.set(transport.sessionId, transport);
    response.on('close', () => sessions.delete(transport.sessionId));
    return service.newServer().connect(transport);
  };
}

function refuse(response: ServerResponse, status: number, message: string): void {
  response.writeHead(status, { 'content-type': 'application/json' });
  response.end(JSON.stringify({ jsonrpc: '2.0', error: { code: -32000, message }, id: null }));
}
