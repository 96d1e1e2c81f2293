import { chmodSync, existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { build } from '../../src/index.ts';
import { lines, NODE_TARGETS, project, TARGETS } from '../support/project.ts';
import { diagnose, runDialect } from './support.ts';

const FILES = {
  'recipe.yaml': `
    version: 1
    steps:
      - description: Enrol \${BOARD}
        action: board.tag.add
        args: { board: "\${BOARD}", labels: [lab one, "{rack}"] }
        options: { u: ci, p: "\${PASS}", firmwareFile: fw-1.10.bin, retries: 1.10, force: true, slow: false, f: [a, b] }
      - { description: May fail, action: board.fail, allowFailure: true }
      - { description: Last, action: board.list }
  `,
  'bin/coordinator': '#!/bin/sh\nprintf "<%s>" "$@"; echo; test "$2" != fail\n',
};
const EXPECTED = [
  '<board><tag><add><b 7;><lab one><{rack}><-u><ci><-p><***><--firmwareFile><fw-1.10.bin><--retries><1.10><--force><-f><a><-f><b>',
  '<board><fail>',
  '<board><list>',
];
const before = (scenario) => chmodSync(scenario.path('bin/coordinator'), 0o755);
const env = { PATH: `bin:${process.env.PATH}`, PASS: 'open sesame' };

test('converted, each action is a call of the coordinator', async () => {
  const run = await runDialect('converted', FILES, ['--var', 'BOARD=b 7;', '--var', 'PASS=open sesame'], {
    before,
    env,
  });
  expect([run.code, lines(run)]).toEqual([0, EXPECTED]);
});

test.each(NODE_TARGETS)("%s: the same, with the recipe tool's own flags", async (target) => {
  const flags = ['-a', 'BOARD=b 7;', '-e', 'PASS', '-a', 'SPARE=1'];
  const run = await runDialect(target, FILES, [...flags, '--quiet', '-o', 'out.json'], { before, env });
  expect([run.code, lines(run)]).toEqual([0, EXPECTED]);
  expect(JSON.parse(run.scenario.read('out.json')).status).toBe('ok');
  expect(await run.again([...flags, '--dryrun'])).toMatchObject({ code: 0, stdout: '' });
  expect(await run.again(['-e', 'UNSET'])).toMatchObject({ code: 2, stderr: expect.stringContaining('UNSET') });
});

test.each([...TARGETS, 'converted'])(
  '%s: a step that may name a target is submitted as a recipe of its own',
  async (way) => {
    const files = {
      'recipe.yaml': `
      version: 1
      targets: [{ name: left, filter: "rack-\${RACK}-p[0-9]{2}$", tags: [spare] }]
      steps:
        - { description: Plain, action: board.list, options: { t: other } }
        - { description: "Flash {all}", action: board.flash, args: { target: left }, options: { wait: true, period: 30, f: [a] } }
        - { description: May fail, action: board.fail, args: { target: "\${WHICH}" }, allowFailure: true }
        - { description: Fails, action: board.fail, args: { target: left } }
        - { description: Never, action: board.list }
    `,
      'bin/coordinator': `#!/bin/sh
test "$1 $2" = "batch submit" || exec echo "$@"
echo "$3" > submitted; cat "$3"; echo; ! grep -q board.fail "$3"`,
    };
    const [args, options] = [['--var', 'RACK=7', '--var', 'WHICH=a", b: c'], { before, env }];
    const scenario = way === 'sh' && project(files);
    if (scenario) before(scenario);
    const run = scenario
      ? { ...(await scenario.run(way, args, options)), scenario }
      : await runDialect(way, files, args, options);
    const [plain, ...recipes] = lines(run);
    const targets = [{ name: 'left', filter: 'rack-7-p[0-9]{2}$', tags: ['spare'] }];
    expect([run.code, plain], run.stderr).toEqual([1, 'board list -t other']);
    expect(recipes.map((recipe) => JSON.parse(recipe))).toEqual(
      [
        {
          description: 'Flash {all}',
          action: 'board.flash',
          args: { target: 'left' },
          options: { wait: true, period: 30, f: ['a'] },
        },
        { description: 'May fail', action: 'board.fail', args: { target: 'a", b: c' } },
        { description: 'Fails', action: 'board.fail', args: { target: 'left' } },
      ].map((step) => ({ version: 1, targets, steps: [step] })),
    );
    expect(existsSync(run.scenario.read('submitted').trim())).toBe(false);
  },
);

test('a native file takes none of those flags', async () => {
  expect((await project({ 's.yaml': 'steps: [{ print: x }]' }).run('interpret', ['--dryrun'])).code).toBe(2);
});

test('a literal password is masked and stays out of the bundle', async () => {
  const recipe = 'version: 1\nsteps: [{ description: Add, action: host.add, options: { p: tr0ub4dor } }]';
  const run = await runDialect('interpret', { ...FILES, 'recipe.yaml': recipe }, [], { before, env });
  expect(run.stdout).toBe('<host><add><-p><***>\n');
  await build('recipe.yaml', { cwd: run.scenario.dir, output: 'recipe.cjs' });
  expect(run.stderr + run.scenario.read('recipe.cjs')).not.toContain('tr0ub4dor');
});

test('mistakes and refusals point into the recipe', async () => {
  const recipe = `
    version: 2
    targets: [{ name: ports, filter: p0 }, { name: ports, tag: [a] }]
    steps:
      - action: host add
        allowfailure: true
      - description: No action
        args: [one]
        options: { allowFailure: true }
  `;
  await expect(await diagnose({ 'recipe.yaml': recipe })).toMatchFileSnapshot('messages/batch.txt');
});
