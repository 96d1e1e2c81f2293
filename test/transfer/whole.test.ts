// What arrives is the whole of the right file, and what it replaces loses nothing else.
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, renameSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project, RUNTIMES } from '../support/project.ts';
import { busyBoxHost, busyBoxPrograms, transfers } from './support.ts';

const copy = (source, destination) => ({ sftp_copy: { source, destination, embed: false } });
const fetch = (source, destination) => ({ sftp_fetch: { source, destination } });
const localHost = () => ({ args: [], parent: () => 'server: { transport: local }' });

function busyBoxHostWithGetfacl() {
  const bin = busyBoxPrograms();
  symlinkSync('/usr/bin/getfacl', join(bin, 'getfacl'));
  return busyBoxHost(bin);
}

describe.each(
  RUNTIMES.flatMap((target) => [
    [target, 'this machine'],
    [target, 'BusyBox'],
  ]),
)('%s with %s', (target, name) => {
  const host = name === 'BusyBox' ? busyBoxHostWithGetfacl : localHost;

  test('files that the kernel makes up arrive with all that they hold', async () => {
    const p = transfers(host(), [
      fetch('$S/from/*', 'fetched'),
      fetch('$S/from/*', 'fetched'),
      copy('$S/from/*', '$S/sent'),
      copy('$S/from/kernel', '$S/alone/kernel'),
      copy('$S/from/type', '$S/alone/type'),
    ]);
    p.sh(`mkdir $S/from; cd $S/from; ln -s /proc/sys/kernel/ostype kernel; ln -s /sys/class/net/lo/type type
      echo plain > plain; : > empty`);
    await p.reports('true false true true true', target);
    expect(p.sh('cat fetched/* $S/sent/* $S/alone/*')).toBe(`${'Linux\nplain\n772\n'.repeat(2)}Linux\n772\n`);
  });

  test('a file that is replaced keeps its ACL', async (context) => {
    const p = transfers(host(), [copy('new/a', '$S/one/a'), copy('new', '$S/tree'), fetch('$S/tree', 'back')]);
    p.sh(`for folder in $S/one $S/tree back new; do mkdir $folder; echo old | tee $folder/a "$folder/b c" $folder/d; done
      echo newer | tee new/*`);
    const files = [`${p.scratch}/one/a`, `${p.scratch}/tree/a`, `${p.scratch}/tree/b c`, p.path('back/b c')];
    if (spawnSync('setfacl', ['-m', 'u:nobody:rw', ...files]).status !== 0) context.skip('no ACLs here');
    const acls = () => String(execFileSync('getfacl', ['-p', ...files]));
    const before = acls();
    await p.reports('true true true', target);
    expect([acls(), files.map((file) => readFileSync(file, 'utf8'))]).toEqual([before, Array(4).fill('newer\n')]);
  });
});

describe('a shell bundle whose file changes while it runs', () => {
  const steps = (step) => `
    server: { transport: local }
    steps:
      - local: echo wait''ing; until test -e go; do sleep 0.05; done
      - ${step}
        when: exists("go")
  `;
  const FILE = 'sftp_copy: { source: site/a.sh, destination: got/a.sh, embed: true }';

  async function runWith(step, change) {
    const p = project({ 's.yaml': steps(step), 'site/a.sh': 'mkdir got; echo second >got/a.sh\n' });
    const [, bundle] = await p.command('sh');
    copyFileSync(bundle, p.path('other.sh'));
    p.write('site/a.sh', 'mkdir got; echo first! >got/a.sh\n');
    const running = await p.start('sh');
    await running.sees('waiting');
    change(bundle, p.path('other.sh'));
    p.write('go', '');
    return { ...(await running.done), hasArrived: p.exists('got/a.sh') || p.exists('got/current') };
  }

  const editFiles = (bundle) => writeFileSync(bundle, readFileSync(bundle, 'utf8').replace('#|AAAA', '#|BBBB'));

  test.each([
    ['a file', FILE, (bundle, other) => renameSync(other, bundle)],
    [
      'a folder',
      'sftp_copy: { source: site, destination: got, embed: true }',
      (bundle, other) => copyFileSync(other, bundle),
    ],
    ['a script', 'local: { script: site/a.sh }', (bundle, other) => renameSync(other, bundle)],
    ["an operation's folder", 'release: { source: site, root: got }', (bundle, other) => renameSync(other, bundle)],
    ['a file, after an edit', FILE, editFiles],
  ])('does not go on with %s', async (_, step, change) => {
    expect(await runWith(step, change)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('has been changed or removed since this run began'),
      hasArrived: false,
    });
  });

  test('goes on if it was only touched', async () => {
    expect(await runWith(FILE, (bundle) => utimesSync(bundle, 1, 1))).toMatchObject({ code: 0, hasArrived: true });
  });
});

test('a shell bundle sends and receives short lines, whatever its base64 prints', async () => {
  const p = project({
    's.yaml': `
      server: { transport: [sh, -c, 'tee sent | "$@" | tee received', link] }
      steps:
        - sftp_copy: { source: site/big, destination: one }
        - sftp_copy: { source: site, destination: tree }
        - sftp_fetch: { source: tree, destination: back }
    `,
    'site/big': 'x'.repeat(200_000),
  });
  const { code, stderr } = await p.run('sh');
  expect([code, p.read('one').length, p.read('back/big').length], stderr).toEqual([0, 200_000, 200_000]);
  expect(`${p.read('sent')}${p.read('received')}`.split('\n').filter((line) => line.length > 100_000)).toEqual([]);
});
