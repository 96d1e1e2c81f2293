import { expect, test } from 'vitest';
import { editor } from './editor.ts';

const HEAD = '- hosts: all\n  vars:\n    db: { port: 5432, password: hunter2 }\n';
const FILES = {
  'site.yml': `${HEAD}  roles: [web]\n`,
  'other.yml': '- hosts: all\n',
  'hosts.ini': '[front]\nweb1\n',
  'common.yml': '- ping:\n',
  'group_vars/all.yml': 'region: north\n',
  'roles/web/tasks/main.yml': '- template: { src: site.j2, dest: /a }\n',
  'roles/web/tasks/extra.yml': '- ping:\n',
  'roles/web/defaults/main.yml': 'workers:\n  - a\n',
  'roles/web/handlers/main.yml': '- name: restart web\n  listen: web changed\n  ping:\n',
  'roles/web/templates/site.j2': '{{ workers }}\n',
  'roles/spare/defaults/main.yml': 'spare_size: 1\n',
};
const TASKS = 'roles/web/tasks/main.yml';
const task = (text) => [TASKS, `- command: id\n  register: who\n- ${text}\n- template: { src: site.j2, dest: /a }\n`];
const play = (text) => ['site.yml', `${HEAD}  ${text}\n`];

test('modules, options, keywords, variables, roles, handlers and files are offered in a half-written playbook', async () => {
  const e = await editor(FILES);
  for (const [[name, text], wanted, unwanted = []] of [
    [task('co‸'), ['copy', 'when', 'block'], ['hosts', 'listen']],
    [task('name: a\n  ansible.builtin.co‸'), ['ansible.builtin.copy', 'community.general.timezone']],
    [task('ping:\n  wh‸'), ['when', 'notify'], ['copy']],
    [task('copy:\n    dest: /a\n    ‸'), ['src', 'mode'], ['dest', 'when']],
    [task('ansible.builtin.file: { state: ‸'), ['directory', 'absent']],
    [task('file: path=/a ‸'), ['state']],
    [task('file: path=/a state=‸'), ['directory']],
    [task('block:\n    - ping:\n      loop_control:\n        ‸'), ['loop_var']],
    [task('debug:\n    msg: "a {{ ‸'), ['db', 'who', 'workers', 'region', 'inventory_hostname', 'ansible_os_family']],
    [task('ping:\n  when: db.‸'), ['port']],
    [task('ping:\n  when:\n    - ‸'), ['db']],
    [task('debug: { msg: "{{ ansible_facts.‸ }}" }'), ['os_family']],
    [task('debug: { msg: "{{ db | ‸'), ['to_json'], ['db']],
    [task('debug: { msg: "plain ‸" }'), [], ['db']],
    [task('ping:\n  notify: ‸'), ['restart web', 'web changed']],
    [task('include_tasks: ‸'), ['extra.yml']],
    [task('template: { src: ‸'), ['site.j2']],
    [['roles/web/handlers/main.yml', '- ping:\n  ‸'], ['listen']],
    [
      ['roles/web/templates/site.j2', '{% if ‸'],
      ['workers', 'db'],
    ],
    [['roles/web/defaults/main.yml', 'a: "{{ ‸'], ['db']],
    [['roles/spare/tasks/main.yml', '- debug: { msg: "{{ ‸'], ['spare_size'], ['db']],
    [['group_vars/all.yml', 'region: north\nwor‸'], ['workers'], ['region']],
    [play('ser‸'), ['serial', 'tasks'], ['hosts', 'copy']],
    [play('roles:\n    - ‸'), ['web', 'spare'], ['group_vars']],
    [play('strategy: ‸'), ['free']],
    [play('become: ‸'), ['true', 'false']],
    [play('roles:\n    - role: web\n      vars:\n        ‸'), ['workers'], ['db']],
    [task('ping:\n  vars:\n    ‸'), ['db'], ['who']],
    [task('ping:\n  wi‸'), ['with_items', 'with_fileglob']],
    [task('ping:\n  loop: []\n  wi‸'), ['when'], ['with_items']],
    [task('debug:\n    msg: "{{ lookup(\'‸'), ['env', 'file'], ['db']],
    [task('ping:\n  when: db["‸'), ['port']],
    [task('ping:\n  delegate_to: ‸'), ['web1', 'localhost'], ['front']],
    [
      ['site.yml', '- hosts: web1:!‸\n'],
      ['web1', 'front', 'all'],
    ],
    [
      ['roles/web/templates/site.j2', '{%- ‸'],
      ['if', 'endfor', 'include'],
      ['db', 'endinclude'],
    ],
  ]) {
    const offered = await e.offers(name, text);
    const among = (words) => words.filter((word) => offered.includes(word));
    expect.soft([among(wanted), among(unwanted)], text).toEqual([wanted, []]);
    await e.close(e.uri(name));
    await e.until(() => e.published.get(e.uri(name)).version === undefined);
  }
});

