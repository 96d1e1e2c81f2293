import { describe, expect, test } from 'vitest';
import { project, RUNTIMES, runYaml } from '../support/project.ts';
import { inTerminal } from '../support/terminal.ts';

const SCENARIO = `
  variables:
    required:
      count: { type: integer, label: How many }
      region: { choices: [eu, us], description: Where it runs }
      pin: { secret: true }
      size: { default: small }
  steps:
    - prompt: { variable: note, default: none }
    - write: { destination: answers, content: "{count} {region} {pin} {size} {note}" }
    - print: pin is {pin}
`;

async function start(target, args = [], scenario = SCENARIO) {
  const made = project({ 's.yaml': scenario });
  return { made, ...inTerminal([...(await made.command(target)), ...args], { cwd: made.dir, after: 'stty -a' }) };
}

const RESTORED = / icanon .* echo /;

describe.each(['interpret', 'node'])('%s on a terminal', (target) => {
  test('asks for what is missing, again after a bad answer, and hides a secret', async () => {
    const { made, answer, sees, done } = await start(target);
    await answer('How many: ', 'many\r');
    await sees('input count must be a whole number, not "many"');
    await answer('How many: ', '3\r');
    await sees('2) us');
    await answer('region: ', '2\r');
    await answer('pin: ', 'wrong\x15sesamé!\x7f\r');
    await answer('note [none]: ', '\r');
    const { code, shown } = await done;
    expect(code).toBe(0);
    expect(made.read('answers')).toBe('3 us sesamé small none');
    expect(shown).toContain('pin is ***');
    expect(shown).not.toMatch(/sesam|wrong/);
    expect(shown).toMatch(RESTORED);
  });
});

test.each(RUNTIMES)('%s: a prompt inside `hosts` names its host', async (target) => {
  const { answer, done } = await start(
    target,
    [],
    `
    hosts: { a: { transport: local }, b: { transport: local } }
    steps: [{ hosts: all, batch: 1, steps: [{ prompt: { variable: note } }, { print: 'noted {note}' }] }]
  `,
  );
  await answer('[a] note: ', 'one\r');
  await answer('[b] note: ', 'two\r');
  expect(await done).toMatchObject({ code: 0, shown: expect.stringMatching(/noted one.*noted two/s) });
});

test.each([
  ['Ctrl-C', '\x03', 130],
  ['Ctrl-D', '\x04', 2],
])('%s at a hidden prompt runs nothing and restores the terminal', async (_, key, exitCode) => {
  const { made, answer, done } = await start('interpret', ['-r', 'count=1', '-r', 'region=eu']);
  await answer('pin: ', key);
  const { code, shown } = await done;
  expect(code).toBe(exitCode);
  expect(made.exists('answers')).toBe(false);
  expect(shown).toMatch(RESTORED);
});

test('Ctrl-C at a prompt step runs the cleanup', async () => {
  const scenario = 'finally: [{ print: tidied }]\nsteps: [{ prompt: { variable: go } }, { print: "{go}" }]';
  const { answer, sees, done } = await start('interpret', [], scenario);
  await answer('go: ', '\x03');
  await sees('tidied\r\n');
  expect((await done).code).toBe(130);
});

test('without a terminal a prompt takes a given value or its default, or fails', async () => {
  const scenario = `
    steps:
      - prompt: { variable: first, type: integer, default: 1 }
      - prompt: { variable: second, default: two }
      - print: "{first} {second}"
      - prompt: { variable: third }
      - print: "{third}"
  `;
  const { code, stdout, stderr } = await runYaml('interpret', scenario, ['-r', 'first=7'], { stdin: 'ignored\n' });
  expect([code, stdout]).toEqual([1, '7 two\n']);
  expect(stderr).toContain('give it with --var third=VALUE, SCC_VAR_THIRD or --var-file');
});
