import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

const TEXT = 'some text\n';
const LOGIN = `Basic ${Buffer.from('ada:pass"word').toString('base64')}`;

function answerTo({ url, method, headers }, body) {
  if (url.startsWith('/moved/'))
    return [302, { location: url.slice('/moved'.length), 'set-cookie': 'seen=yes; Path=/' }];
  if (url === '/text') return headers['if-modified-since'] ? [304, {}] : [200, {}, TEXT];
  if (url === '/named') return [200, { 'content-disposition': 'attachment; filename="../given.txt"' }, TEXT];
  if (url === '/sums') return [200, {}, `00  other\n${createHash('sha512').update(TEXT).digest('hex')} *text\n`];
  if (url === '/private')
    return headers.authorization === LOGIN ? [200, {}, TEXT] : [401, { 'www-authenticate': 'Basic realm="test"' }];
  if (url !== '/echo') return [404, {}, 'nothing here'];
  const { 'content-type': type, 'x-note': note, 'user-agent': agent } = headers;
  return [200, { 'content-type': 'application/json' }, JSON.stringify({ method, body, type, note, agent })];
}

/** Gives the address of a small site on loopback, which lasts as long as the test. */
export async function startSite() {
  const server = createServer(async (request, response) => {
    const [status, headers, body = ''] = answerTo(request, await text(request));
    response
      .writeHead(status, { ...headers, connection: 'close', 'content-length': Buffer.byteLength(body) })
      .end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}
