import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { busyBoxPath } from '../shell-target/busybox.ts';
import { freePort } from '../support/lab/servers.ts';
import { lines, project, RUNTIMES, TARGETS } from '../support/project.ts';
import { COUNT_ALIVE, linesIn, SERVER, SLEEPER, survivors } from './support.ts';

const scenario = (yaml) => project({ 's.yaml': yaml, 'server.cjs': SERVER });

test.for(TARGETS)('a server runs from its port being ready until the steps end (%s)', async (target) => {
  const port = await freePort();
  const files = scenario(`
    steps:
      - { name: web, local: node server.cjs ${port}, ready: { port: ${port}, host: 127.0.0.1 } }
      - local: curl -sS http://127.0.0.1:${port}/
      - print: \${{ steps.web.status }} \${{ steps.web.exit_code }}
    finally:
      - local: ${COUNT_ALIVE}
  `);
  const result = await files.run(target);
  expect(lines(result), result.stderr).toEqual([`[web] listening on ${port}`, 'hello', 'ok 0', 'gone']);
  expect(result.code).toBe(0);
});

describe.for(RUNTIMES)('%s', (target) => {
  test('a URL is ready after enough good answers in a row to its request', async () => {
    const port = await freePort();
    const files = scenario(`
      steps:
        - local: node server.cjs ${port} 2
          ready:
            url: http://127.0.0.1:${port}/health
            headers: { X-Key: 'a "b" \\c' }
            body: "@one \\"1\\"\\n\\\\two\\n"
            times: 2
            interval: 50ms
    `);
    const { code, stderr } = await files.run(target);
    expect(code, stderr).toBe(0);
    const requests = linesIn(join(files.scratch, 'requests')).map((line) => JSON.parse(line));
    expect(requests).toEqual(Array(4).fill(['POST', 'a "b" \\c', '@one "1"\n\\two\n']));
  });

  test('output is ready at its count, gives what it has printed so far, and goes on to be masked and logged', async () => {
    const files = scenario(`
      steps:
        - name: db
          local: |
            echo shard up; sleep 0.4; echo port=54; echo shard up shard up >&2
            until [ -e go ]; do sleep 0.05; done
            echo "later $API_TOKEN"; sleep 300
          ready: { output: 'shard (up|on)', count: 3 }
          extract: { port: 'port=(\\d+)' }
          log: logs/db.log
        - local: touch go; until grep -q later logs/db.log; do sleep 0.05; done; echo {port}
    `);
    const result = await files.run(target, [], { env: { API_TOKEN: 'hunter2-hunter2' } });
    expect(lines(result).sort(), result.stderr).toEqual(['54', '[db] later ***', '[db] port=54', '[db] shard up']);
    expect(linesIn(files.path('logs/db.log')).sort()).toEqual([
      'later ***',
      'port=54',
      'shard up',
      'shard up shard up',
    ]);
  });

  test('it releases the steps that need it, outlives its parallel, and may watch the log of another', async () => {
    const files = scenario(`
      steps:
        - parallel:
            - { name: first, local: 'sleep 0.5; echo loaded; touch loaded; sleep 300', ready: { output: loaded }, log: a.log }
            - { name: second, local: '${SLEEPER}', ready: { output: ^loaded$, file: a.log } }
            - { name: client, needs: second, local: ls loaded }
        - local: ${COUNT_ALIVE}
    `);
    const result = await files.run(target);
    expect(lines(result).slice(-2), result.stderr).toEqual(['[client] loaded', 'alive']);
    expect([result.code, survivors(files)]).toEqual([0, [false]]);
  });

  test('a block stops its own in each iteration, and `scope: run` outlasts a sequence', async () => {
    const files = scenario(`
      sequences:
        start: [{ local: '${SLEEPER}', ready: { output: up, scope: run } }]
      steps:
        - sequence: start
        - for_each: [1, 2]
          steps: [{ local: '${SLEEPER}', ready: { output: up } }]
        - local: ${COUNT_ALIVE}
    `);
    const result = await files.run(target);
    expect(lines(result).slice(-3), result.stderr).toEqual(['alive', 'gone', 'gone']);
    expect(survivors(files)).toEqual([false, false, false]);
  });

  test('a command that ends before it is ready fails, unless it ended well and is ready or `or_done`', async () => {
    const files = scenario(`
      steps:
        - { name: a, local: exit 7, ready: { output: up }, allow_failure: true }
        - { name: b, local: printf up, ready: { output: up, delay: 1m } }
        - { name: c, local: "true", ready: { output: up, or_done: true } }
        - print: \${{ steps.a.exit_code }} \${{ steps.b.status }} \${{ steps.c.status }}
        - { local: "true", ready: { output: up } }
        - print: not reached
    `);
    const result = await files.run(target);
    expect([result.code, lines(result)], result.stderr).toEqual([1, ['[b] up', '7 ok ok']]);
    expect(result.stderr).toContain('the command ended before scc found /up/ in the output');
  });

  test('`timeout` and `retry` cover the wait, and an attempt stops the command of the one before', async () => {
    const files = scenario(`
      steps:
        - retry: 2
          steps:
            - { local: '${SLEEPER}', ready: { output: up, scope: run } }
            - local: test -e again || ! touch again
        - local: ${COUNT_ALIVE}
        - { local: '${SLEEPER}', ready: { output: never }, timeout: 1s, retry: 2, on-fail: [print: "\${{ error.exit_code }}"] }
    `);
    const result = await files.run(target);
    expect(
      lines(result).filter((line) => !line.endsWith('up')),
      result.stderr,
    ).toEqual(['gone', 'alive', '124']);
    expect(result.stderr).toMatch(/timed out after 1 s[\s\S]*scc was waiting for \/never\/ in the output/);
    expect([result.code, survivors(files).includes(true)]).toEqual([1, false]);
  });

  test('Ctrl-C stops it, and that is no failure of its own', async () => {
    const files = scenario(`
      steps:
        - { local: '${SLEEPER}', ready: { output: up } }
        - local: echo testing; sleep 300
    `);
    const run = await files.start(target);
    await run.sees('testing\n');
    process.kill(-run.child.pid, 'SIGINT');
    const { code, stderr } = await run.done;
    expect([code, survivors(files)], stderr).toEqual([130, [false]]);
    expect(stderr).not.toContain('after it was ready');
  });

  test('a dry run starts nothing, and a check only what is `read_only`; neither writes a log', async () => {
    const files = scenario(`
      steps:
        - { local: touch started, ready: { port: 1 }, log: one.log }
        - { local: '${SLEEPER}', ready: { output: up }, read_only: true, log: two.log }
        - { local: '${COUNT_ALIVE}', read_only: true }
    `);
    expect(await files.run(target, ['--dry-run'])).toMatchObject({ code: 0, stdout: '' });
    expect(await files.run(target, ['--check'])).toMatchObject({ code: 0, stdout: '[2] up\nalive\n' });
    expect([...['started', 'one.log', 'two.log'].map(files.exists), ...survivors(files)]).not.toContain(true);
  });

  test.for([
    ['ready: { url: "{env:ADDRESS}" }', '`url` must start with http:// or https://'],
    ['ready: { port: 1, host: "{env:ADDRESS}" }', '`host` cannot be "-x"'],
    ['ready: { output: never, file: . }', 'cannot read '],
    ['log: s.yaml/log', 'cannot write the log '],
  ])('%s fails the step and stops the command', async ([option, message]) => {
    const files = scenario(`steps: [{ local: '${SLEEPER}', ${option} }]`);
    const { code, stderr } = await files.run(target, [], { env: { ADDRESS: '-x' } });
    expect(stderr).toContain(message);
    expect([code, survivors(files).includes(true)]).toEqual([1, false]);
  });
});

test.for(['bash', 'busybox'])('a shell bundle keeps, watches and stops commands under %s', async (shell) => {
  const port = await freePort();
  const files = scenario(`
    steps:
      - parallel:
          - { name: web, local: ${process.execPath} server.cjs ${port}, ready: { url: "http://127.0.0.1:${port}" }, log: web.log }
          - { name: port, local: '${SLEEPER}', ready: { port: ${port}, host: 127.0.0.1 } }
          - { name: line, local: '${SLEEPER}', ready: { output: 'on \\d+$', file: web.log }, broken: { output: ok, file: verdict } }
      - local: echo ok > verdict; sleep 300
  `);
  const [, bundle] = await files.command('sh');
  const env = shell === 'busybox' ? { PATH: busyBoxPath(files.away) } : {};
  const { code, stderr } = await files.spawn([shell === 'busybox' ? join(env.PATH, 'ash') : shell, bundle], { env })
    .done;
  expect(stderr).toContain('error: after it was ready, the command is broken: scc found /ok/ in ');
  expect([code, survivors(files)]).toEqual([1, [false, false, false]]);
});
