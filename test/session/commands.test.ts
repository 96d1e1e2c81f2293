import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { quoteWord } from '../../src/values/render-script.ts';
import { isRoot, lab, startProxy, until } from '../support/lab.ts';
import { project, runYaml, TARGETS } from '../support/project.ts';

describe.each(TARGETS)('commands in %s', (target) => {
  test('every form and field', async () => {
    const p = project({
      's.yaml': `
        variables: { defined: { names: [a b, c] } }
        env: { GIVEN: yes }
        steps:
          - local: [printf, '%s|', '{names}', $HOME]
          - local: { command: exit 3, ok_codes: [3] }
          - local: { script: windows.sh }
            stdin: "in\\n"
          - local: { command: 'print "perl $ENV\\{GIVEN}\\n"', shell: perl }
          - local: pwd
            cwd: ~/
          - local: echo "local $OWN $GIVEN"
          - remote: test -n "$PWD" && echo "remote $OWN $GIVEN"
          - local: { command: echo detached, detach: ~/log }
          - local: |
              false | true
              echo not reached
            allow_failure: true
          - local: no-such-program
            env: { PATH: /nowhere }
      `,
      'windows.sh': Buffer.from('\ufeff#!/bin/sh\r\nread line\r\necho "script $line"\r\n'),
    });
    const { code, stdout, stderr } = await p.run(target, ['--local'], { env: { OWN: 'own', PWD: p.dir } });
    expect(stdout).toBe(`a b|c|$HOME|script in\nperl yes\n${p.home}\nlocal own yes\nremote  yes\n`);
    expect(stderr).toContain('windows.sh was saved on Windows');
    expect(stderr).toContain('the PATH was /nowhere');
    expect(code).toBe(1);
    await until(() => readFileSync(`${p.home}/log`, 'utf8') === 'detached\n');
  });

  test('a script whose lines end in CR is not taken for one comment', async () => {
    const p = project({
      's.yaml': 'steps: [{ local: { script: old.sh } }]',
      'old.sh': Buffer.from('#!/bin/sh\recho one\recho two\r'),
    });
    expect(await p.run(target)).toMatchObject({ stdout: 'one\ntwo\n', stderr: expect.stringContaining('an old Mac') });
  });

  test('an interactive command has the terminal', async () => {
    const p = project({
      's.yaml': `
        steps:
          - local: { command: 'test -t 0 && test -t 1 && : </dev/tty && echo "on a terminal $A"', interactive: true }
            env: { A: here }
          - local: { command: 'sleep 30; echo late', interactive: true }
            timeout: 200ms
            allow_failure: true
          - print: went on
      `,
    });
    const command = (await p.command(target)).map(quoteWord).join(' ');
    const { code, stdout } = await p.spawn(['script', '-qec', command, '/dev/null']).done;
    expect(stdout).toMatch(/^on a terminal here\r$.*went on\r$/ms);
    expect(stdout).not.toMatch(/^late/m);
    expect(code).toBe(0);
  });

  test('a lock on this machine refuses a second run, until the first is killed', async () => {
    const scenario = (wait) => `
      lock: { name: '{env:LOCK}', wait: ${wait} }
      steps: [{ local: 'echo started; while [ -e "$HOLD" ]; do sleep 0.05; done' }]
      on-fail: [{ local: echo rolled back }]
    `;
    const p = project({ 's.yaml': scenario(0), hold: '' });
    const env = { LOCK: randomUUID(), USER: 'first' };
    const first = await p.start(target, [], { env: { ...env, HOLD: p.path('hold') } });
    await first.sees('started\n');
    const second = await p.run(target, [], { env });
    expect(second).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/held by first@.* since \d{4}/),
    });

    first.child.kill('SIGKILL');
    expect(await runYaml(target, scenario(30), [], { env })).toMatchObject({ code: 0, stdout: 'started\n' });
  });
});

test('a dry run shows what is unknown in a list', async () => {
  const { stderr, stdout } = await runYaml(
    'interpret',
    'steps: [{ local: date, capture: day }, { local: [touch, "{day}"] }]',
    ['--dry-run'],
  );
  expect(stdout + stderr).toContain("touch '<unknown: day>'");
});

test.skipIf(!isRoot)('a run that loses its link cleans up under its lock, which keeps another run out', async () => {
  const server = await lab();
  const proxy = await startProxy(server);
  const scenario = `
    parent: lab.yaml
    lock: ${randomUUID()}
    steps:
      - remote_sudo: echo working; while [ -d {env:SCRATCH} ]; do sleep 0.1; done
        retry: 3
    on-fail:
      - remote_sudo: echo undoing; until [ -e {env:SCRATCH}/go ]; do sleep 0.05; done; touch {env:SCRATCH}/undone
  `;
  const p = project({ 's.yaml': scenario, 'lab.yaml': server.parent({}, { port: proxy.port }) });
  const first = await p.start('interpret', proxy.args, { env: server.env });
  const shows = (text) =>
    new Promise((resolve) => first.child.stdout.on('data', (data) => data.includes(text) && resolve()));
  await shows('working');
  proxy.cut();
  await shows('undoing');

  const other = project({ 's.yaml': scenario, 'lab.yaml': server.parent({ username: server.users.nopass }) });
  const second = await other.run('interpret', server.args, { env: server.env });
  expect(second).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('is held by') });

  writeFileSync(`${p.scratch}/go`, '');
  expect(await first.done).toMatchObject({
    code: 3,
    stdout: 'working\nundoing\n',
    stderr: expect.stringContaining('outcome is unknown'),
  });
  expect(existsSync(`${p.scratch}/undone`)).toBe(true);
});
