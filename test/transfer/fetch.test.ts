import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { TarReader } from '../../src/runtime/transfer/shell/untar.ts';
import { isRoot, lab } from '../support/lab.ts';
import { project, RUNTIMES, TARGETS } from '../support/project.ts';
import { busyBoxHost, transfers, treeOf } from './support.ts';

const fetch = (source, destination, fields) => ({ sftp_fetch: { source, destination, ...fields } });

const LONG = 'n'.repeat(120);
const HOSTS = [
  ...TARGETS.map((target) => ['OpenSSH', target, lab]),
  ...RUNTIMES.map((target) => ['BusyBox', target, busyBoxHost]),
];

test.each(HOSTS)('files, folders and globs come from %s to %s', async (_, target, host) => {
  const p = transfers(await host(), [
    fetch('$S/site', 'got/', { exclude: ['*.tmp', 'cache'] }),
    fetch('$S/site', 'got/site', { exclude: ['*.tmp', 'cache'] }),
    fetch('$S/site/link', 'one/run'),
    fetch('$S/site/link', 'one/run'),
    fetch('$S/site/link', 'one/run', { mode: '0600' }),
    fetch('$S/site/a.log', 'one/'),
    fetch('$S/site/**/*.log', 'deep', { exclude: ['cache'] }),
    fetch('$S/site/{bin,a.log}', 'some'),
    fetch('/proc/version', 'version'),
    fetch('$S/site/nothing', 'x'),
    fetch('$S/site/*.nothing', 'x'),
  ]);
  p.sh(`mkdir one; echo older > one/a.log; chmod 640 one/a.log; cd $S; mkdir -p site/bin site/empty site/cache; cd site
    echo go > bin/run; chmod 755 bin/run; ln -s bin/run link; echo a > a.log; echo b > bin/b.log; ln a.log hard
    seq 20000 > big; : > none; echo é > "-é '\\\\"; echo two > 'two\nlines'; echo long > ${LONG}; : > x.tmp; mkfifo pipe
    chmod 700 cache`);
  const said = await p.reports('true false true false true true true true true failed failed', target);
  const { 'x.tmp': _tmp, 'cache/': _cache, pipe: _pipe, ...wanted } = treeOf(`${p.scratch}/site`);
  expect(treeOf(p.path('got/site'))).toEqual(wanted);
  expect(treeOf(p.path('one'))).toEqual({ run: '600 go', 'a.log': '640 a' });
  expect(treeOf(p.path('deep'))).toEqual({ 'a.log': '644 a', 'bin/': '755', 'bin/b.log': '644 b' });
  expect(Object.keys(treeOf(p.path('some')))).toEqual(['a.log', 'bin/', 'bin/b.log', 'bin/run']);
  expect(p.read('version')).toMatch(/^Linux/);
  expect(said).toContain('pipe is left out: it is not a file, folder or link');
  expect(said).toMatch(/site\/nothing on \S+: no such file or folder/);
  expect(said).toMatch(/\*\.nothing on \S+: nothing matches/);
  expect(p.exists('x')).toBe(false);
});

test.for(RUNTIMES)('what is here already is not fetched again, whatever its name (%s)', async (target) => {
  const server = await lab();
  const log = 'stat -c %i got/big one got/*-*';
  const steps = [fetch('$S/tree', 'got'), fetch('$S/tree/big', 'one')];
  const p = transfers(server, [
    ...steps,
    { local: `${log} > inodes` },
    { remote: 'echo edited > $S/tree/small' },
    ...steps,
    { local: `${log} > later` },
  ]);
  p.sh(String.raw`mkdir $S/tree; cd $S/tree; head -c 100000 /dev/urandom > big; : > small; chmod 666 small
    for odd in '\351' '\t' '\r' '\n' '\\n'; do echo x > "$(printf "./-$odd-")"; done; ln -s -- "$(printf '%s\t\nx' -)" link`);
  await p.reports('true true true false', target);
  p.sh('cmp inodes later; diff -r --no-dereference $S/tree got');
});

