import { expect, test } from 'vitest';
import { expectAsAnsible, hasAnsible, playbook } from './support.ts';

const linesOf = (text) => text.trim().split('\n');

const VARIABLES = {
  one: 1,
  half: 0.5,
  nothing: null,
  chain: '{{ one }}',
  emptied: '{{ nothing }}',
  json_text: '{"a": true}',
  as_json: '{{ [1] | to_json }}',
  broken: '{{ missing }}',
  partly: { fine: 1, broken: '{{ missing }}' },
  list: [1],
  word_false: 'false',
  comparison: '1 == 2',
  people: [
    { name: 'ana', keys: ['a', 'b'] },
    { name: 'bo', keys: [] },
  ],
  prose:
    'The quick well-meaning fox jumps over an extraordinarily lazy dog, twice, and then once more for the sake of it.',
};

const TYPES = [
  ...linesOf(String.raw`
{{ one }}
{{ half }}
{{ nothing }}
{{ chain }}
{{ emptied }}
{{ 1 + 1 }}
{{ none }}
{{ [1, none, (1, 2), 1.0] }}
{{ (1, 2) }}
{{ json_text }}
{{ json_text | string }}
{{ json_text | string | trim }}
{{ as_json }}
{{ as_json | default('') }}
{% if one %}{{ list | to_json }}{% endif %}
[{{ one }}, true, null, -2]
[{{ one }}, word]
{{ '[1 + 2]' }}
{{ '[010]' }}
{{ 'True' }}
{{ 'true' }}
{{ 'a' if false }}
{{ broken is defined }} {{ broken | default('d') }} {{ partly.fine | default('d') }} {{ one or missing }}
{{ 'a\\b' }} {{ 'a\nb' | length }} {{ 'a1' | regex_replace('(\d)', '\1\1') }}
{% set text = 'a\nb' %}{{ text | length }}
{% set _ = list.append(2) %}{{ list }}
{{ list }}
{{ range(3) }}
{# only a comment #}`),
  '{{ one }}\n',
  '{{ list }}\n',
  '{{ list | to_json }}\n',
  "{{ 'a' }}\n\n",
  '#jinja2: trim_blocks: False\n{% if true %}\nx{% endif %}',
];

const LOOKUPS = linesOf(`
{{ lookup('items', [1, 2]) }}
{{ lookup('items', ['a', 'b']) }} {{ lookup('items', []) }} {{ lookup('items', ['{{ one }}']) }}
{{ lookup('dict', {'a': 1}) }}
{{ lookup('ansible.builtin.dict', {'a': 1}, wantlist=true) }}
{{ lookup('env', 'NO_SUCH_NAME') }}|{{ lookup('env', 'NO_SUCH_NAME', default='x') }}
{{ lookup('file', 'absent', errors='ignore') }}|{{ q('file', 'absent', errors='ignore') }}
{{ lookup('file', 'note.txt') }}|{{ lookup('file', 'note.txt', rstrip=false, lstrip=true) }}
{{ lookup('vars', 'chain', 'absent', default=3) }} {{ q('varnames', '^hal') }}
{{ q('sequence', 'start=2 end=10 stride=4 format=x%02d', '4-8/2:a%d', '3', 'count=2', 'start=3 end=1 stride=-1') }}
{{ q('nested', [1, 2], [[3, 4], 5]) }}
{{ q('together', [1, 2], [[3, 4]]) }}
{{ q('indexed_items', 1, [2, [3]]) }}
{{ q('list', [1, 2], 3) }}
{{ q('subelements', people + [{'name': 'cy'}], 'keys', {'skip_missing': true}) }}
{{ q('lines', 'echo a; echo b') }} {{ lookup('pipe', 'echo " a "; ls files/note.txt') }}
{{ lookup('first_found', {'files': 'absent,note.txt', 'paths': ['nowhere', 'files']}) | basename }}
{{ q('first_found', ['absent'], skip=true) }} {{ q('fileglob', '*.txt', 'files/*.ini') | map('basename') | list }}
{{ lookup('template', 'list.j2') }}
{{ lookup('template', 'list.j2', convert_data=false, template_vars={'one': 2}) }}
{{ lookup('template', 'outer.j2') }}
{{ lookup('ini', 'Port', section='db', file='app.ini') }} {{ lookup('ini', 'absent section=db file=app.ini default=x') }}
{{ lookup('password', '/dev/null length=8 chars=ascii_lowercase,digits', seed='a') | length }}`);

