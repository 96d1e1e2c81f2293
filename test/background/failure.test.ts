import { describe, expect, test } from 'vitest';
import { freePort } from '../support/lab/servers.ts';
import { lines, project, RUNTIMES, runYaml } from '../support/project.ts';
import { SERVER, SLEEPER, survivors } from './support.ts';

const AFTER_GO = 'echo up; until [ -e go ]; do sleep 0.05; done';

describe.for(RUNTIMES)('%s', (target) => {
  test('a command that fails after it was ready stops the steps of its list, and is the only error', async () => {
    const files = project({
      's.yaml': `
        steps:
          - steps:
              - { name: web, local: '${AFTER_GO}; echo no room >&2; exit 9', ready: { output: up } }
              - { name: tests, local: 'touch go; sleep 300', allow_failure: true }
              - print: not reached
            on-fail:
              - print: \${{ error.step }} \${{ error.exit_code }} \${{ error.stderr }}
      `,
    });
    const result = await files.run(target, ['--report', 'report.json']);
    expect([result.code, lines(result)], result.stderr).toEqual([1, ['[web] up', 'web 9 no room']]);
    const { errors, steps } = JSON.parse(files.read('report.json'));
    expect(errors).toMatchObject([
      { message: 'after it was ready, the command exited with code 9', step: { name: 'web', prefix: 'web' } },
    ]);
    expect(steps.filter(({ name }) => name).map(({ name, status, error }) => [name, status, error?.message])).toEqual([
      ['web', 'ok', undefined],
      ['tests', 'failed', 'stopped, since another step failed'],
      ['web', 'failed', errors[0].message],
    ]);
  });

  test('an end with code 0 is no failure, and `allow_failure` makes any other a warning', async () => {
    const result = await runYaml(
      target,
      `
      steps:
        - { local: '${AFTER_GO}', ready: { output: up } }
        - { name: extra, local: '${AFTER_GO}; exit 3', ready: { output: up }, allow_failure: true }
        - local: touch go; until grep -q 'it was [r]eady' run.log; do sleep 0.05; done
      `,
      ['--log-file', 'run.log'],
    );
    expect(result.stderr).toContain('warning: [extra] after it was ready, the command exited with code 3');
    expect(result.code).toBe(0);
  });

  test('`broken` stops a command before it is ready, after it, and without `ready`', async () => {
    const port = await freePort();
    const files = project({
      's.yaml': `
        steps:
          - { local: '${SLEEPER}', ready: { output: never }, broken: { output: up, interval: 50ms }, allow_failure: true }
          - { local: node server.cjs ${port}, broken: { port: ${port}, host: 127.0.0.1, interval: 100ms }, allow_failure: true }
          - { local: '${AFTER_GO}; echo FATAL; sleep 300', ready: { output: up }, broken: { output: (?i)fatal, times: 2, interval: 50ms } }
          - local: touch go; sleep 300
      `,
      'server.cjs': SERVER,
    });
    const { code, stderr } = await files.run(target);
    expect(stderr).toContain('allowed: the command is broken: scc found /up/ in the output');
    expect(stderr).toContain(`allowed: the command is broken: scc found an answer from port ${port}`);
    expect(stderr).toContain('after it was ready, the command is broken: scc found /fatal/ in the output');
    expect([code, survivors(files)]).toEqual([1, [false, false]]);
  });

  test('a broken line counts though no look came in time, and `exit: 0` does not hide it', async () => {
    const quick = await runYaml(target, 'steps: [{ local: echo FATAL, broken: { output: FATAL, delay: 1m } }]');
    expect([quick.code, quick.stderr]).toEqual([1, expect.stringContaining('the command is broken')]);
    const kept = await runYaml(
      target,
      `
      steps:
        - { local: 'echo FATAL; echo up; sleep 300', ready: { output: up }, broken: { output: FATAL, delay: 1m } }
        - exit: 0
      `,
    );
    expect([kept.code, kept.stderr]).toEqual([1, expect.stringContaining('the command is broken')]);
  });

  test('what a command prints while it is being stopped is logged, and does not make it broken', async () => {
    const files = project({
      's.yaml': `
        steps:
          - { local: 'trap "echo FATAL; exit 1" TERM; ${SLEEPER}', ready: { output: up }, broken: { output: FATAL }, log: log }
      `,
    });
    const { code, stderr } = await files.run(target);
    expect([code, files.read('log')], stderr).toEqual([0, expect.stringMatching(/^up\n[\s\S]*FATAL\n/)]);
  });

  test.for([
    ['a step', "local: 'until [ -e go ]; do sleep 0.05; done; exit 4'"],
    [
      'one iteration',
      "for_each: [1, 2], max_parallel: 2, local: 'until [ -e go ] && [ {item} = 2 ]; do sleep 0.05; done; exit 4'",
    ],
  ])('under `fail_fast` the failure of %s stops the other branches, whose cleanup runs', async ([, failing]) => {
    const files = project({
      's.yaml': `
        steps:
          - fail_fast: true
            parallel:
              - { name: excused, local: "false", allow_failure: true }
              - { name: slow, needs: excused, local: 'sleep 300 & echo $! > "$SCRATCH/pids"; touch go; wait', finally: [print: cleaned] }
              - { name: failing, ${failing} }
              - { name: later, needs: slow, print: not reached }
      `,
    });
    const result = await files.run(target, ['--report', 'report.json']);
    expect([result.code, lines(result), survivors(files)], result.stderr).toEqual([1, ['[slow] cleaned'], [false]]);
    expect(JSON.parse(files.read('report.json')).errors).toMatchObject([{ message: 'the command exited with code 4' }]);
  });
});
