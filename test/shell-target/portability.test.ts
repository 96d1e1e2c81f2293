import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTemplates } from '../../src/compiler/emit/sh/link.ts';
import { lines } from '../support/project.ts';
import { busyBoxPath } from './busybox.ts';
import { scripted } from './support.ts';

const FILES = {
  's.yaml': `
    hosts: { a: { tags: [web], variables: { slot: 1 } }, b: { tags: [web], variables: { slot: 2 } } }
    env_files: [app.env]
    embed: [app.env]
    variables:
      required:
        names: { type: list, pattern: '[a-zé ]+' }
        token: { secret: true }
      defined:
        id: "{uuid}"
    finally:
      - print: \${{ id.length }} \${{ now("YYYY").length }}
    steps:
      - local: printf '<%s>' {names} "$URL"; echo " {token}"
      - local: echo 'Version 13.4'
        extract: { minor: { patterns: ['\\d+\\.(\\d+)'], as: integer } }
      - parallel:
          - { name: x, local: echo 1, capture: one }
          - { needs: [x], set: { two: "{one}{minor}" } }
      - { hosts: web, set: { mine: "\${{ slot * 2 }}" } }
      - { hosts: '/^a/', print: "{mine} {two}" }
      - { for_each: names, print: "{uppercase:item}" }
      - { local: 'test -e "$HOME/$TRY" || ! touch "$HOME/$TRY"', env: { TRY: "{id}" }, retry: { attempts: 2, delay: 10ms, backoff: 2 } }
      - { name: slow, local: sleep 60, timeout: 50ms, allow_failure: true }
      - exit: \${{ steps.slow.exit_code }}
  `,
  'app.env': 'HOST=db\r\nURL="pg://${HOST}/it\'s" # where\r\n',
  'vars.yaml': 'names:\n  - é b\n  - "c"\n',
};

const ARGS = ['--var-file', 'vars.yaml', '--var', 'token=s3cr3t*['];
const STDOUT = "<é b><c><pg://db/it's> ***\nVersion 13.4\n[a] 2 14\nÉ B\nC\n36 4\n";

test('one script runs under dash, bash and BusyBox, and leaves nothing behind', async () => {
  const script = await scripted(FILES);
  const PATH = busyBoxPath(script.home);
  for (const [shell, env] of [[['dash']], [['bash']], [['bash', '--posix']], [[join(PATH, 'sh')], { PATH }]]) {
    const { code, stdout, stderr } = await script.run(ARGS, { shell, env: { TMPDIR: script.scratch, ...env } });
    expect({ code, stdout }, `${shell}: ${stderr}`).toEqual({ code: 124, stdout: STDOUT });
    expect(stderr).not.toMatch(/bundle\.sh|awk:/);
    expect(readdirSync(script.scratch)).toEqual([]);
  }
}, 300_000);

test('a large scenario, for which the runtime reserves its names, runs as a small one does', async () => {
  const padding = Array.from({ length: 400 }, (_, n) => `      - { set: { unused: ${n} } }\n`).join('');
  const script = await scripted({ ...FILES, 's.yaml': FILES['s.yaml'].replace('\n    steps:\n', `$&${padding}`) });
  expect(readFileSync(script.bundle, 'utf8')).toContain('\nhash [ ');
  for (const shell of [['dash'], ['bash'], ['busybox', 'sh']])
    expect(await script.run(ARGS, { shell }), `${shell}`).toMatchObject({ code: 124, stdout: STDOUT });
});

test('Ctrl-C reaches branches and hosts, and each cleans up', async () => {
  const script = await scripted(`
    hosts: { a: {}, b: {} }
    finally: [{ local: echo finally }]
    steps:
      - parallel:
          - { name: one, local: "echo re''ady; sleep 60", on-fail: [{ print: "\${{ error.message }}" }] }
          - { name: all, hosts: all, local: "echo re''ady; sleep 60", finally: [{ print: bye }] }
      - print: not reached
  `);
  const running = script.spawn(['dash', script.bundle]);
  for (const prefix of ['one', 'all/a', 'all/b']) await running.sees(`[${prefix}] ready`);
  process.kill(-running.child.pid, 'SIGINT');
  const run = await running.done;
  expect([run.code, lines(run).slice(3).sort()]).toEqual([
    130,
    ['[all/a] bye', '[all/b] bye', '[one] interrupted by SIGINT', 'finally'],
  ]);
}, 120_000);

test('a missing program is named before the first step', async () => {
  const script = await scripted('steps: [{ local: echo ran }]');
  const PATH = busyBoxPath(script.home, ['dash']);
  rmSync(join(PATH, 'awk'));
  const { code, stdout, stderr } = await script.run([], { env: { PATH } });
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toContain('not on the PATH: awk');
});

test('a script carries only the runtime that it uses', async () => {
  const text = readFileSync((await scripted('steps: [{ print: hello }]')).bundle, 'utf8');
  expect(text).toContain('s.yaml:1: ');
  for (const unused of ['run_parallel', 'with_retry', 'on_hosts', '_awk_matcher', 'open_ssh'])
    expect(text).not.toContain(`\n${unused}`);
});

test('no two templates define the same name', () => {
  const names = readTemplates().flatMap(({ definitions }) => definitions.map(({ name }) => name));
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

test('an emitted script passes ShellCheck', async () => {
  const { bundle } = await scripted(FILES);
  const { status, stdout } = spawnSync('shellcheck', ['--format=gcc', bundle], { encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
}, 900_000);

test('no two functions of the runtime share a name, since a script would carry only one of them', () => {
  const names = readTemplates().flatMap(({ definitions }) => definitions.map(({ name }) => name));
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});
