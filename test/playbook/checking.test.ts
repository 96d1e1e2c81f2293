import { expect, test } from 'vitest';
import * as messages from '../../src/compiler/diagnostics/catalogue/playbooks.ts';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.ts';
import { build, check } from '../../src/index.ts';
import { dedent, project } from '../support/project.ts';

const play = (tasks, more = '') => `- hosts: all\n${more}  tasks:\n${dedent(tasks).replace(/^(?=.)/gm, '    ')}`;
const PING = play('- ping:\n');
const KEY = '-----BEGIN OPENSSH PRIVATE KEY-----\nbm90IGEga2V5\n-----END OPENSSH PRIVATE KEY-----\n';

/** By the code that each must give; the whole text is pinned in messages/CODE.txt. */
const SAMPLES = {
  W900: play('- command: "true"\n  when: true\n  when: 1 > 0\n'),
  W901: {
    'site.yml': play(`
      - win_service: { name: shop }
        when: ansible_os_family == 'Windows'
      - include_tasks: "setup-{{ ansible_os_family }}.yml"
    `),
    'setup-Solaris.yml': '- ping:\n  sudo: yes\n',
  },
  E902: `${play(`
      - name: nothing to do
      - command: ls
        shell: ls
      - import_tasks: "{{ item }}"
        loop: [a]
      - shell: echo "open
      - rescue: []
      - just text
    `)}- tasks: { ping: }\n`,
  E903: `${play(`
      - command: ls
        regster: listed
      - copy:
        dest: /srv/a
        args: { dest: /srv/a, content: a }
      - include_tasks: "{{ inventory_hostname }}"
        become: true
        loop: [a]
        loop_control: { loop_name: a }
      - block: []
        sudo: true
    `)}  gather_fact: false\n`,
  E904: play('- tempalte: src=a dest=b\n- community.docker.docker_container: { name: shop }\n'),
  E905: play(`
    - file: path=/srv/shop stat=directory
    - file: { path: /srv/shop, state: directry, recurse: maybe }
    - copy: { dest: /srv/a, content: a, attributes: +i }
    - get_url: { dest: /srv/a }
    - file: /srv/shop
    - meta: flush
  `),
  E906: play('- ping:\n  become_method: su\n', '  strategy: mitogen_linear\n  roles: ["{{ inventory_hostname }}"]\n'),
  E907: {
    'site.yml': `${play(
      `
      - copy: { src: motd, dest: /etc/motd }
      - import_tasks: absent.yml
      - include_role: { name: shop, tasks_from: upgrade }
      - debug: msg="{{ lookup('file', 'banner') }}"
      `,
      '  vars_files: [settings.yml]\n  roles: [shop, shopp]\n',
    )}- import_playbook: other.yml\n`,
    'roles/shop/tasks/main.yml':
      '- template: src=shop.cnf.j2 dest=/etc/shop.conf\n- template: src=shop.conf.j2 dest=/etc/shop.conf\n',
    'roles/shop/templates/shop.conf.j2': "# The shop\n{% include 'limits.j2' %}\n",
  },
  E908: play('- ping:\n  notify: [restart shp, reload]\n', '  handlers:\n    - { name: restart shop, ping: }\n'),
  E909: {
    'site.yml': play(
      `
      - debug: msg="{{ port + }}"
      - debug: { msg: "port {{ port | defualt(80) }}" }
      - ping:
        when: port is numbr
      - debug: { msg: "{{ address }} {{ lookup('dig', 'shop') }}" }
      - debug: { var: item }
        with_itms: [1]
      - template: src=shop.j2 dest=/etc/shop
      `,
      '  vars_files: [settings.yml]\n',
    ),
    'settings.yml': 'port: 80\naddress: "localhost:{{ port"\n',
    'templates/shop.j2': 'listen {{ port }}\n{% if port %}\nopen\n{% endfor %}\n',
  },
  E910: {
    'site.yml': play('- import_tasks: a.yml\n'),
    'a.yml': '- import_tasks: b.yml\n',
    'b.yml': '- { import_tasks: a.yml, when: false }\n',
  },
  W911: play('- debug: msg="{{ prot }} {{ region }} {{ zone | default(1) }} {{ region }}"\n', '  vars: { port: 80 }\n'),
  W912: { 'site.yml': PING, 'ansible.cfg': '[defaults]\nhash_behaviour = merge\nforks = 9\njinja2_native = no\n' },
  W913: {
    'site.yml': '- hosts: all\n  roles: [shop]\n',
    'roles/shop/library/copy.py': '',
    'roles/shop/library/unused.py': '',
    'roles/shop/filter_plugins/names.py': '',
  },
  W914: play('- ping:\n', '  vars:\n    db: { password: hunter2 }\n    api_token: "{{ db.password }}"\n'),
  W915: {
    'site.yml': play('- copy: src=tls/{{ inventory_hostname }} dest=/etc/shop\n'),
    'tls/shop.key': KEY,
    'tls/shop.crt': 'certificate\n',
  },
  W916: { 'site.yml': play('- copy: src=tls dest=/etc/shop\n'), 'files/tls/shop.key': KEY },
  W917: play('- local_action: copy content=done dest={{ playbook_dir }}/status\n'),
  E918: PING,
  W920: { 'site.yml': '- hosts: all\n  roles: [shop]\n', 'roles/shop/meta/argument_specs.yml': 'argument_specs: {}\n' },
  W919: play('- debug: msg="{{ ansible_devices | default([]) }}"\n'),
};

