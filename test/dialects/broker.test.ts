import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { build } from '../../src/index.ts';
import { lab } from '../support/lab.ts';
import { project } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

/** A `broker` program that notes its calls, and checks hosts out by running `checkout`. */
function withProgram(checkout) {
  const env = { BROKER_DIRECTORY: 'home', PATH: '' };
  const program = `#!/bin/sh
echo "$*$BROKER_CONTAINER__RUNTIME" >> calls
case $1 in checkout) ${checkout};; providers) echo '{"id": "w1"}';; execute) echo extended;; esac
`;
  const before = ({ dir }) => {
    chmodSync(join(dir, 'bin/broker'), 0o755);
    env.PATH = `${join(dir, 'bin')}:${process.env.PATH}`;
  };
  return { files: { 'bin/broker': program }, options: { env, before } };
}

const read = ({ scenario }, name) => scenario.read(name);

const fleet = `
config: { settings: { Container: { runtime: "@podman" } } }
variables: { WORDS: [x, "y;z"], COUNT: 1 }
steps:
  - { name: Get, action: checkout, arguments: { image: small, count: "{{ COUNT }}" } }
  - { name: All, action: ssh, arguments: { command: "echo {{ WORDS | join(' ') }}" }, with: { hosts: scenario_inventory }, capture: { as: all } }
  - name: Last
    action: ssh
    arguments: { command: "{% for w in WORDS %}printf '<{{ w }}>'; {% endfor %}exit 3" }
    with: { hosts: "@scenario_inv[-1]" }
    capture: { as: last }
    on_error:
      - { name: Note, action: output, arguments: { content: "handled {{ previous_step.status }}" } }
  - name: Each
    action: ssh
    arguments: { command: "test {{ host.name }} = a" }
    loop: { iterable: "@scenario_inv[:]", iter_var: host, on_error: continue }
    with: { hosts: "{{ host }}" }
    capture: { as: each }
  - name: Healthy
    action: output
    arguments: { content: "{{ name }} is up" }
    loop: { iterable: each.items(), iter_var: "name, result" }
    when: result.status == 0
  - { name: Nobody, action: ssh, arguments: { command: "true" }, with: { hosts: "@scenario_inv[9:]" }, exit_on_error: false }
  - { name: Both, action: ssh, arguments: { command: echo x >> both; false }, with: { hosts: "@scenario_inv[:]" }, parallel: false, on_error: continue }
  - name: Old
    action: ssh
    arguments: { command: echo old }
    with: { hosts: "@inv.kind == 'vm'" }
    capture: { as: old, transform: "{{ step.output.stdout.upper() }}" }
  - { name: Info, action: provider_info, arguments: { provider: P, query: { flow: "{{ w }}" } }, loop: { iterable: "WORDS[:1]", iter_var: w }, capture: { as: info, key: result.id } }
  - { name: Extend, action: execute, arguments: { days: 7, of: "{{ WORDS }}" } }
  - { name: Listed, action: inventory, capture: { as: listed } }
  - { name: Never, action: exit, when: absent is defined }
  - name: Show
    action: output
    arguments: { content: "{{ all.b.stdout }} {{ last.status }} {{ last.stdout }} {{ old }} {{ info | list }} {{ steps['Extend'].output }} {{ previous_step.status }} {{ listed | length }}" }
  - { name: More, action: run_scenarios, arguments: { paths: [more.yaml] } }
  - { name: Save, action: output, arguments: { content: "{{ all }}", destination: all.json } }
  - { name: Log, action: output, arguments: { content: "{{ w }}", destination: log, mode: append }, loop: { iterable: WORDS, iter_var: w } }
  - { name: Return, action: checkin, with: { hosts: "@scenario_inv[0:1]" } }
  - { name: Stop, action: exit, arguments: { return_code: 4 } }
`;
const more = `
steps:
  - { name: Hello, action: output, arguments: { content: nested } }
  - { name: Leave, action: exit, arguments: { return_code: 0 } }
  - { name: Unreached, action: output, arguments: { content: unreached } }
`;

