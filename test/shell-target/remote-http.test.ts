import { rmSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { project } from '../support/project.ts';
import { busyBoxPath } from './busybox.ts';

async function serve() {
  const server = createServer(async (request, response) => {
    const { url, method, headers } = request;
    const body = (await request.toArray()).join('');
    if (url === '/moved') response.writeHead(307, { location: '/here' }).end();
    else
      response
        .writeHead(url === '/here' ? 200 : 503, { 'X-Seen': `it's ${method}` })
        .end(`${headers['x-note']} ${body}`);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

test.each(['curl', 'GNU wget', "BusyBox's wget"])('http works through %s', async (client) => {
  const url = await serve();
  const p = project({
    's.yaml': `
      steps:
        - { name: post, http: { url: "${url}/moved", method: POST, headers: { X-Note: 'a "b"' }, body: "@c\\nd" } }
        - { name: down, http: "GET ${url}/down", allow_failure: true }
        - print: \${{ steps.post.body }}|\${{ steps.post.headers["x-seen"] }}|\${{ steps.down.status_code }}
        - { http: { url: "${url}/here", headers: { X-Note: "{env:API_TOKEN}" } } }
    `,
  });
  const PATH = busyBoxPath(p.home, client === 'curl' ? ['curl'] : []);
  if (client === 'GNU wget') {
    rmSync(join(PATH, 'wget'));
    symlinkSync('/usr/bin/wget', join(PATH, 'wget'));
  }
  const [, file] = await p.command('sh');
  const { code, stdout, stderr } = await p.spawn(['/bin/dash', file], { env: { PATH, API_TOKEN: 'hunter2hunter2' } })
    .done;
  expect([code, stdout], stderr).toEqual([client === "BusyBox's wget" ? 1 : 0, `a "b" @c\nd|it's POST|503\n`]);
  expect(stderr.includes('holds no secret: install curl')).toBe(code === 1);
});
