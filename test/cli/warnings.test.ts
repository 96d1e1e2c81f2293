import { expect, test } from 'vitest';
import { checkYaml, project, runYaml } from '../support/project.ts';

test('-q shows the warnings of the compiler, and -l error does not', async () => {
  const scenario = 'steps: [{ local: cd /tmp }]';
  expect((await runYaml('interpret', scenario, ['-q'])).stderr).toContain('warning[W324]');
  expect(await runYaml('interpret', scenario, ['-l', 'error'])).toMatchObject({ code: 0, stderr: '' });
});

test('check warns of what only some environments get wrong, unless one is named', async () => {
  const p = project({
    's.yaml': `
      variables: { defined: { db: main } }
      environments:
        test: {}
        live: { variables: { defined: { db: "{dbs}" } } }
        live-eu: { extends: live }
        demo: { variables: { defined: { db: "a;b" } } }
      steps: [{ local: "backup {db}" }]
    `,
  });
  const { code, stderr } = await p.check();
  expect([code, stderr.match(/^\w+\[.*/gm)]).toMatchInlineSnapshot(`
    [
      0,
      [
        "warning[W123]: with --env live or live-eu this is error E500: there is no variable \`dbs\`",
        "warning[W321]: with --env demo, if \`backup\` fails, the rest of the line still runs and the step can succeed",
        "warning[W326]: with --env demo, the text of \`db\` is spliced in as shell code, so its \`;\` does not arrive as it is written",
      ],
    ]
  `);
  expect(await p.check(['--env', 'test'])).toMatchObject({ code: 0, stderr: '' });
  expect(await p.check(['--env', 'live'])).toMatchObject({ code: 2 });
});

test('a name that is set again inside, and used there, is not called lost', async () => {
  const checked = await checkYaml(`
    hosts: { a: {} }
    variables: { defined: { port: 80 } }
    steps:
      - { for_each: [1], steps: [{ set: { port: "{item}" } }, { print: "{port}" }] }
      - { hosts: a, set: { port: 81 } }
      - { hosts: a, print: "{port}" }
      - { name: each, for_each: [1], set: { port: 82 } }
      - print: "{port} \${{ toJson(steps.each.results) }}"
      - variables: { own: 1 }
        steps: [{ set: { own: 2 } }, { print: "{own}" }]
  `);
  expect(checked).toMatchObject({ code: 0, stderr: '' });
});