test.for(RUNTIMES)('a link that one fetch brings does not lead the next outside (%s)', async (target) => {
  const p = transfers(await lab(), [
    fetch('$S/first', 'got'),
    fetch('$S/second', 'got'),
    fetch('$S/first', 'other'),
    fetch('$S/second/file', 'other/'),
    fetch('$S/second/*/inner', 'other/'),
    fetch('$S/second/*/../../first/*', 'other/'),
  ]);
  p.sh(`mkdir outside; echo mine > outside/file; outside=$PWD/outside; cd $S; mkdir -p first/sub second/folder
    ln -s $outside first/folder; ln -s $outside/file first/file; echo new | tee second/file > second/folder/inner
    chmod 4755 second/file`);
  await p.reports('true true true true true failed', target);
  expect(treeOf(p.path('outside'))).toEqual({ file: '644 mine' });
  const expected = { file: '755 new', 'folder/': '755', 'folder/inner': '644 new', 'sub/': '755' };
  expect([treeOf(p.path('got')), treeOf(p.path('other'))]).toEqual([expected, expected]);
});

test.for(RUNTIMES)("one host never overwrites another's file (%s)", async (target) => {
  const server = await lab();
  const p = project({
    's.yaml': `
      parent: lab.yaml
      hosts:
        a: { host: 127.0.0.2, port: ${server.port} }
        b: { host: 127.0.0.3, port: ${server.port} }
      steps:
        - hosts: all
          remote: echo \${{ host.name }} > {env:SCRATCH}/\${{ host.name }}
        - hosts: all
          sftp_fetch: { source: "{env:SCRATCH}/\${{ host.name }}", destination: got/ }
        - hosts: all
          batch: 1
          sftp_fetch: { source: "{env:SCRATCH}/\${{ host.name }}", destination: got/same }
    `,
    'lab.yaml': server.parent(),
  });
  const { code, stderr } = await p.run(target, server.args, { env: server.env });
  expect([code, p.read('got/a'), p.read('got/b'), p.read('got/same')]).toEqual([1, 'a\n', 'b\n', 'a\n']);
  expect(stderr).toContain(`fetching from b would overwrite ${p.path('got/same')}, which this run fetches from a`);
});

describe.skipIf(!isRoot)('with other users', () => {
  test.for(RUNTIMES)('a file here loses its setuid bit when a fetch gives it away (%s)', async (target) => {
    const steps = ['tree', 'same', 'edited'].map((name) => fetch(`$S/${name}`, 'got/', { owner: 'daemon' }));
    const p = transfers(busyBoxHost(), steps);
    p.sh(`mkdir -p got/tree; cd got; echo a | tee same edited tree/same > tree/edited; cp -r * $S
      chmod 4755 same edited tree/*; echo b | tee $S/edited > $S/tree/edited`);
    await p.reports('true true true', target);
    const files = { same: '755 a', edited: '755 b', 'tree/same': '755 a', 'tree/edited': '755 b' };
    expect(treeOf(p.path('got'))).toMatchObject(files);
  });

  test.for(RUNTIMES)('sudo reads what the login user cannot, and owner applies here (%s)', async (target) => {
    const server = await lab();
    const owned = fetch('$S/private', 'got', { sudo: true, owner: server.users.plain, mode: '2750' });
    const p = transfers(server, [fetch('$S/private/key', 'key'), fetch('$S/open', 'open'), owned, owned]);
    p.sh('cd $S; mkdir -m 700 private; mkdir open; echo key | tee private/key open/a > open/b; chmod 600 open/b');
    const said = await p.reports('failed failed true false', target);
    expect(said).toMatch(/cannot fetch \$S\/private\/key on 127.0.0.1: Permission denied\n.*set `sudo` to true/);
    expect([p.exists('key'), p.exists('open')]).toEqual([false, false]);
    expect(p.sh('stat -c "%U %a" got/key')).toBe(`${server.users.plain} 2750\n`);
  });
});

test.each(['gnu', 'pax', 'ustar'])('a %s archive is read however it is cut into chunks', (format) => {
  const name = `${'d'.repeat(80)}/${'é'.repeat(30)}`;
  const p = project({ [name]: 'x'.repeat(700), empty: '' });
  const archive = execFileSync('tar', [`--format=${format}`, '-cf', '-', name, 'empty'], { cwd: p.dir });
  for (const size of [1, 511, 100_000]) {
    const got = {};
    const reader = new TarReader((path) => {
      let text = '';
      return { write: (chunk) => (text += chunk), end: () => (got[path] = text) };
    });
    for (let at = 0; at < archive.length; at += size) reader.push(archive.subarray(at, at + size));
    expect(got).toEqual({ [name]: 'x'.repeat(700), empty: '' });
  }
});
