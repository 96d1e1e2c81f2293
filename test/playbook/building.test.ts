// What a playbook's bundle holds, and what the other commands make of a playbook.
import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { build } from '../../src/index.ts';
import { project } from '../support/project.ts';
import { playbook } from './support.ts';

const KEY = '-----BEGIN OPENSSH PRIVATE KEY-----\nbm90IGEga2V5\n-----END OPENSSH PRIVATE KEY-----\n';
const PING = '- hosts: all\n  gather_facts: false\n  tasks: [ping:]\n';

const STRAY = {
  '.git/config': 'history\n',
  '.vault_pass': 'open sesame\n',
  'ansible.cfg': '[defaults]\nvault_password_file = phrase\n',
  'hosts.ini': 'a\n',
  'inventories/live/all': 'a\n',
  'staging.yml': 'web:\n  hosts:\n    a:\n',
  id_ed25519: KEY,
  phrase: 'open sesame\n',
};

async function built(site, options) {
  const { manifest, diagnostics } = await build('site.yml', { cwd: site.dir, ...options });
  const files = manifest?.files.filter(({ type }) => type !== 'folder').map(({ path }) => path);
  return { files, manifest, warnings: diagnostics.filter(({ code }) => code !== 'W912').map(({ message }) => message) };
}

test("the used roles' folders and the playbook's own travel, with what is named, and nothing else", async () => {
  const site = project({
    'site.yml': `
      - hosts: all
        roles: [shop]
        tasks:
          - copy: { src: "conf/{{ inventory_hostname }}.conf", dest: /a }
          - copy: { src: /srv/built.tar, dest: /a }
          - local_action: command {{ playbook_dir }}/bin/notify --all
          - local_action: { module: command, cmd: make, chdir: "{{ playbook_dir }}" }
    `,
    ...STRAY,
    'notes.txt': 'unnamed\n',
    'bin/notify': '',
    'bin/other': '',
    'conf/a.conf': '',
    'conf/README': '',
    'files/hosts': '127.0.0.1 localhost\n',
    'group_vars/all.yml': 'a: 1\n',
    'host_vars/a.example.org': 'a: 2\n',
    'roles/shop/.git/config': '',
    'roles/shop/molecule/default/converge.yml': '',
    'roles/shop/defaults/main.yml': 'source: "{{ playbook_dir }}/"\n',
    'roles/shop/vars/main.yml': 'source: app\n',
    'roles/shop/files/app/.htaccess': '',
    'roles/shop/tasks/main.yml':
      '- copy: { src: "{{ source }}", dest: /a }\n- include_vars: "{{ role_path }}/{{ ansible_system }}.yml"\n',
    'roles/shop/.github/workflows/test.yml': 'if: a {{ b || c }}\n',
    'roles/unused/tasks/main.yml': '- ping:\n',
  });
  const { files, manifest, warnings } = await built(site);
  expect(files).toEqual([
    'bin/notify',
    'conf/a.conf',
    'files/hosts',
    'group_vars/all.yml',
    'host_vars/a.example.org',
    'roles/shop/defaults/main.yml',
    'roles/shop/files/app/.htaccess',
    'roles/shop/tasks/main.yml',
    'roles/shop/vars/main.yml',
  ]);
  expect([warnings, manifest.readAtRunTime.map(({ path }) => path)]).toEqual([[], ['/srv/built.tar']]);
});

test("when the playbook's whole folder is a source, each thing that is left out is named", async () => {
  const site = project({
    'site.yml': '- { hosts: all, tasks: [copy: { src: "{{ playbook_dir }}/", dest: /a }] }\n',
    ...STRAY,
    'index.html': '',
  });
  await built(site, { output: 'earlier.cjs' });
  rmSync(site.path('earlier.cjs.sha256'));
  symlinkSync('absent', site.path('dangling'));
  const { files, warnings } = await built(site);
  expect(files).toEqual(['index.html', 'site.yml']);
  expect(warnings.map((warning) => warning.split(' ')[0]).sort()).toEqual(
    [...Object.keys(STRAY), 'dangling', 'earlier.cjs'].map((path) => path.replace('.git/config', '.git')).sort(),
  );
  expect((await built(site, { embedSecrets: true })).files).toEqual(['id_ed25519', 'index.html', 'site.yml']);
});

