import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { isRoot, lab, startProxy } from '../support/lab.ts';
import { operator, run, SSH_TRANSPORTS } from './support.ts';

const COMMANDS = [['env'], ['env', 'sh'], ['sh', '-c'], ...(isRoot ? [['/usr/sbin/chroot', '/']] : [])];

describe.each([...SSH_TRANSPORTS, ...COMMANDS].map((transport) => [transport]))('%j', (transport) => {
  test('carries bytes, both streams and the exit status, for many programs at once', async () => {
    const server = await lab();
    const link = await operator({ knownHosts: server.knownHosts }).connect(server.target({ transport }));
    expect(await run(link, `printf "it's"; echo "$0" >/dev/null; printf err >&2; exit 255`)).toEqual({
      stdout: "it's",
      stderr: 'err',
      code: 255,
    });

    const data = randomBytes(5_000_000);
    const copy = await link.open('cat');
    copy.stderr.resume();
    copy.stdin.end(data);
    const digest = (bytes) => createHash('sha1').update(bytes).digest('hex');
    expect(digest(await buffer(copy.stdout))).toBe(digest(data));

    // More than the ten sessions that sshd allows a connection, all held open.
    const held = await Promise.all(Array.from({ length: 13 }, () => link.open('cat')));
    for (const [index, channel] of held.entries()) {
      channel.stdin.write(`${index}`);
      expect(`${await once(channel.stdout, 'data')}`).toBe(`${index}`);
    }
    held[0].destroy();
    await held[0].ended;
    expect(link.alive).toBe(true);
    await link.close();
    await Promise.all(held.map((channel) => channel.ended));
    expect(link.alive).toBe(false);
  });
});

describe.each(SSH_TRANSPORTS)('%s', (transport) => {
  test('a cut link ends its channels without a status', async () => {
    const server = await lab();
    const proxy = await startProxy(server);
    const link = await operator({ knownHosts: proxy.knownHosts }).connect(
      server.target({ transport, port: proxy.port }),
    );
    const channel = await link.open('cat');
    channel.stdout.resume();
    channel.stderr.resume();
    proxy.cut();
    expect(await channel.ended).toEqual({});
    expect(link.alive).toBe(false);
    await expect(link.open('true')).rejects.toThrow('was lost');
  });

  // An sshd without root cannot hand a terminal to the tty group, and hangs up.
  test.skipIf(!isRoot)('tty gives a terminal, and there is none otherwise', async () => {
    const server = await lab();
    const { says } = operator({ knownHosts: server.knownHosts });
    const probe = 'test -t 1 && echo terminal || echo pipe';
    expect(await says(server.target({ transport, tty: true }), probe)).toBe('terminal');
    expect(await says(server.target({ transport }), probe)).toBe('pipe');
  });

  test('a closed port, a silent server and one that hangs up are named', async () => {
    const server = await lab();
    const proxy = await startProxy(server);
    const { refusal } = operator({ knownHosts: proxy.knownHosts });
    const target = server.target({ transport, port: proxy.port });
    proxy.stall();
    expect(await refusal({ ...target, connectTimeoutMs: 200 })).toMatchObject({
      reason: 'unreachable',
      message: `cannot reach lab (127.0.0.1:${proxy.port}): no answer in 0.2 s`,
    });
    proxy.close();
    expect((await refusal(target)).message).toMatch(/^cannot reach lab \(127.0.0.1:\d+\): .*onnection refused/);
  });

  test('an interruption stops the wait for a server', async () => {
    const server = await lab();
    const proxy = await startProxy(server);
    proxy.stall();
    const connecting = operator().connect(server.target({ transport, port: proxy.port }), AbortSignal.timeout(100));
    await expect(connecting).rejects.toMatchObject({ name: 'TimeoutError' });
  });

  test('a server with one session a connection is served by several, and one with none is refused', async () => {
    const { sshd } = await lab();
    const [one, none] = [await sshd({ config: ['MaxSessions 1'] }), await sshd({ config: ['MaxSessions 0'] })];
    const link = await operator({ knownHosts: one.knownHosts }).connect(one.target({ transport }));
    await Promise.all([link.open('cat'), link.open('cat')]);
    expect((await run(link, 'echo third')).stdout).toBe('third\n');
    const error = await operator({ knownHosts: none.knownHosts }).refusal(none.target({ transport }));
    expect(error.message).toContain('log in, but not run commands');
  });

  test.skipIf(!isRoot)('reaches Dropbear, and accounts whose shell is fish or tcsh', async () => {
    const server = await lab();
    const dropbear = await server.dropbear();
    const { says } = operator({ knownHosts: dropbear.knownHosts });
    for (const shell of ['/usr/bin/fish', '/usr/bin/tcsh']) {
      const username = server.account({ shell }).name;
      expect(await says(dropbear.target({ transport, username }), 'id -un')).toBe(username);
    }
  });
});

test('a command that carries no shell is explained', async () => {
  const { refusal } = operator();
  const through = async (transport, more) => (await refusal({ name: 'pod', transport, ...more })).message;
  expect(await through(['/no/such/tool', 'exec'])).toBe(
    'cannot reach pod through `/no/such/tool exec sh`: there is no program "/no/such/tool" on this machine',
  );
  expect(await through(['sh', '-c', 'echo no such pod >&2; exit 1'])).toMatch(/: no such pod$/);
  expect(await through(['sh', '-c', 'sh </dev/null'])).toMatch(/: it ended with status 0$/);
  expect(await through(['sh', '-c', 'sleep 30'], { connectTimeoutMs: 100 })).toMatch(/: no answer in 0.1 s$/);
});