const FILTERS = linesOf(String.raw`
{{ [{'enabled': 1}].0.enabled }} {{ [[{'e2': 2}]].0.0.e2 }} {{ 1.5e2 }}
{{ lookup('vars', *['one', 'half', 'absent'], default='none') }}
{{ [1, 2] | zip(*[[3, 4], [5, 6]]) | list }} {{ '{}{}{x}'.format(0, *list, **{'x': 2}) }} {{ 'a-a' | replace(**{'old': 'a', 'new': 'b'}) }}
{{ 'word' | password_hash('sha512', 'abcdefgh', rounds=6000) }} {{ 'wörd' | password_hash('sha256', 'a', rounds=7000) }}
{{ 60 | random(seed='w1') }} {{ [1, 2, 3, 4] | random(seed='w2') }} {{ 100 | random(start=10, step=5, seed=3) }}
{{ (2 ** 40) | random(seed=one) }} {{ range(700) | shuffle(seed='x') | join | md5 }}
{{ '2020-01-02 03:04:05' | to_datetime }} {{ ('2 Feb 21' | to_datetime('%d %b %y')).strftime('%j %A') }}
{{ ('2020-01-02 03:04:05' | to_datetime) - ('2019-12-25' | to_datetime('%Y-%m-%d')) }}
{{ (('2019-01-02 03:04:05' | to_datetime) - ('2020-01-01 00:00:00' | to_datetime)).total_seconds() }}
{{ now(utc=true) > '2020-01-01 00:00:00' | to_datetime }} {{ '%Y-%m-%d %H %z' | strftime(86400, utc=true) }}
{{ 'x' | to_uuid }} {{ 'a+b%20c%C3%A9' | urldecode }}
{% set text = 'a: 010\nb: 1.10\nc: {3: yes}' %}{{ text | from_yaml | string }} {{ '' | from_yaml is none }}
{% set text = '---\na: 1\n---\n- 2\n' %}{{ text | from_yaml_all | list }}
{{ [1, 2, 3] | combinations(2) | list }} {{ [1, 2, 3] | permutations | list }}
{{ people | rekey_on_member('name') }}
{{ '/a/b/c' | relpath('/a/d') }} {{ '/no/such/../path' | realpath }} {{ '$NO_SUCH_NAME/a' | expandvars }}
{{ 'C:\a\b.txt' | win_basename }} {{ 'C:\a\b.txt' | win_dirname }} {{ 'C:\a' | win_splitdrive }}
{{ prose | wordwrap(12) }}|{{ prose | wordwrap(10, false, '/') }}
text {{ {'b': [prose, people], 'a': people * 2} | pprint }}
{{ [{'changed': true}, {'failed': true}, {'results': [{'changed': true}]}] | select('changed') | list | length }}
{{ {'failed': true} is failed }} {{ {} is succeeded }} {{ {'skipped': true} is skipped }} {{ {} is reachable }}
{{ '/' is directory }} {{ '/' is file }} {{ '/no/such' is exists }} {{ '/' is mount }} {{ undef() is defined }}`);

const FAILING = linesOf(`
{{ dict(a=1, **{'a': 2}) }}
{{ range(*one) }}
{{ partly.fine }}
{{ [missing] }}
{{ lookup('vars', 'absent') }}
{{ lookup('pipe', 'exit 3') }}
{{ lookup('first_found', ['absent']) }}
{{ q('sequence', 'start=3 end=1') }}
{{ '2020-02-30 00:00:00' | to_datetime }}
{{ 'text' is changed }}`);

const CONDITIONS = [
  ...['word_false', "'{{ one }}' == '1'", '{{ comparison }}', 'comparison', '{{ word_false }}', '{{ nothing }}'],
  ...['{{ [] }}', '{{ one }}', "{{ '' }}", String.raw`'a\nb' | length == 3`, 0, "{{ lookup('items', ['1 == 1']) }}"],
];

