import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { rmSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { busyBoxPath } from '../shell-target/busybox.ts';
import { staged, tolerated } from './staged.ts';

const sha256 = (text) => createHash('sha256').update(text).digest('hex');

async function serve() {
  const asked = [];
  const server = createServer(({ url, headers }, response) => {
    asked.push(url);
    const isKnown = ['Bearer to"k\\en', `Basic ${btoa('shop:hidden-word')}`].includes(headers.authorization);
    if (url === '/moved') response.writeHead(302, { location: '/tool' }).end();
    else if (url === '/cut') response.writeHead(200, { 'content-length': 99 }).write('ne', () => response.destroy());
    else if (url === '/tool' || isKnown) response.end('new');
    else if (url === '/private') response.writeHead(401, { 'www-authenticate': 'Basic realm="shop"' }).end();
    else response.writeHead(404).end('no such page');
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return { asked, address: `127.0.0.1:${server.address().port}` };
}

/** An environment in which this is the only program that fetches. */
function withOnly(fetcher, { home }) {
  const PATH = busyBoxPath(home, fetcher === 'curl' ? ['dash', 'curl'] : ['dash']);
  if (fetcher !== 'BusyBox') rmSync(join(PATH, 'wget'));
  if (fetcher === 'wget') symlinkSync(execFileSync('which', ['wget'], { encoding: 'utf8' }).trim(), join(PATH, 'wget'));
  // BusyBox's shell would run its own wget, whatever the PATH has.
  if (fetcher !== 'BusyBox') {
    rmSync(join(PATH, 'sh'));
    symlinkSync('dash', join(PATH, 'sh'));
  }
  return { env: { PATH } };
}

describe.each([
  ['curl', 'node'],
  ['wget', 'sh'],
  ['BusyBox', 'interpret'],
])('with %s (%s)', (fetcher, target) => {
  test('it follows a redirect, and with a digest fetches once and never in a check', async () => {
    const { asked, address } = await serve();
    const url = `http://${address}/moved`;
    const p = staged('printf old >tool', [{ download: { url, destination: 'tool', sha256: sha256('new') } }]);
    const options = withOnly(fetcher, p);
    const said = [`download ${url} to tool`];
    expect([(await p.run(target, ['--check'], options)).said, asked]).toEqual([said, []]);
    expect(await p.run(target, [], options)).toMatchObject({ code: 0, said });
    expect(await p.run(target, [], options)).toMatchObject({ code: 0, said: [] });
    expect([p.state(), asked]).toEqual([['tool 644 "new"'], ['/moved', '/tool']]);
  });

  test('an error page, half a body or another digest leaves the old file', async () => {
    const { address } = await serve();
    const step = (page, fields) =>
      tolerated({ download: { url: `http://${address}/${page}`, destination: 'tool', ...fields } });
    const p = staged('printf old >tool', [step('gone'), step('cut'), step('tool', { sha256: sha256('other') })]);
    expect((await p.run(target, [], withOnly(fetcher, p))).errors).toEqual([
      expect.stringMatching(/^cannot download \S+\/gone: .*404/),
      expect.stringMatching(/^cannot download \S+\/cut: \S/),
      `http://${address}/tool has the SHA-256 ${sha256('new')}, and not ${sha256('other')}`,
    ]);
    expect(p.state()).toEqual(['tool 644 "old"']);
  });

  test('a login in the URL is sent and not shown, and headers need curl', async () => {
    const { address } = await serve();
    const p = staged(':', [
      { download: { url: `http://shop:hidden-word@${address}/private`, destination: 'a' } },
      { download: { url: `http://${address}/private`, destination: 'b', headers: 'Authorization: Bearer to"k\\en' } },
    ]);
    const { said, errors } = await p.run(target, [], withOnly(fetcher, p));
    expect(said[0]).toBe(`download http://${address}/private to a`);
    expect([p.state(), errors]).toEqual(
      fetcher === 'curl'
        ? [['a 644 "new"', 'b 644 "new"'], []]
        : [['a 644 "new"'], ['the program curl is not installed on the host']],
    );
  });
});
