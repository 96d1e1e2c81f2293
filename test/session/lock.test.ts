import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { acquireLock } from '../../src/runtime/hosts/lock.ts';
import { lab, startProxy, until } from '../support/lab.ts';
import { run, session, withoutBash } from './support.ts';

const id = () => randomUUID().replaceAll('-', '');

const take = (machine, name, fields = {}) =>
  acquireLock(machine, { name, waitMs: 0, holder: 'the first', runId: id(), ...fields }, new AbortController().signal);

const claims = (name) =>
  ['/run/lock', '/tmp'].filter(existsSync).flatMap((dir) => readdirSync(dir).filter((file) => file.includes(name)));

test('a second user is told who holds it, and gets it once the link of the first drops', async () => {
  const server = await lab();
  const proxy = await startProxy(server);
  const first = session({ knownHosts: proxy.knownHosts }).machines.get(server.target({ port: proxy.port }));
  const second = session({ knownHosts: server.knownHosts }).machines.get(
    server.target({ username: server.users.plain }),
  );
  const name = id();
  const lock = await take(first, `${name} é/*`);
  await run(first, 'sleep 5 &');
  await expect(take(second, `${name} é/*`)).rejects.toThrow(
    / on lab is held by the first since \d{4}-\d\d-\d\d [\d:]{8} UTC$/,
  );
  await (await take(second, name)).release();

  const waited = take(second, `${name} é/*`, { waitMs: 30_000, onWait: proxy.cut });
  await (await waited).release();
  expect([lock.isHeld, claims(name)]).toEqual([false, []]);
});

test.each(['dash', 'busybox'])('under %s, a killed holder does not block, and one of many gets it', async (kind) => {
  const { local } = session({ env: { PATH: withoutBash(kind) } }).machines;
  const name = id();
  const killed = await take(local, name);
  process.kill(Number(claims(name)[0].split('.')[2]), 'SIGKILL');
  await until(() => !killed.isHeld);
  expect(claims(name)).toHaveLength(2);

  const results = await Promise.allSettled([1, 2, 3, 4].map(() => take(local, name)));
  const winners = results.filter(({ status }) => status === 'fulfilled');
  expect(winners).toHaveLength(1);
  await winners[0].value.release();
  expect(claims(name)).toEqual([]);
});
