import { expect, test } from 'vitest';
import { expectAsAnsible, hasAnsible, playbook } from './support.ts';

const LEVELS = `other_default needed_default default inventory_group all_file group_file inventory_host host_file play
  vars_file other_var needed_var use_var role_var block task included assigned parameter include extra`.split(/\s+/);

/** Each level sets the variable of each pair of levels that it is in, so every pair is decided once. */
function setAt(level, separator = ': ', between = '\n') {
  const names = LEVELS.map((other) => [level, other].sort().join('_or_'));
  return names.map((name) => name + separator + level).join(between);
}
const tableAt = (level) => `{ ${setAt(level, ': ', ', ')} }`;
const PAIRS = [...new Set(LEVELS.flatMap((a) => LEVELS.map((b) => [a, b].sort().join('_or_'))))];
const WINNERS =
  "{{ seen | default({}) | combine({NAME: pairs | map('extract', vars) | map('default', 'none') | list}) }}";
const show = (name) => `set_fact: { seen: "${WINNERS.replace('NAME', name)}" }`;

test.skipIf(!hasAnsible)('of any two places that set a variable, the same one wins as in Ansible', async () => {
  const { left } = await expectAsAnsible(
    {
      'site.yml': `
- hosts: all
  gather_facts: false
  vars: ${tableAt('play')}
  vars_files: [[absent.yml, "{{ inventory_hostname }}.yml"]]
  pre_tasks:
    - ${show("'before'")}
    - include_vars: included.yml
    - set_fact: ${tableAt('assigned')}
  roles:
    - { role: own, vars: ${tableAt('use_var')}, ${setAt('parameter', ': ', ', ')} }
    - other
  tasks:
    - ${show("'after'")}
    - include_role: { name: other, tasks_from: show }
      vars: { ${setAt('include', ': ', ', ')}, name_of_file: include_role }
- hosts: all
  gather_facts: false
  tasks:
    - ${show("'before_import'")}
    - import_role: { name: other, tasks_from: show }
      vars: { ${setAt('task', ': ', ', ')}, name_of_file: import_role }
- hosts: all
  gather_facts: false
  tasks:
    - include_role: { name: needed }
    - ${show("'after_private'")}
    - include_role: { name: needed, public: true }
    - ${show("'after_public'")}
    - template: { src: pairs.j2, dest: "{{ out }}/pairs", mode: "0644" }
`,
      'hosts.ini': `[web]\na ${setAt('inventory_host', '=', ' ')}\n[web:vars]\n${setAt('inventory_group', '=')}\n`,
      'extra.yml': `pairs: [${PAIRS}]\n${setAt('extra')}`,
      'group_vars/all/main.yml': setAt('all_file'),
      'group_vars/web.yml': setAt('group_file'),
      'host_vars/a': setAt('host_file'),
      'vars/a.yml': setAt('vars_file'),
      'vars/included.yml': setAt('included'),
      'templates/pairs.j2': `{% for place, winners in seen.items() %}{% for pair, winner in pairs | zip(winners) %}
{{ place }} {{ pair }} {{ winner }}
{% endfor %}{% endfor %}`,
      'roles/own/meta/main.yml': 'dependencies: [needed]',
      'roles/own/defaults/main.yml': setAt('default'),
      'roles/own/vars/main/all.yml': setAt('role_var'),
      'roles/own/tasks/main.yml': `
- vars: ${tableAt('block')}
  block:
    - { include_tasks: inner.yml, vars: ${tableAt('include')} }`,
      'roles/own/tasks/inner.yml': `- { ${show("'in_role'")}, vars: ${tableAt('task')} }`,
      'roles/needed/defaults/main.yml': setAt('needed_default'),
      'roles/needed/vars/main.yml': setAt('needed_var'),
      'roles/needed/tasks/main.yml': `- ${show("'in_needed' ~ seen | length ~ ansible_parent_role_names | default('')")}`,
      'roles/other/defaults/main.yml': setAt('other_default'),
      'roles/other/vars/main.yml': setAt('other_var'),
      'roles/other/tasks/main.yml': `- ${show("'in_other'")}`,
      'roles/other/tasks/show.yml': `- ${show('name_of_file')}\n- include_role: { name: needed }`,
    },
    ['-e', '@extra.yml'],
  );
  expect(left.pairs.text).toContain('in_role assigned_or_parameter parameter\n');
  expect(left.pairs.text).toContain('in_role play_or_role_var role_var\n');
});

const PATTERNS = ['all:!db', 'eu[1:2]', 'eu[-1],solo', '~w.', '&web', '*', 'o*:e*', 'db:&web:!w2', 'localhost'];

