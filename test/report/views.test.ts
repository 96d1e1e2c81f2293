import { readFileSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Prefixer } from '../../src/runtime/report/prefixer.ts';
import { statusText } from '../../src/runtime/report/status-line.ts';
import { project, runYaml } from '../support/project.ts';
import { inTerminal } from '../support/terminal.ts';

const untimed = (text) => text.replace(/\b\d+(\.\d)?m?s\b/g, 'T');

const EVENTFUL = `
  name: shop
  hosts:
    a: { transport: local }
    b: { transport: local }
    c: { transport: local }
  steps:
    - { name: build, local: "printf built && printf careful >&2" }
    - { name: flaky, local: "test -e tried || { touch tried; exit 9; }", retry: 2 }
    - { name: optional, local: exit 4, allow_failure: true }
    - { name: extra, print: never, tags: [slow] }
    - name: roll out
      hosts: all
      batch: 1
      on-fail: [{ name: undo, print: undone }]
      steps:
        - { name: check, remote: "printf 'one\\\\ntwo' && test \${{ host.name }} = a" }
`;

describe.each(['interpret', 'node'])('%s', (target) => {
  test('keeps output apart from progress', async () => {
    const { code, stdout, stderr } = await runYaml(target, EVENTFUL, ['--skip', 'slow']);
    expect([code, stdout]).toEqual([1, 'built\n[a] one\n[a] two\n[b] one\n[b] two\n[b] undone\n']);
    await expect(untimed(stderr)).toMatchFileSnapshot('text-view.txt');
  });

  test('prints only the returned value on stdout, data as YAML', async () => {
    const scenario = `
      variables: { defined: { data: { version: 1.10, hosts: [a, "no"] } } }
      sequences:
        facts: { returns: "\${{ data }}", steps: [{ print: noise }] }
    `;
    const { stdout, stderr } = await runYaml(target, scenario, ['facts', '-q']);
    expect([stdout, stderr]).toEqual(['version: 1.10\nhosts:\n  - a\n  - "no"\n', 'noise\n']);
  });

  test('masks secrets in every view, log and report', async () => {
    const made = project({
      's.yaml': `
        variables: { required: { key: { secret: true } } }
        steps:
          - local: printf sesa && sleep 0.05 && echo me-key && echo "$API_TOKEN" | base64 >&2
          - { for_each: "[key]", max_parallel: 2, local: "echo {item}" }
          - { local: "echo {key} >&2; exit 1", retry: 2, error_message: "bad {key}" }
      `,
    });
    const command = await made.command(target);
    const env = { SCC_VAR_KEY: 'sesame-key', API_TOKEN: 'tok-123456' };
    const files = ['--log-file', 'log', '--report', 'r.json', '--report', 'r.xml'];
    const text = await made.spawn([...command, '-l', 'trace', ...files], { env }).done;
    const json = await made.spawn([...command, '--format', 'json'], { env }).done;
    for (const shown of [text.stdout, text.stderr, json.stdout, ...['log', 'r.json', 'r.xml'].map(made.read)]) {
      expect(shown).toContain('***');
      expect(shown).not.toMatch(/sesame|tok-123|dG9rLTEyMzQ1/);
    }
  });
});

test('passes any bytes, and flushes them all', async () => {
  const made = project({ 's.yaml': 'steps: [{ local: "head -c 3000000 /dev/urandom > copy && cat copy" }]' });
  const { bytes, stderr } = await made.run('interpret', ['-q'], { env: { API_TOKEN: 'tok-123456' } });
  expect(bytes.equals(readFileSync(made.path('copy')))).toBe(true);
  expect(stderr).toBe('');
});

test('a dry run shows each command', async () => {
  const scenario = `
    name: shop
    steps:
      - { name: look, local: git describe, capture: release }
      - { name: tag, local: "echo {release}\\necho done" }
  `;
  const { stdout, stderr } = await runYaml('interpret', scenario, ['--dry-run']);
  expect(stdout).toBe('');
  expect(untimed(stderr)).toMatchInlineSnapshot(`
    "Dry run of shop
    ▸ look  local
        git describe
    ▸ tag  local
        echo '<unknown: release>'
        echo done

    ✓ Done in T: 2 planned (dry run: nothing was changed)
    "
  `);
});

