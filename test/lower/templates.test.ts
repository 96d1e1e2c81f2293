import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check } from '../../src/index.ts';
import { lines, project, runYaml, TARGETS } from '../support/project.ts';

describe.each(TARGETS)('%s', (target) => {
  test('True is a boolean that keeps its spelling as text', async () => {
    const run = await runYaml(
      target,
      `
      variables:
        required: { words: { type: list, default: [True], choices: [True] } }
        defined: { debug: True, quiet: False, app: { live: TRUE } }
      hosts:
        a: { transport: local, variables: { primary: True } }
        b: { transport: local, variables: { primary: False } }
      env: { DEBUG: "{debug}" }
      steps:
        - { when: debug, print: "{debug}" }
        - local: echo $DEBUG {words} \${{ app.live }} {json:app}
        - { for_each: [False, true], print: "is {item}" }
        - { hosts: all, max_parallel: 1, print: "{primary}" }
        - write: { content: x, destination: plain, remote: false, sudo: "{quiet}" }
      `,
    );
    expect(lines(run)).toEqual([
      'True',
      'True True TRUE {"live":true}',
      'is False',
      'is true',
      '[a] True',
      '[b] False',
    ]);
    expect(run.code).toBe(0);
  });

  test('braces that are not ours stay as they are', async () => {
    const foreign = [
      '{}',
      '{a,b}',
      '{1..3}',
      '{print $1}',
      '{"a":1}',
      '{{.State}}',
      '{{end}}',
      '%{http_code}',
      '@{u}',
      '^{commit}',
      '{name:.x}',
      '${OTHER}',
      'a\\{2\\}',
    ];
    const steps = [...foreign, '\\{app} %{app} \\${{ app }}'].map((text) => ({ print: text }));
    const run = await runYaml(target, JSON.stringify({ variables: { defined: { app: 'shop' } }, steps }));
    expect(lines(run)).toEqual([...foreign, '{app} %shop ${{ app }}']);
  });

  test("a defined variable's text is code; its holes are text, and are filled once", async () => {
    const run = await runYaml(
      target,
      `
      variables:
        required: { who: { default: "a b" } }
        defined: { flags: "-x {more}", more: "--user={who} ~/app", tag: "id-{uuid}", spelt: 1.10 }
      steps:
        - local: printf '<%s>' {flags} {spelt} | sed "s|$HOME|HOME|"; echo
        - { local: "echo {tag}", capture: first }
        - assert: first === tag
        - { variables: { flags: "-y -z" }, local: "printf '<%s>' {flags} {words:flags} {raw:flags}; echo" }
      `,
    );
    expect(run.code).toBe(0);
    expect(lines(run)).toEqual(['<-x><--user=a b><HOME/app><1.10>', '<-y -z><-y><-z><-y><-z>']);
  });

  test('a command sees what a step set in place of a defined variable, in whatever order they are written', async () => {
    const run = await runYaml(
      target,
      `
      variables: { defined: { a: old, b: old, flags: -x -y } }
      hosts: { here: { transport: [env] } }
      steps:
        - parallel: [{ needs: setter, local: "echo {a}", capture: seen }, { name: setter, set: { a: new } }]
        - print: "{seen}"
        - { retry: 2, steps: [{ local: "echo {b}" }, { set: { b: new } }, { assert: attempt === 2 }] }
        - { hosts: here, set: { flags: -z } }
        - { variables: { flags: -z }, set: { flags: -w } }
        - local: printf '<%s>' {flags}; echo
      `,
    );
    expect(lines(run)).toEqual(['new', 'old', 'new', '<-x><-y>']);
  });

  test.each([
    ['inside a defined variable', '{ target: "/srv/{release}" }', 'echo {target}'],
    ['that is a defined variable', '{ target: "", spare: "{release}" }', 'echo {target}/* {spare}'],
  ])('an empty value %s never widens a path', async (_, defined, command) => {
    const yaml = `variables: { required: { release: {} }, defined: ${defined} }\nsteps: [{ local: "${command}" }]`;
    const run = await runYaml(target, yaml, ['--var', 'release=']);
    expect(run).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('{optional:') });
  });

  test("a step's variable replaces its task's in either spelling, and a cwd of empty values is refused", async () => {
    const run = await runYaml(
      target,
      `
      tasks: { local: { show: { command: "echo {a_b}", variables: { a-b: task } } } }
      steps:
        - { task: show, variables: { a_b: step } }
        - { variables: { x: "", y: "" }, cwd: "{x}{y}", local: pwd }
      `,
    );
    expect(run).toMatchObject({ code: 1, stdout: 'step\n', stderr: expect.stringContaining('`{x}{y}` is empty') });
  });

  test('optional: lets an input or an env name be unset', async () => {
    const yaml =
      'variables: { required: { sub: { optional: true } } }\nsteps: [{ local: "echo /a/{optional:sub}{optional:env:NONE}" }]';
    expect((await runYaml(target, yaml)).stdout).toBe('/a/\n');
  });
});

test("after @ and ^, only git's own words are left alone", async () => {
  const { dir } = project({ 's.yaml': 'steps: [{ local: "ssh deploy@{hostname} deploy@{srever} ^{nme} @{push}" }]' });
  const { diagnostics } = await check('s.yaml', { cwd: dir });
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  expect(errors.map(({ message }) => /`(\w+)`/.exec(message)?.[1])).toEqual(['srever', 'nme']);
});

test('any text as a template gives a program or a diagnostic', async () => {
  const scenario = project();
  const fragments = [
    '{',
    '}',
    '${{',
    '}}',
    '\\',
    ':',
    'v',
    'd',
    'env',
    'now',
    'raw',
    'words',
    'stem',
    '$',
    '%',
    ' ',
    '\n',
    '"',
    "'",
    '/',
    '.',
    '1',
    '`',
    '(',
  ];
  const template = fc.array(fc.constantFrom(...fragments), { maxLength: 14 }).map((parts) => parts.join(''));
  await fc.assert(
    fc.asyncProperty(template, template, async (defined, used) => {
      const steps = [
        { local: `echo ${used}` },
        { print: used, when: used },
        { sftp_fetch: { source: used, destination: used } },
      ];
      scenario.write('s.json', JSON.stringify({ variables: { required: { v: {} }, defined: { d: defined } }, steps }));
      const { diagnostics } = await check('s.json', { cwd: scenario.dir });
      for (const { line, column } of diagnostics) expect([line, column >= 1]).toEqual([1, true]);
    }),
    { seed: 20_261, numRuns: 100 },
  );
});
