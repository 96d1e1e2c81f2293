import { describe, expect, test } from 'vitest';
import { isRoot } from '../support/lab.ts';
import { checkYaml, lines, project, RUNTIMES, runYaml } from '../support/project.ts';

describe.skipIf(!isRoot).each(RUNTIMES)('the step option `sudo` (%s)', (target) => {
  test('reaches commands, file actions, operations, tasks and cleanup, and the nearest one wins', async () => {
    const p = project({
      's.yaml': `
        server: { transport: local }
        tasks:
          remote:
            who: { command: id -un }
            who-as-daemon: { command: id -un, sudo: daemon }
          write:
            own: { content: x, destination: "{env:SCRATCH}/own", remote: true, sudo: daemon, finally: [who] }
        steps:
          - sudo: nobody
            cwd: /
            steps:
              - who
              - who-as-daemon
              - { remote: id -un, sudo: false }
              - remote_sudo: id -un
              - local: id -un
              - own
              - write: { content: x, destination: "{env:SCRATCH}/written", remote: true }
              - file: { path: "{env:SCRATCH}/made", state: file }
              - file: { path: "{env:SCRATCH}/plain", state: file, sudo: false }
            finally: [who]
          - local: cd "$SCRATCH" && stat -c '%n %U' own written made plain
      `,
    });
    const ran = await p.run(target);
    expect(lines(ran), ran.stderr).toEqual([
      ...['nobody', 'daemon', 'root', 'root', 'root', 'nobody', 'nobody'],
      ...['own daemon', 'written nobody', 'made nobody', 'plain root'],
    ]);
  });

  test('a value of the run keeps the meaning that it has at its step', async () => {
    const ran = await runYaml(
      target,
      `
        server: { transport: local }
        sequences:
          inner: { private: true, variables: { user: root }, steps: [{ remote: "echo {user} $(id -un)" }] }
        steps:
          - for_each: [nobody, false]
            as: user
            sudo: "{user}"
            cwd: /
            steps:
              - { remote: "echo {user} $(id -un)", variables: { user: other } }
              - inner
      `,
    );
    expect(lines(ran), ran.stderr).toEqual(['other nobody', 'root nobody', 'other root', 'root root']);
  });
});

test.each([
  ['{ local: id, sudo: true }', 'a step that acts on a host'],
  ['{ remote: id, sudo: "" }', '`sudo` is empty'],
])('%s is refused', async (step, message) => {
  const checked = await checkYaml(`server: { transport: local }\nsteps: [${step}]`);
  expect([checked.code, checked.stderr]).toEqual([2, expect.stringContaining(message)]);
});
