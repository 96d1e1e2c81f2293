// Broker 0.8.10 prints the same for the four files below.
import { describe, expect, test } from 'vitest';
import { build } from '../../src/index.ts';
import { project } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

const conditions = `
variables: { OFF: "False", LIVE: "yes", ZERO: "0", NOTHING: null, DATA: { word: "no" } }
steps:
  - { name: a, action: output, when: OFF, arguments: { content: wrong a } }
  - { name: b, action: output, when: "{{ LIVE and ZERO }}", arguments: { content: wrong b } }
  - { name: c, action: output, when: OFF or LIVE, arguments: { content: wrong c } }
  - { name: d, action: output, when: DATA.get('word'), arguments: { content: wrong d } }
  - { name: e, action: output, when: OFF and LIVE, arguments: { content: inside it is text } }
  - { name: f, action: output, when: not ABSENT, arguments: { content: wrong f } }
  - { name: g, action: output, when: ABSENT != 'x', arguments: { content: "wrong {{ ABSENT }}" } }
  - { name: h, action: output, when: LIVE or ABSENT > 1, arguments: { content: never reached } }
  - { name: i, action: output, when: ABSENT is not defined or ABSENT > 1, arguments: { content: tested } }
  - { name: j, action: output, when: OFF, arguments: { content: x }, capture: { as: unset } }
  - { name: k, action: output, when: unset != 'x', arguments: { content: wrong k } }
  - { name: l, action: output, when: OFF, arguments: { content: x }, capture: { as: NOTHING } }
  - { name: m, action: output, when: not NOTHING, arguments: { content: "is {{ NOTHING }}" } }
`;

const printing = `
_spec_ver: 3
description: Prints
owner: nobody
variables:
  flat: { b: [1, 2], a: true }
  tall:
    b:
      - 1
    a: x
  shape: "{{.Names}}"
steps:
  - { name: a, action: output, description: By name, arguments: { content: flat } }
  - { name: b, action: output, arguments: { content: " {{ tall }} " } }
  - { name: c, action: output, arguments: { content: "{{ tall.get('b') }}" } }
  - { name: d, action: output, arguments: { content: "{{ shape }}" } }
  - { name: e, action: output, arguments: { content: "{# kept #}" } }
  - { name: f, action: output, arguments: { content: "{{ previous_step.name }}" }, capture: { as: before } }
  - { name: g, action: output, arguments: { content: "{{ pair }} {{ before }}" }, loop: { iterable: tall, iter_var: pair }, capture: { as: pairs } }
  - { name: h, action: output, arguments: { content: "{{ k }}" }, loop: { iterable: "{'x': flat}.get('x')", iter_var: "k, v" } }
  - { name: i, action: exit, arguments: { return_code: "{{ n }}" }, loop: { iterable: "[7]", iter_var: n, on_error: continue }, capture: { as: ends } }
  - { name: j, action: output, arguments: { content: "={{ pairs | list }} {{ ends['7'] | list }}" } }
  - { name: k, action: output, arguments: { content: tall, destination: new/report.txt } }
`;

const running = `
variables: { WORD: a b }
steps:
  - name: run
    action: local_exec
    arguments: { command: "echo $N '{{ WORD }}'; false; basename $PWD; exit 3", cwd: /dev, env: { N: true } }
    capture: { as: ran }
  - { name: slow, action: local_exec, arguments: { command: printf part; sleep 9, timeout: 2s }, capture: { as: slow } }
  - { name: holds, action: assert, arguments: { that: ["ran.status == 3", "{{ slow.status < 0 }}"] } }
  - { name: show, action: output, arguments: { content: "={{ [ran.stdout, slow.stdout, slow.status] }}" } }
  - name: third time
    action: assert
    arguments: { that: "{{ retry.attempt == retry.max_attempts }}" }
    retry: { count: 3, delay: 0 }
    timeout: 1d
  - name: whole loop
    action: local_exec
    arguments: { command: "sleep 0.6" }
    loop: { iterable: "[1, 2, 3]", iter_var: n }
    timeout: 1
    on_error: [{ name: late, action: output, arguments: { content: too late } }]
  - { name: caught, action: exit, arguments: { return_code: 4 }, exit_on_error: false }
  - { name: nested, action: run_scenarios, arguments: { paths: [inner.yaml] } }
  - { name: fails, action: assert, arguments: { that: ran.status == 0, fail_msg: "it gave {{ ran.status }}" } }
  - { name: unreached, action: output, arguments: { content: unreached } }
`;

const inner = `
variables: { WORD: own, SIZE: 1, KEPT: null }
steps:
  - { name: show, action: output, arguments: { content: "{{ WORD }} {{ SIZE + 1 }} {{ KEPT }}" } }
`;

