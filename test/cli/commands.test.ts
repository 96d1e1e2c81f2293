import { expect, test } from 'vitest';
import { interpret } from '../../src/index.ts';
import { project } from '../support/project.ts';

const GREETING = `
  variables:
    required: { who: { label: Who to greet } }
  steps: [{ print: "hello {who}" }]
  sequences:
    wave: { description: Wave only, steps: [{ print: waving }] }
`;

test("scenario-rs's command line is interpret", async () => {
  const { scc } = project({ 's.yaml': GREETING });
  expect((await scc(['-c', 's.yaml', '-r', 'who=Ada', '-l', 'DEBUG'])).stdout).toBe('hello Ada\n');
  const long = await scc(['--log-level', 'error', '--config-path=s.yaml', '--required-variables', 'who=a=b']);
  expect(long).toMatchObject({ code: 0, stdout: 'hello a=b\n', stderr: '' });
  for (const flag of ['-V', '--version', 'version'])
    expect((await scc([flag])).stdout).toMatch(/^scc \d+\.\d+\.\d+\n$/);
});

test('with no file it takes SCC_SCENARIO, then scenario.*; a bare name is looked up in SCC_PATH', async () => {
  const { scc, path } = project({ 'scenario.yml': GREETING, 'lib/other.toml': '[[steps]]\nprint = "other"\n' });
  expect((await scc(['run', '--var', 'who=x'])).stdout).toBe('hello x\n');
  expect((await scc(['run', 'wave', '--var', 'who=x'])).stdout).toBe('waving\n');
  expect((await scc(['run'], { env: { SCC_SCENARIO: 'lib/other.toml' } })).stdout).toBe('other\n');
  expect((await scc(['run', 'other'], { env: { SCC_PATH: `/absent:${path('lib')}` } })).stdout).toBe('other\n');
});

test.each([
  [['biuld'], 'did you mean build?'],
  [['s.yaml'], 'scc interpret s.yaml'],
  [['check'], 'name a file, such as s.yaml,'],
  [['check', 'absent.toml'], 'there is no such file'],
  [['check', 's.yaml', '--fromat', 'json'], 'did you mean --format?'],
  [['check', 's.yaml', '--var', 'woh=1'], 'did you mean who?'],
])('scc %j is refused with a hint', async (args, hint) => {
  expect(await project({ 's.yaml': GREETING }).scc(args)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(hint),
  });
});

test.each(['s.cjs', 's.sh'])('the bundle %s is not taken for a scenario', async (bundle) => {
  const { scc } = project({ 's.yaml': GREETING });
  await scc(['build', 's.yaml', '-o', bundle]);
  expect(await scc(['run', bundle])).toMatchObject({ code: 2, stderr: expect.stringContaining('is a bundle, not a') });
});

test("check reports a shared parent's mistake once, as JSON too", async () => {
  const { scc } = project({
    'base.yaml': 'steps:\n  - task: absent\n',
    'a.yaml': 'parent: base.yaml',
    'b.toml': 'parent = "base.yaml"',
  });
  const { code, stdout } = await scc(['validate', 'a.yaml', 'b.toml', '--format', 'json']);
  expect(code).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject([
    { code: 'E224', message: 'there is no task `absent`', file: 'base.yaml', line: 2, column: 11 },
  ]);
});

test('list shows the entry points and inputs', async () => {
  const { stdout } = await project({ 's.yaml': GREETING }).scc(['list', 's.yaml']);
  for (const shown of ['who', 'Who to greet', 'wave', 'Wave only']) expect(stdout).toContain(shown);
});

test('the library runs a scenario and gives events, not output', async () => {
  const { dir, home } = project({ 's.yaml': GREETING });
  const events = [];
  const options = { cwd: dir, env: { HOME: home } };
  const result = await interpret('s.yaml', {
    ...options,
    vars: { who: 'Ada' },
    listener: (event) => void events.push(event),
  });
  expect(result).toMatchObject({ ok: true, exitCode: 0, diagnostics: [] });
  expect(events.map(({ type }) => type)).toEqual([
    'run_started',
    'step_started',
    'output',
    'step_finished',
    'run_finished',
  ]);
  expect(String(events[2].data)).toBe('hello Ada\n');
  expect(await interpret('s.yaml', options)).toMatchObject({ ok: false, status: 'refused', exitCode: 2 });
});

test("a scenario that does not compile replaces an earlier run's report, and ends the events", async () => {
  const { scc, read } = project({ 's.yaml': 'steps: [{ task: absent }]', 'r.json': '{"status":"ok"}' });
  const { code, stdout } = await scc(['run', 's.yaml', '--report', 'r.json', '--format', 'json']);
  const refusal = { status: 'refused', errors: [{ message: 's.yaml:1:17: there is no task `absent`' }] };
  expect([code, JSON.parse(stdout), JSON.parse(read('r.json'))]).toMatchObject([2, refusal, refusal]);
});

test('build gives the diagnostics of all its files as one JSON list', async () => {
  const { scc } = project({ 'a.yaml': 'steps: [{ task: absent }]', 'b.yaml': 'steps: [' });
  const { code, stdout } = await scc(['build', 'a.yaml', 'b.yaml', '--format', 'json']);
  expect([code, JSON.parse(stdout).map(({ file }) => file)]).toEqual([2, ['a.yaml', 'b.yaml']]);
});
