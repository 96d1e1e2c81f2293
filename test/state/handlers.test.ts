import { existsSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { isRoot, lab, startProxy } from '../support/lab.ts';
import { checkYaml, RUNTIMES, TARGETS } from '../support/project.ts';
import { scenario } from './support.ts';

const HANDLERS = `tasks: { remote: { one: { command: echo one }, "the other": { command: echo other } } }`;
const LOCAL = 'server: { transport: local }';
/** A step that changes something in the first run only. */
const making = (name, notify) => `{ file: { path: "{env:SCRATCH}/${name}", state: file }, notify: ${notify} }`;

test.each(TARGETS)(
  'each handler runs once, in the order first notified, and only after a change (%s)',
  async (target) => {
    const p = scenario(`
    ${LOCAL}
    ${HANDLERS}
    steps:
      - { file: { path: /, state: directory }, notify: one }
      - ${making('a', 'the other')}
      - ${making('b', '[one, the other]')}
      - print: before
      - flush: true
      - ${making('c', 'one')}
      - print: after
    finally: [{ print: finally }]
  `);
    expect(await p.outcome(target)).toEqual([0, 'before', 'other', 'one', 'after', 'one', 'finally']);
    expect(await p.outcome(target)).toEqual([0, 'before', 'after', 'finally']);
    expect([p.owed(), statSync(p.records).mode & 0o777]).toEqual([[], 0o700]);
  },
);

describe.each(RUNTIMES)('%s', (target) => {
  test("a host runs its own handlers at the end of its turn, after a whole loop, and after its cleanup's changes", async () => {
    const p = scenario(`
      hosts: { a: { transport: local, variables: { port: 1 } }, b: { transport: local, variables: { port: 2 } } }
      sequences: { restart: [{ remote: "echo restart {port}" }] }
      steps:
        - hosts: all
          batch: 1
          steps: [${making('{port}', 'restart')}, { print: done }]
          finally: [{ remote: "true", changed_when: host.name === "b", notify: restart }]
        - { hosts: a, for_each: [x, y], remote: "echo {item}", changed_when: true, notify: restart }
    `);
    expect(await p.outcome(target)).toEqual([
      ...[0, '[a] done', '[a] restart 1', '[b] done', '[b] restart 2', '[b] restart 2'],
      ...['[a] x', '[a] y', '[a] restart 1'],
    ]);
  });

  test('branches and sequences notify, a handler notifies another, and `exit 0` does not pass them by', async () => {
    const p = scenario(`
      ${LOCAL}
      tasks:
        remote:
          first: { command: "echo first {word} $GREETING", changed_when: true, notify: second }
          second: { command: echo second }
      sequences:
        change: { private: true, inputs: { file: { type: string } }, steps: [${making('{file}', 'first')}] }
        deploy:
          inputs: { word: { type: string, default: given } }
          env: { GREETING: hello }
          steps:
            - parallel: [{ sequence: change, with: { file: a } }, { sequence: change, with: { file: b } }]
            - exit: 0
    `);
    expect(await p.outcome(target, ['deploy'])).toEqual([0, 'first given hello', 'second']);
    expect(p.owed()).toEqual([]);
  });

  test('a handler that fails stays owed, and runs after the step that may mend its cause', async () => {
    const p = scenario(`
      ${LOCAL}
      variables: { required: { text: { type: string } } }
      tasks: { remote: { reload: { command: "grep good {env:SCRATCH}/conf" }, early: { command: echo early } } }
      steps:
        - { remote: "true", changed_when: false, notify: [early] }
        - flush: true
        - { write: { content: "{text}", destination: "{env:SCRATCH}/conf", remote: true }, notify: reload }
      on-fail: [{ print: failed }]
    `);
    expect(await p.outcome(target, ['--var', 'text=bad'])).toEqual([1, 'failed']);
    expect(await p.outcome(target, ['--var', 'text=bad'])).toEqual([1, 'failed']);
    expect(p.owed()).toEqual(['reload']);
    expect(await p.outcome(target, ['--var', 'text=good'])).toEqual([0, 'good']);
    expect(p.owed()).toEqual([]);
  });

  test('what is owed shows in a check, and runs although its step is not reached', async () => {
    const p = scenario(`
      ${LOCAL}
      ${HANDLERS}
      variables: { required: { first: { type: boolean, default: false } } }
      steps: [{ when: first, steps: [${making('a', 'the other')}, { exit: 1 }] }]
    `);
    expect(await p.outcome(target, ['--var', 'first=true'])).toEqual([1]);
    expect((await p.events(target, ['--check'])).said).toEqual(['would run: echo other']);
    expect(await p.outcome(target, ['--skip', 'the other'])).toEqual([0]);
    expect(await p.outcome(target)).toEqual([0, 'other']);
    expect(await p.outcome(target)).toEqual([0]);
  });

  test('a run warns once of a handler that the scenario no longer has', async () => {
    const p = scenario(`${LOCAL}\n${HANDLERS}\nsteps: [${making('a', '[one, the other]')}, { exit: 1 }]`);
    await p.run(target);
    p.rewrite(`${LOCAL}\ntasks: { remote: { one: { command: echo one } } }\nsteps: [${making('a', 'one')}]`);
    const [second, third] = [await p.run(target, ['-q']), await p.run(target, ['-q'])];
    expect([second.stdout, second.stderr]).toEqual([
      'one\n',
      'warning: an earlier run notified the other on server, and the scenario no longer has that handler\n',
    ]);
    expect([third.stdout, third.stderr]).toEqual(['', '']);
  });

  test('so does a run of a scenario that has no `notify` left', async () => {
    const p = scenario(`${LOCAL}\n${HANDLERS}\nsteps: [${making('a', 'one')}, { exit: 1 }]`);
    await p.run(target);
    p.rewrite(`${LOCAL}\nsteps: [{ write: { content: a, destination: "{env:SCRATCH}/b", remote: true } }]`);
    const warning = 'warning: an earlier run notified one on server, and the scenario no longer has that handler\n';
    const runs = [await p.run(target, ['-q', '--check']), await p.run(target, ['-q']), await p.run(target, ['-q'])];
    expect(runs.map(({ stderr }) => stderr.includes(warning))).toEqual([true, true, false]);
    expect(runs.map(({ code }) => code)).toEqual([0, 0, 0]);
  });

  test('a host that failed keeps its notification from another on the same machine', async () => {
    const p = scenario(`
      hosts: { a: { transport: local }, b: { transport: local } }
      ${HANDLERS}
      variables: { required: { broken: { type: string, default: none } } }
      steps: [{ hosts: all, batch: 1, steps: [${making('${{ host.name }}', 'one')}, { assert: host.name !== broken }] }]
    `);
    expect(await p.outcome(target, ['--var', 'broken=b'])).toEqual([1, '[a] one']);
    expect(await p.outcome(target)).toEqual([0, '[b] one']);
  });

  test('a retry runs the handler that failed in its first attempt', async () => {
    const p = scenario(`
      ${LOCAL}
      tasks: { remote: { shaky: { command: "! mkdir {env:SCRATCH}/tried 2>/dev/null && echo ran" } } }
      steps: [{ retry: 2, steps: [${making('a', 'shaky')}, { flush: true }, { print: after }] }]
    `);
    expect(await p.outcome(target)).toEqual([0, 'ran', 'after']);
  });

  test.each([
    ['an attempt that is repeated', `retry: 2, steps: [MAKE, { remote: "! mkdir {env:SCRATCH}/tried" }]`],
    ['a part whose failure is allowed', 'steps: [{ allow_failure: true, steps: [MAKE, { remote: "false" }] }]'],
  ])('a change in %s notifies', async (_, step) => {
    const make = '{ file: { path: "{env:SCRATCH}/a", state: file } }';
    const p = scenario(`${LOCAL}\n${HANDLERS}\nsteps: [{ notify: one, ${step.replace('MAKE', make)} }]`);
    expect(await p.outcome(target)).toEqual([0, 'one']);
  });

  test('a dry run and a check show the handlers, and leave nothing on the host', async () => {
    const p = scenario(`${LOCAL}\n${HANDLERS}\nsteps: [${making('a', 'one')}]`);
    for (const flag of ['--dry-run', '--check']) {
      const { of } = await p.events(target, [flag]);
      const handlers = of('step_finished').filter(({ step }) => step.role === 'handler');
      expect(handlers.map(({ step, status }) => [step.name, status])).toEqual([['one', 'planned']]);
    }
    expect(existsSync(p.records)).toBe(false);
  });

  test.skipIf(!isRoot)('a handler acts as the step around it does, or else as the step that notified it', async () => {
    const p = scenario(`
      hosts: { a: { transport: local } }
      variables: { required: { user: { type: string, default: nobody } } }
      tasks: { remote: { who: { command: id -un, cwd: / } } }
      steps:
        - { hosts: a, steps: [{ sudo: "{user}", cwd: /, steps: [${making('a', 'who')}] }] }
        - { hosts: a, sudo: daemon, steps: [{ sudo: nobody, cwd: /, steps: [${making('b', 'who')}] }] }
    `);
    expect(await p.outcome(target)).toEqual([0, '[a] nobody', '[a] daemon']);
  });

  test.each(['a cut link', 'kill -9'])('a notification outlives %s in the middle of its step', async (blow) => {
    const server = await lab();
    const proxy = await startProxy(server);
    const p = scenario(
      `
        parent: lab.yaml
        ${HANDLERS}
        steps:
          - remote: touch made && echo begun && until test -e release; do sleep 0.1; done
            cwd: "{env:SCRATCH}"
            creates: made
            notify: one
      `,
      { 'lab.yaml': server.parent({}, { port: proxy.port }) },
    );
    // Without root, the lab's account is the contributor's own.
    onTestFinished(() =>
      rmSync(join(process.env.HOME, '.local/state/scc/hosts', p.name), { recursive: true, force: true }),
    );
    const run = await p.start(target, [...proxy.args, '-q'], { env: server.env });
    await run.sees('begun');
    if (blow === 'kill -9') process.kill(-run.child.pid, 'SIGKILL');
    proxy.cut();
    writeFileSync(join(p.scratch, 'release'), '');
    expect((await run.done).stdout).toBe('begun\n');
    expect(await p.outcome(target, proxy.args, { env: server.env })).toEqual([0, 'one']);
    expect(await p.outcome(target, proxy.args, { env: server.env })).toEqual([0]);
  });
});

test('a resumed run runs the handler of a step that it does not repeat, at its `flush`', async () => {
  const p = scenario(`
    ${LOCAL}
    ${HANDLERS}
    steps: [${making('a', 'one')}, { local: test -e ready }, { flush: true }, { print: after }]
  `);
  expect(await p.outcome('interpret')).toEqual([1]);
  p.write('ready', '');
  expect(await p.outcome('interpret', ['--resume'])).toEqual([0, 'one', 'after']);
});

test.each([
  ['{ local: x, changed_when: true, notify: relaod }', 'did you mean `reload`'],
  ['{ local: x, notify: reload }', '`notify` has no effect here'],
  ['{ local: x, changed_when: true, notify: ping }', 'ping -> pong -> ping'],
  ['{ local: x, for_each: [1], changed_when: true, notify: each }', '`item`'],
])('%s is refused', async (step, message) => {
  const checked = await checkYaml(`
    tasks:
      local:
        reload: { command: x }
        each: { command: "x {item}" }
        ping: { command: x, changed_when: true, notify: pong }
        pong: { command: x, changed_when: true, notify: ping }
    steps: [${step}]
  `);
  expect([checked.code, checked.stderr]).toEqual([2, expect.stringContaining(message)]);
});