describe.each(WAYS)('%s', (way) => {
  test('hosts, loops, captures and recovery', async () => {
    const { files, options } = withProgram(
      `echo '[{"name":"a","transport":"local"},{"name":"b","transport":"local"}]'`,
    );
    const all = {
      's.yaml': fleet,
      'more.yaml': more,
      'home/inventory.yaml': '- { hostname: old, kind: vm, transport: local }',
      ...files,
    };
    const run = await runDialect(way, all, way === 'converted' ? ['--var', 'COUNT=2'] : ['--COUNT', '2'], options);
    expect(run.stdout, run.stderr).toBe(
      "handled failed\na is up\nx y;z 3 <x><y;z> OLD ['w1'] extended skipped 3\nnested\n",
    );
    expect(run.code).toBe(4);
    expect(run.stderr).not.toContain('warning[');
    expect(JSON.parse(read(run, 'all.json')).a).toEqual({ stdout: 'x y;z', stderr: '', status: 0 });
    expect(read(run, 'log')).toBe('x\ny;z\n');
    expect(read(run, 'both')).toBe('x\nx\n');
    // b outlives the run.
    expect(read(run, 'calls').split('@podman\n')).toEqual([
      'checkout --image small --count 2',
      'providers P --flow x',
      'execute --days 7 --of ["x","y;z"] --output-format yaml',
      'checkin a',
      '',
    ]);
  });
});

test('a host that the program only adds to its inventory is reached over SSH, and kept in inventory_path', async () => {
  const server = await lab();
  const host = {
    name: 'box',
    hostname: '127.0.0.1',
    port: server.port,
    username: server.users.plain,
    key_filename: server.key,
  };
  const { files, options } = withProgram(`echo '- ${JSON.stringify(host)}' >> home/inventory.yaml; echo '[INFO] done'`);
  const file = `
config: { inventory_path: mine.yaml }
steps:
  - { name: Get, action: checkout, arguments: { workflow: w } }
  - { name: Folder, action: ssh, arguments: { command: mktemp -d }, with: { hosts: scenario_inventory }, capture: { as: made } }
  - { name: Up, action: scp, arguments: { source: note, destination: "{{ made.stdout }}/note" }, with: { hosts: scenario_inventory } }
  - { name: Down, action: sftp, arguments: { source: "{{ made.stdout }}/note", destination: back, direction: download }, with: { hosts: scenario_inventory } }
  - { name: Tidy, action: ssh, arguments: { command: "rm -r {{ made.stdout }}" }, with: { hosts: scenario_inventory } }
`;
  const run = await runDialect(
    'node',
    { 's.yaml': file, note: 'hello', 'home/inventory.yaml': '- { hostname: other }\n', ...files },
    server.args,
    options,
  );
  expect(run.code, run.stderr).toBe(0);
  expect(read(run, 'back')).toBe('hello');
  expect(read(run, 'mine.yaml')).toMatch(/^- name: box\n(?! *- name)/);
});

test("the program's tables and YAML are read, None is left out, and results are filed by hostname", async () => {
  const hosts = ['a', 'b'].map((name) => ({ name, hostname: `${name}.test`, transport: 'local' }));
  const { files, options } = withProgram(`echo '${JSON.stringify(hosts)}'`);
  files['bin/broker'] = files['bin/broker'].replace(
    /providers\).*esac/,
    `providers) printf '%s\\n' Title ┌──┐ '│ id │ w 1  │' └──┘;; execute) echo 'ok: true';; esac`,
  );
  const file = `
config: { inventory_path: mine.yaml }
variables: { NOTE: null }
steps:
  - { name: Get, action: checkout, arguments: { note: "{{ NOTE }}", size: 2 } }
  - { name: Ask, action: ssh, arguments: { command: "true" }, with: { hosts: scenario_inventory }, capture: { as: all } }
  - { name: List, action: provider_info, arguments: { provider: P, query: job_kinds, zone: z }, capture: { as: kinds } }
  - { name: One, action: provider_info, arguments: { provider: P, query: { job: j } }, capture: { as: job } }
  - { name: Do, action: execute, capture: { as: done } }
  - { name: Show, action: output, arguments: { content: "={{ all | list }} {{ kinds }} {{ job }} {{ done }}" } }
  - { name: Return, action: checkin, arguments: { hosts: "@scenario_inv.name != 'x' | @scenario_inv[-1]" } }
`;
  const run = await runDialect(
    'node',
    { 's.yaml': file, 'mine.yaml': '- { name: stale, transport: local }', ...files },
    [],
    options,
  );
  expect(run.stdout, run.stderr).toBe("=['a.test', 'b.test'] ['id'] {'id': 'w 1'} {'ok': True}\n");
  expect(read(run, 'calls').split('\n')).toEqual([
    'checkout --size 2',
    'providers P --zone z --job_kinds',
    'providers P --job j',
    'execute --output-format yaml',
    'checkin b',
    '',
  ]);
});

