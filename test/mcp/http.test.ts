import { once } from 'node:events';
import { request } from 'node:http';
import { SSEClientTransport } from '@modelcontextprotocol/sdk/client/sse.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { expect, test } from 'vitest';
import { project, SCC } from '../support/project.ts';
import { connect, expectCancelling, SLOW, textOf } from './support.ts';

async function serve(transport, env) {
  const p = project({ 'scenario.yaml': SLOW });
  const server = p.spawn([process.execPath, SCC, 'mcp', '--transport', transport], { env });
  const [said] = await once(server.child.stderr, 'data');
  return { p, server, url: new URL(/http:\S+/.exec(said)[0]) };
}

test.each([
  ['http', StreamableHTTPClientTransport],
  ['sse', SSEClientTransport],
])('over %s, the printed address serves calls and cancellation', async (transport, Transport) => {
  const { p, url } = await serve(transport);
  expect(url.hostname).toBe('127.0.0.1');
  await expectCancelling(await connect(new Transport(url)), p);
});

test('a request needs the token, and its own Host and Origin; commands never see the token', async () => {
  const token = 'chosen-by-the-operator';
  const { url } = await serve('http', { SCC_MCP_TOKEN: token });
  const authorization = `Bearer ${token}`;
  const status = async (headers) =>
    (await once(request(url, { method: 'POST', headers }).end(), 'response'))[0].resume().statusCode;
  expect(url.search).toBe('');
  expect(await status({})).toBe(401);
  expect(await status({ authorization: 'Bearer wrong' })).toBe(401);
  expect(await status({ authorization, host: `other.example:${url.port}` })).toBe(403);
  expect(await status({ authorization, origin: 'http://other.example' })).toBe(403);
  const client = await connect(new StreamableHTTPClientTransport(url, { requestInit: { headers: { authorization } } }));
  expect(textOf(await client.call('quick'))).toBe('ready');
});

test('a signal ends the server only after the cleanup of its calls', async () => {
  const { p, server, url } = await serve('http');
  const client = await connect(new StreamableHTTPClientTransport(url));
  const call = client.call('slow');
  await expect.poll(() => p.exists('started'), { timeout: 30_000 }).toBe(true);
  client.onerror = undefined;
  server.child.kill('SIGTERM');
  expect(await call).toMatchObject({ isError: true, structuredContent: { exit_code: 143 } });
  expect([(await server.done).code, p.exists('cleaned')]).toEqual([143, true]);
});
