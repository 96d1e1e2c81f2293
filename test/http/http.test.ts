import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { busyBoxPath } from '../shell-target/busybox.ts';
import { project, RUNTIMES, runYaml, TARGETS } from '../support/project.ts';
import { serveSelfSigned } from '../support/self-signed.ts';

const ROUTES = {
  echo: (response, { method, headers }, body) => response.end(JSON.stringify({ method, headers, body })),
  to: (response, { url }) => {
    const query = new URL(url, 'http://x').searchParams;
    response.writeHead(Number(query.get('status')), { location: query.get('url') }).end();
  },
  loop: (response) => response.writeHead(302, { location: '/loop' }).end(),
  gzip: (response) => response.setHeader('content-encoding', 'gzip').end(gzipSync('{"version": 1.10}')),
  latin: (response) =>
    response.setHeader('content-type', 'text/html; charset=iso-8859-1').end(Buffer.from('<p>é', 'latin1')),
  broken: (response) => response.writeHead(503).end('try later'),
  cut: (response) => response.writeHead(200, { 'content-length': 10 }).write('half', () => response.destroy()),
  stall: (response) => response.write('never ends'),
  huge: (response) => response.end(Buffer.alloc(64 * 2 ** 20 + 1)),
  bomb: (response) => response.setHeader('content-encoding', 'gzip').end(gzipSync(Buffer.alloc(65 * 2 ** 20))),
};

const handle = async (request, response) =>
  ROUTES[/\w+/.exec(request.url)[0]](response, request, (await request.toArray()).join(''));

