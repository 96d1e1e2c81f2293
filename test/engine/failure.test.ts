import { describe, expect, test } from 'vitest';
import { isRunning } from '../session/support.ts';
import { lines, project, runYaml, TARGETS } from '../support/project.ts';

describe.each(TARGETS)('%s', (target) => {
  test('handlers run from the inside out, with the error in scope', async () => {
    const run = await runYaml(
      target,
      `
      on-fail: report
      finally: [{ print: file finally }]
      sequences:
        report:
          private: true
          steps: [{ print: "file \${{ error.step }}" }]
      steps:
        - on-fail: [{ print: block on-fail }]
          finally: [{ print: block finally }]
          steps:
            - name: migrate
              local: echo no table >&2; exit 4
              error_message: Could not migrate
              on-fail: [{ print: "\${{ error.exit_code }} \${{ error.stderr }}" }]
            - print: not reached
      `,
    );
    expect(run.code).toBe(1);
    expect(lines(run)).toEqual(['4 no table', 'block on-fail', 'block finally', 'file migrate', 'file finally']);
    expect(run.stderr).toContain('Could not migrate');
  });

  test('a failure in on-fail stops it, is not allowed, and both errors are reported', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - local: exit 4
          error_message: first fault
          allow_failure: true
          on-fail:
            - { local: exit 5, error_message: second fault }
            - print: not reached
          finally: [{ print: finally }]
        - print: not reached
      `,
      ['-q'],
    );
    expect(run).toMatchObject({ code: 1, stdout: 'finally\n' });
    expect(run.stderr).toMatch(/first fault.*second fault/s);
  });

  test('retry runs on_retry between attempts, and gives up after the last', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - local: echo try; exit 3
          retry:
            attempts: 3
            delay: 5ms
            on_retry: [{ print: "after \${{ attempt }}: \${{ result.exit_code }}" }]
          on-fail: [{ print: gave up }]
      `,
    );
    expect(run.code).toBe(1);
    expect(lines(run)).toEqual(['try', 'after 1: 3', 'try', 'after 2: 3', 'try', 'gave up']);
  });

  test('retry.when stops at a failure that is not worth another try; retry.until repeats a success', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - local: echo x >> a; n=$(grep -c x a); echo a$n; exit $n
          retry: { attempts: 9, when: result.exit_code < 2 }
          allow_failure: true
        - local: echo x >> b; grep -c x b
          capture: { name: count, as: integer }
          retry: { attempts: 9, until: count === 3 }
        - print: b{count}
        - { local: "true", retry: { attempts: 2, until: attempt > 5 } }
      `,
    );
    expect(lines(run)).toEqual(['a1', 'a2', 'b3']);
    expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('`attempt > 5` is still false') });
  });

  test('delays grow by backoff up to max_delay, and jitter varies them', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - { local: "false", allow_failure: true, retry: { attempts: 5, delay: 10ms, backoff: 2, max_delay: 50ms } }
        - { local: "false", retry: { attempts: 9, delay: 20ms, jitter: 0.5 } }
      `,
      ['--format', 'json'],
    );
    const delays = lines(run).flatMap((line) => JSON.parse(line).delay_ms ?? []);
    expect(delays.slice(0, 4)).toEqual([10, 20, 40, 50]);
    const varied = delays.slice(4);
    expect(varied.filter((delay) => delay >= 10 && delay <= 30)).toHaveLength(8);
    expect(new Set(varied).size).toBeGreaterThan(1);
  });

  test("a block's timeout is not excused by a step inside it, and the cleanup still runs", async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - name: slow
          timeout: 500ms
          allow_failure: true
          steps:
            - { local: sleep 60, allow_failure: true, retry: 3, on-fail: [{ local: echo cleaned }] }
            - print: not reached
        - print: \${{ steps.slow.status }} \${{ steps.slow.exit_code }}
      `,
    );
    expect(run).toMatchObject({
      code: 0,
      stdout: 'cleaned\nfailed 124\n',
      stderr: expect.stringContaining('timed out'),
    });
  });

  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('%s stops the step, runs on-fail and finally, and is never allowed or retried', async (signal, code) => {
    const running = await project({
      's.yaml': `
        finally: [{ local: echo finally }]
        steps:
          - local: echo re''ady; sleep 60
            retry: 3
            allow_failure: true
            on-fail: [{ local: echo undo }]
          - print: not reached
      `,
    }).start(target);
    await running.sees('ready');
    running.child.kill(signal);
    expect(await running.done).toMatchObject({ code, stdout: 'ready\nundo\nfinally\n' });
  });

  test('a second interrupt abandons the cleanup', async () => {
    const running = await project({
      's.yaml': `
        finally: [{ local: "echo clean''ing; sleep 60" }, { print: not reached }]
        steps: [{ local: "echo re''ady; sleep 60" }]
      `,
    }).start(target);
    await running.sees('ready');
    running.child.kill('SIGINT');
    await running.sees('cleaning');
    running.child.kill('SIGINT');
    expect(await running.done).toMatchObject({ code: 130, stdout: 'ready\ncleaning\n' });
  });

  test('the handler that a second interrupt cuts off is stopped', async () => {
    const files = project({
      's.yaml': `
        finally: [{ local: "echo $$ > pid; echo clean''ing; sleep 60" }]
        steps: [{ local: "echo re''ady; sleep 60" }]
      `,
    });
    const running = await files.start(target);
    for (const text of ['ready', 'cleaning']) {
      await running.sees(text);
      running.child.kill('SIGINT');
    }
    expect((await running.done).stderr).not.toContain('could not confirm');
    expect(isRunning(files.read('pid').trim())).toBe(false);
  });

  test('an unset env name is found before the first step, unless a condition guards it', async () => {
    const scenario = project({
      's.yaml': `
        steps:
          - local: touch ran
          - { when: env.MAYBE !== undefined, local: "echo {env:MAYBE}" }
          - local: echo {env:NEEDED}
      `,
    });
    expect(await scenario.run(target)).toMatchObject({ code: 2, stderr: expect.stringContaining('NEEDED') });
    expect(scenario.exists('ran')).toBe(false);
    expect(await scenario.run(target, [], { env: { NEEDED: 'x' } })).toMatchObject({ code: 0, stdout: 'x\n' });
  });
});
