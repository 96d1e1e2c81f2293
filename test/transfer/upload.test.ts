import { statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isRoot, lab, startProxy } from '../support/lab.ts';
import { RUNTIMES, TARGETS } from '../support/project.ts';
import { busyBoxHost, programsWithout, through, transfers, treeOf } from './support.ts';

const copy = (source, destination, fields) => ({ sftp_copy: { source, destination, ...fields } });

const HOSTS = [
  ...TARGETS.map((target) => ['OpenSSH', target, lab]),
  ...RUNTIMES.map((target) => ['BusyBox', target, busyBoxHost]),
];

describe.each(HOSTS)('to %s from %s', (_, target, host) => {
  test('a file replaces what is there, and says whether it did', async () => {
    const p = transfers(await host(), [
      copy('run', '$S/new/deep/-run'),
      copy('run', '$S/new/deep/-run'),
      copy('run', '$S/new/deep/-run', { mode: '0700' }),
      copy('run', '$S/new/deep/-run', { mode: 700 }),
      copy('empty', '$S/new/'),
      { remote: 'cd $S/new && echo old > kept && chmod 604 kept && ln -s kept link && ln -s made dangling' },
      copy('run', '$S/new/link'),
      copy('empty', '$S/new/dangling'),
      { cwd: '$S/new', ...copy('run', "it's a\nname") },
      copy('run', '$S/new'),
      { variables: { mode: 'rwx' }, ...copy('run', '$S/new/x', { mode: '{lowercase:mode}' }) },
    ]);
    p.sh('echo go > run; chmod 751 run; : > empty; chmod 644 empty');
    const said = await p.reports('true false true false true true true true failed failed', target);
    expect(treeOf(`${p.scratch}/new`)).toEqual({
      'deep/': expect.any(String),
      'deep/-run': '700 go',
      empty: '644',
      kept: '604 go',
      link: '-> kept',
      dangling: '-> made',
      made: '644',
      "it's a\nname": '751 go',
    });
    expect(said).toMatch(/cannot write \$S\/new on \S+: it is a folder/);
    expect(said).toContain('"rwx" is not a file mode');
  });

  test('a tree arrives as it is, and only what differs is touched', async () => {
    const long = 'n'.repeat(120);
    const again = copy('site', '$S/www', { exclude: ['*.tmp'] });
    const p = transfers(await host(), [
      again,
      again,
      { remote: 'cd $S/www && ls -i bin/run > ../inode && echo PAGE > page && chmod 600 page && ln -sfn page link' },
      { remote: 'cd $S/www && echo mine > extra && chmod 644 extra && mv lib ../lib && ln -s ../lib lib && : > lib/a' },
      again,
      again,
      { remote: 'cd $S/www && ls -i bin/run | cmp - ../inode' },
      copy('site/**/[ar]*', '$S/some', { mode: '0640' }),
      { remote: 'mkdir -p $S/clash/page' },
      copy('site', '$S/clash'),
    ]);
    p.sh(`mkdir -p site/bin site/empty site/lib site/${long}; cd site; echo page > page; echo go > bin/run; : > x.tmp
      echo a > lib/a; echo é > "-é '\\\\"; echo two > 'two\nlines'; echo long > ${long}/${long}
      chmod 755 bin/run; chmod 750 empty; ln -s bin/run link; ln -s /${long} far`);
    const said = await p.reports('true false true false true failed', target);
    const { 'x.tmp': _excluded, 'lib/': _linked, 'lib/a': a, ...rest } = treeOf(p.path('site'));
    expect(treeOf(`${p.scratch}/www`)).toEqual({ ...rest, page: '600 page', extra: '644 mine', lib: '-> ../lib' });
    expect(treeOf(`${p.scratch}/lib`)).toEqual({ a });
    expect(treeOf(`${p.scratch}/some`)).toEqual({
      'bin/': '750',
      'bin/run': '640 go',
      'lib/': '750',
      'lib/a': '640 a',
    });
    expect(Object.keys(treeOf(`${p.scratch}/clash`))).toEqual(['page/']);
    expect(said).toMatch(/cannot write \$S\/clash\/page on \S+: it is a folder, and the source is a file\nremove it/);
  });
});