test('a scenario that checks nothing out has the hosts of inventory_path', async () => {
  const file = `config: { inventory_path: mine.yaml }
steps: [{ name: Ask, action: ssh, arguments: { command: echo here }, with: { hosts: scenario_inventory } }]`;
  const run = await runDialect('node', { 's.yaml': file, 'mine.yaml': '- { name: kept, transport: local }' });
  expect(run.stdout, run.stderr).toContain('here');
});

test('a bundle carries an upload, unless an earlier step writes a file', async () => {
  const upload = (source) =>
    `{ name: Up, action: scp, arguments: { source: ${source} }, with: { hosts: scenario_inventory } }`;
  const save = '{ name: Save, action: output, arguments: { content: new, destination: later } }';
  const file = `steps: [{ name: Get, action: checkout }, ${upload('first')}, ${save}, ${upload('later')}]`;
  const { manifest } = await build('s.yaml', { cwd: project({ 's.yaml': file, first: '', later: 'old' }).dir });
  expect(manifest.files.map(({ path }) => path)).toEqual(['first']);
});

test('--background and --config.KEY are refused, not taken for variables', async () => {
  const { again, ...background } = await runDialect('interpret', { 's.yaml': more }, ['--background']);
  const refusal = (flag) => ({ code: 2, stdout: '', stderr: expect.stringContaining(`${flag} is not supported`) });
  expect(background).toMatchObject(refusal('--background'));
  expect(await again(['--config.log_path', 'x'])).toMatchObject(refusal('--config.log_path'));
});

test('text for a file ends in one newline, whatever it ends with', async () => {
  const contents = ['a {{ X }}', 'b\n{% for w in [1] %}{{ w }}\n{% endfor %}', "c\n{{ '' }}", 'd\n{{ X }}'];
  const steps = contents.map((content) => ({
    name: 'w',
    action: 'output',
    arguments: { content, destination: 'out', mode: 'append' },
  }));
  const run = await runDialect('node', { 's.yaml': JSON.stringify({ variables: { X: 'x' }, steps }) });
  expect(read(run, 'out')).toBe('a x\nb\n1\nc\nd\nx\n');
});

test('mistakes and refusals point into the file', async () => {
  const file = `_spec_ver: 4
steps:
  - { name: A, action: sh, arguments: { command: id } }
  - { name: B, action: ssh, arguments: { command: id, timout: 3 } }
  - { name: C, action: output, arguments: { content: "{{ steps['Bb'].status }}" } }
  - { name: D, action: run_scenarios, arguments: { paths: ["{{ which }}.yaml"] } }
  - { name: E, action: run_scenarios, arguments: { paths: [s.yaml] } }
  - { name: F, action: exit, when: "{{ a }} == 1" }
  - { name: G, action: exit, on_error: stop }
  - { name: H, action: ssh, arguments: { command: "{% if a %}echo \`id {{ a }}\`; {% endif %}" }, with: { hosts: inventory } }
  - { name: I, action: assert, arguments: { that: "'{{ a }}' == 'b'" } }
`;
  expect(await diagnose({ 's.yaml': file })).toMatchSnapshot();
});
