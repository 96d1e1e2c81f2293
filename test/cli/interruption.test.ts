import { describe, expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { inTerminal } from '../support/terminal.ts';

describe.each(['interpret', 'node'])('%s', (target) => {
  test('a reader that goes away interrupts the run, and the cleanup finishes', async () => {
    const made = project({
      's.yaml': 'steps: [{ local: "yes" }, { local: touch later }]\nfinally: [{ local: "seq 100000; touch tidied" }]',
    });
    const { child, sees, done } = await made.start(target);
    await sees('y\ny\n');
    child.stdout.destroy();
    const { code, stderr } = await done;
    expect([code, made.exists('tidied'), made.exists('later')]).toEqual([141, true, false]);
    expect(stderr).not.toContain('EPIPE');
  });
});

const SLOW_CLEANUP = `
  steps: [{ name: work, local: "echo working; sleep 30" }]
  finally: [{ name: tidy, local: "echo tidying; while test -e s.yaml -a ! -e go; do sleep 0.02; done; touch tidied" }]
`;

test('a second signal gives up the cleanup', async () => {
  const made = project({ 's.yaml': SLOW_CLEANUP });
  const { child, sees, done } = await made.start('interpret', ['-q']);
  await sees('working');
  child.kill('SIGTERM');
  await sees('tidying');
  child.kill('SIGINT');
  expect([(await done).code, made.exists('tidied')]).toEqual([143, false]);
});

test('a second hang-up does not', async () => {
  const made = project({ 's.yaml': SLOW_CLEANUP });
  const { child, sees, done } = await made.start('interpret', ['-q']);
  await sees('working');
  child.kill('SIGHUP');
  await sees('tidying');
  child.kill('SIGHUP');
  made.write('go', '');
  expect([(await done).code, made.exists('tidied')]).toEqual([129, true]);
});

test.for(['interpret', 'node'])('a terminal that goes away ends the run as a hang-up (%s)', async (target) => {
  const made = project({
    's.yaml': `
      steps: [{ local: "echo work''ing; sleep 60" }]
      finally: [{ local: echo tidying; touch tidied }]
    `,
  });
  // The login shell outlives its terminal, passes the hang-up on, and notes how the run ended.
  const login = `trap 'kill -HUP $!' HUP; "$@" & wait $!; wait $!; echo $? >code`;
  const { sees, hangUp } = inTerminal(['sh', '-c', login, 'sh', ...(await made.command(target))], {
    cwd: made.dir,
  });
  await sees('working');
  hangUp();
  await expect.poll(() => made.exists('code') && made.read('code'), { timeout: 30_000 }).toBe('129\n');
  expect(made.exists('tidied')).toBe(true);
});