test.for(RUNTIMES)('an identical file is not sent again, even beside one that differs (%s)', async (target) => {
  const server = await lab();
  const proxy = await startProxy(server);
  const steps = [copy('tree/big', '$S/big'), copy('tree', '$S/tree')];
  const edit = { remote: 'echo edited > $S/tree/small' };
  const p = transfers(through(server, proxy), [...steps, ...steps, edit, ...steps]);
  p.sh('mkdir tree; head -c 1000000 /dev/urandom > tree/big; echo small > tree/small');
  await p.reports('true true false false false true', target);
  p.sh('cmp tree/big $S/big; diff -r tree $S/tree');
  // base64 makes four bytes of three.
  expect(proxy.bytesSent).toBeLessThan(target === 'sh' ? 3_000_000 : 2_200_000);
});

test.for(RUNTIMES)('uploads that race to make the same tree all succeed (%s)', async (target) => {
  const p = transfers(await lab(), [
    { for_each: [1, 2, 3, 4], max_parallel: 4, ...copy('tree', '$S/tree'), allow_failure: false },
  ]);
  p.sh('mkdir -p tree/a tree/b; echo a > tree/a/file; head -c 500000 /dev/urandom > tree/b/file');
  expect((await (await p.start(target)).done).code).toBe(0);
  p.sh('diff -r tree $S/tree');
});

describe.skipIf(!isRoot)('with other users', () => {
  test.for(RUNTIMES)('owners are kept or set, and a change of owner counts (%s)', async (target) => {
    const server = await lab();
    const { plain, nopass } = server.users;
    const p = transfers(server, [
      copy('tree/a', '$S/root/a'),
      copy('tree/a', '$S/root/a', { sudo: true }),
      copy('tree', '$S/root/tree', { sudo: true }),
      copy('tree/a', '$S/root/given', { sudo: true, owner: `${plain}:root`, mode: '4750' }),
      copy('tree/a', '$S/root/given', { sudo: true, owner: plain }),
      copy('tree/a', '$S/root/given', { sudo: true, owner: nopass }),
      copy('tree', '$S/root/owned', { sudo: true, owner: plain }),
      copy('tree', '$S/root/owned', { sudo: true, owner: plain }),
      copy('tree', '$S/root/owned', { sudo: true, owner: nopass }),
      copy('tree', '$S/second/', { sudo: plain }),
      copy('tree/a', '$S/root/never', { sudo: true, owner: 'no-such-user' }),
    ]);
    p.sh(`mkdir -p tree/sub $S/root/tree; echo new > tree/a; ln -s ../a tree/sub/link; cd $S/root
      for f in a tree/a; do echo older > $f; chown ${plain} $f; chmod 4750 $f; done
      install -d -m 700 -o ${plain} $S/second`);
    const said = await p.reports('failed true true true false true true false true true failed', target);
    expect(
      p.sh('cd $S; stat -c "%U %a" root/a root/tree/a root/given root/owned root/owned/sub/link second/tree/a'),
    ).toBe(`${plain} 4750\n${plain} 4750\n${nopass} 4750\n${nopass} 755\n${nopass} 777\n${plain} 644\n`);
    expect(p.sh('cd $S/root; cat a tree/a; ls -A')).toBe('new\nnew\na\ngiven\nowned\ntree\n');
    expect(said).toMatch(/cannot write \$S\/root\/a on 127.0.0.1: Permission denied\n.*set `sudo` to true/);
  });

  test.for(RUNTIMES)('a file that cannot be renamed over is written in place (%s)', async (target) => {
    const p = transfers(await lab(), [copy('t/a', '$S/closed/a'), copy('t/a', '$S/a'), copy('t', '$S/closed')]);
    p.sh(
      'mkdir t $S/closed; echo new | tee t/a > t/b; cd $S; echo older | tee a closed/a > closed/b; chmod 666 a closed/*',
    );
    await p.reports('true true true', target);
    expect(treeOf(p.scratch)).toEqual({ a: '666 new', 'closed/': '755', 'closed/a': '666 new', 'closed/b': '666 new' });
    expect(statSync(`${p.scratch}/a`).uid).toBe(0);
  });

  test.for(RUNTIMES)('a new file takes the group that its own folder hands down (%s)', async (target) => {
    const server = await lab();
    const p = transfers(server, [copy('t', '$S/t', { sudo: true })]);
    p.sh(`mkdir -p t/shared/new $S/t/shared; seq 999 > t/a; echo b | tee t/shared/b > t/shared/new/c
      chown ${server.users.plain}: $S/t/shared; chmod 2775 $S/t/shared`);
    await p.reports('true', target);
    const group = p.sh('stat -c %g $S/t/shared');
    expect(p.sh('cd $S/t; stat -c %g a shared/b shared/new/c')).toBe(`0\n${group}${group}`);
  });

  test.for(RUNTIMES)("a file in a tree keeps a group that is not its owner's (%s)", async (target) => {
    const server = await lab();
    const p = transfers(server, [copy('t', '$S/t')]);
    p.sh(`mkdir t $S/t; echo new > t/a; echo older > $S/t/a; chown -R ${server.users.deploy}:root $S/t`);
    await p.reports('true', target);
    expect(p.sh('cat $S/t/a; stat -c %G $S/t/a')).toBe('new\nroot\n');
  });
});

