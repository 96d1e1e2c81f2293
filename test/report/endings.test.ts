import { describe, expect, test } from 'vitest';
import { project, RUNTIMES, TARGETS } from '../support/project.ts';

async function reported(target, yaml) {
  const made = project({ 's.yaml': yaml });
  const run = await made.run(target, ['-q', '--report', 'new/folder/r.json', '--log-file', 'logs/run.log']);
  expect(made.exists('logs/run.log')).toBe(true);
  return { ...run, report: JSON.parse(made.read('new/folder/r.json')) };
}

describe.each(RUNTIMES)('%s', (target) => {
  test("a host's status says what became of it, whatever was allowed", async () => {
    const { code, report } = await reported(
      target,
      `
      hosts:
        gone: { transport: ["false"] }
        inner: { transport: ["false"] }
        back: { transport: [sh, -c, "test -e up && exec sh", sh] }
        other: { transport: local }
        quitter: { transport: local }
      steps:
        - { hosts: [gone, back], remote: "true", allow_failure: true }
        - { hosts: inner, steps: [{ remote: "true", allow_failure: true }, { local: touch up }] }
        - { hosts: back, remote: "true" }
        - { hosts: other, when: host.name === "nobody", local: "true", else: [{ remote: "true" }] }
        - { hosts: quitter, exit: 7 }
      `,
    );
    expect([code, report.cleanup]).toEqual([7, undefined]);
    expect(report.hosts.map(({ status }) => status)).toEqual(['unreachable', 'unreachable', 'done', 'done', 'failed']);
  });

  test('a cleanup that stops names all that it left out, at any depth, and nothing that it meant to skip', async () => {
    const { stderr, report } = await reported(
      target,
      `
      steps: [{ local: exit 1 }, { name: ordinary, print: no }]
      on-fail:
        - { allow_failure: true, steps: [{ local: exit 2 }, { name: meant, print: no }] }
        - steps:
            - parallel: [{ name: first, local: exit 3 }, { name: waiting, needs: [first], print: no }]
            - { name: inner, print: no }
        - { name: outer, print: no }
      finally: [{ print: yes }]
      `,
    );
    const leftOut = ['waiting', 'inner', 'outer'];
    expect(stderr.match(/(?<=warning: the cleanup stopped, and left out ")\w+/g)).toEqual(leftOut);
    expect(report.steps.flatMap(({ name, status }) => (status === 'skipped' ? name : []))).toEqual(leftOut);
    expect(report.cleanup).toBe('unfinished');
  });

  test('a cleanup that got to its end is finished', async () => {
    const { report } = await reported(target, 'steps: [{ local: exit 1, on-fail: [{ print: undone }] }]');
    expect([report.status, report.cleanup]).toEqual(['failed', 'finished']);
  });

  test('a cleanup that is given up says so too', async () => {
    const made = project({
      's.yaml': `
        steps: [{ local: "echo work''ing; sleep 60" }]
        on-fail: [{ local: "echo undo''ing; sleep 60" }, { name: second, print: no }]
        finally: [{ name: last, print: no }]
      `,
    });
    const { child, sees, done } = await made.start(target, ['-q', '--report', 'r.json']);
    for (const word of ['working', 'undoing']) await sees(word).then(() => child.kill('SIGINT'));
    expect((await done).stderr.match(/(?<=left out ")\w+/g)).toEqual(['second', 'last']);
    expect(JSON.parse(made.read('r.json'))).toMatchObject({ status: 'interrupted', cleanup: 'unfinished' });
  });
});

test.for(TARGETS)("no refusal leaves an earlier run's report, or writes over another file (%s)", async (target) => {
  const made = project({ 's.yaml': 'steps: [{ print: hello }]', notes: 'mine\n' });
  const command = await made.command(target);
  const run = (...args) => made.spawn([...command, ...args]).done;
  await run('--report', 'r.json', '--report', 'r.xml');
  const green = ['r.json', 'r.xml'].map((name) => [name, made.read(name)]);
  for (const mistake of [['--bogus'], ['--var-file', 'absent'], ['--log-file', 'notes/log'], ['--report', 'notes/r']]) {
    for (const [name, text] of green) made.write(name, text);
    expect((await run(...mistake, '--report', 'r.json', '--report=r.xml')).code).toBe(2);
    expect([JSON.parse(made.read('r.json')).status, made.read('r.xml')], `${mistake}`).toEqual([
      'refused',
      expect.stringContaining('errors="1"'),
    ]);
  }
  await run('--report', 'notes', '--bogus');
  expect(made.read('notes')).toBe('mine\n');
});