test.skipIf(!hasAnsible)('hosts, groups and the variables that Ansible sets itself', async () => {
  const { left } = await expectAsAnsible(
    {
      'site.yml': `
- name: First
  hosts: w1:w2
  gather_facts: false
  vars: { of_play: 1, patterns: ${JSON.stringify(PATTERNS)} }
  roles: [look]
  tasks:
    - group_by: { key: "size {{ size }}", parents: sized }
    - add_host: { name: "new:2222", groups: "fresh,web", size: 9, ansible_connection: local }
    - set_fact: { "said_{{ size }}": "yes", count: "{{ count | default(0) | int + item }}" }
      loop: [1, 2]
    - include_vars: { dir: vars/more, name: more, ignore_files: [skip.yml] }
    - { include_vars: "{{ item }}", with_first_found: ["{{ missing }}.yml", one.yml] }
    - { assert: { that: [size > 0, size > 5], fail_msg: small }, register: asserted, ignore_errors: true }
    - { fail: {}, register: failure, ignore_errors: true }
    - { debug: { var: missing.part }, register: shown }
    - { debug: { verbosity: 1 }, register: quiet }
    - set_fact: { text: "{{ [size] | to_nice_json }}", seen: [] }
    - set_fact: { again: "{{ text }}", seen: "{{ seen + [{'a': item.a, 'b': 1}] }}" }
      loop: [{ a: "{{ omit }}" }]
    - { set_fact: { seen: "{{ seen + [item] }}" }, with_items: "{{ table }}" }
    - { set_fact: { seen: "{{ seen + [item | string] }}" }, with_indexed_items: [x] }
- hosts: localhost
  gather_facts: false
  tasks:
    - template: { src: later.j2, dest: "{{ out }}/later", mode: "{{ missing | default('0644') }}", owner: "{{ omit }}" }
`,
      'hosts.ini': `solo\n[web]\nw2 size=2 ansible_host=127.0.0.2 ansible_ssh_port=2201 flag=true mode=0644 lazy="{{ size }}{{ of_play }}" own="{{ size }}!"\nw1 size=1
[db]\nw1\nd1\nw2\n[eu:children]\ndb\nweb\n[other]\no1\n[eu]\ne1\n`,
      'more.yml': "all:\n  vars: { octal: 0644, quoted: '0644', ratio: 1.10, clock: 1:30, raw: !unsafe '{{ a }}' }\n",
      'group_vars/fresh.yml': 'from_file: "{{ size }}"',
      'vars/one.yml': 'lazily: "{{ count }}"',
      'vars/more/a.yml': 'a: 1\nb: 1',
      'vars/more/skip.yml': 'a: 0',
      'vars/more/deep/b.yml': 'b: "{{ size }}"',
      'roles/look/tasks/main.yml':
        '- template: { src: look.j2, dest: "{{ out }}/{{ inventory_hostname }}", mode: "0644" }',
      'roles/look/templates/look.j2': `
{{ groups | dictsort }} {{ group_names }} {{ inventory_hostname_short }} {{ ansible_host }} {{ ansible_connection }}
{{ ansible_port | default('none') }}
{{ ansible_play_hosts }} {{ ansible_play_hosts_all }} {{ ansible_play_batch }} {{ ansible_play_name }} {{ role_names }}
{{ role_name }} {{ role_path | relpath(playbook_dir) }} {{ inventory_file | relpath(inventory_dir) }}
{{ ansible_search_path | map('relpath', playbook_dir) | list }} {{ template_destpath | basename }}
{{ ansible_check_mode }} {{ ansible_run_tags }} {{ ansible_version.major }}.{{ ansible_version.minor }} {{ ansible_facts }}
{{ [hostvars.w2.flag, hostvars.w2.mode, hostvars.w2.lazy, hostvars.w2.own, hostvars.w2.of_play is defined] }}
{{ hostvars.nobody is defined }} {{ 'size' in hostvars.w1 }} {{ 'of_play' in vars }} {{ vars['of_' + 'play'] }}
{{ [octal, quoted, ratio, clock, raw, word, words, number, table] }}
{% for pattern in patterns %}{{ pattern }} {{ q('inventory_hostnames', pattern) }}
{% endfor %}`,
      'templates/later.j2': `
{{ groups.sized | sort }} {{ groups['size-1'] }} {{ groups.web }} {{ hostvars.w1.group_names }} {{ group_names }}
{{ hostvars.new.from_file }} {{ hostvars.new.ansible_ssh_port }} {{ 'localhost' in groups.all }} {{ ansible_host }}
{% set host = hostvars.w2 %}
{{ [host.said_2, host.count, host.more, host.lazily, host.again, host.seen] }}
{{ host.asserted | dictsort }} {{ host.failure | dictsort }} {{ host.shown['missing.part'][:23] }} {{ host.quiet is skipped }}`,
    },
    ['-i', 'more.yml', '-e', 'word=1 words="a b"', '-e', '{"number": 1, "table": {a: "{{ number }}"}}'],
  );
  expect(left.w1.text).toContain("['true', '0644', '{{ size }}{{ of_play }}', '2!', False]");
  expect(left.later.text).toContain("[True, '3', {'a': 1, 'b': 2}, '3', '[\\n    2\\n]', [{'b': 1}, 'a',");
});

test("the hosts of an inventory in scc's own format have their tags for groups, and no templates", async () => {
  const { stdout, stderr } = await playbook({
    'site.yml': '- { hosts: web, gather_facts: false, tasks: [debug: { msg: "{{ group_names }} {{ note }}" }] }',
    'own.toml': '[hosts.one]\ntransport = "local"\ntags = ["web"]\nvariables = { note = "{{ 1 }}" }\n',
  }).withScc(['-i', 'own.toml']);
  expect(stdout, stderr).toBe("[one] ['web'] {{ 1 }}\n");
});

test.each([
  [['-e', 'name=a b'], '-e has a word that is no name=value'],
  [['-e', '@absent.yml'], 'cannot read absent.yml'],
  [['-e', '[1]'], '-e is no table of variables'],
  [['-e', 'ansible_connection=winrm'], 'scc has no winrm connection'],
])('%j is refused', async (args, message) => {
  const { code, stderr } = await playbook({ 'site.yml': '- hosts: all\n  tasks: [ping:]\n' }).withScc(args);
  expect(code).not.toBe(0);
  expect(stderr).toContain(message);
});
