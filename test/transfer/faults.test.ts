import { readdirSync, statSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { lab, startProxy, until } from '../support/lab.ts';
import { RUNTIMES } from '../support/project.ts';
import { mount, through, transfers, treeOf } from './support.ts';

const SOURCES = 'mkdir tree; echo new > tree/a; truncate -s 64M tree/big';
const UPLOADS = [
  ['a file', { source: 'tree/big', destination: '$S/to/big' }],
  ['a tree', { source: 'tree', destination: '$S/to' }],
];
const OLD = { a: '644 older', big: '644 older' };

async function uploading(sftp_copy) {
  const server = await lab();
  const proxy = await startProxy(server);
  const p = transfers(through(server, proxy), [{ sftp_copy: { ...sftp_copy, embed: false } }]);
  const to = `${p.scratch}/to`;
  const makeOld = () => p.sh(`echo older | tee ${to}/a > ${to}/big; chown -R ${server.users.deploy}: ${to}`);
  p.sh(`${SOURCES}; mkdir ${to}`);
  return { p, proxy, to, makeOld };
}

const staged = (folder) => readdirSync(folder).filter((name) => name.startsWith('.scc-'));

describe.each(UPLOADS)('the upload of %s leaves the old one whole, and no litter,', (_, fields) => {
  test.for(RUNTIMES)('when the link is cut (%s)', async (target) => {
    const { p, proxy, to, makeOld } = await uploading(fields);
    makeOld();
    proxy.cutAfter(8_000_000);
    await p.reports('failed', target);
    await until(() => staged(to).length === 0);
    expect(treeOf(to)).toEqual(OLD);
  });

  test.for(RUNTIMES)('when the disk fills (%s)', async (target, context) => {
    const { p, to, makeOld } = await uploading(fields);
    mount(context, ['-t', 'tmpfs', '-o', 'size=1m', 'tmpfs'], to);
    makeOld();
    expect(await p.reports('failed', target)).toMatch(
      /cannot write \$S\/to\S* on 127.0.0.1: .*No space left on device/,
    );
    expect(treeOf(to)).toEqual(OLD);
  });
});

test.for(RUNTIMES)('a stalled upload times out, and was never open to other users (%s)', async (target) => {
  const { p, proxy, to, makeOld } = await uploading(UPLOADS[0][1]);
  makeOld();
  p.sh('truncate -s 4G tree/big');
  const run = await p.start(target, { SCC_STALL_TIMEOUT: '2s' });
  await until(() => staged(to).length > 0);
  proxy.stall();
  expect(statSync(`${to}/${staged(to)[0]}`).mode & 0o777).toBe(0o600);
  await run.sees(target === 'sh' ? 'no progress' : 'the transfer has stalled');
  proxy.cut();
  await run.sees('the transfer made no progress for');
  await until(() => staged(to).length === 0);
  expect(treeOf(to)).toEqual(OLD);
});

test.for(RUNTIMES)('a fetch onto a full disk leaves the old file whole (%s)', async (target, context) => {
  const fetch = (source, destination) => ({ sftp_fetch: { source, destination } });
  const p = transfers(await lab(), [fetch('$S/tree/big', 'to/big'), fetch('$S/tree', 'to'), fetch('$S/tree/a', 'a')]);
  p.sh(`mkdir to; cd $S; ${SOURCES}`);
  mount(context, ['-t', 'tmpfs', '-o', 'size=1m', 'tmpfs'], p.path('to'));
  p.sh('echo older | tee to/a > to/big');
  expect(await p.reports('failed failed true', target)).toMatch(
    /cannot write (\.\/)?to\/big: no space left on device/i,
  );
  expect(treeOf(p.path('to'))).toEqual(OLD);
});

test.for(RUNTIMES)('a bind mount is written in place (%s)', async (target, context) => {
  const p = transfers(await lab(), [
    { sftp_copy: { source: 'tree/a', destination: '$S/a', sudo: true } },
    { sftp_copy: { source: 'tree/.', destination: '$S/', sudo: true } },
    { sftp_fetch: { source: '$S/a', destination: '$S/c' } },
  ]);
  p.sh(
    'mkdir tree real; echo new | tee tree/a tree/b > tree/d; for f in a b c; do echo older | tee real/$f > $S/$f; done',
  );
  for (const name of 'abc') mount(context, ['--bind', p.path(`real/${name}`)], `${p.scratch}/${name}`);
  await p.reports('true true true', target);
  expect(treeOf(p.path('real'))).toEqual({ a: '644 new', b: '644 new', c: '644 new' });
  expect(readdirSync(p.scratch)).toEqual(['a', 'b', 'c', 'd']);
});

test('files move where the server has no SFTP', async () => {
  const server = await lab();
  const dropbear = { ...(await server.dropbear()), env: server.env };
  const p = transfers(dropbear, [
    { sftp_copy: { source: 'tree', destination: '$S/tree' } },
    { sftp_fetch: { source: '$S/tree', destination: 'back' } },
  ]);
  p.sh('mkdir tree; echo a > tree/a; head -c 300000 /dev/urandom > tree/b');
  await p.reports('true true');
  p.sh('diff -r tree back');
});

test.for(RUNTIMES)('a fetch notices at once that its link was cut (%s)', async (target) => {
  const server = await lab();
  const proxy = await startProxy(server);
  const p = transfers(through(server, proxy), [{ sftp_fetch: { source: '$S/big', destination: 'to/big' } }]);
  p.sh('mkdir to; truncate -s 64M $S/big');
  const run = await p.start(target, { SCC_STALL_TIMEOUT: '20s' });
  await until(() => staged(p.path('to')).some((name) => statSync(p.path(`to/${name}`)).size > 0));
  // While the run is frozen, what the host sends fills every pipe on the way to it.
  process.kill(-run.child.pid, 'SIGSTOP');
  await delay(300);
  proxy.cut();
  await delay(300);
  process.kill(-run.child.pid, 'SIGCONT');
  expect((await run.done).stdout).toMatch(/the connection to \S+ was lost/);
  expect(treeOf(p.path('to'))).toEqual({});
});