const filesOf = (sample) => (typeof sample === 'string' ? { 'site.yml': sample } : sample);
const checked = async (sample, options) =>
  (await check('site.yml', { cwd: project(filesOf(sample)).dir, ...options })).diagnostics;
const brief = (diagnostics) => diagnostics.map(({ code, file, line }) => `${code} ${file}:${line}`);

test.each(Object.entries(SAMPLES))('%s', async (code, sample) => {
  const { dir } = project(filesOf(sample));
  const { diagnostics } = await build('site.yml', { cwd: dir, target: code === 'E918' ? 'sh' : 'node' });
  await expect(renderDiagnostics(diagnostics).replace(/--> .*\/project\//, '--> ')).toMatchFileSnapshot(
    `messages/${code}.txt`,
  );
  expect([...new Set(diagnostics.map((each) => each.code))]).toEqual([code]);
});

test('every message has a sample', () => {
  const codes = Object.values(messages).map(({ code }) => code);
  expect(Object.keys(SAMPLES).sort()).toEqual(codes.sort());
});

test.each([
  ['E904', '- block: [lacking:]'],
  ['E904', '- { block: [ping:], always: [lacking:] }'],
  ['E904', '- { lacking: , loop: [1] }'],
  ['E904', '- include_tasks: lacks.yml'],
  ['E904', '- { import_tasks: lacks.yml, when: false }\n- import_tasks: lacks.yml'],
  ['W901', '- { lacking: , when: ansible_check_mode }'],
  ['W901', '- { lacking: , loop: "{{ groups }}" }'],
  ['W901', '- { lacking: , tags: [never] }'],
  ['W901', '- { block: [ping:], rescue: [lacking:] }'],
  ['W901', '- { meta: end_host, when: ansible_check_mode }\n- lacking:'],
  ['W901', '- { import_tasks: lacks.yml, when: ansible_check_mode }'],
  ['W901', '- include_tasks: "l{{ inventory_hostname }}.yml"'],
  ['W901', '- debug: msg="{{ 1 | lacking if ansible_check_mode else 2 }}"'],
  ['W901', '- { ping: , when: [ansible_check_mode, 1 is lacking] }'],
  ['W901', '- { debug: , vars: { unread: "{{ 1 + }}" } }'],
  ['W901', '- { copy: src=absent dest=/a, ignore_errors: true }'],
  ['W901', '- local_action: command make\n- copy: src=made dest=/a'],
  ['W901', '- copy: { content: a, dest: /a, attributes: "{{ omit }}" }'],
  ['E907', '- { import_tasks: absent.yml, when: false }'],
  ['W901', '- { include_tasks: absent.yml, when: false }'],
])('a fault is an error only where it is sure to be reached: %s for %j', async (code, tasks) => {
  const found = await checked({ 'site.yml': play(`${tasks}\n`), 'lacks.yml': '- lacking:\n' });
  expect(found.map((each) => each.code)).toEqual([code]);
});

test('what is sound brings no message', async () => {
  const found = await checked({
    'site.yml': play(
      `
      - { set_fact: { made: 1 }, register: result, notify: ["shop : reload", topic, restart web, late] }
      - debug: msg="{{ made }} {{ result }} {{ asked }} {{ grouped }} {{ name }} {{ place }} {{ ansible_hostname }}"
        loop: [1]
        loop_control: { loop_var: name, index_var: place }
      - { debug: { msg: "{{ optional }}" }, when: optional is defined }
      - { debug: { msg: !unsafe "{{ 1 + }}" } }
      - copy: { src: /srv/built.tar, dest: /a }
      - copy: { src: on-the-host, dest: /a, remote_src: yes }
      - { file: { state: directory }, module_defaults: { file: { path: /a } } }
      - template: { src: other.j2, dest: /a, variable_start_string: "[[", variable_end_string: "]]" }
      - include_role: name=late
      - include_tasks: "{{ asked }}"
      `,
      '  vars_prompt: [name: asked]\n  roles: [shop]\n  handlers:\n    - { name: "restart {{ asked }}", ping: }\n',
    ),
    'group_vars/all/main.yml': 'grouped: 1\n',
    'templates/other.j2': "{{ . }} {% set own = 1 %}{% include 'inner.j2' %}{% include 'absent' ignore missing %}",
    'templates/inner.j2': '[[ own ]]',
    'requirements.yml': '- src: shop\n',
    'roles/shop/handlers/main.yml': '- { name: reload, ping: }\n- import_tasks: more.yml\n',
    'roles/shop/handlers/more.yml': '- { listen: topic, ping: }\n',
    'roles/late/handlers/main.yml': '- { name: late, ping: }\n',
  });
  expect(renderDiagnostics(found)).toBe('');
});

test('a module that may not be reached is one warning, which names each of its lines', async () => {
  const task = '- { win_ping: , when: ansible_check_mode }\n';
  const found = await checked({ 'site.yml': play(`${task}- import_tasks: more.yml\n`), 'more.yml': task.repeat(2) });
  expect(found).toMatchObject([{ code: 'W901', line: 3, help: expect.stringMatching(/\n.* more.yml:1, 2$/) }]);
});

test('a module for Windows is not taken for a misspelling', async () => {
  const found = await checked(play('- community.windows.win_lineinfile:\n- linenfile:\n'));
  expect(found.map(({ help }) => help.startsWith('did you mean'))).toEqual([false, true]);
});

test('the text of a module that scc lacks is not cut into options', async () => {
  const found = await checked(play('- win_shell: run {% if 1 == 2 %} -a {% else %} -b {% endif %}\n'));
  expect(found.map(({ code }) => code)).toEqual(['E904']);
});

test("fragments are looked for among the playbook's files only when they are said to be there", async () => {
  const found = await checked(play('- assemble: src=parts dest=/a\n- assemble: src=parts dest=/a remote_src=no\n'));
  expect(found).toMatchObject([{ code: 'E907', line: 4 }]);
});

test.each([
  ['E903', '{ checkmode: true }'],
  ['E902', '"{{ groups }}"'],
])('%s: `apply: %s` is not passed over', async (code, apply) => {
  const site = { 'site.yml': play(`- include_tasks: { file: a.yml, apply: ${apply} }\n`), 'a.yml': '- ping:\n' };
  expect((await checked(site)).map((each) => each.code)).toEqual([code]);
});

test('fewer `forks` than usual are warned of', async () => {
  const found = await checked({ 'site.yml': PING, 'ansible.cfg': '[defaults]\nforks = 1\n' });
  expect(found.map((each) => each.code)).toEqual(['W912']);
});

test('an inventory that is given defines variables', async () => {
  const files = {
    'site.yml': play('- debug: msg="{{ port }} {{ region }} {{ zone }}"\n'),
    'live/hosts.ini': 'a port=80\n',
    'live/group_vars/all.yml': 'region: north\n',
  };
  const found = await checked(files, { inventories: ['live/hosts.ini'] });
  expect(found.map(({ message }) => message)).toEqual(['nothing in the playbook defines `zone`']);
});

test.each([
  [
    'a playbook',
    { 'site.yml': '- import_playbook: b.yml\n', 'b.yml': '- import_playbook: ./site.yml\n' },
    'E910 b.yml:1',
  ],
  [
    "a role's dependency",
    {
      'site.yml': '- { hosts: all, roles: [a] }\n',
      'roles/a/meta/main.yml': 'dependencies: [b]\n',
      'roles/b/meta/main.yml': '---\ndependencies: [a]\n',
    },
    'E910 roles/b/meta/main.yml:2',
  ],
  [
    'an import behind an include',
    {
      'site.yml': play('- include_tasks: a.yml\n'),
      'a.yml': '- include_tasks: b.yml\n- import_tasks: b.yml\n',
      'b.yml': '- import_tasks: a.yml\n',
    },
    'E910 b.yml:1',
  ],
])('a circle is found through %s', async (_, files, expected) => {
  expect(brief(await checked(files))).toEqual([expected]);
});

test.each([
  [30, 2, /100,?000 tasks/],
  [100, 1, /64 levels/],
])('%i files that each import the next %i times are refused', async (count, times, limit) => {
  const files = Array.from({ length: count }, (_, n) => [`${n}.yml`, `- import_tasks: ${n + 1}.yml\n`.repeat(times)]);
  const found = await checked({
    'site.yml': play('- import_tasks: 0.yml\n'),
    ...Object.fromEntries(files),
    [`${count}.yml`]: '- ping:\n',
  });
  expect(found.map(({ message }) => message)).toEqual([expect.stringMatching(limit)]);
});

test('a playbook is known however it was saved, and with a fault in its YAML', async () => {
  const faulty = play('- lacking:\n');
  for (const text of [
    `\uFEFF# Shop\r\n\r\n--- # all\r\n${faulty.replaceAll('\n', '\r\n')}`,
    '[{"hosts": "all", "tasks": [{"lacking": null}]}]',
  ])
    expect((await checked(text)).map(({ code }) => code)).toEqual(['E904']);
  expect(await checked(play('- debug: msg: "open\n'))).toMatchObject([
    { line: 3, message: expect.stringContaining('YAML') },
  ]);
  expect(await checked('- ping:\n', { from: 'ansible' })).toMatchObject([{ code: 'E903' }, { code: 'E902' }]);
});

test("a role's own Python, and what Ansible has dropped, are called that", async () => {
  const site = project({
    'site.yml': play('- include_role: { name: acme.shop.web }\n', '  roles: [own]\n'),
    'roles/own/tasks/main.yml': `
      - shop_user: { name: a }
      - debug: { msg: "{{ 1 | shop_price }}" }
      - debug: { msg: "{{ lookup('shop_stock') }}" }
      - debug: { msg: "{{ 1 | unheard_of }}" }
      - { command: ls warn=no, register: listed }
      - { ping: , when: listed | changed }
      - debug: { msg: "{{ [] | flatten }}" }
      - action: "{{ listed.stdout }} name=a"
      - user: { name: a, ssh_key_passphrase: "{{ phrase | default(omit) }}" }
    `,
    'roles/own/library/shop_user.py': '',
    'roles/own/lookup_plugins/shop_stock.py': '',
    'roles/own/filter_plugins/shop.py': "def filters(self):\n    return {'shop_price': price, 'flatten': flat}\n",
  });
  const { stderr } = await site.check();
  for (const told of [
    "the module `shop_user` is this project's own Python, in roles/own/library/shop_user.py",
    "the filter `shop_price` is this project's own Python, in roles/own/filter_plugins/shop.py",
    "the lookup `shop_stock` is this project's own Python",
    "so scc's own filter `flatten` runs here in place of the plugin's",
    'scc takes no computed name of a module',
    'it does no harm where it comes to `omit`',
    'work the value out with `command`, and `register` it',
    'Ansible itself has dropped the option `warn` of `command`',
    'write `is changed` in place of `| changed`',
    'as a role of the collection acme.shop, it must be in `collections`',
  ])
    expect(stderr).toContain(told);
});
