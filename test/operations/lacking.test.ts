import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { isRoot } from '../support/lab.ts';
import { machine } from '../support/machine.ts';
import { project, RUNTIMES } from '../support/project.ts';
import { outcomeOf, tolerated } from './staged.ts';

const OLD_FILES = `
  mkdir -p /mnt/disk && mount -t tmpfs -o size=256k,mode=755 tmpfs /mnt/disk && cd /mnt/disk
  mkdir -p www shop/releases/old && ln -s releases/old shop/current
  echo old | tee conf www/a www/extra shop/releases/old/a >/dev/null
  echo new >/srv/far`;

const BRINGING_CONTENT = [
  { write: { content: 'new', destination: 'conf', remote: true } },
  { edit: { path: 'conf', line: 'new' } },
  { sftp_copy: { source: 'site', destination: 'www', delete: true } },
  { unarchive: { source: 'site.tgz', destination: 'www' } },
  { release: { source: 'site.tgz', root: 'shop' } },
  { download: { url: 'file:///srv/far', destination: 'conf' } },
  { secret: { path: 'key' } },
];

async function onSmallDisk(system) {
  const box = await machine(system);
  box.sh(OLD_FILES);
  const p = project({ 's.yaml': '', 'site/a': 'new', 'site/large': randomBytes(100_000) });
  execFileSync('sh', ['-ec', 'tar -C site -czf site.tgz . && tar -C site --zstd -cf site.tzst .'], { cwd: p.dir });
  return {
    box,
    files: () => box.state().filter((line) => line.includes('/mnt/disk/')),
    async run(target, steps, options = {}) {
      const block = { cwd: '/mnt/disk', sudo: system === 'systemd', ...options, steps: steps.map(tolerated) };
      p.write('s.yaml', JSON.stringify({ parent: 'machine.yaml', steps: [block] }));
      return outcomeOf(await box.run(p, target, ['--format', 'json']), '/mnt/disk');
    },
  };
}

const eachNaming = (cause, steps) => steps.map(() => expect.stringContaining(cause));

describe.skipIf(!isRoot)('a host that lacks something says what, and keeps its old files', () => {
  test.each([
    ['systemd', 'node'],
    ['busybox', 'sh'],
  ])('disk space (%s, %s)', async (system, target) => {
    const { box, files, run } = await onSmallDisk(system);
    box.sh('! cat /dev/zero >/mnt/disk/filler');
    const before = files();
    const { errors, said } = await run(target, BRINGING_CONTENT);
    expect([errors, said]).toEqual([eachNaming('No space left on device', BRINGING_CONTENT), []]);
    expect(files()).toEqual(before);

    box.sh('rm /mnt/disk/filler && mkdir -p /var/tmp && mount -t tmpfs -o size=64k tmpfs /var/tmp');
    const emptied = files();
    const unpacking = BRINGING_CONTENT.filter((step) => step.unarchive || step.release);
    expect((await run(target, unpacking)).errors).toEqual(eachNaming('No space left on device', unpacking));
    expect([files(), box.sh('ls -A /var/tmp')]).toEqual([emptied, '']);
  });

  test.each(RUNTIMES)('a permission, or a program (%s)', async (target) => {
    const { box, files, run } = await onSmallDisk('systemd');
    box.sh('mkdir -m 700 /mnt/disk/closed && echo a >/mnt/disk/closed/a && rm /usr/bin/curl');
    const before = files();
    const looking = [{ stat: { path: 'closed/a' } }, { read: { path: 'closed/a' } }, { find: { path: 'closed' } }];
    const denied = [...BRINGING_CONTENT, { file: { path: 'www', state: 'absent' } }, ...looking];
    const { errors } = await run(
      target,
      [
        ...denied,
        { unarchive: { source: 'site.tzst', destination: 'www', sudo: true } },
        { git: { url: '/srv/far', destination: 'clone', sudo: true } },
        { download: { url: 'http://localhost/a', destination: 'conf', sudo: true } },
        { edit: { path: 'conf', line: 'new', validate: 'nginx -tc "$1"', sudo: true } },
      ],
      { sudo: false },
    );
    expect(errors).toEqual([
      ...eachNaming('Permission denied', denied),
      ...['zstd', 'git', 'curl'].map((program) => `the program ${program} is not installed on the host`),
      expect.stringMatching(/`validate` ended with exit code 127: .*nginx: command not found/),
    ]);
    expect(files()).toEqual(before);
  });
});

test.skipIf(!isRoot).each(RUNTIMES)('BusyBox alone is enough for all of them (%s)', async (target) => {
  const { box, run } = await onSmallDisk('busybox');
  box.sh('mount -o remount,size=1m /mnt/disk');
  expect((await run(target, BRINGING_CONTENT)).errors).toEqual([]);
  expect(box.sh('cd /mnt/disk && cat conf www/a shop/current/a && wc -c <key && ls www')).toBe(
    'new\nnewnew32\na\nlarge\n',
  );
});