async function serve() {
  const server = createServer(handle);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Runs each step, failed or not, and gives the error messages. */
async function failures(target, steps, files = {}) {
  const made = project({
    's.yaml': JSON.stringify({ steps: steps.map((step) => ({ ...step, allow_failure: true })) }),
    ...files,
  });
  const { stderr } = await made.run(target, ['--report', 'r.json']);
  expect(made.exists('r.json'), stderr).toBe(true);
  return JSON.parse(made.read('r.json')).steps.map(({ error }) => error?.message.replace(/:\d+\//g, '/'));
}

describe.each(['interpret', 'node'])('%s', (target) => {
  test('sends requests and reads their results', async () => {
    const url = await serve();
    const { stdout, stderr } = await runYaml(
      target,
      `
      steps:
        - name: post
          http: { url: "${url}/echo", method: POST, headers: { X-Note: " a " }, json: { city: Zürich, n: 1.10 } }
        - print: \${{ steps.post.status_code }} \${{ steps.post.json.body }} \${{ steps.post.json.headers["x-note"] }}
        - { http: "GET ${url}/gzip", capture: { name: state, as: json } }
        - { name: page, http: "${url}/latin" }
        - print: \${{ state.version }} \${{ steps.page.body }} \${{ steps.page.json ?? "no json" }}
        - { name: moved, http: { url: "${url}/to?status=302&url=/echo", expect: 3xx } }
        - { name: down, http: "GET ${url}/broken", allow_failure: true }
        - print: \${{ steps.moved.headers.location }} \${{ steps.down.status }}
      `,
    );
    expect(stdout, stderr).toBe('200 {"city":"Zürich","n":1.10} a\n1.10 <p>é no json\n/echo failed\n');
  });
});

test.for(RUNTIMES)('a redirect takes credentials to the same origin only (%s)', async (target) => {
  const [here, there] = [await serve(), await serve()];
  const post = (status, to) => [
    {
      name: 'post',
      http: {
        url: `${here.replace('//', '//user:hunter2@')}/to?status=${status}&url=${to}/echo`,
        method: 'POST',
        headers: { 'X-Api-Key': 'key', Cookie: 'c=1' },
        body: 'text',
      },
      capture: 'seen',
    },
    { print: '{seen}' },
  ];
  const steps = [...post(307, here), ...post(308, there), ...post(303, here)];
  const { stdout, stderr } = await runYaml(target, JSON.stringify({ steps }), ['-l', 'debug']);
  const [same, other, seeOther] = stdout.trimEnd().split('\n').map(JSON.parse);
  expect(same).toMatchObject({
    method: 'POST',
    body: 'text',
    headers: { 'x-api-key': 'key', authorization: 'Basic dXNlcjpodW50ZXIy' },
  });
  expect(Object.keys(other.headers).sort().join()).toMatch(
    /^accept,accept-encoding,(connection,)?content-length,host,user-agent$/,
  );
  expect(seeOther).toMatchObject({ method: 'GET', body: '' });
  expect(stderr).not.toContain('hunter2');
});

test.for(RUNTIMES)('each failure names its cause (%s)', async (target) => {
  const url = await serve();
  const steps = [
    ...['broken', 'loop', 'cut', 'huge', 'bomb'].map((route) => ({ http: `GET ${url}/${route}` })),
    { http: `GET ${url}/stall`, timeout: '100ms' },
    { http: { url: `${url}/echo`, headers: { A: '{value}' } }, variables: { value: 'x\r\nB: y' } },
    { http: { url: '{value}' }, variables: { value: 'localhost/echo' } },
  ];
  expect(await failures(target, steps)).toEqual([
    'GET http://127.0.0.1/broken answered 503 Service Unavailable, not 2xx\ntry later',
    'GET http://127.0.0.1/loop failed: it was redirected more than 10 times',
    'GET http://127.0.0.1/cut failed: the connection was closed before the answer was whole',
    'GET http://127.0.0.1/huge failed: the body is larger than 64 MiB',
    'GET http://127.0.0.1/bomb failed: the body is larger than 64 MiB',
    'timed out after 100 ms',
    'the header A holds a line break or a control character',
    '"localhost/echo" is not an http or https URL',
  ]);
});

test.for([...TARGETS, 'sh with wget'])('no inherited setting switches the checks off (%s)', async (target) => {
  const { url } = await serveSelfSigned(handle);
  const p = project({ 's.yaml': `steps: [{ http: "GET ${url}/echo" }]`, wgetrc: 'check_certificate = off\n' });
  writeFileSync(join(p.home, '.curlrc'), 'insecure\n');
  const env = {
    NODE_TLS_REJECT_UNAUTHORIZED: '0',
    CURL_CA_BUNDLE: '',
    WGETRC: p.path('wgetrc'),
    SYSTEM_WGETRC: p.path('wgetrc'),
    PATH: process.env.PATH,
  };
  if (target === 'sh with wget') {
    env.PATH = busyBoxPath(p.home, ['dash']);
    rmSync(join(env.PATH, 'wget'));
    symlinkSync('/usr/bin/wget', join(env.PATH, 'wget'));
  }
  const { code, stderr } = await p.run(target.split(' ')[0], [], { env });
  expect([code, stderr]).toEqual([1, expect.stringContaining('to trust a private CA')]);
});

test.for(RUNTIMES)('trusts a private CA only when the env names it (%s)', async (target) => {
  const { url, cert } = await serveSelfSigned(handle);
  const steps = [
    { http: `GET ${url}/echo` },
    { http: `GET ${url}/echo`, env: { NODE_EXTRA_CA_CERTS: 'ca.pem' } },
    { http: `GET ${url}/echo`, env: { SSL_CERT_FILE: 'ca.pem' } },
    { http: `GET ${url}/echo`, env: { SSL_CERT_FILE: 'none.pem' } },
    { http: `GET ${url}/to?status=302&url=${await serve()}/echo`, env: { SSL_CERT_FILE: 'ca.pem' } },
    { http: `GET ${url.replace('127.0.0.1', 'localhost')}/echo`, env: { SSL_CERT_FILE: 'ca.pem' } },
  ];
  expect(await failures(target, steps, { 'ca.pem': cert })).toEqual([
    expect.stringMatching(/failed: self.signed certificate/),
    undefined,
    undefined,
    expect.stringContaining('cannot read none.pem, which SSL_CERT_FILE names: no such file or directory'),
    expect.stringContaining('it was redirected to http://127.0.0.1/echo, which is not https'),
    expect.stringMatching(/does not match|subject name/),
  ]);
});
