import { createServer } from 'node:net';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { project, RUNTIMES } from '../support/project.ts';

const bytes = (text) => Buffer.from(text, 'latin1');

/** An answer as it is on the wire. */
const answer = (head, body = bytes('ok'), status = '200 OK') =>
  Buffer.concat([bytes([`HTTP/1.1 ${status}`, ...head, `Content-Length: ${body.length}`, '', ''].join('\r\n')), body]);
const moved = (to, status = 302) => answer([`Location: ${to}`], bytes(''), `${status} Moved`);
const packed = (encoding, body) => answer([`Content-Encoding: ${encoding}`], body);
const inCharset = (name, body) => answer([`Content-Type: text/plain; charset=${name}`], body);
const basic = (login) => `authorization: Basic ${Buffer.from(login).toString('base64')}`;

const LONG = Array.from({ length: 20_000 }, (_, at) => at).join();
const DAMAGED = /compressed body is damaged/;

/**
 * `http` is the step's, with @ORIGIN@ for the server's address and port. `answers` are given in turn. The last request
 * must hold `sent`, and the result must match `result`.
 */
const CASES = {
  'a POST with no body': { http: { method: 'POST' }, sent: 'content-length: 0' },
  'a PATCH with no body': { http: { method: 'PATCH' }, sent: 'content-length: 0' },
  'a DELETE with no body': { http: { method: 'DELETE' }, sent: 'DELETE / ' },
  'an empty body': { http: { method: 'PUT', body: '' }, sent: 'content-length: 0' },
  'a GET with a body': { http: { method: 'GET', body: 'q' }, sent: 'content-length: 1' },
  'a HEAD': { http: { method: 'HEAD' }, answers: [bytes('HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n')] },
  'a % in a password': { http: { url: 'http://ana:100%sure@@ORIGIN@' }, sent: basic('ana:100%sure') },
  'escapes in a password': { http: { url: 'http://ana:a%40%c3%a9@@ORIGIN@' }, sent: basic('ana:a@é') },
  'an @ and a space in a password': { http: { url: 'http://ana:a@b c;d@@ORIGIN@' }, sent: basic('ana:a@b c;d') },
  'a user alone': { http: { url: 'http://token@@ORIGIN@' }, sent: basic('token:') },
  'a header that takes the place of a login': {
    http: { url: 'http://ana:pw@@ORIGIN@', headers: { Authorization: 'Bearer t' } },
    sent: 'authorization: Bearer t',
  },
  'a URL to tidy': {
    http: { url: "HTTP://@ORIGIN@/a/./b/../%2e%2E/é `\\c/..?q='é' [1]#top" },
    sent: 'GET /%C3%A9%20%60/?q=%27%C3%A9%27%20[1] ',
  },
  'an empty query': { http: { url: 'http://@ORIGIN@?' }, sent: 'GET /? ' },
  'a redirect to HTTP://': {
    http: { headers: { 'X-Key': 'kept' } },
    answers: [moved('HTTP://@ORIGIN@/next'), answer([])],
    sent: 'x-key: kept',
  },
  'a redirect upwards': {
    http: { url: 'http://@ORIGIN@/a/b/c' },
    answers: [moved('../d e'), answer([])],
    sent: 'GET /a/d%20e ',
  },
  'a redirect that repeats an empty POST': {
    http: { method: 'POST' },
    answers: [moved('/next', 307), answer([])],
    sent: 'content-length: 0',
  },
  'a redirect whose body is cut': {
    answers: [bytes('HTTP/1.1 302 Found\r\nLocation: /next\r\nContent-Length: 9\r\n\r\n'), answer([])],
    sent: 'GET /next ',
  },
  'a redirect to ftp': { answers: [moved('ftp://@ORIGIN@/')], result: /not an http URL/ },
  'a header that reads like a status line': { answers: [answer(['Via:  HTTP/1.1 gate'])], result: /HTTP\/1.1 gate"/ },
  '20 kB of headers': { answers: [answer([`Set-Cookie: a=${'x'.repeat(20_000)}`])], result: /a=x{20000}"/ },
  'repeated headers': {
    answers: [answer(['ETag: 1', 'ETag: 2', 'Via: a', 'Via: b', 'Set-Cookie: a', 'Set-Cookie: b', 'X-Empty:'])],
    result: /"etag":"1","via":"a, b","set-cookie":"a\\nb","x-empty":""/,
  },
  'a header in UTF-8': { answers: [answer(['X-Name: Z\xc3\xbcrich'])], result: /Zürich/ },
  'an interim answer': { answers: [Buffer.concat([bytes('HTTP/1.1 103 Hints\r\nLink: a\r\n\r\n'), answer([])])] },
  trailers: {
    answers: [bytes('HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nok\r\n0\r\nX-Sum: 1\r\n\r\n')],
    result: /"chunked"} ok/,
  },
  'a body that ends with its connection': { answers: [bytes('HTTP/1.0 200\r\n\r\nok')], result: / ok$/ },
  deflate: { answers: [packed('deflate', deflateSync('text'))], result: / text$/ },
  'raw deflate': { answers: [packed('deflate', deflateRawSync('text'))], result: / text$/ },
  'two encodings': { answers: [packed('deflate, gzip', gzipSync(deflateSync('text')))], result: / text$/ },
  'br over gzip': {
    http: { headers: { 'Accept-Encoding': 'gzip, br' } },
    answers: [packed('gzip, br', brotliCompressSync(gzipSync('text')))],
    result: / text$/,
  },
  'two gzip streams': { answers: [packed('gzip', Buffer.concat([gzipSync('te'), gzipSync('xt')]))], result: / text$/ },
  'an unknown encoding': { answers: [packed('nonesuch', bytes('text'))], result: / text$/ },
  'gzip without its trailer': { answers: [packed('gzip', gzipSync('text').subarray(0, -8))], result: DAMAGED },
  'gzip that is cut short': { answers: [packed('gzip', gzipSync(LONG).subarray(0, 900))], result: DAMAGED },
  'long deflate': { answers: [packed('deflate', deflateSync(LONG))], result: /,19999$/ },
  'deflate that is cut short': { answers: [packed('deflate', deflateSync(LONG).subarray(0, 900))], result: DAMAGED },
  'raw deflate that is cut short': {
    answers: [packed('deflate', deflateRawSync(LONG).subarray(0, 900))],
    result: DAMAGED,
  },
  'deflate with a wrong checksum': {
    answers: [packed('deflate', Buffer.concat([deflateSync('text').subarray(0, -4), bytes('1234')]))],
    result: DAMAGED,
  },
  'damaged gzip': { answers: [packed('gzip', bytes('not gzip at all'))], result: DAMAGED },
  'windows-1252': { answers: [inCharset('windows-1252', bytes('\x80\x93\x81\xe9'))], result: / €“\x81é$/ },
  'Latin-1, which servers say for windows-1252': { answers: [inCharset('"ISO-8859-1"', bytes('\x80'))], result: / €$/ },
  'UTF-16': { answers: [inCharset('utf-16le', Buffer.from('aé', 'utf16le'))], result: / aé$/ },
  Shift_JIS: { answers: [inCharset('Shift_JIS', bytes('\x87\x40\\'))], result: / ①\\$/ },
  'an unknown charset': { answers: [inCharset('nonesuch', Buffer.from('é'))], result: / é$/ },
};

/** Notes each request with its headers sorted, less the one that only concerns the connection. */
async function serve(answers) {
  const requests = [];
  const server = createServer((socket) => {
    let heard = '';
    socket.on('error', () => {});
    socket.on('data', (data) => {
      heard += data;
      const [head, body] = heard.split('\r\n\r\n');
      if (body === undefined || body.length < Number(/content-length: (\d+)/i.exec(head)?.[1] ?? 0)) return;
      const [first, ...headers] = head.replace(/^[\w-]+:/gm, (name) => name.toLowerCase()).split('\r\n');
      const reply = answers[requests.length].toString('latin1').replaceAll('@ORIGIN@', origin);
      requests.push([first, ...headers.filter((line) => !line.startsWith('connection:')).sort(), body].join('\n'));
      socket.end(bytes(reply));
    });
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  const origin = `127.0.0.1:${server.address().port}`;
  return { origin, requests };
}

/** The requests and the result of each case. */
async function exchanges(target) {
  const cases = Object.entries(CASES);
  const servers = await Promise.all(cases.map(([, { answers = [answer([])] }]) => serve(answers)));
  const steps = cases.map(([, { http }], at) => ({
    allow_failure: true,
    'on-fail': [{ print: '${{ error.message }}' }],
    steps: [
      { name: 'it', http: { ...http, url: (http?.url ?? 'http://@ORIGIN@').replace('@ORIGIN@', servers[at].origin) } },
      { print: '${{ steps.it.method }} ${{ steps.it.url }} ${{ toJson(steps.it.headers) }} ${{ steps.it.body }}' },
    ],
  }));
  const { stdout, stderr } = await project({ 's.json': JSON.stringify({ steps }) }).run(target);
  const results = stdout.split('\n');
  expect(results, stderr).toHaveLength(cases.length + 1);
  return cases.map(([name], at) => {
    const steady = (text) => text.replaceAll(servers[at].origin, 'ORIGIN');
    return { name, requests: servers[at].requests.map(steady), result: steady(results[at]) };
  });
}

test('both targets send the same requests, and make the same of the answers', async () => {
  const [node, shell] = await Promise.all(RUNTIMES.map(exchanges));
  expect.soft(shell).toEqual(node);
  for (const { name, requests, result } of node) {
    expect.soft(requests.at(-1), name).toContain(CASES[name].sent ?? ' HTTP/1.1');
    expect.soft(result, name).toMatch(CASES[name].result ?? /\} (ok)?$/);
  }
});

test('a shell bundle repeats a GET whose answer is br that it did not ask for, and no other request', async () => {
  const unasked = packed('br', brotliCompressSync('text'));
  const { origin, requests } = await serve([unasked, unasked, unasked]);
  const steps = [{ http: `http://${origin}`, capture: 'body' }, { print: '{body}' }, { http: `POST http://${origin}` }];
  const run = await project({ 's.json': JSON.stringify({ steps }) }).run('sh');
  expect(run).toMatchObject({ code: 1, stdout: 'text\n', stderr: expect.stringContaining('compressed with br') });
  expect(requests.map((request) => request.split(' ')[0])).toEqual(['GET', 'GET', 'POST']);
});