describe.each(WAYS)('%s', (way) => {
  test('`when` reads text, and skips its step if it comes to a name with no value', async () => {
    const { stdout, stderr } = await runDialect(way, { 's.yaml': conditions });
    expect(stdout, stderr).toBe('inside it is text\nnever reached\ntested\nis None\n');
  });

  test('`output` takes a name and prints data as YAML, and a loop over a dict gives pairs', async () => {
    const { stdout, stderr, scenario } = await runDialect(way, { 's.yaml': printing });
    expect(stdout.split('\n'), stderr).toEqual([
      ...['{b: [1, 2], a: true}', 'b:', '- 1', 'a: x', '- 1', '{{.Names}}', '{# kept #}', 'e'],
      ...["('b', [1]) e", "('a', 'x') e", 'b', 'a', `=["('b', [1])", "('a', 'x')"] ['error']`, ''],
    ]);
    expect(scenario.read('new/report.txt')).toBe('b:\n- 1\na: x\n');
  });
});

test.each(['node', 'converted'])(
  'local_exec, assert, retry, timeout, and flags for a nested scenario: %s',
  async (way) => {
    const run = await runDialect(way, { 's.yaml': running, 'inner.yaml': inner }, [
      '--var',
      'WORD=c',
      '--var',
      'SIZE=5',
    ]);
    expect(run.stdout, run.stderr).toBe("=['True c\\ndev\\n', 'part', -1]\ntoo late\nc 6 None\n");
    expect([run.code, run.stderr]).toEqual([1, expect.stringContaining('it gave 3')]);
  },
);

test('a local_exec whose result nothing reads fails with its command', async () => {
  const file = 'steps: [{ name: a, action: local_exec, arguments: { command: "echo ${#0} >/dev/null; exit 3" } }]';
  expect(await runDialect('node', { 's.yaml': file })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/code 3/),
  });
});

test.each(['{ command: "true", cwd: absent }', `{ command: "echo {{ SIZES['absent'].width }}" }`])(
  'a local_exec that cannot start fails though its result is captured: %s',
  async (given) => {
    const file = (more) => `variables: { SIZES: { small: 1 } }
steps:
  - { name: a, action: local_exec, arguments: ${given}, capture: { as: ran }${more} }
  - { name: b, action: output, arguments: { content: went on } }`;
    expect(await runDialect('node', { 's.yaml': file('') })).toMatchObject({ code: 1, stdout: '' });
    const excused = await runDialect('node', { 's.yaml': file(', on_error: continue') });
    expect(excused, excused.stderr).toMatchObject({ code: 0, stdout: 'went on\n' });
  },
);

test('text conditions and nested variables run as a shell bundle', async () => {
  const scenario = project({
    's.yaml': `variables: { GO: "no", WORD: outer }
steps:
  - { name: a, action: output, when: GO, arguments: { content: went } }
  - { name: b, action: run_scenarios, arguments: { paths: [inner.yaml] } }`,
    'inner.yaml':
      'variables: { WORD: own, SIZE: 1 }\nsteps: [{ name: c, action: output, arguments: { content: "{{ WORD }} {{ SIZE }}" } }]',
  });
  const { path } = await build('s.yaml', { cwd: scenario.dir, target: 'sh' });
  const run = async (...flags) => (await scenario.spawn(['sh', path, ...flags]).done).stdout;
  expect(await run()).toBe('own 1\n');
  expect(await run('--var', 'GO=1', '--var', 'WORD=given', '--var', 'SIZE=2')).toBe('went\ngiven 2\n');
});

test('what has no effect, or another one than in Broker, has a warning', async () => {
  const file = `config: { log_path: run.log }
variabels: {}
variables: { A: x, B: "{{ A }}" }
steps:
  - { name: a, action: inventory, arguments: { sync: P, filter: "@inv[0]" }, when: C > 1 }
  - { name: b, action: output, arguments: { content: B }, with: { hosts: inventory } }
`;
  expect(await diagnose({ 's.yaml': file })).toMatchSnapshot();
});

test("the cwd and env of a local_exec do not reach its on_error's steps", async () => {
  const recovering = `
    steps:
      - name: fail
        action: local_exec
        arguments: { command: exit 1, cwd: low, env: { OWN: set } }
        on_error:
          - { name: tell, action: local_exec, arguments: { command: 'echo "$(basename "$PWD") [$OWN]"' } }
  `;
  const run = await runDialect('interpret', { 's.yaml': recovering, 'low/file': '' });
  expect(run.stdout, run.stderr).toBe('project []\n');
});
