import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { build } from '../../src/index.ts';
import { lines, NODE_TARGETS, project } from '../support/project.ts';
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
    targets: [{ name: ports, filter: p0 }]
    steps:
      - action: host add
        allowfailure: true
      - description: No action
        args: [one]
        options: { allowFailure: true }
  `;
  await expect(await diagnose({ 'recipe.yaml': recipe })).toMatchFileSnapshot('messages/batch.txt');
});
