import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { project, SCC } from '../support/project.ts';

const UNUSED = 'variables: { defined: { idle: 1 } }\nsteps: [{ local: touch ran }]';

test.each(['check', 'build', 'interpret'])('%s --strict stops at a warning, and only then', async (command) => {
  const { scc, dir } = project({ 's.yaml': UNUSED, 'clean.yaml': 'steps: [{ print: ran }]' });
  const { code, stderr } = await scc([command, 's.yaml', '--strict', '-l', 'error']);
  expect([code, readdirSync(dir).sort()]).toEqual([2, ['clean.yaml', 's.yaml']]);
  expect(stderr).toMatch(/^error\[W\d+\]: .*idle.*\n1 error\n$/s);
  expect((await scc([command, 'clean.yaml', '--strict'])).code).toBe(0);
});

test('JSON says that they are errors', async () => {
  const { scc, read } = project({ 's.yaml': UNUSED });
  const json = async (...args) => JSON.parse((await scc([...args, 's.yaml', '--strict', '--format', 'json'])).stdout);
  for (const command of ['check', 'build'])
    expect(await json(command)).toMatchObject([{ severity: 'error', code: expect.stringMatching(/^W/) }]);
  const refusal = { status: 'refused', exit_code: 2, errors: [{ message: expect.stringContaining('idle') }] };
  expect(await json('interpret', '--report', 'r.json')).toMatchObject(refusal);
  expect(JSON.parse(read('r.json'))).toMatchObject(refusal);
});

test("a warning about a site's inventory counts, although the run reads it", async () => {
  const { scc } = project({
    's.yaml': 'site: { web: { variables: { workers: { default: 1 } } } }\nsteps: [{ hosts: web, print: "{workers}" }]',
    'hosts.ini': '[web]\nw1 ansible_connection=local wrokers=2\n',
  });
  const run = (...args) => scc(['interpret', 's.yaml', '-i', 'hosts.ini', ...args]);
  expect(await run()).toMatchObject({ code: 0, stderr: expect.stringContaining('warning: hosts.ini:2') });
  expect(await run('--strict')).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(/^error\[W144\].*\n --> hosts\.ini:2/),
  });
});

test("a Broker file's input named strict wins", async () => {
  const { scc } = project({
    's.yaml':
      'variables: { strict: loose }\nsteps: [{ name: say, action: output, arguments: { content: "{{ strict }}", destination: stdout } }]',
  });
  expect(await scc(['interpret', 's.yaml', '--strict', 'very'])).toMatchObject({ code: 0, stdout: 'very\n' });
});

test('the library takes strict', async () => {
  const { dir } = project({ 's.yaml': UNUSED });
  const { build, check, interpret } = createRequire(SCC)('./lib/load.cjs').load('scc.cjs');
  for (const work of [check, build, interpret])
    expect(await work('s.yaml', { cwd: dir, strict: true })).toMatchObject({
      ok: false,
      diagnostics: [{ severity: 'error' }],
    });
  expect(readdirSync(dir)).toEqual(['s.yaml']);
});