test.skipIf(!hasAnsible)('templates, lookups, filters and conditions give what they give in Ansible', async () => {
  const templates = [...TYPES, ...LOOKUPS, ...FILTERS];
  const tasks = [
    // Inside a list, a value is not changed again by `set_fact`.
    { set_fact: { given: templates.map((template) => [template]) } },
    ...FAILING.map((msg, at) => ({ debug: { msg }, ignore_errors: true, register: `tried_${at}` })),
    ...CONDITIONS.map((when, at) => ({ debug: {}, when, ignore_errors: true, register: `held_${at}` })),
    { template: { src: 'results.j2', dest: '{{ out }}/results', mode: '0644' } },
  ];
  const { left } = await expectAsAnsible({
    'site.yml': JSON.stringify([{ hosts: 'all', gather_facts: false, vars: VARIABLES, tasks }], null, 1),
    'ansible.cfg': '[defaults]\nansible_managed = Made by a playbook\n',
    'files/note.txt': ' {{ one }} \n',
    'files/app.ini': '[db]\nport = 5432\n',
    'templates/list.j2': '[{{ one }}]\n',
    'templates/outer.j2': "{{ ansible_managed }} {{ template_path }} {% include 'parts/inner.j2' %}\n\n",
    'templates/parts/inner.j2': "{{ chain }} {{ 'a\\nb' | length }}\n",
    'templates/results.j2': [
      '{% for value in given %}{{ loop.index }} {{ value | to_json }}\n{% endfor %}',
      ...FAILING.map((_, at) => `fails: {{ tried_${at} is failed }}`),
      ...CONDITIONS.map((_, at) => `condition ${at}: {{ held_${at} is skipped }} {{ held_${at} is failed }}`),
    ].join('\n'),
  });
  expect(left.results.text).toContain('1 [1]\n2 [0.5]\n3 [null]\n4 ["1"]\n');
  expect(left.results.text).toContain('Made by a playbook outer.j2 1 3');
  expect(left.results.text.match(/fails: True/g)).toHaveLength(FAILING.length);
});

test('text from a host is never evaluated, wherever it is put', async () => {
  const { code, left, stderr } = await playbook({
    'site.yml': `
- hosts: all
  gather_facts: false
  vars:
    attack: "lookup('pipe', 'touch ' ~ out ~ '/reached')"
    relayed: "{{ bare.stdout }}"
  tasks:
    - { command: { argv: [echo, "{{ attack }}"] }, register: bare }
    - { command: { argv: [echo, "{{ '{{' }} {{ attack }} }}"] }, register: braced }
    - set_fact: { copied: "{{ bare.stdout }}", kept: "{{ braced.stdout }}" }
    - add_host: { name: other, said: "{{ braced.stdout }}" }
    - debug: { msg: "{{ kept }} {{ hostvars.other.said }} {{ lookup('items', [kept]) }} {{ lookup('vars', 'kept') }}" }
    - { debug: { msg: "{{ item }}" }, with_items: "{{ braced.stdout_lines }}" }
    - ignore_errors: true
      block:
        - { debug: {}, when: "{{ bare.stdout }}" }
        - { debug: {}, when: "{{ relayed }}" }
        - { debug: {}, when: "{{ copied }}" }
        - { debug: {}, when: "{{ item }}", loop: "{{ bare.stdout_lines }}" }
        - { debug: {}, when: "{{ hostvars.a.bare.stdout }}" }
        - { debug: { var: "{{ bare.stdout }}" } }
        - { assert: { that: ["{{ bare.stdout }}"] } }
        - { assert: { that: "{{ bare.stdout_lines }}" } }
        - { assert: {}, args: "{{ {'that': bare.stdout} }}" }
        - { set_fact: { "{{ braced.stdout }}": 1 } }
        - { set_fact: "{{ {braced.stdout: 1} }}" }
        - { command: { argv: [echo, "{{ attack }}"] }, register: own, failed_when: "{{ own.stdout }}" }
    - { assert: { that: "{{ item }}" }, loop: ["1 == 1"] }
`,
  }).withScc();
  expect(code, stderr).toBe(0);
  expect(left).toEqual({});
  expect(stderr).toContain('after text from a host or a lookup was put into it');
  expect(stderr).toMatch(/ignored=12/);
});

test('a template that has no end is stopped, and a fault names its place', async () => {
  const doubling = Array.from(
    { length: 30 },
    (_, at) => `    n${at + 1}: ["{{ n${at} | length }}", "{{ n${at} | length }}"]`,
  );
  const { stderr } = await playbook({
    'site.yml': `
- hosts: all
  gather_facts: false
  ignore_errors: true
  vars:
    first: "{{ second }}"
    second: "x{{ first }}"
    url: "http://{{ hostvars.a.nobody }}"
    n0: []
${doubling.join('\n')}
  tasks:
    - debug: { msg: "{{ first }}" }
    - debug: { msg: "{{ lookup('template', 'again.j2') }}" }
    - debug: { msg: "{{ lookup('template', 'url.j2') }}" }
    - debug: { msg: "{{ n30 }}" }
`,
    'templates/again.j2': "{{ lookup('template', 'again.j2') }}",
    'templates/url.j2': 'one\n{{ url }}\n',
  }).withScc();
  expect(stderr).toMatch(/nest more than 50 deep, since one refers to itself: first -> second -> first/);
  expect(stderr).toMatch(/refers to itself: templates\/again.j2 -> templates\/again.j2/);
  expect(stderr).toContain('templates/url.j2:2: `hostvars.a.nobody` is undefined, in `url` (site.yml:7)');
  expect(stderr).toMatch(/this needs more than \d+ values to be worked out/);
});
