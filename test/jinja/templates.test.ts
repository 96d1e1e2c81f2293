import { expect, test } from 'vitest';
import { lines, project, TARGETS } from '../support/project.ts';

const WRITE = '  - write: { template: t.j2, destination: out }\n';

/** A scenario that renders one template, after these lines. */
const rendering = (template, head = '', files = {}) =>
  project({ 's.yaml': `${head}\nsteps:\n${WRITE}`, 't.j2': Buffer.from(template), ...files });

async function rendered(target, folder, args = []) {
  const { code, stderr } = await folder.run(target, args);
  expect(code, stderr).toBe(0);
  return folder.read('out');
}

test.each(TARGETS)('%s: a template reads inputs, hosts, loops, steps and the environment', async (target) => {
  const folder = project({
    's.yaml': `
      variables:
        required: { app-name: {}, cert: { optional: true } }
      hosts: { a: { transport: local, variables: { weight: 3 } } }
      steps:
        - { name: first, local: "true" }
        - hosts: a
          for_each: [x]
          write: { template: t.j2, destination: out, remote: false }
    `,
    't.j2':
      '# {{ ansible_managed }}\n{{ app_name }} {{ cert | default("none") }} {{ inventory_hostname }} {{ weight + 1 }} ' +
      '{{ item }} {{ steps.first.exit_code }} {{ env.LANG }} {{ env.NO_SUCH | default("-") }}\n',
  });
  expect(await rendered(target, folder, ['--var', 'app-name={{ 1 }} $(id)'])).toBe(
    '# Ansible managed\n{{ 1 }} $(id) none a 4 x 0 C.UTF-8 -\n',
  );
});

test.each(TARGETS)('%s: defined values keep their spelling and order, and may use all of Jinja', async (target) => {
  const head = 'variables:\n  required: { name: {} }\n  defined: { version: 1.10, ports: { 443: tls, 80: plain } }';
  const template =
    '{{ name }} {{ version }} {{ ports[80] }} {{ ports | to_json }}{% for port, kind in ports.items() %} {{ port }}{{ name }}{% endfor %}';
  expect(await rendered(target, rendering(template, head), ['--var', 'name=n'])).toBe(
    'n 1.10 plain {"443": "tls", "80": "plain"} 443n 80n',
  );
});

test.each(TARGETS)('%s: an undefined value fails the step at its line, and writes nothing', async (target) => {
  const head = 'variables:\n  required: { tls: { type: boolean }, cert: { optional: true } }';
  const folder = rendering('a\n{% if tls %}\n{% include "tls.j2" %}{% endif %}', head, {
    'templates/tls.j2': 'b\n{{ cert }}',
  });
  const { code, stderr } = await folder.run(target, ['--var', 'tls=true']);
  expect([code, folder.exists('out')]).toEqual([1, false]);
  expect(stderr).toContain('tls.j2:2: `cert` is undefined');
  expect(await rendered(target, folder, ['--var', 'tls=false'])).toBe('a\n');
});

test('a template gives the same text however it was saved', async () => {
  const template = '{% if on %}\nä {{ on }}\n{% endif %}\n';
  const crlf = template.replaceAll('\n', '\r\n');
  for (const saved of [`\ufeff${crlf}`, Buffer.from(`\ufeff${crlf}`, 'utf16le')])
    expect(await rendered('interpret', rendering(saved, 'variables: { defined: { on: true } }'))).toBe('ä True\n');
});

test('a .j2 file with ${{ }} keeps its meaning', async () => {
  const folder = rendering('${{ 1 + 1 }} {{ other }}');
  expect(await rendered('interpret', folder)).toBe('2 {{ other }}');
});

