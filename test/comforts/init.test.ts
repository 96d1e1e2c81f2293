import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { check, interpret } from '../../src/index.ts';
import { project, ROOT } from '../support/project.ts';

test.each(['local', 'deploy', 'fleet', 'tasks'])(
  'the %s starter is clean, and runs alike in both formats',
  async (name) => {
    const runs = [];
    for (const format of ['toml', 'yaml']) {
      const file = `${ROOT}/templates/starters/${name}.${format}`;
      const { dir, home } = project();
      const done = [];
      const listener = (event) =>
        void (event.type === 'step_finished' && done.push(`${event.step.label}: ${event.status}`));
      expect(await check(file)).toEqual({ ok: true, diagnostics: [] });
      const env = { PATH: process.env.PATH, HOME: home };
      expect(await interpret(file, { cwd: dir, env, local: true, listener })).toMatchObject({
        status: 'ok',
        errors: [],
      });
      runs.push(done.sort());
    }
    expect(runs[0].length).toBeGreaterThan(2);
    expect(runs[1]).toEqual(runs[0]);
  },
);

test('init writes the default scenario, which runs with no server', async () => {
  const p = project();
  expect((await p.scc(['init'])).stdout).toContain('Wrote scenario.toml');
  expect(await p.scc(['run'])).toMatchObject({ code: 0, stdout: expect.stringContaining('Hello, world') });
  expect((await p.scc(['init', 'tasks', 'ops/jobs.yml'])).code).toBe(0);
  expect((await p.scc(['run', 'ops/jobs.yml', 'size'])).stdout).toMatch(/^\d+\n$/);
});

test.each([
  [[], 'scenario.yaml already exists'],
  [['-o', 'scenario.yaml'], 'scenario.yaml already exists'],
  [['deplyo'], 'there is no starter "deplyo"'],
  [['notes.txt'], 'notes.txt is no name for a scenario'],
])('init %j is refused and writes nothing', async (args, message) => {
  const p = project({ 'scenario.yaml': 'mine' });
  expect(await p.scc(['init', ...args])).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect([p.read('scenario.yaml'), p.exists('scenario.toml')]).toEqual(['mine', false]);
});

test.each([
  ['ops/a.toml', '#:schema ./scenario.schema.json'],
  ['ops/a.yaml', '# yaml-language-server: $schema=./scenario.schema.json'],
])('init names a schema on the first line of %s, and writes it there unless one is there', async (file, line) => {
  const p = project();
  expect((await p.scc(['init', file])).stdout).toContain('and ops/scenario.schema.json for editors');
  expect(p.read(file).split('\n')[0]).toBe(line);
  const written = JSON.parse(p.read('ops/scenario.schema.json'));
  const optionAt = (reference) => written.definitions.step.properties[/step\/properties\/(.*)/.exec(reference)?.[1]];
  const spelledOut = JSON.stringify(written, (_, value) => optionAt(value?.$ref) ?? value);
  expect(JSON.parse(spelledOut)).toEqual(JSON.parse((await p.scc(['schema'])).stdout));

  p.write('ops/scenario.schema.json', 'mine');
  expect(await p.scc(['init', 'ops/b.toml'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Wrote ops/b.toml. '),
  });
  expect(p.read('ops/scenario.schema.json')).toBe('mine');
});

test('init --no-schema writes the scenario alone, and a link in place of the schema is left as it is', async () => {
  const p = project();
  expect((await p.scc(['init', '--no-schema'])).stdout).toContain('Wrote scenario.toml. ');
  expect(p.read('scenario.toml')).not.toContain('schema');
  expect(p.exists('scenario.schema.json')).toBe(false);
  symlinkSync('elsewhere.json', p.path('scenario.schema.json'));
  expect(await p.scc(['init', 'b.toml'])).toMatchObject({ code: 0 });
  expect(p.exists('elsewhere.json')).toBe(false);
});