test('a link travels as what it leads to, unless that holds the whole project', async () => {
  const site = project({ 'site.yml': PING, ...STRAY, 'shared/motd': '', 'files/banner': '' });
  symlinkSync('../shared', site.path('files/shared'));
  symlinkSync('..', site.path('files/up'));
  await built(site, { output: 'files/earlier.cjs' });
  const { files, warnings } = await built(site);
  expect(files).toEqual(['files/banner', 'files/earlier.cjs.sha256', 'files/shared/motd']);
  expect(warnings).toEqual([
    expect.stringContaining('an earlier bundle'),
    expect.stringContaining('a folder around it'),
  ]);
});

test('list and graph name each task with its module', async () => {
  const site = project({
    'site.yml': '- { hosts: all, tasks: [{ block: [{ name: Look, ping: }], always: [command: id] }] }\n',
  });
  const [list, graph] = await Promise.all([site.scc(['list', 'site.yml']), site.scc(['graph', 'site.yml'])]);
  expect(list.stdout).toContain('Look (ping)');
  expect(graph.stdout).toContain('command  [command]');
});

test('neither what earlier runs have fetched nor an old copy of variables travels', async () => {
  const site = project({
    'site.yml': `
      - hosts: all
        vars: { store: "{{ playbook_dir }}/fetched" }
        tasks:
          - fetch: { src: /etc/shadow, dest: "{{ store }}/" }
          - copy: { src: fetched/a/needed, dest: /a }
    `,
    'fetched/a/etc/shadow': '',
    'fetched/a/needed': '',
    'files/vars/kept.bak': '',
    'group_vars/all.yml': 'a: 1\n',
    'group_vars/all.yml~': 'a: 2\n',
    'group_vars/.all.yml.swp': '',
  });
  const { files, warnings } = await built(site);
  expect(files).toEqual(['fetched/a/needed', 'files/vars/kept.bak', 'group_vars/all.yml']);
  expect(warnings.map((warning) => warning.split(' ')[0]).sort()).toEqual([
    'fetched/a/etc/shadow',
    'group_vars/.all.yml.swp',
    'group_vars/all.yml~',
  ]);
});

test('the same playbook gives the same bundle anywhere, with no path of this machine', async () => {
  const bundles = await Promise.all(
    [0, 1].map(async () => {
      const site = project({ 'site.yml': '- { hosts: all, roles: [installed] }\n' });
      site.write('../home/.ansible/roles/installed/tasks/main.yml', '- ping:\n');
      expect((await site.scc(['build', 'site.yml'])).code).toBe(0);
      return site.read('dist/site.cjs');
    }),
  );
  expect(bundles[0]).toContain('.installed/1/installed/tasks/main.yml');
  expect(bundles[0] === bundles[1]).toBe(true);
});

test('inspect shows what runs, marks values that become code, hides passwords, and compares', async () => {
  const text = (password, port) => `
    - hosts: web
      vars: { db_password: ${password}, port: ${port}, ratio: .inf }
      tasks:
        - { name: Start, shell: "start {{ port }}" }
        - { command: stop, args: { chdir: "{{ port }}" } }
        - debug: { msg: "{{ lookup('pipe', 'date') }}" }
        - include_tasks: "on-{{ port }}.yml"
  `;
  const site = project({ 'site.yml': text('hunter2', '80'), 'on-80.yml': '- lacking:\n' });
  await built(site, { output: 'old.cjs' });
  site.write('site.yml', text('hunter3', '"80"'));
  await built(site, { output: 'new.cjs' });
  const [shown, changes] = await Promise.all([
    site.scc(['inspect', 'old.cjs']),
    site.scc(['inspect', 'old.cjs', 'new.cjs']),
  ]);
  expect(shown.code).toBe(0);
  for (const line of [
    'an Ansible playbook of 5 tasks',
    '- shell [values become code] "Start" (site.yml:4)',
    '- command (site.yml:5)',
    'msg [runs a command on this machine]:',
    'fails if it is reached: scc has no module `lacking`',
    'and it holds no other code',
  ])
    expect(shown.stdout).toContain(line);
  expect(changes.stdout.match(/^[-+] .*/gm).map((line) => line.replace(/ +/, ' '))).toEqual([
    '- db_password: *** (secret 1)',
    '- port: 80',
    '+ db_password: *** (secret 2)',
    '+ port: "80"',
  ]);
  expect(shown.stdout + changes.stdout).not.toContain('hunter');
});

