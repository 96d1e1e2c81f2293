import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { isRoot, until } from '../support/lab.ts';
import { project } from '../support/project.ts';
import { mount } from '../transfer/support.ts';
import { SHELLS, scripted } from './support.ts';

const logOf = (made) => made.read('log').trim().split('\n');

test.for(SHELLS.flatMap((shell) => ['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => [shell.join(' '), signal])))(
  'under %s, %s to the whole group stops every host and runs its handlers',
  async ([shell, signal]) => {
    const script = await scripted(`
      hosts: { a: { transport: local }, b: { transport: local } }
      steps:
        - hosts: all
          local: echo re''ady; printf unended; printf muttered >&2; touch \${{ host.name }}; sleep 60
          on-fail: [{ local: echo undo >> log }]
      finally: [{ local: echo tidy >> log }]
    `);
    const running = script.spawn([...shell.split(' '), script.bundle, '-q']);
    await until(() => script.exists('a') && script.exists('b'));
    process.kill(-running.child.pid, signal);
    const { code, stdout, stderr } = await running.done;
    expect([code, logOf(script)], stderr).toEqual([
      { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 }[signal],
      ['undo', 'undo', 'tidy'],
    ]);
    // Lines without an end are held back until the shell that printed them has gone.
    expect([stdout.match(/unended/g)?.length, stderr.match(/\] muttered/g)?.length]).toEqual([2, 2]);
  },
);

test.skipIf(!isRoot)('under bash, a signal that comes just before the wait for output stops the step', async () => {
  const script = await scripted(`
    steps: [{ name: wait, local: "echo ready; until test -e go; do sleep 0.1; done; echo silent; sleep 30; touch late" }]
  `);
  const running = script.spawn(['bash', script.bundle]);
  await running.sees('ready\n');
  // bash's `read` calls lseek after its last look for a signal, and strace holds it there.
  const hold = ['-e', 'trace=lseek', '-e', 'inject=lseek:delay_exit=1000000:when=1..2'];
  await script.spawn(['strace', '-p', `${running.child.pid}`, ...hold]).sees('attached');
  script.write('go', '');
  await running.sees('silent\n');
  await setTimeout(300);
  process.kill(-running.child.pid, 'SIGINT');
  expect([(await running.done).code, script.exists('late')]).toEqual([130, false]);
});

test('under bash, a signal that the run itself has lost is sent to it again', async () => {
  const script = await scripted(`
    steps: [{ local: "echo ready; sleep 30; touch late", on-fail: [{ local: echo undo >> log }] }]
  `);
  const running = script.spawn(['bash', script.bundle]);
  await running.sees('ready\n');
  // The watcher is the one copy of the script in the run's group that has no parent there.
  const listed = execFileSync('ps', ['-e', '-o', 'pgid=,pid=,ppid=,args='], { encoding: 'utf8' }).split('\n');
  const group = listed.map((line) => line.trim().split(/ +/)).filter(([id]) => id === `${running.child.pid}`);
  const watchers = group.filter(
    ([id, pid, parent, , file]) => pid !== id && file === script.bundle && !group.some(([, other]) => other === parent),
  );
  expect(watchers).toHaveLength(1);
  process.kill(Number(watchers[0][1]), 'SIGHUP');
  expect([(await running.done).code, logOf(script), script.exists('late')]).toEqual([129, ['undo'], false]);
});

const TALKATIVE = `
  steps:
    - local: seq 30000 | paste - - - - - - - - - - - - - - - - - - - - - - - - - - - - - - - - - - - - - - - -; echo aside >&2
    - local: echo later >> log
  finally: [{ local: echo tidy; echo tidy >> log }]
`;

test.for([
  ['>&-', 0, ['later', 'tidy']],
  ['2>&- >/dev/null', 0, ['later', 'tidy']],
  ['<&- >&- 2>&-', 0, ['later', 'tidy']],
  ['2>&1 >/dev/null | true', 0, ['later', 'tidy']],
  ['| head -c 1', 141, ['tidy']],
  ['>/dev/full', 1, ['later', 'tidy']],
])('with %s both targets end alike, and leave no process', async ([redirection, code, log]) => {
  const made = project({ 's.yaml': TALKATIVE });
  const [node, [, bundle]] = [await made.command('node'), await made.command('sh')];
  for (const command of [node, ['dash', bundle], ['bash', bundle]]) {
    made.write('log', '');
    const run = await made.spawn(['bash', '-c', `"$@" ${redirection}; exit "\${PIPESTATUS[0]}"`, 'bash', ...command])
      .done;
    expect([run.code, logOf(made)], command[0]).toEqual([code, log]);
  }
  await expect.poll(async () => (await made.spawn(['pgrep', '-f', bundle]).done).stdout, { timeout: 20_000 }).toBe('');
});

test('SIGQUIT to the whole group ends every branch, and runs no handler', async () => {
  const script = await scripted(`
    hosts: { a: { transport: local }, b: { transport: local } }
    steps: [{ hosts: all, remote: echo began >> log; sleep 300, on-fail: [{ remote: echo tidy >> log }] }]
  `);
  script.write('log', '');
  const run = script.spawn(['dash', script.bundle]);
  await until(() => logOf(script).length === 2);
  process.kill(-run.child.pid, 'SIGQUIT');
  expect([(await run.done).code, logOf(script)]).toEqual([131, ['began', 'began']]);
});

describe('a full TMPDIR', () => {
  const FILL = '{ local: cat /dev/zero > "$TMPDIR/filler" || true }';

  async function onSmallDisk(context, yaml) {
    const script = await scripted(yaml);
    mount(context, ['-t', 'tmpfs', '-o', 'size=256k', 'tmpfs'], script.scratch);
    const start = (...args) => script.spawn(['dash', script.bundle, ...args], { env: { TMPDIR: script.scratch } });
    return { ...script, start };
  }

  test('refuses the run, with a report that says so', async (context) => {
    const script = await onSmallDisk(context, 'steps: [{ print: hello }]');
    expect(() => writeFileSync(`${script.scratch}/filler`, Buffer.alloc(1 << 20))).toThrow('ENOSPC');
    const { code, stderr } = await script.start('--report', 'r.json').done;
    expect([code, JSON.parse(script.read('r.json')).status]).toEqual([2, 'refused']);
    expect(stderr).toMatch(/error: cannot write in .*\n.*set TMPDIR/);
    expect(readdirSync(script.scratch)).toEqual(['filler']);
  });

  test('fails the run rather than leave out a handler, which the next run makes up for', async (context) => {
    // A shorter name would fit in the page that the run's list of notifications has already.
    const reload = 'reload'.repeat(1000);
    const name = `full-tmpdir-${process.pid}`;
    context.onTestFinished(() => rmSync(`/var/lib/scc/${name}`, { recursive: true, force: true }));
    const change = '{ write: { content: new, destination: config } }';
    const script = await onSmallDisk(
      context,
      `
      name: ${name}
      tasks: { local: { ? ${reload} : { name: reload, command: echo reloaded >> log } } }
      steps: [{ notify: ${reload}, steps: [${change}, { when: '!exists("log")', steps: [${FILL}] }] }]
      `,
    );
    const full = await script.start().done;
    expect([full.code, full.stderr]).toEqual([1, expect.stringContaining('the handlers are left for the next run')]);
    rmSync(`${script.scratch}/filler`);
    script.write('log', 'second\n');
    expect([(await script.start().done).code, logOf(script)]).toEqual([0, ['second', 'reloaded']]);
  });

  test('loses no timeout, signal or handler', async (context) => {
    const script = await onSmallDisk(
      context,
      `
      steps:
        - ${FILL}
        - { local: sleep 60, timeout: 100ms, allow_failure: true }
        - { local: "echo re''ady; sleep 60", on-fail: [{ local: echo undo >> log }] }
      `,
    );
    const running = script.start();
    await running.sees('ready');
    running.child.kill('SIGINT');
    const { code, stderr } = await running.done;
    expect([code, logOf(script)], stderr).toEqual([130, ['undo']]);
    expect(stderr).toMatch(/No space left[\s\S]*timed out after 100 ms/);
    expect(stderr).not.toContain('bundle.sh');
  });

  test.for([
    ['an upload', '{ hosts: a, sftp_copy: { source: tree, destination: "~/to", embed: false } }'],
    ['a fetch', '{ hosts: a, sftp_fetch: { source: "~/../project/tree", destination: to } }'],
    ['steps side by side', '{ hosts: all, local: "true" }'],
  ])('fails %s that it leaves no room for', async ([, step], context) => {
    const hosts = 'hosts: { a: { transport: local }, b: { transport: local } }';
    const script = await onSmallDisk(context, `${hosts}\nsteps: [${FILL}, ${step}]`);
    script.write('tree/file', 'text');
    const { code, stderr } = await script.start().done;
    expect([code, stderr]).toEqual([1, expect.stringMatching(/is full|free (some )?space/)]);
  });
});
