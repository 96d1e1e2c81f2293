import { describe, expect, test } from 'vitest';
import { lines, project, runYaml, TARGETS } from '../support/project.ts';

describe.each(TARGETS)('%s', (target) => {
  test('when chooses between a step and its else', async () => {
    const run = await runYaml(
      target,
      `
      variables:
        required: { replicas: { type: integer } }
      steps:
        - { name: many, when: replicas > 2, set: { size: large }, else: [{ set: { size: small } }] }
        - print: "{size} \${{ steps.many.status }}"
      `,
      ['--var', 'replicas=2'],
    );
    expect(run).toMatchObject({ code: 0, stdout: 'small skipped\n' });
  });

  test('loops go over lists, tables and matrices, and keep their variables to themselves', async () => {
    const run = await runYaml(
      target,
      `
      variables:
        defined: { ports: { web: 80, db: 5432 }, seen: none, versions: [1.10, 1.20] }
      steps:
        - for_each: [a, b, c]
          variables: { loud: "{uppercase:item}" }
          when: item !== "b"
          steps:
            - set: { seen: "{loud}" }
            - print: "{seen} \${{ loop.index }}/\${{ loop.count }} \${{ loop.first }} \${{ loop.last }}"
        - print: "{seen}"
        - { for_each: ports, as: [service, port], print: "{service}={port}" }
        - { for_each: "{versions}", print: "v{item}" }
        - { variables: { sizes: [s, m] }, for_each: sizes, as: size, print: "{size}" }
        - { matrix: { os: [bsd, linux], bits: [32, 64] }, print: "{os}{bits}" }
        - { for_each: [], print: never }
      `,
    );
    expect(lines(run)).toEqual([
      ...['A 0/3 true false', 'C 2/3 false true', 'none', 'web=80', 'db=5432', 'v1.10', 'v1.20', 's', 'm'],
      ...['bsd32', 'bsd64', 'linux32', 'linux64'],
    ]);
  });

  test('iterations and branches that run at once do not see each other change the environment', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - for_each: [a, b]
          max_parallel: 2
          steps:
            - environ: { set: { WHO: "{item}" } }
            - local: touch {item}; until test -e a -a -e b; do sleep 0.02; done
            - local: test "$WHO" = {item}
        - parallel:
            - { name: first, steps: [{ environ: { set: { WHO: first } } }, { local: touch set }] }
            - steps: [{ local: "until test -e set; do sleep 0.02; done" }, { local: test "$WHO" != first }]
            - { name: next, needs: first, print: "{env:WHO}" }
        - print: "{env:WHO}"
      `,
    );
    expect(run).toMatchObject({ code: 0, stdout: '[next] first\nfirst\n' });
  });

  test('until ends a loop after the iteration in which it holds', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - for_each: [1, 2, 3, 4]
          until: square >= 4
          steps:
            - { local: "echo $(( {item} * {item} ))", capture: { name: square, as: integer } }
            - print: "{square}"
      `,
    );
    expect(lines(run)).toEqual(['1', '4']);
  });

  test('a failure stops a loop, unless it is allowed', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - name: lenient
          for_each: [a, b, c]
          local: test {item} != b && echo {item}
          allow_failure: true
          on-fail: [{ print: "undo {item}" }]
        - print: \${{ steps.lenient.status }}
        - { for_each: [d, e, f], local: "test {item} != e && echo {item}" }
        - print: not reached
      `,
    );
    expect(run.code).toBe(1);
    expect(lines(run)).toEqual(['a', 'undo b', 'c', 'failed', 'd']);
  });

  test('iterations overlap with max_parallel, and their lines are prefixed', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - for_each: [a, b]
          max_parallel: 2
          local: touch {item}; until test -e a -a -e b; do sleep 0.02; done; echo met
      `,
    );
    expect(lines(run).sort()).toEqual(['[a] met', '[b] met']);
  });

  test('after a failure in parallel nothing new starts, and running steps finish', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - parallel:
            - { name: later, needs: slow, print: not reached }
            - { name: slow, local: "until test -e failed; do sleep 0.02; done; sleep 0.5; echo finished" }
            - { name: bad, local: exit 3, finally: [{ local: touch failed }] }
      `,
    );
    expect(run).toMatchObject({ code: 1, stdout: '[slow] finished\n' });
  });

  test('max_parallel holds branches back, in the order that needs allows', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - max_parallel: 1
          parallel:
            - { name: c, needs: [b], local: mkdir busy && echo c && rmdir busy }
            - { name: a, local: mkdir busy && sleep 0.1 && echo a && rmdir busy }
            - { name: b, local: mkdir busy && echo b && rmdir busy }
      `,
    );
    expect(run).toMatchObject({ code: 0, stdout: 'a\nb\nc\n' });
  });

  test('exit ends the run with its code, after every finally and no on-fail', async () => {
    const run = await runYaml(
      target,
      `
      on-fail: [{ print: not a failure }]
      finally: [{ print: outer }]
      steps:
        - finally: [{ print: inner }]
          allow_failure: true
          steps:
            - exit: { code: 9, message: giving up }
            - print: not reached
        - print: not reached
      `,
    );
    expect(run).toMatchObject({ code: 9, stdout: 'inner\nouter\n', stderr: expect.stringContaining('giving up') });
  });

  test.each([
    ['a sibling', 'steps: [{ parallel: [{ local: "sleep 0.1; exit 4" }, { exit: 0 }] }]'],
    ['finally', 'steps: [{ exit: 0 }]\nfinally: [{ local: exit 4 }]'],
  ])('exit 0 does not hide the failure of %s', async (_, yaml) => {
    expect((await runYaml(target, yaml)).code).toBe(1);
  });

  test('assert shows the values that it compared', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - { local: echo 41, capture: { name: answer, as: integer } }
        - assert: { that: [answer > 0, answer === 42], message: wrong answer }
      `,
    );
    expect(run.code).toBe(1);
    expect(run.stderr).toMatch(/wrong answer: `answer === 42` is false\s+answer is 41/);
  });

  test('a dry run reaches the end, shows captured values as unknown and changes nothing', async () => {
    const scenario = project({
      's.yaml': `
        steps:
          - { local: touch made && echo x, capture: found }
          - { when: found === "x", local: "touch {found}-then", else: [{ local: touch otherwise }] }
          - { for_each: 'found.split(",")', local: "touch {item}-each" }
          - assert: found === "y"
          - exit: 5
          - local: touch last
      `,
    });
    const run = await scenario.run(target, ['--dry-run']);
    expect(run).toMatchObject({ code: 0, stdout: '' });
    for (const shown of ['<unknown: found>', 'touch otherwise', '-each', 'touch last'])
      expect(run.stderr).toContain(shown);
    expect(scenario.exists('made') || scenario.exists('last')).toBe(false);
  });
});