test.for(['node', 'sh'])('names that are not UTF-8 arrive as they are, and can be extracted (%s)', async (target) => {
  const copy = { sftp_copy: { source: 'tree', destination: '$S/tree' } };
  const p = transfers(await lab(), [copy, copy]);
  p.sh(
    String.raw`mkdir tree; cd tree; for n in 351 352; do echo $n > "$(printf "caf\\$n")"; done; ln -s "$(printf 'caf\351')" link`,
  );
  await p.reports('true false', target);
  await p.run(target, ['--extract', 'out']);
  expect(p.sh('for to in $S out; do diff -r --no-dereference tree $to/tree; cat $to/tree/link; done')).toBe(
    '351\n351\n',
  );
});

test.for(['node', 'sh'])(
  'an embedded link is followed where a glob names it, and kept elsewhere (%s)',
  async (target) => {
    const p = transfers(await lab(), [copy('top/*/current/*', '$S/followed'), copy('top/s*', '$S/kept')]);
    p.sh('mkdir -p top/site outside; echo a > outside/a; ln -s ../../outside top/site/current');
    await p.reports('true true', target);
    expect(treeOf(`${p.scratch}/followed`)).toEqual({
      'site/': '755',
      'site/current/': '755',
      'site/current/a': '644 a',
    });
    expect(treeOf(`${p.scratch}/kept`)).toEqual({ 'site/': '755', 'site/current': '-> ../../outside' });
  },
);

test.for(RUNTIMES)(
  'a new folder has its mode, however closed, and hard links become files of their own (%s)',
  async (target) => {
    const p = transfers(await lab(), [copy('tree', '$S/tree'), copy('tree', '$S/tree'), copy('private', '$S/')]);
    p.sh('mkdir -p tree/closed; echo a > tree/closed/a; ln tree/closed/a tree/b; chmod 555 tree/closed tree');
    p.sh('mkdir -m 700 private');
    await p.reports('true false true', target);
    expect(p.sh('cd $S; stat -c %a tree private; stat -c %h tree/b')).toBe('555\n700\n1\n');
    expect(treeOf(`${p.scratch}/tree`)).toEqual(treeOf(p.path('tree')));
    p.sh('chmod -R u+w tree $S/tree');
  },
);

describe.each(RUNTIMES)('in odd conditions, from %s', (target) => {
  test.each(['awk', 'tar', 'xargs'])(
    'a host without %s takes a file, and says why it takes no folder',
    async (tool) => {
      const p = transfers(busyBoxHost(programsWithout(tool)), [copy('site/a', '$S/a'), copy('site', '$S/www')]);
      p.sh('mkdir site $S/www; echo new > site/a; echo old > $S/www/a');
      expect(await p.reports('true failed', target)).toContain(`${tool} is not installed`);
      expect(treeOf(p.scratch)).toEqual({ a: '644 new', 'www/': '755', 'www/a': '644 old' });
    },
  );

  test('a glob takes a file whose name ends in a line break', async () => {
    const p = transfers(busyBoxHost(), [copy('site/*', '$S')]);
    p.sh('mkdir site; echo a > "site/a\n"');
    await p.reports('true', target);
    expect(treeOf(p.scratch)).toEqual({ 'a\n': '644 a' });
  });

  test.skipIf(!isRoot)('another user may start in a folder that is closed to them', async () => {
    const local = { args: [], parent: () => '{ server: { transport: local } }' };
    const owned = copy('a', '$S/a', { sudo: 'daemon', owner: 'daemon' });
    const p = transfers(local, [owned, owned]);
    p.sh(`echo a > a; chmod 700 . ${p.home}`);
    await p.reports('true false', target);
  });
});
