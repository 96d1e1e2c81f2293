import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isRoot } from '../support/lab.ts';
import { project, RUNTIMES, TARGETS } from '../support/project.ts';
import { scenario } from './support.ts';

const FLEET = `
  hosts: { a: { transport: local }, b: { transport: local } }
  steps:
    - hosts: all
      cwd: "{env:SCRATCH}"
      steps:
        - { name: folder, file: { path: "\${{ host.name }}", state: directory } }
        - { name: known, remote: touch built, creates: built, when: host.name === "a" }
        - { name: plain, remote: touch ran }
        - { name: look, remote: echo looked, read_only: true }
`;

test.each(TARGETS)('a check counts what the run then changes, and changes nothing (%s)', async (target) => {
  const p = scenario(FLEET);
  const checked = await p.events(target, ['--check', '--fail-on-change', '--report', 'report.json']);
  expect(readdirSync(p.scratch)).toEqual([]);
  expect(checked.of('run_started')[0]).toMatchObject({ check: true, dry_run: false });
  expect(checked.of('output').map(({ text }) => text)).toEqual(['looked\n', 'looked\n']);
  expect(checked.said).toContain('would run: touch ran');

  const counts = {
    changed: 3,
    hosts: [
      { name: 'a', status: 'done', changed: 2 },
      { name: 'b', status: 'done', changed: 1 },
    ],
  };
  const report = JSON.parse(p.read('report.json'));
  expect(report).toMatchObject({ ...counts, check: true, exit_code: 4 });
  const expected = [`make the directory ${p.scratch}/a`, `make the directory ${p.scratch}/b`, 'run touch built'];
  expect(report.steps.flatMap(({ changes }) => changes).sort()).toEqual(expected);

  const ran = await p.events(target);
  expect(ran.end).toMatchObject(counts);
  expect(
    ran
      .of('step_finished')
      .flatMap(({ changes }) => changes)
      .sort(),
  ).toEqual(expected);
  const again = await p.events(target, ['--check', '--fail-on-change']);
  expect([again.code, again.end.changed]).toEqual([0, 0]);
});

describe.each(RUNTIMES)('%s', (target) => {
  test('the screen says that it was a check, and counts by host', async () => {
    const { stderr } = await scenario(FLEET).run(target, ['--check']);
    expect(stderr).toMatch(/^Checking /);
    expect(stderr).toContain('  a  done, 2 would change\n  b  done, 1 would change\n');
    expect(stderr).toMatch(/2 ok, 3 would change, 2 planned, 1 skipped \(check: nothing was changed\)\n$/);
  });

  const LACKING = [
    ['{ file: { path: new/file, mode: "0600" } }', 'does not exist'],
    ['{ file: { path: file, state: file }, cwd: new }', 'does not exist on server'],
    ['{ remote: test -d new, read_only: true }', 'exited with code 1'],
    ...(isRoot ? [['{ file: { path: /, state: directory }, sudo: scc-no-such-user }', 'refused to run a shell']] : []),
  ];
  test('what is missing fails a check, which goes on, unless an earlier change may bring it', async () => {
    const steps = (first) => `
      server: { transport: local }
      steps: [{ cwd: "{env:SCRATCH}", steps: [${first}, ${LACKING.map(([step]) => step).join(', ')}] }]
    `;
    const p = scenario(steps('{ print: no change }'));
    const alone = await p.events(target, ['--check', '--fail-on-change']);
    const lacks = LACKING.map(([, lack]) => expect.stringContaining(lack));
    expect([alone.code, alone.end.errors.map(({ message }) => message)]).toEqual([1, lacks]);

    p.rewrite(steps('{ file: { path: new, state: directory } }'));
    const after = await p.events(target, ['--check']);
    expect([after.code, after.said.filter((line) => line.startsWith('depends on an earlier change: '))]).toEqual([
      0,
      lacks,
    ]);
  });

  test("one host's pending change excuses nothing on another", async () => {
    const p = scenario(`
      hosts: { a: { transport: local }, b: { transport: local } }
      steps:
        - { hosts: all, when: host.name === "a", remote: install }
        - { hosts: all, remote: "false", read_only: true }
    `);
    const { end } = await p.events(target, ['--check']);
    expect(end.hosts.map(({ status }) => status)).toEqual(['done', 'failed']);
  });

  test('what a look found is used, and what only the run could tell is not guessed', async () => {
    const p = scenario(`
      server: { transport: local }
      steps:
        - { remote: echo seen, read_only: true, capture: seen }
        - { remote: echo made, capture: made }
        - { name: built, remote: make, creates: /no/such/file }
        - print: "{seen}"
        - { print: rebuilt, when: steps.built.changed }
        - { remote: "echo {made}", read_only: true }
        - { remote: echo doubtful, read_only: true, when: made === "made" }
        - { remote: make, unless: "echo {made} >{env:SCRATCH}/looked" }
        - exit: 0
        - print: never
    `);
    expect(await p.outcome(target, ['--check'])).toEqual([0, 'seen', 'rebuilt']);
    expect(readdirSync(p.scratch)).toEqual([]);
  });

  test('a secret is masked in the changes', async () => {
    const p = scenario(`
      variables: { required: { word: { type: string, secret: true } } }
      steps: [{ local: "true {word}", creates: "/no/{word}" }, { local: "true", removes: "/no/{word}" }]
    `);
    const ran = await p.run(target, ['--var', 'word=swordfish', '--format', 'json', '--check']);
    expect(ran.stdout).toContain('"changes":["run true ');
    expect(ran.stdout).not.toContain('swordfish');
  });

  test.each([
    [['--check', '--dry-run'], '--check cannot be used with --dry-run'],
    [['--fail-on-change'], '--fail-on-change needs --check'],
  ])('%j is refused', async (args, message) => {
    const ran = await scenario('steps: [{ print: ran }]').run(target, args);
    expect([ran.code, ran.stdout, ran.stderr]).toEqual([2, '', expect.stringContaining(message)]);
  });
});

test.each(TARGETS)("a Broker file's input wins over a flag of the same name (%s)", async (target) => {
  const p = project({
    's.yaml': `
      variables: { check: none }
      steps:
        - { name: show, action: output, arguments: { content: "{{ check }}", destination: stdout } }
    `,
  });
  for (const args of [
    ['--check', 'mine'],
    ['--check=mine', '--diff'],
  ]) {
    const ran = await p.run(target, args);
    expect([ran.code, ran.stdout.trim()], ran.stderr).toEqual([0, 'mine']);
  }
});