test('--history is built in only when it is asked for', async () => {
  const site = project({ 'site.yml': PING, 'native.yml': 'steps: [print: a]\n' });
  const [plain, kept, native] = await Promise.all([
    site.scc(['build', 'site.yml', '-o', 'plain.cjs']),
    site.scc(['build', 'site.yml', '-o', 'kept.cjs', '--history']),
    site.scc(['build', 'native.yml', '--history']),
  ]);
  expect([plain.code, kept.code, native.code]).toEqual([0, 0, 2]);
  expect(
    ['plain.cjs', 'kept.cjs'].map((name) => /^ {2}history: \{/m.test(readFileSync(site.path(name), 'utf8'))),
  ).toEqual([false, true]);
  expect(native.stderr).toContain('write `history = true`');
});

test.each([
  [['convert', 'site.yml'], 'which a scenario cannot say'],
  [['resolve', 'site.yml'], 'known only in a run'],
  [['vendor', 'site.yml', '--local'], "the hosts' own repositories"],
  [['exec', 'site.yml', 'all', '--', 'true'], 'no hosts of its own'],
  [['build', 'site.yml', '-i', 'hosts.ini'], 'give it -i where it runs'],
  [['build', 'site.yml', '--var', 'a=1'], 'with -e'],
  [['check', 'site.yml', '--env', 'live'], 'has no environments'],
  [['check', 'site.yml', '--target', 'sh'], '--target exe'],
])('scc %j is refused', async (args, reason) => {
  const site = project({ 'site.yml': PING, 'hosts.ini': 'a\n' });
  const { code, stderr } = await site.scc(args);
  expect([code, stderr, site.exists('dist')]).toEqual([2, expect.stringContaining(reason), false]);
});

test('a bundle does not take a file that stayed behind for one that is absent', async () => {
  const looks = {
    glob: "query('fileglob', folder ~ '/*.conf')",
    filter: "([playbook_dir, folder, '*.conf'] | join('/')) | fileglob",
    first: "lookup('first_found', [name, 'usual.conf'], errors='ignore') | basename",
    exists: "(top ~ '/' ~ name) is exists",
    directory: "[top ~ '/' ~ folder] | select('directory') | list",
  };
  const tasks = Object.entries(looks).map(([host, look]) => ({
    debug: { msg: `{{ ${look} }}` },
    when: `inventory_hostname == '${host}'`,
    ignore_errors: true,
  }));
  const settings = {
    debug: {
      msg: "{{ lookup('ini', 'port section=a file=one.ini') }}{{ lookup('ini', 'port', section='a', file='two.ini') }}",
    },
  };
  const site = playbook({
    'site.yml': JSON.stringify([{ hosts: 'all', gather_facts: false, tasks: [settings, ...tasks] }]),
    'hosts.ini': `${Object.keys(looks).join('\n')}\n[all:vars]\ntop="{{ playbook_dir }}"\n`,
    'files/usual.conf': '',
    'deep/er/own.conf': '',
    'one.ini': '[a]\nport=80',
    'two.ini': '[a]\nport=81',
  });
  const run = (folder) => site.withScc(['-e', `folder=${folder} name=${folder}/own.conf`], { target: 'node' });
  const absent = await run('deep/other');
  expect(absent.code, absent.stderr).toBe(0);
  expect(absent.stdout).toMatch(/8081.*usual.conf/s);
  const { stderr, report } = await run('deep/er');
  expect(
    report.hosts.map(({ status }) => status),
    stderr,
  ).toEqual(Array(5).fill('failed'));
  expect(stderr.match(/^error: deep\/er\/own.conf lay beside the playbook, and is not in the bundle/gm)).toHaveLength(
    5,
  );

  for (const name of ['dist/a.cjs', 'b.cjs']) await site.scc(['build', 'site.yml', '-o', name]);
  expect(site.read('b.cjs') === site.read('dist/a.cjs')).toBe(true);
});