test('a new playbook gets its keywords before it has `hosts`, and another list gets none', async () => {
  const e = await editor();
  for (const text of ['- ‸', '---\n- ho‸', '- name: Set up\n  become: true\n  ‸'])
    expect.soft(await e.offers('new.yml', text), text).toContain('hosts');
  expect(await e.offers('animals.yml', '- name: cat\n  legs: 4\n  ‸')).toEqual([]);
});

test("a playbook's hosts come from the inventory that ansible.cfg names", async () => {
  const e = await editor({
    ...FILES,
    'ansible.cfg': '[defaults]\ninventory = live\n',
    'live/all.ini': '[back]\ndb1\n',
  });
  expect(await e.offers('site.yml', '- hosts: ‸')).toEqual(['db1', 'all', 'ungrouped', 'back', 'localhost']);
  expect(await e.definitions('site.yml', '- hosts: ba‸ck')).toEqual(['live/all.ini:1 [back]']);
});

test('definitions lead to roles, includes, templates, handlers and variables', async () => {
  const e = await editor(FILES);
  for (const [[name, text], wanted] of [
    [task('import_tasks: ex‸tra.yml'), 'roles/web/tasks/extra.yml:1'],
    [task('include_tasks: { file: com‸mon.yml }'), 'common.yml:1'],
    [task('include_role: { name: web, tasks_from: ex‸tra }'), 'roles/web/tasks/extra.yml:1'],
    [task('include_role: { name: spa‸re }'), 'roles/spare/defaults/main.yml:1'],
    [task('template: src=si‸te.j2 dest=/a'), 'roles/web/templates/site.j2:1'],
    [task('ping:\n  notify: [restart w‸eb]'), 'roles/web/handlers/main.yml:1 name'],
    [task('ping:\n  notify: "web : rest‸art web"'), 'roles/web/handlers/main.yml:1 name'],
    [task('debug: { var: wor‸kers }'), 'roles/web/defaults/main.yml:1 workers'],
    [task('debug: { msg: "{{ db.po‸rt }}" }'), 'site.yml:3 port'],
    [['roles/web/templates/site.j2', '{{ reg‸ion }}'], 'group_vars/all.yml:1 region'],
    [play('roles: [w‸eb]'), 'roles/web/tasks/main.yml:1'],
    [play('roles: [{ role: roles/w‸eb }]'), 'roles/web/tasks/main.yml:1'],
    [['site.yml', '- import_playbook: ot‸her.yml\n'], 'other.yml:1'],
  ])
    expect.soft(await e.definitions(name, text), text).toEqual([wanted]);
});

test('hover explains modules, options, keywords and variables, and shows no value', async () => {
  const e = await editor(FILES);
  expect(await e.hover(...task('community.general.time‸zone: { name: UTC }'))).toMatch(
    /module of community.general\n\nIts options are name\. It is for Linux/,
  );
  expect(await e.hover(...task('file: { de‸st: /a }'))).toMatch(/^path: path\n\nRequired\. Also called .*dest/);
  expect(await e.hover(...task('ping:\n  wh‸en: a'))).toContain('an expression without braces');
  expect(await e.hover(...task('debug: { msg: "{{ d‸b }}" }'))).toBe('db: table\n\nA variable.\n\nIn site.yml:3');
  expect(await e.hover(...task('debug: { msg: "{{ db.pass‸word }}" }'))).toBe('password: string\n\nIn site.yml:3');
});