test.each([
  ['a name in an included file', '{% include "inner.j2" %}', 'inner.j2:2:4', '`wrokers`'],
  ['a name after its loop', '{% for n in [1] %}{% endfor %}\n{{ n }}', 't.j2:2:4', '`n`'],
  ['an optional input that is always read', '{{ cert }}', 't.j2:1:4', '`cert`'],
  ['a test inside `select`', '{% if 0 %}\n{{ [1] | select("od") }}{% endif %}', 't.j2:2:1', '`odd`'],
  ['an argument', '{{ workers | round(digits=1) }}', 't.j2:1:1', 'precision, method'],
  ['a missing file', '\n{% import "absent.j2" as m %}{{ m }}', 't.j2:2:1', 'no template absent.j2'],
  ['a computed file', '{% include workers ~ ".j2" %}', 't.j2:1:1', 'computed name'],
  ['an open block', '\n{% for n in [1] %}', 't.j2:2:1', '`endfor`'],
  ['deep nesting', '{% if workers %}'.repeat(2000), 't.j2:1:', 'more than 50 deep'],
  ['a long chain', `{{ workers${' + 1'.repeat(50_000)} }}{{ workers }}`, 't.j2:1:1', 'more than 1000 operators'],
])('%s is a compile error at its place', async (_, template, place, cause) => {
  const head = 'variables: { defined: { workers: 4 }, required: { cert: { optional: true } } }';
  const { code, stderr } = await rendering(template, head, { 'inner.j2': 'x\n{{ wrokers }}' }).check();
  expect(code).toBe(2);
  expect(stderr).toContain(place);
  expect(stderr).toContain(cause);
});

test.each([
  ['{% include "t.j2" %}', 'nest more than 100 deep'],
  ['{% set all = [] %}{{ all.append(all) }}{{ all }}', 'nests too deep'],
  ['{% set n = 1 %}{{ "x" * 10 ** 9 }}', 'the limit is'],
  ['{% set n = 1 %}{{ ("x" * 60000000) | list | length }}', 'the limit is 1000000'],
  ['{% set all = [] %}{% for n in range(999) %}{{ all.append(["x"] * 999999) }}{% endfor %}', '5000000 steps'],
  [
    '{% set n = namespace(all=["x" * 999999]) %}{% for i in range(40) %}{% set n.all = [n.all, n.all] %}{% endfor %}{{ n.all | to_json }}',
    'the limit is 67108864',
  ],
])('%s stops at a limit', async (template, cause) => {
  const { code, stderr } = await rendering(template).run('interpret');
  expect(code).toBe(1);
  expect(stderr).toContain(cause);
});

test('a shell bundle refuses what it could not get right', async () => {
  const head = 'variables: { required: { n: { type: number } } }';
  await expect(rendering('\n{{ n | round }}', head).command('sh')).rejects.toThrow(/filter `round`.* t\.j2:2/);
  const { code, stderr } = await rendering('{{ n + 1 }}', head).run('sh', ['--var', 'n=2.5']);
  expect(code).toBe(1);
  expect(stderr).toContain('--target node');
});

test('`inspect` passes bundles that hold Jinja', async () => {
  const folder = rendering(
    '{% for n in range(count) %}{{ n }}{% endfor %}',
    'variables: { required: { count: { type: integer } } }',
  );
  for (const target of ['node', 'sh']) {
    const { code, stderr } = await folder.scc(['inspect', (await folder.command(target))[1]]);
    expect(code, stderr).toBe(0);
  }
});

test('an inventory computes its values with Jinja', async () => {
  const folder = project({
    's.yaml': 'inventory: hosts.yml\nsteps:\n  - { hosts: all, print: "{id} {workers} {peers} {mode}" }\n',
    'hosts.yml': `
      all:
        hosts: { web-07.example: { cores: 4 } }
        vars:
          id: "{{ inventory_hostname_short | regex_replace('\\\\D') | int }}"
          workers: "{{ cores * 2 + spare | default(1) }}"
          peers: "{{ ['a', id] }}"
          mode: "{% if cores > 2 %}large{% else %}small{% endif %}"
          guess: "{{ ansible_distribution | default('Debian') }}"
    `,
  });
  const result = await folder.run('interpret');
  expect(lines(result)).toEqual(['[web-07.example] 7 9 ["a",7] large']);
  expect(result.stderr).toContain('`ansible_distribution`');
});