test('a terminal gets colour and a status line, unless NO_COLOR', async () => {
  const made = project({
    's.yaml': 'steps: [{ name: slow, local: "until test -e go; do sleep 0.02; done && rm go" }]',
  });
  for (const env of [{}, { NO_COLOR: '1' }]) {
    const { sees, done } = inTerminal(await made.command('interpret'), { cwd: made.dir, env });
    await sees('⠙');
    made.write('go', '');
    expect((await done).shown).toContain(env.NO_COLOR ? '\r\x1b[K✓ slow' : '\r\x1b[K\x1b[32m✓\x1b[0m slow');
  }
});

test('JSON events hold whole characters and published names', async () => {
  const scenario = `steps: [{ name: say, local: "printf '\\\\303' && sleep 0.05 && printf '\\\\251\\\\303' && exit 3" }]`;
  const { code, stdout, stderr } = await runYaml('interpret', scenario, ['--format', 'json']);
  const events = stdout.trimEnd().split('\n').map(JSON.parse);
  expect([code, stderr]).toEqual([1, '']);
  expect(events.map(({ text }) => text ?? '').join('')).toBe('é\uFFFD');
  expect(events[0]).toMatchObject({ version: 1, type: 'run_started', dry_run: false });
  expect(events.at(-2)).toMatchObject({ type: 'step_finished', status: 'failed', exit_code: 3, step: { name: 'say' } });
  expect(events.at(-1)).toMatchObject({
    type: 'run_finished',
    exit_code: 1,
    errors: [{ step: { source: 's.yaml:1' } }],
  });
});

test('reports and the log tell the whole run', async () => {
  const made = project({ 's.yaml': EVENTFUL.replace('name: build', 'name: "<b> & \\"\\e"'), log: 'earlier\n' });
  await made.run('interpret', ['-q', '--skip', 'slow', '--report', 'r.json', '--report', 'r.xml', '--log-file', 'log']);
  const report = JSON.parse(made.read('r.json'));
  expect(report).toMatchObject({ version: 1, scenario: 'shop', status: 'failed', exit_code: 1 });
  expect(report.hosts.map(({ status }) => status)).toEqual(['done', 'failed', 'untouched']);
  expect(report.steps.slice(0, 4)).toMatchObject([
    { status: 'ok', stdout: 'built', stderr: 'careful' },
    { status: 'ok', attempts: 2 },
    { status: 'failed', allowed: true, exit_code: 4 },
    { status: 'skipped' },
  ]);
  await expect(made.read('r.xml').replace(/ time(stamp)?="[^"]*"/g, '')).toMatchFileSnapshot('junit.txt');
  expect(made.read('log')).toMatch(/^earlier\nRunning shop\n.*\n +printf built.*\[b\] undone\n.*Failed after/s);
  expect(statSync(made.path('log')).mode & 0o777).toBe(0o600);
});

test('a report of a refused run says so', async () => {
  const made = project({ 's.yaml': 'variables: { required: { who: {} } }\nsteps: [{ print: "{who}" }]' });
  await made.run('interpret', ['--report', 'r.xml']);
  expect(made.read('r.xml')).toContain('<error message="input who has no value');
});

test.each(['--report', '--log-file'])('%s to a bad place is an error', async (flag) => {
  const refused = await runYaml('interpret', 'steps: [{ print: ran }]', [flag, '/dev/null/file']);
  expect([refused.code, refused.stdout]).toEqual([2, '']);
  expect(refused.stderr).toContain('/dev/null/file: not a directory');
  const full = await runYaml('interpret', 'steps: [{ print: ran }]', [flag, '/dev/full']);
  expect([full.code, full.stdout]).toEqual([1, 'ran\n']);
  expect(full.stderr).toContain('/dev/full: no space left on device');
});

test('a prefix goes before whole lines only', () => {
  const prefixer = new Prefixer('[é$&] ');
  const written = ['a', 'b\n\nc', '\n', 'd'].map((text) => `${prefixer.write(Buffer.from(text))}`);
  expect([...written, `${prefixer.end()}`]).toEqual(['', '[é$&] ab\n[é$&] \n', '[é$&] c\n', '', '[é$&] d\n']);
});

test('a transfer shows its bar, rate and time left', () => {
  const transfer = { bytes: 2 ** 29, total: 2 ** 31, since: 0, bytesBefore: 0 };
  const running = [
    { title: 'other', since: 0 },
    { title: 'upload the release archive', since: 0, transfer },
  ];
  expect(statusText(running, 32_000, 80)).toBe(
    'upload the rele…  ████░░░░░░░░░░░░ 25% of 2.0 GiB 16.0 MiB/s 1m36s left  +1 more',
  );
});
